//! Finds the entries that have the same two ends.

use mw_graph::Number;

use super::weights::{WeightList, WeightRule};
use crate::ErrorKind;
use crate::error::Result;
use crate::grow::{filled, push};

/// A Bloom filter in which each key has its bits in one word, and so costs one cache miss.
struct Filter(Vec<u64>);

impl Filter {
    fn new(bits: usize) -> Result<Self> {
        Ok(Filter(filled(0, bits / 64 + 1)?))
    }

    #[inline(always)]
    fn place(&self, key: u64) -> (usize, u64) {
        let product = u128::from(key) * 0x9e37_79b9_7f4a_7c15;
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x2545_f491_4f6c_dd1d);
        let word = (u128::from(hash) * self.0.len() as u128) >> 64;
        (
            word as usize,
            [16, 22, 28].into_iter().fold(0, |bits, shift| bits | 1 << (hash >> shift & 63)),
        )
    }

    /// Says whether `key` may have been there already.
    #[inline(always)]
    fn insert(&mut self, key: u64) -> bool {
        let (word, bits) = self.place(key);
        let old = self.0[word];
        self.0[word] = old | bits;
        old & bits == bits
    }

    #[inline(always)]
    fn may_hold(&self, key: u64) -> bool {
        let (word, bits) = self.place(key);
        self.0[word] & bits == bits
    }
}

/// Bits for each edge, with which about one in a hundred seems to repeat another.
const EDGE_BITS: usize = 8;

/// Bits for each of those, which are few enough to afford more.
const SUSPECT_BITS: usize = 32;

/// Calls `found` with each edge that repeats an earlier one, and with the first of their kind. The
/// edges of one kind come in the file's order.
///
/// Sorting all edges would take longer than reading them, so only those that a filter suspects are.
fn each_repeat(
    ends: &[[u32; 2]],
    is_two_sided: bool,
    mut found: impl FnMut(usize, usize),
) -> Result<()> {
    let keys = ends.iter().map(|&[u, v]| {
        let [u, v] = if is_two_sided { [u, v] } else { [u.min(v), u.max(v)] };
        u64::from(u) << 32 | u64::from(v)
    });
    // Most files are in order, by rows or by columns.
    if [0, 32]
        .into_iter()
        .any(|turn| keys.clone().map(|key| key.rotate_left(turn)).is_sorted_by(|a, b| a < b))
    {
        return Ok(());
    }
    let (mut seen, mut repeated) = (Filter::new(EDGE_BITS * ends.len())?, Vec::new());
    keys.clone().filter(|&key| seen.insert(key)).try_for_each(|key| push(&mut repeated, key))?;
    let (mut wanted, mut suspects) = (Filter::new(SUSPECT_BITS * repeated.len())?, Vec::new());
    repeated.into_iter().for_each(|key| _ = wanted.insert(key));
    let mut candidates = keys.zip(0..).filter(|&(key, _)| wanted.may_hold(key));
    candidates.try_for_each(|suspect| push(&mut suspects, suspect))?;
    suspects.sort_unstable();
    for kind in suspects.chunk_by(|a, b| a.0 == b.0) {
        kind[1..].iter().for_each(|&(_, edge)| found(edge, kind[0].1));
    }
    Ok(())
}

/// The first edge that repeats another, and that other.
pub(super) fn first(ends: &[[u32; 2]], is_two_sided: bool) -> Result<Option<[usize; 2]>> {
    let mut least = None;
    each_repeat(ends, is_two_sided, |edge, first| {
        least = Some([edge, first].min(least.unwrap_or([edge, first])));
    })?;
    Ok(least)
}

/// Keeps the first edge of each kind in `ends`, and gives the sums of the kinds under `rule`.
pub(super) fn sum(
    ends: &mut Vec<[u32; 2]>,
    weights: &WeightList,
    is_two_sided: bool,
    rule: WeightRule,
) -> Result<WeightList> {
    let mut totals = filled(None, ends.len())?;
    totals.iter_mut().zip(weights.numbers()).for_each(|(total, number)| *total = Some(number));
    let mut failed = None;
    each_repeat(ends, is_two_sided, |edge, first| {
        totals[first] = totals[first].zip(totals[edge].take()).and_then(|(a, b)| add(a, b));
        if totals[first].is_none() {
            failed.get_or_insert(edge);
        }
    })?;
    if let Some(edge) = failed {
        let message = "the sum with the earlier entries of this pair is no 64-bit float";
        return Err(ErrorKind::Weight.at(weights.line_of(edge), message));
    }
    let mut sums = WeightList::new(rule);
    for (edge, (total, line)) in totals.into_iter().zip(weights.lines.iter()).enumerate() {
        if let Some(total) = total
            && sums.push(total, line)?
        {
            ends[sums.len() - 1] = ends[edge];
        }
    }
    ends.truncate(sums.len());
    Ok(sums)
}

/// Nothing if the sum is NaN, or overflows to what would mean "no edge".
fn add(a: Number, b: Number) -> Option<Number> {
    if let (Number::Integer(a), Number::Integer(b)) = (a, b) {
        return Some(Number::Integer(a + b));
    }
    let [a, b] = [a, b].map(Number::to_f64);
    let sum = a + b;
    (sum.is_finite() || sum == a || sum == b).then_some(Number::Float(sum))
}

//! Finds the entries that have the same two ends, in linear time.

use mw_graph::Number;

use super::weights::{WeightList, WeightRule};
use crate::ErrorKind;
use crate::error::Result;
use crate::grow::filled;

/// Calls `found` with each edge that repeats an earlier one, and with the first of their kind. The
/// edges of one kind come in the file's order.
fn each_repeat(
    ends: &[[u32; 2]],
    sizes: [usize; 2],
    is_two_sided: bool,
    mut found: impl FnMut(usize, usize),
) -> Result<()> {
    let sizes = if is_two_sided { sizes } else { [sizes[0]; 2] };
    let pairs = ends.iter().map(|&[u, v]| if is_two_sided { [u, v] } else { [u.min(v), u.max(v)] });
    // Most files are sorted by one end, and need no grouping.
    let sorted = (0..2).find(|&side| pairs.clone().is_sorted_by_key(|pair| pair[side]));
    let side = sorted.unwrap_or(0);
    // By the other end: the last group that had it, and the edge that brought it there.
    let mut seen = filled([u32::MAX; 2], sizes[1 - side])?;
    let mut visit = |group: u32, other: u32, edge: u32| match &mut seen[other as usize] {
        [last, first] if *last == group => found(edge as usize, *first as usize),
        slot => *slot = [group, edge],
    };
    if sorted.is_some() {
        pairs.zip(0..).for_each(|(pair, edge)| visit(pair[side], pair[1 - side], edge));
        return Ok(());
    }
    let mut places = filled(0_u32, sizes[0] + 1)?;
    pairs.clone().for_each(|[u, _]| places[u as usize + 1] += 1);
    (0..sizes[0]).for_each(|u| places[u + 1] += places[u]);
    let mut grouped = filled([0; 2], ends.len())?;
    for ([u, v], edge) in pairs.zip(0..) {
        grouped[places[u as usize] as usize] = [v, edge];
        places[u as usize] += 1;
    }
    let mut start = 0;
    for (&end, u) in places.iter().zip(0..) {
        grouped[start..end as usize].iter().for_each(|&[v, edge]| visit(u, v, edge));
        start = end as usize;
    }
    Ok(())
}

/// The first edge that repeats another, and that other.
pub(super) fn first(
    ends: &[[u32; 2]],
    sizes: [usize; 2],
    is_two_sided: bool,
) -> Result<Option<[usize; 2]>> {
    let mut least = None;
    each_repeat(ends, sizes, is_two_sided, |edge, first| {
        least = Some([edge, first].min(least.unwrap_or([edge, first])));
    })?;
    Ok(least)
}

/// Keeps the first edge of each kind in `ends`, and gives the sums of the kinds under `rule`.
pub(super) fn sum(
    ends: &mut Vec<[u32; 2]>,
    weights: &WeightList,
    sizes: [usize; 2],
    is_two_sided: bool,
    rule: WeightRule,
) -> Result<WeightList> {
    let mut totals = filled(None, ends.len())?;
    totals.iter_mut().zip(weights.numbers()).for_each(|(total, number)| *total = Some(number));
    let mut failed = None;
    each_repeat(ends, sizes, is_two_sided, |edge, first| {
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

//! From the auction's paths and cycles to a matching.

use fixedbitset::FixedBitSet;
use mw_core::engine::{Arc, Grow, Int, NONE, filled, make_sure_of, prefetch};

use super::auction::Allocation;
use crate::primal_dual::PrimalDual;

/// How many objects ahead the first pass prefetches.
const LOOKAHEAD: usize = 16;

/// The edge between an object and its owner.
#[derive(Clone, Copy)]
struct Holding<I> {
    ends: [u32; 2],
    gain: I,
}

/// The best matching among the edges that the auction ended with, and the auction's duals.
pub(super) fn round<I: Int>(Allocation { duals, mut owners }: Allocation<I>) -> PrimalDual<I> {
    let count = owners.len();
    let mut found = PrimalDual { mates: filled(count, NONE), duals, ..PrimalDual::default() };

    // Most vertices hold each other. The rest lie on longer paths and cycles.
    let mut rest = filled(count, NONE);
    make_sure_of(count / 8);
    let mut holds = FixedBitSet::with_capacity(count + 1);
    let (mut rest_len, mut twice_weight) = (0, 0);
    for (object, &Arc { head, gain }) in owners.iter().enumerate() {
        prefetch(&owners, owners.get(object + LOOKAHEAD).map_or(0, |ahead| ahead.head as usize));
        let back = owners[(head as usize).min(count - 1)];
        let mutual = (head != NONE) & (back.head == object as u32);
        found.mates[object] = if mutual { head } else { NONE };
        twice_weight += if mutual { gain.max(back.gain).wide() - 1 } else { 0 };
        holds.insert((head as usize).min(count));
        rest[rest_len] = object as u32;
        rest_len += usize::from((head != NONE) & !mutual);
    }
    found.weight = twice_weight / 2;

    // A path begins at a vertex that holds nothing. All that is left after the paths is cycles.
    let (mut chain, mut sums) = (Vec::new(), Vec::new());
    for cycles in [false, true] {
        for &first in rest[..rest_len].iter().filter(|&&object| cycles || !holds[object as usize]) {
            chain.clear();
            let mut object = first;
            while owners[object as usize].head != NONE {
                let Arc { head: owner, gain } = owners[object as usize];
                owners[object as usize].head = NONE;
                chain.put(Holding { ends: [object, owner], gain });
                object = owner;
            }
            let path = match &chain[..] {
                // A cycle's matching lacks its first edge or its last.
                [_, later @ ..] if cycles => {
                    let earlier = &chain[..later.len()];
                    if best(earlier, &mut sums) >= best(later, &mut sums) { earlier } else { later }
                }
                whole => whole,
            };
            match_path(path, &mut sums, &mut found);
        }
    }
    found
}

/// The weight of a path's best matching. `sums[k + 1]` becomes that of its first `k` edges.
fn best<I: Int>(path: &[Holding<I>], sums: &mut Vec<i128>) -> i128 {
    sums.clear();
    sums.put_all([0, 0]);
    for (index, holding) in path.iter().enumerate() {
        sums.put(sums[index + 1].max(sums[index] + holding.gain.wide()));
    }
    sums[path.len() + 1]
}

fn match_path<I: Int>(path: &[Holding<I>], sums: &mut Vec<i128>, found: &mut PrimalDual<I>) {
    best(path, sums);
    let mut left = path.len();
    while left > 0 {
        if sums[left + 1] > sums[left] {
            let Holding { ends: [u, v], gain } = path[left - 1];
            (found.mates[u as usize], found.mates[v as usize]) = (v, u);
            found.weight += gain.wide() - 1;
            left = left.saturating_sub(2);
        } else {
            left -= 1;
        }
    }
}

//! A matching and a dual in a solver's units, and the repair that makes a proof of them.

use std::mem::take;

use mw_core::Stop;
use mw_core::engine::{Arcs, Int, NONE, Order, Watch, filled, prefetch, prefetch_once};
use mw_graph::OddSet;

/// The share of `ε` that a proof may use. The rest absorbs the rounding of floating-point ratios.
const USABLE: f64 = 0.9999;

/// How many arcs ahead the repair prefetches.
const LOOKAHEAD: usize = 48;

#[derive(Debug, Default)]
pub(crate) struct PrimalDual<I> {
    /// Each vertex's mate, or [`NONE`].
    pub(crate) mates: Vec<u32>,
    /// The gain of the matching, less one for each edge, since gains are rounded up.
    pub(crate) weight: i128,
    pub(crate) duals: Vec<I>,
    pub(crate) members: Vec<u32>,
    pub(crate) odd_sets: Vec<OddSet>,
}

impl<I: Int> PrimalDual<I> {
    /// The dual objective. It is a bound once the duals are repaired.
    pub(crate) fn bound(&self) -> i128 {
        let sets = self.odd_sets.iter().map(|set| set.dual * i128::from(set.len / 2));
        self.duals.iter().map(|&dual| dual.wide()).chain(sets).sum()
    }

    /// The gap between the bound and the weight, as a multiple of what `epsilon` allows.
    pub(crate) fn shortfall(&self, epsilon: f64) -> f64 {
        let bound = self.bound();
        (bound - self.weight) as f64 / (USABLE * epsilon * bound.max(1) as f64)
    }

    /// The part of the gap that the free vertices' duals make up.
    pub(crate) fn free_duals(&self) -> i128 {
        let vertices = self.mates.iter().zip(&self.duals);
        vertices.map(|(&mate, &dual)| if mate == NONE { dual.wide() } else { 0 }).sum()
    }

    /// Sets each vertex's dual in turn to the least that covers its edges.
    ///
    /// Any duals are feasible after this. If they were before, none rises.
    pub(crate) fn repair(&mut self, arcs: &Arcs<I>, watch: &mut Watch) -> Result<(), Stop> {
        let shared = SharedDuals::new(self);
        for u in 0..self.duals.len() as u32 {
            let (duals, range) = (self.duals.as_slice(), arcs.range(u));
            prefetch_once(arcs.arcs(), range.start + 4 * LOOKAHEAD);
            prefetch_once(arcs.arcs(), range.end + 4 * LOOKAHEAD);
            let ahead = arcs.arcs().get(range.start + LOOKAHEAD..range.end + LOOKAHEAD);
            let ahead = ahead.unwrap_or(arcs.of(u));
            let lacks = arcs.of(u).iter().zip(ahead).map(|(arc, ahead)| {
                prefetch(duals, ahead.head as usize);
                (arc.head, arc.gain - duals[arc.head as usize])
            });
            self.duals[u as usize] = match shared.place(u) {
                None => lacks.fold(I::ZERO, |most, (_, lack)| most.max(lack)),
                Some(place) => lacks.fold(I::ZERO, |most, (v, lack)| {
                    if lack > most { most.max(lack - shared.between(place, v)) } else { most }
                }),
            };
            watch.step(1 + range.len(), || f64::from(u) / self.duals.len() as f64)?;
        }
        Ok(())
    }

    /// Gives each vertex the number that `order` has for it.
    pub(crate) fn renumber(&mut self, order: &Order) {
        self.mates = order.arranged(order.renamed(take(&mut self.mates)));
        self.duals = order.arranged(take(&mut self.duals));
        self.members = order.renamed(take(&mut self.members));
    }

    /// Raises all duals by the factor `1 + 2^−shift`, and each vertex's by `units` more.
    pub(crate) fn inflate(&mut self, shift: u32, units: I) {
        self.duals.iter_mut().for_each(|dual| *dual += (*dual >> shift) + units);
        self.odd_sets.iter_mut().for_each(|set| set.dual += (set.dual >> shift) + 1);
    }
}

/// The sum of the duals of the odd sets that hold two given vertices.
///
/// Sets are runs of one list. So that sum is the least, over the neighbouring places between the
/// two, of the sum for those neighbours.
struct SharedDuals<I> {
    /// Each vertex's place in the list, and the place where its outermost set begins.
    places: Vec<[u32; 2]>,
    /// A segment tree of minima. Leaf `p` is the sum for the places `p` and `p + 1`.
    tree: Vec<I>,
}

impl<I: Int> SharedDuals<I> {
    fn new(found: &PrimalDual<I>) -> Self {
        let leaves = found.members.len();
        let mut tree = filled(2 * leaves, I::ZERO);
        for set in &found.odd_sets {
            tree[leaves + set.start as usize] += I::narrow(set.dual);
            tree[leaves + (set.start + set.len - 1) as usize] -= I::narrow(set.dual);
        }
        let mut places = filled(if leaves == 0 { 0 } else { found.duals.len() }, [NONE; 2]);
        let (mut sum, mut start) = (I::ZERO, 0);
        for (place, &vertex) in found.members.iter().enumerate() {
            if sum == I::ZERO {
                start = place as u32;
            }
            places[vertex as usize] = [place as u32, start];
            sum += tree[leaves + place];
            tree[leaves + place] = sum;
        }
        for node in (1..leaves).rev() {
            tree[node] = tree[2 * node].min(tree[2 * node + 1]);
        }
        SharedDuals { places, tree }
    }

    #[inline]
    fn place(&self, vertex: u32) -> Option<[u32; 2]> {
        self.places.get(vertex as usize).copied().filter(|&[place, _]| place != NONE)
    }

    #[inline]
    fn between(&self, [place, start]: [u32; 2], vertex: u32) -> I {
        let [other, other_start] = self.places[vertex as usize];
        if other_start != start {
            return I::ZERO;
        }
        let leaves = self.tree.len() / 2;
        let mut low = leaves + place.min(other) as usize;
        let mut high = leaves + place.max(other) as usize;
        let mut least = I::MAX;
        while low < high {
            least = least.min(self.tree[low]).min(self.tree[high - 1]);
            (low, high) = (low.div_ceil(2), high / 2);
        }
        least
    }
}

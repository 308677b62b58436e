//! The dual of the odd sets that hold two points, or a point and a whole node of the index.
//!
//! The sets form a forest, and that dual belongs to their lowest common ancestor. A set's run
//! begins with that of its largest child, so the sets that share a start are a heavy path, and a
//! query takes O(log n) steps at any depth.

use std::cmp::Reverse;

use mw_core::engine::{Gather, Grow, copied, filled};
use mw_exact::Outcome;

use crate::index::{Price, Radii};

/// The set of all vertices, whose dual is 0.
const ALL: u32 = 0;

/// Sets are numbered in preorder.
#[derive(Clone, Copy)]
struct Path {
    /// The outermost set of the heavy path.
    top: u32,
    /// The set around that.
    above: u32,
}

pub(crate) struct Nesting<F> {
    /// A vertex's radius towards those with which it shares this dual.
    radius: F,
    paths: Vec<Path>,
    /// The dual of each set and of all around it.
    totals: Vec<i128>,
    /// The innermost set of each vertex.
    homes: Vec<u32>,
    /// The innermost set around each node of the index, by height.
    nodes: Vec<Vec<u32>>,
}

impl<F: Fn(u32, i128) -> Price> Nesting<F> {
    /// `spans` are the index's.
    pub(crate) fn new(outcome: &Outcome, radius: F, spans: impl Iterator<Item = usize>) -> Self {
        let mut sets = copied(&outcome.odd_sets);
        sets.sort_unstable_by_key(|set| (set.start, Reverse(set.len)));
        let (mut paths, mut totals) = (vec![Path { top: ALL, above: ALL }], vec![0]);
        let mut homes = filled(outcome.duals.len(), ALL);
        // The sets around the current place, and their ends.
        let (mut open, mut sets) = (Vec::<(u32, u32)>::new(), sets.iter().peekable());
        for (place, &vertex) in (0..).zip(&outcome.set_members) {
            while open.pop_if(|&mut (_, end)| end <= place).is_some() {}
            let mut home = open.last().map_or(ALL, |&(set, _)| set);
            let path = Path { top: paths.len() as u32, above: home };
            while let Some(set) = sets.next_if(|set| set.start == place) {
                totals.put(totals[home as usize] + set.dual);
                home = paths.len() as u32;
                paths.put(path);
                open.put((home, place + set.len));
            }
            homes[vertex as usize] = home;
        }
        let mut nesting = Nesting { radius, paths, totals, homes, nodes: Vec::new() };
        let mut below = 1;
        for span in spans.chain([usize::MAX]) {
            let children = nesting.nodes.last().unwrap_or(&nesting.homes).chunks(span / below);
            let around = |sets: &[u32]| sets.iter().fold(sets[0], |a, &b| nesting.common(a, b));
            let level = children.map(around).gather();
            nesting.nodes.put(level);
            below = span;
        }
        nesting
    }

    /// The innermost set around two sets.
    #[inline]
    fn common(&self, mut a: u32, mut b: u32) -> u32 {
        loop {
            let (one, other) = (self.paths[a as usize], self.paths[b as usize]);
            if one.top == other.top || a.min(b) == ALL {
                return a.min(b);
            }
            (a, b) = if one.top > other.top { (one.above, b) } else { (a, other.above) };
        }
    }

    #[inline]
    fn radius(&self, own: u32, set: u32) -> Price {
        let shared = self.totals[self.common(self.homes[own as usize], set) as usize];
        (self.radius)(own, shared)
    }
}

impl<F: Fn(u32, i128) -> Price> Radii for Nesting<F> {
    fn towards_node(&self, own: u32, height: usize, node: usize) -> Price {
        self.radius(own, self.nodes[height][node])
    }

    fn towards(&self, own: u32, other: u32) -> Price {
        self.radius(own, self.homes[other as usize])
    }
}

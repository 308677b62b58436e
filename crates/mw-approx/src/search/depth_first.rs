//! The paper's own Augmentation step, for an iteration in which the trees work too hard.
//!
//! Trees that are released and grown again can scan an edge many times in one iteration. The
//! depth-first search finds a maximal set of paths in one pass, and no path is left after it.

use mw_blossom::Link;
use mw_core::engine::{Int, NONE};
use mw_dfs::{AugmentingPaths, EligibleGraph, Mate};

use super::BlossomSearch;
use crate::arcs::ceiling;

impl<I: Int> EligibleGraph for BlossomSearch<'_, I> {
    fn mate(&self, node: u32) -> Mate {
        let link = self.records[node as usize].mate;
        if link.to == NONE {
            return Mate::Free;
        }
        let duals = self.duals.value(link.from) + self.duals.value(link.to);
        if self.rule.admits_matched(duals, self.gain(link)) {
            Mate::Eligible(self.leader(link.to))
        } else {
            Mate::Ineligible
        }
    }

    fn links(&self, node: u32) -> impl Iterator<Item = Link> {
        self.forest.vertices(node).flat_map(move |vertex| {
            let (record, dual) = (&self.records[vertex as usize], self.duals.value(vertex));
            let least_sum = dual + self.rule.floor - self.duals.clock + self.rule.allowance;
            (record.start as usize..record.end as usize)
                .take_while(move |&place| ceiling(self.arcs[place].gain) >= least_sum)
                .filter(move |&place| {
                    let arc = self.arcs[place];
                    let slack = self.rule.slack(dual + self.duals.value(arc.head), arc.gain);
                    slack == I::ZERO && { arc.gain } < self.rule.expired
                })
                .map(move |place| self.link(vertex, place))
        })
    }

    fn node(&self, vertex: u32) -> u32 {
        self.leader(vertex)
    }
}

impl<I: Int> BlossomSearch<'_, I> {
    /// Augments along a maximal set of paths, and starts the other trees afresh. `roots` must hold
    /// every root that is not dormant.
    pub(crate) fn augment_depth_first(&mut self, roots: &mut Vec<u32>) {
        roots.retain(|&root| self.is_root(root));
        roots.iter().for_each(|&root| self.release(root, false));
        let mut paths =
            self.paths.take().unwrap_or_else(|| AugmentingPaths::new(self.records.len()));
        paths.find(self, roots.iter().map(|&root| self.leader(root)));
        #[cfg(test)]
        self.note_paths(paths.links());
        for link in paths.links().iter().flat_map(|&link| [link, link.reversed()]) {
            let node = self.leader(link.from);
            let old = std::mem::replace(&mut self.records[node as usize].mate, link);
            if old.to == NONE {
                self.gained += self.duals.value(old.from).wide();
            }
        }
        self.paths = Some(paths);
        roots.retain(|&root| self.records[self.leader(root) as usize].mate.to == NONE);
        for &root in roots.iter() {
            self.make_root(root);
            self.activate(root);
        }
    }
}

//! Blossoms, where the auction's odd cycles leave a gap.
//!
//! The gap is the slack of the matched edges plus the duals of the free vertices. Trees grow from
//! those vertices alone, under a rule that keeps the duals feasible and takes each matched edge as
//! tight. The gap then shrinks with the clock, at the rate of one for each tree.

use mw_core::Stop;
use mw_core::engine::{Arcs, Grow, Int, NONE, Watch};

use crate::primal_dual::PrimalDual;
use crate::search::{BlossomSearch, Label, Rule};

/// A dual adjustment is at most this share of the allowed gap for each pair. An edge is taken up to
/// one adjustment early, so a greater share leaves more slack, but fills the buckets better.
const STEP_SHARE: f64 = 0.5;
/// After a check that fails, the next waits until this share of the allowed gap should be spare.
const MARGIN: f64 = 0.03;
/// A tree that grows alone gives up after this many scans of an average vertex.
const LONE_SCANS: usize = 32;
/// Trees stop growing alone when failures outnumber successes by this many.
const LONE_FAILURES: i64 = 64;

#[derive(Clone, Copy)]
pub(super) struct Terms<I> {
    /// No gain is above this.
    pub(super) top: I,
    pub(super) epsilon: f64,
    /// The watch's count at which to give up.
    pub(super) limit: usize,
    /// Whether most vertices lie in odd clusters. A tree that grows alone then takes its cluster's
    /// dual far below the others', and later trees must undo that.
    pub(super) is_clustered: bool,
}

/// Improves a matching and its repaired dual until they are a proof, no tree is left, or the limit
/// is reached. The duals stay feasible.
pub(super) fn close_gap<I: Int>(
    arcs: &Arcs<I>,
    found: &mut PrimalDual<I>,
    Terms { top, epsilon, limit, is_clustered }: Terms<I>,
    watch: &mut Watch,
) -> Result<(), Stop> {
    let bound = found.bound() as f64;
    let pairs = found.mates.iter().filter(|&&mate| mate != NONE).count().max(2) / 2;
    let step = (STEP_SHARE * epsilon * bound / pairs as f64) as u128;
    // The queue counts steps in 64 bits.
    let step_bits = step.checked_ilog2().unwrap_or(0).max(top.bit_length().saturating_sub(60));
    let rule = Rule::feasible(step_bits, top);
    let mut search = BlossomSearch::new(arcs, found.duals.iter().copied(), Label::Unreached, rule);
    let mut free = Vec::new();
    for (vertex, &mate) in (0..).zip(&found.mates) {
        match mate {
            NONE => free.put(vertex),
            _ => search.set_mate(vertex, heaviest_arc(arcs, vertex, mate)),
        }
    }
    let needed = (1.0 - epsilon) * bound - found.weight as f64;
    let mut growth = Growth { search, found, epsilon, needed, left: needed, proven: false };
    let budget = LONE_SCANS * (1 + arcs.arcs().len() / arcs.vertex_count());
    let result = if is_clustered { Ok(()) } else { growth.grow_alone(&free, budget, limit, watch) };
    let result = result.and_then(|()| growth.grow_together(&free, limit, watch));
    if !growth.proven {
        *growth.found = growth.search.primal_dual();
        return result.and_then(|()| growth.found.repair(arcs, watch));
    }
    result
}

struct Growth<'a, 'b, I> {
    search: BlossomSearch<'a, I>,
    found: &'b mut PrimalDual<I>,
    epsilon: f64,
    /// How far the gap had to fall at first, and still must if the matched edges' slack stays.
    needed: f64,
    left: f64,
    proven: bool,
}

impl<I: Int> Growth<'_, '_, I> {
    /// One small tree at a time stays in the cache, and leaves no edges for others to watch.
    fn grow_alone(
        &mut self,
        free: &[u32],
        budget: usize,
        limit: usize,
        watch: &mut Watch,
    ) -> Result<(), Stop> {
        let mut failures = 0;
        for &root in free {
            // One scan of a hub can pass a tree's budget by far.
            if self.proven || failures > LONE_FAILURES || watch.steps() > limit {
                break;
            }
            if self.make_root(root) {
                self.grow(watch.steps() + budget, watch)?;
                failures = if self.search.trees > 0 { failures + 1 } else { (failures - 1).max(0) };
                self.search.clear(root);
            }
        }
        Ok(())
    }

    /// Trees that must grow large do better to meet halfway.
    fn grow_together(&mut self, free: &[u32], limit: usize, watch: &mut Watch) -> Result<(), Stop> {
        if self.proven {
            return Ok(());
        }
        free.iter().for_each(|&root| _ = self.make_root(root));
        self.grow(limit, watch)
    }

    fn make_root(&mut self, root: u32) -> bool {
        let can = self.search.can_be_root(root);
        if can {
            self.search.make_root(root);
            self.search.activate(root);
        }
        can
    }

    /// Grows the trees until there is a proof, none is left, or the watch reaches `limit`.
    fn grow(&mut self, limit: usize, watch: &mut Watch) -> Result<(), Stop> {
        loop {
            let settled = self.search.settle(watch, limit, 1.0 - self.left / self.needed)?;
            self.left -= std::mem::take(&mut self.search.gained) as f64;
            if self.left <= 0.0 {
                *self.found = self.search.primal_dual();
                let shortfall = self.found.shortfall(self.epsilon);
                self.proven = shortfall <= 1.0;
                self.left = self.epsilon * self.found.weight as f64 * (shortfall - 1.0 + MARGIN);
            }
            if self.proven || !settled || self.search.trees == 0 {
                return Ok(());
            }
            let before = self.search.clock();
            self.search.adjust_duals();
            self.left -= self.search.trees as f64 * (self.search.clock() - before).wide() as f64;
        }
    }
}

fn heaviest_arc<I: Int>(arcs: &Arcs<I>, tail: u32, head: u32) -> usize {
    let parallel = arcs.range(tail).filter(|&place| arcs.arcs()[place].head == head);
    parallel.max_by_key(|&place| arcs.arcs()[place].gain).expect("mates are neighbours")
}

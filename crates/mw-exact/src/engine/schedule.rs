//! Which roots grow when.
//!
//! A lone tree stays in the cache and knows when it ends, so each root first tries alone, with
//! growing budgets. The few that fail grow together, and meet halfway.
//!
//! Trees that grow together end in the order of their times. If they all border on one large tight
//! part, each that ends leaves that part to the next, which scans it anew. Lone searches may come
//! in any order, and the one that moves the part's duals the farthest spares all others the scan.
//! So a round that ends few trees is followed by lone searches, on the same budget.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, Int, NONE, Watch, resize, select_keyed, sort_keyed};

use super::{Engine, Nearest};
use crate::start::{Effort, scatter};

/// The budget of a root's first search, in scans of an average vertex. Most roots need less.
const FIRST_SCANS: usize = 32;
/// How much larger each budget is than the last.
const GROWTH: usize = 4;
/// After so many failures in a row in the first round, the next roots probably border on the same
/// large part. Until one succeeds, they get only the budget to reach it.
const STREAK: usize = 16;
/// The budget of a round, in passes over the graph, until joint rounds double it. It bounds the
/// queue's memory.
const ROUND_PASSES: usize = 4;
/// A search that foretells so many further passes starts over. The last roots are the slowest, so
/// it would take several times as many, and longer than a thorough auction.
const AUCTION_PASSES: usize = 12;
/// How many searches each of the two probes for odd clusters takes.
const PROBES: usize = 48;

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    /// Searches until no root is left.
    pub(crate) fn run(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let roots = self.short_searches(Some(Effort::Quick), watch)?;
        if !self.long_searches(roots, self.pass().saturating_mul(AUCTION_PASSES), watch)? {
            self.start_over(watch)?;
            let roots = self.short_searches(Some(Effort::Thorough), watch)?;
            self.long_searches(roots, usize::MAX, watch)?;
        }
        Ok(())
    }

    /// As [`Engine::run`], for duals that are better than an auction would make them.
    pub(crate) fn go_on(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let roots = self.short_searches(None, watch)?;
        self.long_searches(roots, usize::MAX, watch).map(drop)
    }

    /// The steps of one pass over the graph.
    fn pass(&self) -> usize {
        self.arcs.len() + self.vertices.len()
    }

    /// Lets each root search its surroundings, and returns those that are left. Odd clusters get
    /// an auction of their own if it has an `effort`.
    fn short_searches(
        &mut self,
        effort: Option<Effort>,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<u32>, Stop> {
        let degree = self.arcs.len() / self.vertices.len().max(1) + 1;
        let mut budget = degree.saturating_mul(FIRST_SCANS);
        let mut roots = self.roots();
        (self.first_roots, self.roots_left) = (roots.len(), roots.len());
        if let Some(effort) = effort
            && let Some(horizon) = self.probe_clusters(&roots, budget, watch)?
        {
            self.search_each(&mut roots, horizon, [budget; 2], watch)?;
            self.restart(effort, watch)?;
            roots = self.roots();
        }
        let mut reduced = budget / GROWTH;
        while roots.len() > 1 {
            self.search_each(&mut roots, I::MAX, [budget, reduced], watch)?;
            if !roots.is_empty() {
                resize(&mut self.nearest, self.vertices.len(), Nearest::default());
            }
            budget = budget.saturating_mul(GROWTH);
            reduced = budget;
            if budget.saturating_mul(roots.len()) / ROUND_PASSES > self.pass() {
                break;
            }
        }
        Ok(roots)
    }

    /// Searches in ever longer rounds, and says whether no root is left. It gives up once the
    /// pace of a round foretells more than `limit` further steps.
    fn long_searches(
        &mut self,
        mut roots: Vec<u32>,
        limit: usize,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stop> {
        let mut budget = self.pass().saturating_mul(ROUND_PASSES);
        let (mut count, mut is_random) = (self.first_roots, false);
        while !roots.is_empty() {
            if roots.len() > count - count / 4 {
                self.search_in_turn(&mut roots, is_random, budget, watch)?;
                is_random = !is_random;
            }
            let work = self.work;
            count = roots.len();
            self.search_all(&mut roots, budget, watch)?;
            let pace = (self.work - work) / (count - roots.len() + 1);
            if pace.saturating_mul(roots.len()) > limit {
                return Ok(false);
            }
            budget = budget.saturating_mul(2);
        }
        Ok(true)
    }

    /// The bases of all roots.
    pub(super) fn roots(&self) -> Vec<u32> {
        (0..self.vertices.len() as u32).filter(|&vertex| self.is_root(vertex)).gather()
    }

    /// Whether `vertex` is the base of a root.
    #[inline]
    fn is_root(&self, vertex: u32) -> bool {
        let node = self.at(self.node(vertex));
        node.mate == NONE && node.base == vertex && self.dual(vertex) > self.floor
    }

    fn keep_roots(&mut self, roots: &mut Vec<u32>) {
        roots.retain(|&root| self.is_root(root));
        self.roots_left = roots.len();
    }

    /// Searches from each root alone, and keeps those that are left. The `reduced` budget holds
    /// during a [`STREAK`].
    fn search_each(
        &mut self,
        roots: &mut Vec<u32>,
        horizon: I,
        [budget, reduced]: [usize; 2],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let mut failures = 0;
        for &root in roots.iter() {
            if self.is_root(root) {
                let (work, budget) = (self.work, if failures < STREAK { budget } else { reduced });
                self.search(&[root], horizon, budget, watch)?;
                failures = if self.work - work > budget { failures + 1 } else { 0 };
            }
        }
        self.keep_roots(roots);
        Ok(())
    }

    /// Searches from one root after another, each to its end, until `budget` is spent.
    ///
    /// The root with the highest dual can move others the farthest, so it goes first. Where that
    /// misleads, a random order serves: only about `ln k` of `k` roots outdo all before them.
    fn search_in_turn(
        &mut self,
        roots: &mut Vec<u32>,
        is_random: bool,
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let mut order = roots.iter().map(|&root| (scatter(root).into(), root)).gather();
        sort_keyed(&mut order);
        let shuffled = order.iter().map(|&(_, root)| root).gather();
        for (place, (entry, &root)) in (0..).zip(order.iter_mut().zip(&shuffled)) {
            *entry = (if is_random { 0 } else { -self.dual(root).wide() }, place);
        }
        sort_keyed(&mut order);
        let end = self.work.saturating_add(budget);
        for root in order.into_iter().map(|(_, place)| shuffled[place as usize]) {
            if self.work < end && self.is_root(root) {
                self.search(&[root], I::MAX, budget, watch)?;
            }
        }
        self.keep_roots(roots);
        Ok(())
    }

    /// Searches from all roots together, and keeps those that are left.
    fn search_all(
        &mut self,
        roots: &mut Vec<u32>,
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let is_odd = |root: &u32| self.dual(*root) & I::ONE == I::ONE;
        let odd = roots.iter().copied().filter(is_odd).gather();
        if odd.len() < roots.len() {
            // One tick brings them to the parity of the others.
            self.search(&odd, I::ONE, usize::MAX, watch)?;
            self.keep_roots(roots);
        }
        self.search(roots, I::MAX, budget, watch)?;
        self.keep_roots(roots);
        Ok(())
    }

    /// If most vertices lie in odd clusters that must be paired: a time that is enough to shrink
    /// such a cluster, and too short to reach the next.
    fn probe_clusters(
        &mut self,
        roots: &[u32],
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<I>, Stop> {
        if roots.len() < 16 * PROBES {
            return Ok(None);
        }
        let probes = |first| roots.iter().copied().skip(first).step_by(roots.len() / PROBES);
        let mut times = Vec::new();
        for root in probes(0) {
            if self.is_root(root) {
                let before = self.dual(root);
                self.search(&[root], I::MAX, budget, watch)?;
                times.put((before - self.dual(root), root));
            }
        }
        let quartile = times.len() * 3 / 4;
        let horizon = select_keyed(&mut times, quartile) >> 2;
        let mut enclosed = 0;
        for root in probes(roots.len() / PROBES / 2) {
            if self.is_root(root) {
                self.search(&[root], horizon, budget, watch)?;
            }
            if self.is_root(root) && self.at(self.node(root)).is_blossom {
                enclosed += u64::from(self.size(self.node(root)));
            }
        }
        let estimate = enclosed * (roots.len() / PROBES) as u64;
        Ok((2 * estimate > self.vertices.len() as u64).then_some(horizon))
    }
}

//! The three phases.

use mw_core::Stop;
use mw_core::engine::{Gather, Int, NONE, select_keyed};

use super::adjust::Adjuster;
use super::full_graph::FullGraph;
use super::levels::{Choice, End, Levels};
use super::region::Region;
use super::search::Searcher;
use super::subgraph::{Eligibility, Subgraph};
use super::{Tuning, augment};

/// Keeps every sum of a slack and two shifts within 32 bits. No step asks for more than `3n`.
const MAX_REACH: u32 = i32::MAX as u32 - 8;

/// What the solver has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    BeginScale,
    /// Augmented along this many paths from free rows.
    MatchFreeRows(usize),
    LowerFreeRows,
    /// Augmented along this many cycles and paths, in Phase II or III.
    Augment(Eligibility, usize),
    Chain(Eligibility),
    Antichain(Eligibility),
    Sweep(Eligibility),
    EndScale,
}

/// Is told of every step, and may stop the solver.
pub(super) type Observer<'a, I> = dyn FnMut(&Solver<I>, Step) -> Result<(), Stop> + 'a;

pub(super) struct Solver<'a, I> {
    pub(super) full: FullGraph<'a, I>,
    pub(super) subgraph: Subgraph,
    tuning: Tuning,
    region: Region,
    adjuster: Adjuster,
    searcher: Searcher,
    /// The most steps that the next sweep of each [`End`] may take.
    sweep_depths: [u32; 2],
    /// The most reach that any step of this scale has asked for.
    reach_needed: u32,
    /// The edges that the full graph has scanned.
    full_work: usize,
}

impl<'a, I: Int> Solver<'a, I> {
    /// `covering` is the matching that the perfect variant starts from, and empty otherwise.
    pub(super) fn new(full: FullGraph<'a, I>, covering: &[u32], tuning: Tuning) -> Self {
        let vertices = full.duals.len();
        Solver {
            subgraph: full.subgraph(covering),
            full,
            tuning,
            region: Region::new(vertices),
            adjuster: Adjuster::new(vertices),
            searcher: Searcher::new(vertices),
            sweep_depths: [u32::MAX; 2],
            reach_needed: 0,
            full_work: 0,
        }
    }

    /// The edges scanned so far.
    pub(super) fn work(&self) -> usize {
        self.full_work + self.region.work + self.adjuster.work + self.searcher.work
    }

    /// Runs until the matching is optimal and every matched edge is tight.
    pub(super) fn run(&mut self, observe: &mut Observer<I>) -> Result<(), Stop> {
        // Phase I
        self.refresh(self.tuning.least_reach);
        observe(self, Step::BeginScale)?;
        self.lower_free_rows(observe)?;
        observe(self, Step::EndScale)?;

        // Phase II
        while self.full.granularity > 0 {
            if self.finish_early(observe)? {
                return Ok(());
            }
            self.begin_scale();
            observe(self, Step::BeginScale)?;
            self.lower_free_rows(observe)?;
            self.remove_bad_edges(Eligibility::Loose, usize::MAX, observe)?;
            observe(self, Step::EndScale)?;
        }

        // Phase III
        self.remove_bad_edges(Eligibility::All, usize::MAX, observe)?;
        Ok(())
    }

    /// Phase III is right at any scale that sees the whole weights. Its bound needs the last
    /// scale, so before that it may augment only a few times.
    fn finish_early(&mut self, observe: &mut Observer<I>) -> Result<bool, Stop> {
        let allowance = self.tuning.early_augmentations;
        let is_whole = self.full.granularity <= self.full.fraction_bits;
        Ok(is_whole && self.remove_bad_edges(Eligibility::All, allowance, observe)?)
    }

    fn begin_scale(&mut self) {
        // Counted in steps, the duals move about as far in one scale as in the one before.
        let reach = std::mem::take(&mut self.reach_needed).saturating_mul(2);
        self.full.begin_scale(&mut self.subgraph);
        self.refresh(reach);
    }

    /// Augments and adjusts from the free rows, until all that are left have duals of 0.
    fn lower_free_rows(&mut self, observe: &mut Observer<I>) -> Result<(), Stop> {
        let is_due = |subgraph: &Subgraph, row| {
            subgraph.mates[row as usize] == NONE && subgraph.height(row) > 0
        };
        let mut free = (0..self.subgraph.rows).gather();
        loop {
            free.retain(|&row| is_due(&self.subgraph, row));
            if free.is_empty() {
                return Ok(());
            }
            self.region.grow_from(&self.subgraph, Eligibility::Loose, &free);
            let paths = augment::from_free_rows(&mut self.subgraph, &self.region, free.len());
            observe(self, Step::MatchFreeRows(paths))?;

            free.retain(|&row| is_due(&self.subgraph, row));
            self.lower_by_one_step(Eligibility::Loose, &free);
            observe(self, Step::LowerFreeRows)?;
        }
    }

    /// Augments and adjusts until no edge is bad. Says whether it got there before it had made
    /// `allowance` augmentations.
    fn remove_bad_edges(
        &mut self,
        eligibility: Eligibility,
        mut allowance: usize,
        observe: &mut Observer<I>,
    ) -> Result<bool, Stop> {
        // The columns of the bad edges. No step adds one.
        let mut bad = (self.subgraph.rows..self.subgraph.mates.len() as u32).gather();
        while allowance > 0 {
            bad.retain(|&column| eligibility.badness(self.subgraph.slacks[column as usize]) > 0);
            if bad.is_empty() {
                return Ok(true);
            }
            let mut levels = self.label_levels(eligibility, &bad);
            let augmentations = match eligibility {
                Eligibility::Loose => {
                    augment::cycles_and_paths(&mut self.subgraph, &self.region, &mut levels)
                }
                Eligibility::All => augment::gainful(&mut self.subgraph, &self.region, &mut levels),
            };
            observe(self, Step::Augment(eligibility, augmentations))?;
            allowance = allowance.saturating_sub(augmentations);
            if eligibility == Eligibility::Loose || augmentations == 0 {
                self.adjust_duals(eligibility, &levels, observe)?;
            }
        }
        Ok(false)
    }

    /// Lists all eligible cycles and augmenting paths that pass a bad edge.
    fn label_levels(&mut self, eligibility: Eligibility, bad: &[u32]) -> Levels {
        self.region.grow_from(&self.subgraph, eligibility, bad);
        if self.subgraph.has_floors {
            self.region.grow_towards(&self.subgraph, eligibility, bad.len());
        }
        Levels::new(&self.region, bad.len(), &self.subgraph, eligibility)
    }

    fn adjust_duals(
        &mut self,
        eligibility: Eligibility,
        levels: &Levels,
        observe: &mut Observer<I>,
    ) -> Result<(), Stop> {
        let ends = End::BOTH.map(|side| levels.ends(&self.region, side));
        match levels.choose(&self.region, &ends) {
            Some(Choice::Chain(path)) => {
                self.adjust_chain(&path);
                observe(self, Step::Chain(eligibility))?;
            }
            Some(Choice::Antichain(ends)) => {
                self.lower_by_one_step(eligibility, &ends);
                observe(self, Step::Antichain(eligibility))?;
            }
            None => {}
        }
        if self.tuning.sweeps {
            for (side, ends) in End::BOTH.into_iter().zip(ends) {
                self.sweep(eligibility, side, ends);
                observe(self, Step::Sweep(eligibility))?;
            }
        }
        Ok(())
    }

    /// The dual adjustment of Phase I and of *Antichain-Adjust*.
    fn lower_by_one_step(&mut self, eligibility: Eligibility, roots: &[u32]) {
        self.ensure_reach(1);
        self.adjuster.lower(
            &mut self.subgraph,
            eligibility,
            roots.iter().map(|&root| (root, 1)),
            1,
        );
    }

    /// Flips a chain, which makes its edges tight, and rematches the two ends that this sets free.
    fn adjust_chain(&mut self, path: &[u32]) {
        let slack = |&node: &u32| u32::from(self.subgraph.slacks[self.region.entry(node) as usize]);
        let limit = path.iter().map(slack).sum();
        self.ensure_reach(limit);
        self.region.augment_path(&mut self.subgraph, path);
        let ends = [self.region.exit(path[path.len() - 1]), self.region.entry(path[0])];
        self.searcher.rematch(&mut self.subgraph, ends, limit);
    }

    /// Adjusts many levels in one pass, by lowering each end that is still bad by its level.
    ///
    /// A deep fall drags the whole graph along and removes little badness. So all ends stop at
    /// the median level, and earlier if the last sweep of this side went badly.
    fn sweep(&mut self, eligibility: Eligibility, side: End, mut ends: Vec<(u32, u32)>) {
        let badness =
            |subgraph: &Subgraph, end: u32| eligibility.badness(subgraph.slacks[end as usize]);
        ends.retain(|&(end, _)| badness(&self.subgraph, end) > 0);
        if ends.is_empty() {
            return;
        }
        let mut levels = ends.iter().map(|&(end, level)| (i64::from(level), end)).gather();
        let median = select_keyed(&mut levels, ends.len() / 2) as u32;
        let top = median.min(self.sweep_depths[side as usize]);
        let badness_in_range = |subgraph: &Subgraph| -> usize {
            let in_range = ends.iter().filter(|&&(_, level)| level <= top);
            in_range.map(|&(end, _)| usize::from(badness(subgraph, end))).sum()
        };

        let before = badness_in_range(&self.subgraph);
        self.ensure_reach(top);
        let roots = ends.iter().map(|&(end, level)| (end, level.min(top)));
        self.adjuster.lower(&mut self.subgraph, eligibility, roots, top);
        let went_well = 3 * badness_in_range(&self.subgraph) <= before;
        let depth = &mut self.sweep_depths[side as usize];
        *depth = if went_well { top.saturating_mul(2).max(*depth) } else { top.div_ceil(4) };
    }

    /// Makes sure that the subgraph lists every edge that `steps` more steps can make tight.
    fn ensure_reach(&mut self, steps: u32) {
        let needed = self.subgraph.spent().saturating_add(steps);
        self.reach_needed = self.reach_needed.max(needed);
        if needed > self.subgraph.reach {
            self.refresh(steps.max(self.subgraph.reach.saturating_mul(2)));
        }
    }

    fn refresh(&mut self, reach: u32) {
        let reach = reach.clamp(self.tuning.least_reach, MAX_REACH);
        self.full.refresh(&mut self.subgraph, reach);
        self.full_work += self.full.weights.len() + self.full.duals.len();
    }
}

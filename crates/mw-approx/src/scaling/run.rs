//! The figure of section 3.1, with the eligibility of section 3.2.

use mw_core::Stop;
use mw_core::engine::{Arcs, Gather, Grow, Int, Watch, filled};

use super::scale::Scale;
use crate::arcs::Histogram;
use crate::search::{BlossomSearch, Label};

/// One run of the algorithm, at one `ε′`.
pub(super) struct Run<'a, I> {
    pub(super) search: BlossomSearch<'a, I>,
    pub(super) scale: Scale,
    histogram: &'a Histogram<I>,
    /// The trees may scan each arc of a scale this often in one iteration, before the
    /// depth-first search takes over.
    pub(super) patience: usize,
    /// The free vertices that take part in this scale.
    roots: Vec<u32>,
    /// The other free vertices, by the next scale in which they can have an eligible edge.
    dormant: Vec<Vec<u32>>,
}

/// Enough that the depth-first search is rare: it costs all trees their growth.
const PATIENCE: usize = 4;

impl<'a, I: Int> Run<'a, I> {
    pub(super) fn new(arcs: &'a Arcs<I>, histogram: &'a Histogram<I>, precision: u32) -> Self {
        let scale = Scale::first(histogram.extent, precision);
        let duals = std::iter::repeat_n(scale.first_free_dual(), arcs.vertex_count());
        Run {
            search: BlossomSearch::new(arcs, duals, Label::Outer, scale.rule(I::ZERO)),
            scale,
            histogram,
            patience: PATIENCE,
            roots: (0..arcs.vertex_count() as u32).gather(),
            dormant: filled(scale.last_index as usize + 1, Vec::new()),
        }
    }

    /// Runs the current scale. `observe` sees the state before and after each dual adjustment.
    pub(super) fn run_scale(
        &mut self,
        watch: &mut Watch,
        mut observe: impl FnMut(&Self, Moment),
    ) -> Result<(), Stop> {
        self.activate_roots();
        let rule = self.scale.rule(self.search.clock());
        let live = self.histogram.at_least(self.scale.least_gain())
            - self.histogram.at_least(rule.expired);
        let budget = self.patience * (live + self.roots.len());
        let fraction = 1.0 - 0.7_f64.powi(self.scale.index as i32);
        while !self.search.is_over() {
            if !self.search.settle(watch, watch.steps() + budget, fraction)? {
                self.search.augment_depth_first(&mut self.roots);
                self.search.settle(watch, usize::MAX, fraction)?;
            }
            observe(self, Moment::Settled);
            self.search.adjust_duals();
            observe(self, Moment::Adjusted);
        }
        self.roots.retain(|&root| self.search.is_root(root));
        self.roots.iter().for_each(|&root| self.search.prune(root));
        observe(self, Moment::BetweenScales);
        Ok(())
    }

    /// Prepares the next scale, if there is one.
    pub(super) fn next_scale(&mut self) -> bool {
        let Some(next) = self.scale.next() else { return false };
        self.scale = next;
        self.search.next_scale(next.rule(self.search.clock()), next.granularity());
        true
    }

    /// About what the free vertices' duals add up to after the scale just run, once repaired.
    ///
    /// The repair lowers a dormant vertex's to what its own edges need. That is about the dual
    /// with which its next scale begins.
    pub(super) fn free_duals(&self) -> f64 {
        let sum = |vertices: &[u32], dual: I| vertices.len() as f64 * dual.wide() as f64;
        let dormant = (0..).zip(&self.dormant).map(|(index, vertices)| {
            sum(vertices, Scale { index, ..self.scale }.first_free_dual())
        });
        sum(&self.roots, self.scale.last_free_dual()) + dormant.sum::<f64>()
    }

    /// Starts the trees that have an edge of this scale, and leaves the others for a later one.
    fn activate_roots(&mut self) {
        let Run { search, scale, roots, dormant, .. } = self;
        roots.put_all(std::mem::take(&mut dormant[scale.index as usize]));
        roots.retain(|&root| {
            let first = search.heaviest_gain(root).map(|gain| scale.index_for(gain));
            let active = search.is_nested(root) || first.is_some_and(|index| index <= scale.index);
            if active {
                search.activate(root);
            } else if let Some(index) = first {
                dormant[index as usize].put(root);
            }
            active
        });
    }
}

/// A point in a run at which the paper's invariants hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    /// After Augmentation and Blossom Shrinking.
    Settled,
    /// After Dual Adjustment.
    Adjusted,
    /// After the last spent blossoms of a scale are dissolved.
    BetweenScales,
}

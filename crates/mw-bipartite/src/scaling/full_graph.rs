//! The exact weights and duals, and the scale at which they are looked at.

use mw_core::engine::{Gather, Int, NONE, filled, resize};

use super::Tuning;
use super::subgraph::{FREE, SlackArc, Subgraph};
use crate::graph::front::{GainOptimum, GainProblem, Goal};
use crate::graph::pattern::Pattern;

/// Weights and duals in units of the last granularity `δ_L`, which is `2^−fraction_bits`.
///
/// Vertices are the rows, then the columns that have an edge. Only this type is as wide as the
/// weights: the steps work on a [`Subgraph`] of small numbers, built by [`FullGraph::refresh`].
pub(super) struct FullGraph<'a, I> {
    pub(super) pattern: &'a Pattern,
    pub(super) goal: Goal,
    /// The vertex of each of the pattern's columns, or [`NONE`].
    vertex_of: Vec<u32>,
    /// The vertex that each arc leads to.
    pub(super) heads: Vec<u32>,
    pub(super) weights: Vec<I>,
    /// What was taken off each row's gains so that none is negative.
    row_minima: Vec<I>,
    /// The duals, but for the subgraph's shifts.
    pub(super) duals: Vec<I>,
    pub(super) fraction_bits: u32,
    /// All gains were divided by two to this power, which they share.
    common_bits: u32,
    /// `log₂ δ_i`, which is also the number of scales still to come.
    pub(super) granularity: u32,
}

/// `⌈log₂ √rows⌉`, so that `δ_L ≤ 1/√n`.
pub(super) fn fraction_bits(rows: usize) -> u32 {
    rows.next_power_of_two().ilog2().div_ceil(2)
}

/// Whether 64 bits hold every weight and dual of `task`, and the sum of any three.
pub(super) fn fits_in_64_bits(task: &GainProblem) -> bool {
    let fraction_bits = fraction_bits(task.pattern.rows());
    // Duals with a floor stay below `N + 3δ`. Others move by at most `n·δ_i` in each of `6√n`
    // rounds of a scale, and `N` may be twice the greatest gain.
    let growth = if task.goal == Goal::Any { 2 } else { 3 * fraction_bits + 5 };
    task.bits + fraction_bits + growth <= 61
}

impl<'a, I: Int> FullGraph<'a, I> {
    /// Scale 0, with every row's dual at `δ₀·⌊N/δ₀⌋` and every column's at 0.
    pub(super) fn new(
        pattern: &'a Pattern,
        goal: Goal,
        mut weights: Vec<I>,
        tuning: Tuning,
    ) -> Self {
        let rows = pattern.rows();
        let mut vertex_of = filled(pattern.columns(), NONE);
        pattern.heads().iter().for_each(|&column| vertex_of[column as usize] = 0);
        let mut vertices = rows as u32..;
        for vertex in vertex_of.iter_mut().filter(|vertex| **vertex != NONE) {
            *vertex = vertices.next().unwrap_or(NONE);
        }
        let heads = pattern.heads().iter().map(|&column| vertex_of[column as usize]).gather();

        let fraction_bits = fraction_bits(rows);
        let mut row_minima = filled(rows, I::ZERO);
        if goal == Goal::CoverRows {
            for (row, minimum) in (0..).zip(&mut row_minima) {
                let weights = &mut weights[pattern.range(row)];
                *minimum = weights.iter().copied().min().unwrap_or_default();
                weights.iter_mut().for_each(|weight| *weight -= *minimum);
            }
        }
        let set_bits = weights.iter().fold(I::ZERO, |bits, &weight| bits | weight);
        let common_bits = (set_bits & -set_bits).bit_length().saturating_sub(1);
        weights.iter_mut().for_each(|weight| *weight = *weight >> common_bits << fraction_bits);
        let greatest = weights.iter().copied().fold(I::ONE << fraction_bits, I::max);

        let whole_bits = greatest.bit_length() - fraction_bits;
        let granularity = match goal {
            // `δ₀` is about `N/√n`. A coarser start may double the number of scales, and no more.
            Goal::Any => {
                whole_bits + fraction_bits.saturating_sub(tuning.phase_one_bits).min(whole_bits)
            }
            Goal::CoverRows => greatest.bit_length() - 1,
        };
        let mut duals = filled(rows, greatest >> granularity << granularity);
        resize(&mut duals, vertices.start as usize, I::ZERO);
        FullGraph {
            pattern,
            goal,
            vertex_of,
            heads,
            weights,
            row_minima,
            duals,
            fraction_bits,
            common_bits,
            granularity,
        }
    }

    /// A subgraph that lists no edge yet. `covering` is the column of each row, or empty.
    pub(super) fn subgraph(&self, covering: &[u32]) -> Subgraph {
        let (rows, vertices) = (self.pattern.rows(), self.duals.len());
        let has_floors = self.goal == Goal::Any || vertices > 2 * rows;
        let mut subgraph = Subgraph::new(rows, vertices, self.heads.len(), has_floors);
        for (row, &column) in (0..).zip(covering) {
            subgraph.rematch(&[row, self.vertex_of[column as usize]]);
        }
        subgraph
    }

    /// The dual `y` of a vertex.
    pub(super) fn dual(&self, subgraph: &Subgraph, vertex: usize) -> I {
        self.duals[vertex] + (I::from(subgraph.shifts[vertex]) << self.granularity)
    }

    /// Takes over the subgraph's shifts.
    pub(super) fn settle(&mut self, subgraph: &mut Subgraph) {
        for vertex in 0..self.duals.len() {
            self.duals[vertex] = self.dual(subgraph, vertex);
        }
        subgraph.shifts.fill(0);
        subgraph.lowest = [0; 2];
    }

    /// Halves the granularity, and gives each row the least dual that dominates its edges. That is
    /// at most `δ_i` more than it had. The subgraph must then be built anew.
    pub(super) fn begin_scale(&mut self, subgraph: &mut Subgraph) {
        self.settle(subgraph);
        self.granularity -= 1;
        let floor = if self.goal == Goal::Any { I::ZERO } else { I::MIN };
        for row in 0..self.pattern.rows() {
            let profits = self.edges(row).map(|(head, weight)| weight - self.duals[head as usize]);
            self.duals[row] = profits.fold(floor, I::max) >> self.granularity << self.granularity;
        }
    }

    /// The column and the weight of each edge of `row`.
    #[inline]
    pub(super) fn edges(&self, row: usize) -> impl Iterator<Item = (u32, I)> {
        let arcs = self.pattern.range(row as u32);
        self.heads[arcs.clone()].iter().copied().zip(self.weights[arcs].iter().copied())
    }

    /// Builds the subgraph anew, with the edges whose slack is at most `reach·δ_i`.
    pub(super) fn refresh(&mut self, subgraph: &mut Subgraph, reach: u32) {
        self.settle(subgraph);
        let (rows, granularity) = (self.pattern.rows(), self.granularity);
        let cap = I::from(i32::MAX);
        let in_steps = |value: I| (value >> granularity).min(cap).wide() as i32;
        let round_up = (I::ONE << granularity) - I::ONE;

        subgraph.reach = reach;
        let mut listed = 0;
        for row in 0..rows {
            let (mate, dual) = (subgraph.mates[row], self.duals[row] + round_up);
            let mut matched_slack = u32::from(FREE);
            for (head, weight) in self.edges(row) {
                let slack = in_steps(dual + self.duals[head as usize] - weight) as u32;
                subgraph.arcs[listed] = SlackArc { head, slack };
                listed += usize::from(slack <= reach);
                matched_slack = matched_slack.min(if head == mate { slack } else { u32::MAX });
            }
            subgraph.starts[row + 1] = listed as u32;
            if mate != NONE {
                subgraph.slacks[row] = matched_slack as u8;
                subgraph.slacks[mate as usize] = matched_slack as u8;
            }
        }
        if subgraph.has_floors {
            let first = if self.goal == Goal::Any { 0 } else { rows };
            for (floor, &dual) in subgraph.floors.iter_mut().zip(&self.duals).skip(first) {
                *floor = -in_steps(dual);
            }
        }
        subgraph.list_from_columns();
    }

    /// The heaviest arc from `row` to its mate, or [`NONE`].
    pub(super) fn matched_arc(&self, subgraph: &Subgraph, row: usize) -> u32 {
        let arcs =
            self.pattern.range(row as u32).filter(|&arc| self.heads[arc] == subgraph.mates[row]);
        arcs.rev().max_by_key(|&arc| self.weights[arc]).map_or(NONE, |arc| arc as u32)
    }

    /// The matching with whole duals. Rounding the rows' down and the columns' up leaves every
    /// edge covered and every tight edge tight, since the weights are whole.
    pub(super) fn answer(&self, subgraph: &Subgraph) -> GainOptimum {
        let rows = 0..self.pattern.rows();
        // Without floors the duals are fixed only up to a constant. Columns that have no edge stay
        // free, and then none may be negative.
        let columns = (rows.end..self.duals.len()).map(|column| self.dual(subgraph, column));
        let least = columns.fold(I::ZERO, I::min);
        let whole = |dual: I| (dual >> self.fraction_bits).wide() << self.common_bits;
        let row_duals = rows
            .clone()
            .map(|row| whole(self.dual(subgraph, row) + least) + self.row_minima[row].wide());
        let column_duals = self.vertex_of.iter().map(|&vertex| match vertex {
            NONE => 0,
            _ => -whole(least - self.dual(subgraph, vertex as usize)),
        });
        let arcs = rows.map(|row| self.matched_arc(subgraph, row)).gather();
        GainOptimum { arcs, duals: row_duals.chain(column_duals).gather() }
    }
}

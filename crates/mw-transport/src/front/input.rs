//! The user's edges, and the range of their weights.

use mw_core::Error;
use mw_core::engine::{GainRange, Gather, filled, integer_bits, magnitude, vectorized};
use mw_graph::{
    AnyGraph, CostMatrix, Loads, Objective, Problem, Weight, Weights, each_weight_type,
};

use crate::plan::Pattern;

/// A two-sided graph or a row-major matrix, with any type of weights.
#[derive(Clone, Copy, Debug)]
pub struct TwoSided<'a> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// `None` for a matrix.
    pub(super) graph: Option<AnyGraph<'a>>,
    pub(super) weights: Weights<'a>,
}

impl<'a> TwoSided<'a> {
    /// The edges of `graph`, which must have no self-loop if it is two-sided.
    ///
    /// # Errors
    ///
    /// If it is a general graph.
    pub fn of_graph(graph: AnyGraph<'a>) -> Result<Self, Error> {
        let rows = graph.rows.ok_or(Self::GENERAL_GRAPH)?;
        let columns = graph.vertex_count - rows;
        Ok(TwoSided { rows, columns, graph: Some(graph), weights: graph.weights })
    }

    /// The refusal of capacities on a general graph.
    pub const GENERAL_GRAPH: Error = Error::Unsupported(
        "capacities need two-sided input, rows against columns: in a general graph odd cycles make \
         this another problem, which is not solved here",
    );

    /// The entries of a matrix, whose number must fit its sides.
    pub fn of_matrix(rows: usize, columns: usize, weights: Weights<'a>) -> Self {
        TwoSided { rows, columns, graph: None, weights }
    }

    /// Whether the weights are integers.
    pub fn has_integers(&self) -> bool {
        self.weights.are_integers()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.graph.map_or(self.rows * self.columns, |graph| graph.ends.len())
    }

    /// Checks the weights, and finds how large their gains are.
    pub(super) fn range(&self, problem: Problem) -> Result<GainRange, Error> {
        let bits = integer_bits(self.rows + self.columns, problem.cardinality());
        let Some(graph) = self.graph else {
            each_weight_type!(self.weights, |weights| CostMatrix::new(
                self.rows,
                self.columns,
                weights
            )
            .map(drop))?;
            let quick = match self.weights {
                Weights::I32(weights) => quick_range(weights, problem.objective()),
                Weights::I64(weights) => quick_range(weights, problem.objective()),
                Weights::F32(weights) => quick_range(weights, problem.objective()),
                Weights::F64(weights) => quick_range(weights, problem.objective()),
                _ => None,
            };
            // No integer of those types is too wide.
            if let Some(range) = quick {
                return Ok(range);
            }
            return each_weight_type!(self.weights, |weights| {
                let matrix = CostMatrix::new(self.rows, self.columns, weights)?;
                let range = GainRange::of(&matrix, problem.objective())?;
                range.check_width(&matrix, bits).map(|()| range)
            });
        };
        let range = GainRange::of_graph(&graph, problem.objective())?;
        range.check_graph(&graph, bits).map(|()| range)
    }

    pub(super) fn pattern(&self) -> Pattern {
        let Some(graph) = self.graph else {
            return if self.has_integers() { Pattern::Complete } else { Pattern::Dense };
        };
        let mut degrees = [self.rows, self.columns].map(|count| filled(count, 0));
        for &[row, vertex] in graph.ends {
            degrees[0][row as usize] += 1;
            degrees[1][vertex as usize - self.rows] += 1;
        }
        Pattern::Degrees(degrees)
    }

    /// The magnitude of the greatest positive gain, which is `of_all`, unless that is a float that no
    /// pair can use. A vast one must not blur the others.
    pub(super) fn greatest_usable_gain(
        &self,
        loads: &Loads,
        objective: Objective,
        of_all: Option<i32>,
    ) -> Option<i32> {
        if self.has_integers() || of_all.is_none() {
            return of_all;
        }
        let is_open = |side, count| (0..count).map(move |at| loads.high(side, at).to_f64() > 0.0);
        let is_open = is_open(0, self.rows).chain(is_open(1, self.columns)).gather();
        if !is_open.contains(&false) {
            return of_all;
        }
        let ends = |edge: usize| match self.graph {
            Some(graph) => graph.ends[edge].map(|vertex| vertex as usize),
            None => [edge / self.columns, self.rows + edge % self.columns],
        };
        let sign = if objective == Objective::Maximize { 1.0 } else { -1.0 };
        let usable =
            (0..self.edge_count()).filter(|&edge| ends(edge).iter().all(|&end| is_open[end]));
        magnitude(
            usable.map(|edge| sign * self.weights.at(edge).to_f64()).fold(0.0, f64::max).into(),
        )
    }
}

/// The range of a matrix, at the speed of memory. `None` if an entry is NaN or the infinity that the
/// objective seeks.
fn quick_range<W: Weight>(weights: &[W], objective: Objective) -> Option<GainRange> {
    const LANES: usize = 16;
    let forbidden = if objective == Objective::Maximize { -f64::INFINITY } else { f64::INFINITY };
    let (mut lows, mut highs, mut flaws) =
        ([W::default(); LANES], [W::default(); LANES], [0_u64; LANES]);
    let (chunks, rest) = weights.as_chunks::<LANES>();
    let mut last = [W::default(); LANES];
    last[..rest.len()].copy_from_slice(rest);
    for chunks in [chunks, &[last]] {
        (lows, highs, flaws) = vectorized(
            #[inline(always)]
            move || {
                for chunk in chunks {
                    for (lane, &weight) in chunk.iter().enumerate() {
                        let float = if W::IS_INTEGER { 0.0 } else { weight.to_number().to_f64() };
                        let weight = if float.is_finite() { weight } else { W::default() };
                        flaws[lane] |= u64::from(!float.is_finite() & (float != forbidden));
                        lows[lane] = if weight < lows[lane] { weight } else { lows[lane] };
                        highs[lane] = if weight > highs[lane] { weight } else { highs[lane] };
                    }
                }
                (lows, highs, flaws)
            },
        );
    }
    let least = lows.into_iter().reduce(|a, b| if b < a { b } else { a })?;
    let greatest = highs.into_iter().reduce(|a, b| if b > a { b } else { a })?;
    (flaws == [0; LANES]).then(|| GainRange::between(least, greatest, objective))
}

//! The user's edges, and the same edges listed by the side that bids.

use mw_core::Error;
use mw_core::engine::{CountingSort, GainRange, NONE, filled, integer_bits};
use mw_graph::{AnyGraph, CostMatrix, Number, Objective, Problem, Weights, each_weight_type};

/// A two-sided graph or a row-major matrix, with any type of weights.
#[derive(Clone, Copy, Debug)]
pub struct TwoSided<'a> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// `None` for a matrix.
    graph: Option<AnyGraph<'a>>,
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
            return each_weight_type!(self.weights, |weights| {
                let matrix = CostMatrix::new(self.rows, self.columns, weights)?;
                let range = GainRange::of(&matrix, problem.objective())?;
                range.check_width(&matrix, bits).map(|()| range)
            });
        };
        let range = GainRange::of_graph(&graph, problem.objective())?;
        range.check_graph(&graph, bits).map(|()| range)
    }

    /// The row and the column of an edge.
    pub(super) fn ends(&self, edge: u32) -> [u32; 2] {
        match self.graph {
            Some(graph) => {
                let [row, vertex] = graph.ends[edge as usize];
                [row, vertex - self.rows as u32]
            }
            None => [edge / self.columns as u32, edge % self.columns as u32],
        }
    }
}

/// The edges of each *bidder*, each to a *seller*. The bidders are the rows, unless the sides are
/// turned. Of several edges between one pair only the best is listed.
pub(super) struct Lists {
    pub(super) turned: bool,
    pub(super) bidders: usize,
    pub(super) sellers: usize,
    /// Where each bidder's `[seller, edge]` entries start, and those. A matrix needs neither.
    sparse: Option<(Vec<u32>, Vec<[u32; 2]>)>,
}

impl Lists {
    pub(super) fn new(input: &TwoSided, objective: Objective, turned: bool) -> Self {
        let [bidders, sellers] = in_order([input.rows, input.columns], turned);
        let sparse = input.graph.map(|graph| {
            let rows = input.rows as u32;
            let ends = graph.ends.iter().map(|&[u, v]| in_order([u, v - rows], turned));
            let mut places = CountingSort::new(bidders, ends.clone().map(|[bidder, _]| [bidder]));
            let mut entries = filled(places.total(), [0; 2]);
            for (edge, [bidder, seller]) in (0..).zip(ends) {
                entries[places.place(bidder)] = [seller, edge];
            }
            let mut starts = places.into_starts();
            let is_better = |edge: u32, other: u32| {
                beats(input.weights.at(edge as usize), input.weights.at(other as usize), objective)
            };
            keep_best_of_parallel(&mut starts, &mut entries, sellers, is_better);
            (starts, entries)
        });
        Lists { turned, bidders, sellers, sparse }
    }

    /// Visits the seller and the id of each edge of `bidder`.
    #[inline]
    pub(super) fn for_each(&self, bidder: usize, mut visit: impl FnMut(u32, u32)) {
        if let Some((starts, entries)) = &self.sparse {
            let entries = &entries[starts[bidder] as usize..starts[bidder + 1] as usize];
            entries.iter().for_each(|&[seller, edge]| visit(seller, edge));
        } else {
            let (first, stride) =
                if self.turned { (bidder, self.bidders) } else { (bidder * self.sellers, 1) };
            (0..self.sellers)
                .for_each(|seller| visit(seller as u32, (first + seller * stride) as u32));
        }
    }

    /// The number of edges at each bidder, and at each seller.
    pub(super) fn degrees(&self) -> [Vec<u32>; 2] {
        let Some((starts, entries)) = &self.sparse else {
            let [bidders, sellers] = [self.bidders, self.sellers];
            return [vec![sellers as u32; bidders], vec![bidders as u32; sellers]];
        };
        let mut of_sellers = vec![0; self.sellers];
        entries.iter().for_each(|&[seller, _]| of_sellers[seller as usize] += 1);
        [starts.array_windows().map(|[start, end]| end - start).collect(), of_sellers]
    }
}

/// From rows and columns to bidders and sellers, or back.
#[inline]
pub(super) fn in_order<T>([first, second]: [T; 2], turned: bool) -> [T; 2] {
    if turned { [second, first] } else { [first, second] }
}

pub(super) fn gain(weight: f64, objective: Objective) -> f64 {
    if objective == Objective::Maximize { weight } else { -weight }
}

/// Whether `weight` is strictly better than `other`, which is of the same kind.
fn beats(weight: Number, other: Number, objective: Objective) -> bool {
    match (weight, other) {
        (Number::Integer(weight), Number::Integer(other)) => {
            mw_core::engine::beats(weight, other, objective)
        }
        _ => mw_core::engine::beats(weight.to_f64(), other.to_f64(), objective),
    }
}

fn keep_best_of_parallel(
    starts: &mut [u32],
    entries: &mut Vec<[u32; 2]>,
    sellers: usize,
    is_better: impl Fn(u32, u32) -> bool,
) {
    let mut last_places = vec![NONE; sellers];
    let (mut read, mut kept) = (0, 0);
    for end in &mut starts[1..] {
        let first = kept;
        for place in read..*end {
            let [seller, edge] = entries[place as usize];
            let last = &mut last_places[seller as usize];
            if !(first..kept).contains(last) {
                (*last, entries[kept as usize]) = (kept, [seller, edge]);
                kept += 1;
            } else if is_better(edge, entries[*last as usize][1]) {
                entries[*last as usize][1] = edge;
            }
        }
        read = std::mem::replace(end, kept);
    }
    entries.truncate(kept as usize);
}

//! The edges of a sparse graph, listed by the engine's rows.

use std::borrow::Cow;
use std::ops::Range;

use mw_core::engine::{CountingSort, Gather, Grow, NONE, beats, filled, reserved};
use mw_graph::{AnyGraph, Number, Objective};

use super::{Costs, Least};
use crate::engine::{Ask, Offer, Pricer, Width};
use crate::plan::in_order;

/// Of several edges between one pair, only the best is listed.
pub(crate) struct Adjacency {
    is_turned: bool,
    width: usize,
    starts: Vec<u32>,
    columns: Vec<u32>,
    edges: Vec<u32>,
}

impl Adjacency {
    /// `sides` are the graph's own numbers of rows and columns.
    pub(crate) fn new(
        graph: &AnyGraph,
        sides: [usize; 2],
        is_turned: bool,
        objective: Objective,
    ) -> Self {
        let [height, width] = in_order(sides, is_turned);
        let ends = graph.ends.iter().map(|&[u, v]| in_order([u, v - sides[0] as u32], is_turned));
        let mut places = CountingSort::new(height, ends.clone().map(|[row, _]| [row]));
        let [mut columns, mut edges] = [0; 2].map(|zero| filled(places.total(), zero));
        for (edge, [row, column]) in (0..).zip(ends) {
            let place = places.place(row);
            (columns[place], edges[place]) = (column, edge);
        }
        let mut lists =
            Adjacency { is_turned, width, starts: places.into_starts(), columns, edges };
        lists.keep_best(|edge, other| {
            match [edge, other].map(|it| graph.weights.at(it as usize)) {
                [Number::Integer(weight), Number::Integer(other)] => {
                    beats(weight, other, objective)
                }
                [weight, other] => beats(weight.to_f64(), other.to_f64(), objective),
            }
        });
        lists
    }

    fn keep_best(&mut self, is_better: impl Fn(u32, u32) -> bool) {
        let Adjacency { starts, columns, edges, .. } = self;
        let mut last_places = filled(self.width, NONE);
        let (mut read, mut kept) = (0, 0);
        for end in &mut starts[1..] {
            let first = kept;
            for place in read as usize..*end as usize {
                let (column, edge) = (columns[place], edges[place]);
                let last = &mut last_places[column as usize];
                if !(first..kept).contains(last) {
                    (*last, columns[kept as usize], edges[kept as usize]) = (kept, column, edge);
                    kept += 1;
                } else if is_better(edge, edges[*last as usize]) {
                    edges[*last as usize] = edge;
                }
            }
            read = std::mem::replace(end, kept);
        }
        columns.truncate(kept as usize);
        edges.truncate(kept as usize);
    }

    /// Adds its edge to each `[row, column]` of the graph.
    pub(crate) fn with_edges(&self, pairs: &[[u32; 2]]) -> Vec<[u32; 3]> {
        let ends = |pair: &[u32; 2]| in_order(*pair, self.is_turned);
        let mut places =
            CountingSort::new(self.starts.len() - 1, pairs.iter().map(|pair| [ends(pair)[0]]));
        let mut order = filled(pairs.len(), 0);
        (0_u32..).zip(pairs).for_each(|(at, pair)| order[places.place(ends(pair)[0])] = at);
        let mut triples = pairs.iter().map(|&[row, column]| [row, column, NONE]).gather();
        let (mut edges, mut listed) = (filled(self.width, NONE), NONE);
        for at in order {
            let [row, column] = ends(&pairs[at as usize]);
            if std::mem::replace(&mut listed, row) != row {
                let places = range(&self.starts, row as usize);
                places.for_each(|place| edges[self.columns[place] as usize] = self.edges[place]);
            }
            triples[at as usize][2] = edges[column as usize];
        }
        triples
    }
}

#[inline(always)]
fn range(starts: &[u32], row: usize) -> Range<usize> {
    starts[row] as usize..starts[row + 1] as usize
}

pub(crate) struct SparsePricer<'a, I> {
    starts: Cow<'a, [u32]>,
    columns: Cow<'a, [u32]>,
    costs: Vec<I>,
    top: I,
    least: Least<I>,
}

impl<'a, I: Width> SparsePricer<'a, I> {
    pub(crate) fn new(lists: &'a Adjacency, source: Costs) -> Self {
        let mut costs = source.grid.gains::<I>(source.weights, Some(&lists.edges));
        costs.iter_mut().for_each(|cost| *cost = source.of_gain(*cost));
        let (starts, columns) = (Cow::from(&lists.starts), Cow::from(&lists.columns));
        SparsePricer { starts, columns, costs, top: source.top(), least: Least::default() }
    }
}

impl<I: Width> Pricer<I> for SparsePricer<'_, I> {
    fn top(&self) -> I {
        self.top
    }

    fn offer(&mut self, ask: Ask<I>, prices: &[I], offers: &mut Vec<Offer<I>>) -> usize {
        let all = range(&self.starts, ask.row);
        let (columns, costs) = (&self.columns[all.clone()], &self.costs[all]);
        let edge = |at: usize| Offer { cost: costs[at], column: columns[at] };
        self.least.choose(columns.len(), edge, ask, prices, offers);
        columns.len()
    }

    fn sparse_edges(&self) -> Option<usize> {
        Some(self.costs.len())
    }

    fn sample(&mut self, rows: &[u32], _: Option<&[u32]>) -> Option<Box<dyn Pricer<I> + '_>> {
        let (mut starts, mut columns, mut costs) =
            (reserved(rows.len() + 1), Vec::new(), Vec::new());
        starts.push(0);
        for all in rows.iter().map(|&row| range(&self.starts, row as usize)) {
            columns.put_all(self.columns[all.clone()].iter().copied());
            costs.put_all(self.costs[all].iter().copied());
            starts.push(costs.len() as u32);
        }
        let (starts, columns) = (starts.into(), columns.into());
        Some(Box::new(SparsePricer {
            starts,
            columns,
            costs,
            top: self.top,
            least: Least::default(),
        }))
    }
}

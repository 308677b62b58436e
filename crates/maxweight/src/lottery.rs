//! The seed: a solver gets the rows, the columns and the edges in a random order.
//!
//! Every order is equally likely, whichever the input came in. So two rows that could swap places
//! without changing the problem have the same chances, however the solver breaks its ties.

use mw_core::engine::{Gather, Grow, reserved, zeros};
use mw_core::{Error, Outcome};
use mw_graph::{AnyEdges, AnyGraph, AnyMatrix, Loads, Pair, Weight, each_weight_type};
use oorandom::Rand32;

use crate::route::AnyInput;

type Solve<'a> = dyn Fn(AnyInput, &Loads) -> Result<Outcome, Error> + 'a;

/// Calls `solve` on a shuffled copy of the input, and gives its answer in the input's own numbers.
pub(crate) fn draw(
    seed: u64,
    input: AnyInput,
    loads: &Loads,
    solve: &Solve,
) -> Result<Outcome, Error> {
    let mut rng = Rand32::new(seed);
    let rows = input.sides().map_or(input.vertex_count(), |(rows, _)| rows);
    let mut names = (0..input.vertex_count() as u32).gather();
    shuffle(&mut names[..rows], &mut rng);
    shuffle(&mut names[rows..], &mut rng);
    let order = Order { names, rows };
    let shuffled = |input: AnyInput| solve(input, &loads.reordered(|side| order.side(side)));
    let result = match input {
        AnyInput::Edges(AnyEdges::Graph(graph)) => order.graph(graph, &mut rng, &shuffled),
        AnyInput::Edges(AnyEdges::Matrix(matrix)) => order.matrix(matrix, &shuffled),
        #[cfg(feature = "points")]
        AnyInput::Points(sets) => order.points(sets, &shuffled),
    };
    match result {
        Ok(_) | Err(Error::Stopped(_)) => result,
        // No order has an answer, and the error must name its places in the user's own.
        Err(_) => solve(input, loads),
    }
}

fn shuffle(items: &mut [u32], rng: &mut Rand32) {
    for last in (1..items.len()).rev() {
        items.swap(last, rng.rand_range(0..last as u32 + 1) as usize);
    }
}

type Shuffled<'a> = dyn Fn(AnyInput) -> Result<Outcome, Error> + 'a;

struct Order {
    /// The input's number of the vertex at each place. Rows stay before columns.
    names: Vec<u32>,
    rows: usize,
}

impl Order {
    /// The input's numbers of the rows (side 0) or the columns, each counted from 0.
    fn side(&self, side: usize) -> impl Iterator<Item = usize> + Clone {
        let (first, end) = [(0, self.rows), (self.rows, self.names.len())][side];
        self.names[first..end].iter().map(move |&name| name as usize - first)
    }

    fn graph(&self, graph: AnyGraph, rng: &mut Rand32, solve: &Shuffled) -> Result<Outcome, Error> {
        let mut places = zeros::<u32>(self.names.len());
        (0..).zip(&self.names).for_each(|(place, &name)| places[name as usize] = place);
        let mut ids = (0..graph.ends.len() as u32).gather();
        shuffle(&mut ids, rng);
        let ends = ids.iter().map(|&id| graph.ends[id as usize].map(|end| places[end as usize]));
        let ends = &ends.map(|[u, v]| [u.min(v), u.max(v)]).gather();
        let outcome = each_weight_type!(graph.weights, |weights| {
            let weights = ids.iter().map(|&id| weights[id as usize]).gather();
            let graph = AnyGraph { ends, weights: Weight::erase(&weights), ..graph };
            solve(AnyInput::Edges(AnyEdges::Graph(graph)))
        })?;
        Ok(outcome.renumbered(&self.names, &|pair| ids[pair.edge] as usize)?)
    }

    fn matrix(&self, matrix: AnyMatrix, solve: &Shuffled) -> Result<Outcome, Error> {
        let AnyMatrix { rows, columns, offset, strides: [down, right], .. } = matrix;
        let steps = self.side(1).map(|column| column as isize * right).gather();
        let outcome = each_weight_type!(matrix.weights, |entries| {
            let mut weights = reserved(rows * columns);
            for row in self.side(0).map(|row| offset.wrapping_add_signed(row as isize * down)) {
                weights.put_all(steps.iter().map(|&step| entries[row.wrapping_add_signed(step)]));
            }
            let (weights, strides) = (Weight::erase(&weights), [columns as isize, 1]);
            let matrix = AnyMatrix { weights, offset: 0, strides, ..matrix };
            solve(AnyInput::Edges(AnyEdges::Matrix(matrix)))
        })?;
        Ok(outcome.renumbered(&self.names, &|Pair { u, v, .. }| u * columns + v - rows)?)
    }

    #[cfg(feature = "points")]
    fn points(&self, sets: mw_graph::PointSets, solve: &Shuffled) -> Result<Outcome, Error> {
        use mw_graph::{PointSets, Points};
        let set = |side, points: &Points| {
            Points::from_rows(self.side(side).filter_map(|point| points.get(point)))
        };
        let (first, second) = (set(0, sets.first())?, sets.second().map(|it| set(1, it)));
        let outcome = solve(AnyInput::Points(match &second.transpose()? {
            Some(second) => PointSets::two(&first, second, sets.metric())?,
            None => PointSets::one(&first, sets.metric())?,
        }))?;
        Ok(outcome.renumbered(&self.names, &|pair| pair.u)?)
    }
}

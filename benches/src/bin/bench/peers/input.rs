//! An instance as the peers' drivers read it. `peers/README.md` has the layout.

use std::hash::{DefaultHasher, Hasher};

use anyhow::{Context, Result};
use mw_bench::{Asked, Matrices};
use mw_graph::{BipartiteGraph, Graph, Instance, Metric, PointSets};

pub(crate) struct Input {
    pub(super) bytes: Vec<u8>,
    pub(super) hash: u64,
}

impl Input {
    /// `header` is the kind, the rows, the columns and the count.
    pub(crate) fn new(header: [usize; 4], body: impl Iterator<Item = i64>) -> Self {
        let mut bytes = Vec::new();
        for word in header.map(|word| word as i64).into_iter().chain(body) {
            bytes.extend_from_slice(&word.to_ne_bytes());
        }
        let mut hasher = DefaultHasher::new();
        hasher.write(&bytes);
        Input { hash: hasher.finish(), bytes }
    }

    /// Two sets, from which a driver makes the matrix.
    pub(crate) fn points(sets: PointSets) -> Result<Self> {
        Input::points_with(sets, &[])
    }

    /// The same with their limit or their masses.
    pub(crate) fn asked(asked: &Asked) -> Result<Self> {
        let sets = asked.clouds.sets()?;
        let sides = asked
            .loads
            .masses
            .iter()
            .flatten()
            .zip([sets.first().len(), sets.vertex_count() - sets.first().len()]);
        let masses = sides.flat_map(|(masses, count)| (0..count).filter_map(|at| masses.get(at)));
        let more: Vec<_> =
            asked.limit.into_iter().chain(masses.map(|mass| mass.to_f64())).collect();
        Input::points_with(sets, &more)
    }

    fn points_with(sets: PointSets, more: &[f64]) -> Result<Self> {
        let (rows, columns) = (sets.first(), sets.second().context("there is one set")?);
        let known = [Metric::Euclidean, Metric::SquaredEuclidean, Metric::Cityblock];
        let metric = known.iter().position(|&metric| metric == sets.metric());
        let metric = metric.context("the drivers lack this metric")? as i64;
        let coordinates = rows.coordinates().iter().chain(columns.coordinates()).chain(more);
        let body = coordinates.map(|each| each.to_bits() as i64).chain([metric]);
        Ok(Input::new([4, rows.len(), columns.len(), rows.dimension()], body))
    }

    fn edges(graph: &impl Instance<Weight = i64>) -> Self {
        let (rows, columns) = graph.sides().unwrap_or((graph.vertex_count(), 0));
        let first_column = graph.sides().map_or(0, |_| rows);
        let from = graph.edges().map(|edge| edge.u as i64);
        let to = graph.edges().map(|edge| (edge.v - first_column) as i64);
        let body = from.chain(to).chain(graph.weights().iter().copied());
        Input::new([0, rows, columns, graph.edge_count()], body)
    }
}

impl From<&Graph<i64>> for Input {
    fn from(graph: &Graph<i64>) -> Self {
        Input::edges(graph)
    }
}

impl From<&BipartiteGraph<i64>> for Input {
    fn from(graph: &BipartiteGraph<i64>) -> Self {
        Input::edges(graph)
    }
}

impl From<&Matrices<i64>> for Input {
    fn from(stack: &Matrices<i64>) -> Self {
        let header = [1, stack.rows(), stack.columns(), stack.iter().count()];
        Input::new(header, stack.entries().iter().copied())
    }
}

impl From<&Matrices<f64>> for Input {
    fn from(stack: &Matrices<f64>) -> Self {
        let header = [2, stack.rows(), stack.columns(), stack.iter().count()];
        Input::new(header, stack.entries().iter().map(|entry| entry.to_bits() as i64))
    }
}

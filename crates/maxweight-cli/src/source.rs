//! A file with a graph or a matrix. Only this module knows which type of graph and of weight it holds.

use std::path::Path;

use maxweight::io::{Data, Format, Input, Name, Options, Shape};
use maxweight::{
    Allocation, Assignment, Capacities, Certificate, Edge, Error, Instance, Method, Number,
    Objective, Obstacle, Pair, Question, Solution, Solver, Stop, Verdict, Violation, Weight,
};
use mw_io::certificate_file::{Quality, Reading};

use crate::failure::{Failure, Result};
use crate::named::Named;
use crate::stream;

/// Evaluates `$body` with `$instance` bound to the graph or matrix.
macro_rules! with_instance {
    ($source:expr, |$instance:ident| $body:expr) => {
        match $source.input.data() {
            Data::I64(shape) => with_instance!(@shape shape, $instance, $body),
            Data::U64(shape) => with_instance!(@shape shape, $instance, $body),
            Data::F64(shape) => with_instance!(@shape shape, $instance, $body),
        }
    };
    (@shape $shape:ident, $instance:ident, $body:expr) => {
        match $shape {
            Shape::General($instance) => $body,
            Shape::Bipartite($instance) => $body,
            Shape::Dense(matrix) => {
                let $instance = &matrix.costs();
                $body
            }
        }
    };
}

/// A solution with any type of weight.
pub(crate) struct Solved {
    pub(crate) pairs: Vec<Pair>,
    pub(crate) certificate: Certificate,
    pub(crate) quality: Quality,
    pub(crate) method: Method,
    pub(crate) stopped: Option<Stop>,
    /// With capacities: the price of each vertex, and then that of a pair.
    pub(crate) prices: Vec<Number>,
}

impl Solved {
    /// Whether each vertex is in a pair.
    pub(crate) fn paired(&self, vertices: usize) -> Vec<bool> {
        let mut is_paired = vec![false; vertices];
        self.pairs.iter().flat_map(|pair| [pair.u, pair.v]).for_each(|end| is_paired[end] = true);
        is_paired
    }
}

impl<W: Weight> From<Allocation<W>> for Solved {
    fn from(found: Allocation<W>) -> Self {
        let (weight, bound) = (found.weight().into(), found.bound().into());
        let prices = found.row_prices().chain(found.column_prices()).chain([found.pair_price()]);
        Solved {
            pairs: found.edges().collect(),
            certificate: found.certificate().clone(),
            quality: Quality { status: found.status(), weight, bound, ratio: found.ratio() },
            method: found.method(),
            stopped: found.stopped(),
            prices: prices.map(Into::into).collect(),
        }
    }
}

impl<W: Weight> From<Solution<W>> for Solved {
    fn from(solution: Solution<W>) -> Self {
        let quality = Quality {
            status: solution.status(),
            weight: solution.weight().into(),
            bound: solution.bound().into(),
            ratio: solution.ratio(),
        };
        let (method, stopped) = (solution.method(), solution.stopped());
        let (matching, certificate) = solution.into_parts();
        let pairs = matching.pairs().collect();
        Solved { pairs, certificate, quality, method, stopped, prices: Vec::new() }
    }
}

impl<W: Weight> From<Assignment<W>> for Solved {
    fn from(assignment: Assignment<W>) -> Self {
        assignment.into_solution().into()
    }
}

pub(crate) struct Source {
    input: Input,
}

impl Named for Source {
    /// [`Input`] leaves out most of very many isolated ones.
    fn vertex_count(&self) -> usize {
        with_instance!(self, |instance| instance.vertex_count())
    }

    fn rows(&self) -> Option<usize> {
        with_instance!(self, |instance| instance.sides()).map(|(rows, _)| rows)
    }

    fn name(&self, vertex: usize) -> Name<'_> {
        self.input.name(vertex).expect("the graph's vertices all have names")
    }
}

impl Source {
    pub(crate) fn new(input: Input) -> Self {
        Source { input }
    }

    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self> {
        let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
        let input = options.read_named(bytes, path);
        Ok(Source { input: input.map_err(|error| Failure::in_file(path, error))? })
    }

    /// Reads as a certificate says. Also lists what that changes in the reading.
    pub(crate) fn replay(
        path: &Path,
        reading: &Reading,
        objective: Objective,
    ) -> Result<(Self, Vec<String>)> {
        let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
        let read = reading.replay(bytes, path, objective);
        let (input, changes) = read.map_err(|error| Failure::in_file(path, error))?;
        Ok((Source { input }, changes))
    }

    pub(crate) fn input(&self) -> &Input {
        &self.input
    }

    pub(crate) fn format(&self) -> Format {
        self.input.format()
    }

    pub(crate) fn has_integers(&self) -> bool {
        !matches!(self.input.data(), Data::F64(_))
    }

    pub(crate) fn line(&self, edge: usize) -> Option<u64> {
        self.input.line(edge)
    }

    pub(crate) fn edge(&self, id: usize) -> Option<Edge<Number>> {
        with_instance!(self, |instance| instance.edge(id).map(widen))
    }

    /// The matched edges. Gathered in one tight loop, their cache misses overlap.
    pub(crate) fn matched(&self, pairs: &[Pair]) -> Vec<Edge<Number>> {
        let mut edges = Vec::with_capacity(pairs.len());
        with_instance!(self, |instance| {
            edges.extend(pairs.iter().filter_map(|pair| instance.edge(pair.edge)).map(widen));
        });
        edges
    }

    /// The edges that a matching may use.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge<Number>> {
        let all = (0..).map_while(|id| self.edge(id));
        all.filter(|edge| edge.u != edge.v && edge.weight.to_f64().is_finite())
    }

    pub(crate) fn solve(
        &self,
        solver: &Solver,
        capacities: Option<&Capacities>,
    ) -> Result<Solved, Error> {
        with_instance!(self, |instance| match capacities {
            Some(capacities) =>
                solver.solve_with_capacities(instance, capacities).map(Solved::from),
            None => solver.solve(instance).map(Solved::from),
        })
    }

    pub(crate) fn check(
        &self,
        question: &Question,
        pairs: impl Iterator<Item = Pair>,
        dual: &Certificate,
    ) -> Result<Quality, Violation> {
        with_instance!(self, |instance| Ok(quality(&question.check(instance, pairs, dual)?)))
    }

    pub(crate) fn check_obstacle(
        &self,
        question: &Question,
        proof: &Obstacle,
    ) -> Result<(), Violation> {
        with_instance!(self, |instance| question.check_obstacle(instance, proof))
    }
}

pub(crate) fn quality<W: Weight>(verdict: &Verdict<W>) -> Quality {
    let (weight, bound) = (verdict.weight().into(), verdict.bound().into());
    Quality { status: verdict.status(), weight, bound, ratio: verdict.ratio() }
}

fn widen<W: Weight>(Edge { id, u, v, weight }: Edge<W>) -> Edge<Number> {
    Edge { id, u, v, weight: weight.to_number() }
}

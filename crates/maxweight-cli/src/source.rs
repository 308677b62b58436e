//! What was read: a graph, a matrix or points. Only this module knows the types of their weights.

use std::path::Path;

use maxweight::io::{self, Data, Name, Options, Shape};
use maxweight::{Claim, Edge, Error, Instance, Number, Outcome, Pair, Question, Solver, Weight};
use mw_io::certificate_file::{Quality, Reading};

use crate::arguments::PointFlags;
use crate::failure::{Failure, Result};
use crate::points::{PointFile, PointSource};
use crate::{explain, stream};

/// Evaluates `$body` with `$instance` bound to the graph or matrix.
macro_rules! with_instance {
    ($input:expr, |$instance:ident| $body:expr) => {
        match $input.data() {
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

/// An input whose vertices have names. Two sides count in one range: the rows, then the columns.
pub(crate) enum Source {
    Graph(Box<io::Input>),
    Points(PointSource),
}

impl Source {
    /// Reads what the options say the file holds, and tells the user what that was.
    pub(crate) fn read(path: &Path, options: &Options, flags: &PointFlags) -> Result<Self> {
        let against = flags.against.as_deref();
        if stream::share_standard_input([Some(path), against]) {
            return Err(Failure::shared_input());
        }
        let mut first = if flags.are_given() {
            PointFile::read(path, options)?
        } else {
            let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
            match options.read_any(bytes, path).map_err(|error| Failure::in_file(path, error))? {
                io::AnyInput::Graph(input) => {
                    explain::describe(&input, path);
                    return Ok(Source::Graph(input));
                }
                io::AnyInput::Points(input) => PointFile { input, path: path.into() },
            }
        };
        let has_own_columns = !flags.against_columns.is_empty();
        let own_options =
            has_own_columns.then(|| options.clone().with_columns(&flags.against_columns));
        let options = own_options.as_ref().unwrap_or(options);
        let mut second = against.map(|path| PointFile::read(path, options)).transpose()?;
        first.order(flags.metric, None)?;
        if let Some(second) = &mut second {
            second.order(flags.metric, Some((&first, has_own_columns)))?;
        }
        PointSource::new(first, second, flags.metric).map(Source::Points)
    }

    pub(crate) fn graph(&self) -> Option<&io::Input> {
        if let Source::Graph(input) = self { Some(input) } else { None }
    }

    /// The vertices that the solvers see. The reader leaves out most of very many isolated ones.
    pub(crate) fn vertex_count(&self) -> usize {
        match self {
            Source::Graph(input) => with_instance!(input, |instance| instance.vertex_count()),
            Source::Points(points) => points.vertex_count(),
        }
    }

    /// The first column's vertex, if there are two sides.
    pub(crate) fn rows(&self) -> Option<usize> {
        match self {
            Source::Graph(input) => with_instance!(input, |it| it.sides()).map(|(rows, _)| rows),
            Source::Points(points) => points.rows(),
        }
    }

    /// The vertices in the file.
    pub(crate) fn declared_vertex_count(&self) -> usize {
        self.graph().map_or(self.vertex_count(), io::Input::vertex_count)
    }

    /// The rows and columns in the file.
    pub(crate) fn declared_sides(&self) -> Option<(usize, usize)> {
        let sides = || self.rows().map(|rows| (rows, self.vertex_count() - rows));
        self.graph().map_or_else(sides, io::Input::sides)
    }

    /// What the file calls a vertex, which must exist.
    pub(crate) fn name(&self, vertex: usize) -> Name<'_> {
        match self {
            Source::Graph(input) => input.name(vertex).expect("all vertices have names"),
            Source::Points(points) => points.name(vertex),
        }
    }

    /// What the input calls the columns of the two ends and of the weight, or else nothing.
    pub(crate) fn titles(&self) -> [&str; 3] {
        match self {
            Source::Graph(input) => input.titles(),
            Source::Points(points) => {
                let mut titles = points.files().map(|file| file.input.title());
                std::array::from_fn(|_| titles.next().unwrap_or_default())
            }
        }
    }

    pub(crate) fn reading(&self) -> Reading {
        match self {
            Source::Graph(input) => Reading::of(input),
            Source::Points(points) => points.reading(),
        }
    }

    pub(crate) fn has_integers(&self) -> bool {
        self.graph().is_some_and(|input| !matches!(input.data(), Data::F64(_)))
    }

    /// An edge of a graph or a matrix. Points list none.
    pub(crate) fn edge(&self, id: usize) -> Option<Edge<Number>> {
        with_instance!(self.graph()?, |instance| instance.edge(id).map(widen))
    }

    /// The listed edges that a matching may use.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge<Number>> {
        let all = (0..).map_while(|id| self.edge(id));
        all.filter(|edge| edge.u != edge.v && edge.weight.to_f64().is_finite())
    }

    /// The pairs with their weights. Gathered in one tight loop, their cache misses overlap.
    pub(crate) fn weighed(&self, pairs: &[Pair]) -> Vec<Edge<Number>> {
        match self {
            Source::Graph(input) => with_instance!(input, |instance| {
                pairs.iter().filter_map(|pair| instance.edge(pair.edge)).map(widen).collect()
            }),
            Source::Points(points) => points.weighed(pairs),
        }
    }

    /// The totals as they are shown.
    pub(crate) fn shown(&self, quality: Quality) -> Quality {
        let Source::Points(points) = self else { return quality };
        Quality {
            weight: points.shown(quality.weight),
            bound: points.shown(quality.bound),
            ..quality
        }
    }

    pub(crate) fn solve(&self, solver: &Solver, question: &Question) -> Result<Outcome, Error> {
        match self {
            Source::Graph(input) => with_instance!(input, |it| solver.answer(it, question)),
            Source::Points(points) => solver.answer(&points.sets(), question),
        }
    }

    /// The checker's figures unless the claim is an obstacle, or else the constraint that fails.
    pub(crate) fn examine(
        &self,
        question: &Question,
        claim: Claim,
    ) -> Result<Option<Quality>, String> {
        let checked = match self {
            Source::Graph(input) => with_instance!(input, |it| claim.examine(it, question)),
            Source::Points(points) => claim.examine(&points.sets(), question),
        };
        match checked {
            Ok(verdict) => Ok(verdict.map(|it| Quality {
                status: it.status,
                weight: it.weight,
                bound: it.bound,
                ratio: it.ratio,
            })),
            Err(Error::Violation(violation)) => Err(explain::violation(self, &violation)),
            Err(error) => Err(error.to_string()),
        }
    }
}

fn widen<W: Weight>(Edge { id, u, v, weight }: Edge<W>) -> Edge<Number> {
    Edge { id, u, v, weight: weight.to_number() }
}

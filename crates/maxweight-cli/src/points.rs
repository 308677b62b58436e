//! One file of points, or two, and their metric.

use std::path::{Path, PathBuf};

use maxweight::io::{Name, Options, PointInput};
use maxweight::{Edge, GraphError, Metric, Number, Pair, PointSets};
use mw_io::certificate_file::Reading;

use crate::failure::{Failure, Result};
use crate::terminal::{self, count};
use crate::{explain, stream};

/// From here on, not every integer is a float.
const EXACT_IN_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// One set of points.
pub(crate) struct PointFile {
    pub(crate) input: Box<PointInput>,
    pub(crate) path: PathBuf,
}

impl PointFile {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self> {
        let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
        let input = options.read_points_named(bytes, path);
        let input = Box::new(input.map_err(|error| Failure::in_file(path, error))?);
        Ok(PointFile { input, path: path.into() })
    }

    /// Coordinates are compared by their places. This orders them by their names, for the metric
    /// and as in a first file, of which it says whether its columns were chosen separately.
    pub(crate) fn order(
        &mut self,
        metric: Option<Metric>,
        first: Option<(&PointFile, bool)>,
    ) -> Result<()> {
        let blame = |error| Failure::in_file(&self.path, error);
        self.input.order_for(metric.unwrap_or_default()).map_err(blame)?;
        let Some((first, has_own_columns)) = first else { return Ok(()) };
        self.input.order_as(&first.input, has_own_columns).map_err(blame)
    }

    /// Tells the user what was read.
    fn describe(&self) {
        let (points, title) = (self.input.points(), stream::title(&self.path));
        let mut size = count(points.len(), "point");
        if !points.is_empty() {
            size += &format!(" in {}", count(points.dimension(), "dimension"));
        }
        terminal::say(format_args!("read {title} as {}: {size}", self.input.format()));
        self.input.notes().iter().for_each(|note| terminal::say(format_args!("note: {note}")));
    }

    /// A fault of a point, which must exist.
    fn blame(&self, point: usize, fault: &str) -> Failure {
        let line = self.input.line(point).unwrap_or(1);
        let name = self.input.name(point).map(explain::name).unwrap_or_default();
        Failure::in_file(&self.path, format_args!("line {line}: point {name} {fault}"))
    }
}

pub(crate) struct PointSource {
    first: PointFile,
    second: Option<PointFile>,
    metric: Metric,
    has_whole_costs: bool,
}

impl PointSource {
    /// Tells the user what was read, and checks that the points have distances. Without a `metric`,
    /// the files' own holds.
    pub(crate) fn new(
        first: PointFile,
        second: Option<PointFile>,
        metric: Option<Metric>,
    ) -> Result<Self> {
        [&first].into_iter().chain(&second).for_each(PointFile::describe);
        let of_second = second.as_ref().and_then(|second| second.input.metric());
        let metric = match (metric, first.input.metric(), of_second) {
            (Some(metric), ..) => metric,
            (None, Some(one), Some(other)) if one != other => {
                let cause = format!("the files state {one} and {other}; choose with --metric");
                return Err(Failure::Bad(cause));
            }
            (None, one, other) => one.or(other).unwrap_or_default(),
        };
        let mut source = PointSource { first, second, metric, has_whole_costs: false };
        let sets = source.try_sets().map_err(|error| source.refusal(&error))?;
        source.has_whole_costs = sets.has_whole_costs();
        Ok(source)
    }

    fn try_sets(&self) -> Result<PointSets<'_>, GraphError> {
        let first = self.first.input.points();
        match &self.second {
            Some(second) => PointSets::two(first, second.input.points(), self.metric),
            None => PointSets::one(first, self.metric),
        }
    }

    fn refusal(&self, error: &GraphError) -> Failure {
        let last = self.second.as_ref().unwrap_or(&self.first);
        match *error {
            GraphError::UnequalDimensions { first, second } => {
                let (own, other) = (count(second, "coordinate"), stream::title(&self.first.path));
                last.blame(0, &format!("has {own}, but those of {other} have {first}"))
            }
            GraphError::DistanceOverflow { point, in_second } => {
                let fault = "lies so far from the others that distances overflow; scale the \
                             coordinates down";
                if in_second { last } else { &self.first }.blame(point, fault)
            }
            GraphError::OutsideMetric { point, in_second, fault } => {
                if in_second { last } else { &self.first }.blame(point, fault)
            }
            _ => Failure::Bad(error.to_string()),
        }
    }

    /// It takes a pass over the points.
    pub(crate) fn sets(&self) -> PointSets<'_> {
        self.try_sets().expect("checked when the files were read")
    }

    pub(crate) fn metric(&self) -> Metric {
        self.metric
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &PointFile> {
        [&self.first].into_iter().chain(&self.second)
    }

    pub(crate) fn reading(&self) -> Reading {
        let second = self.second.as_ref().map(|second| &*second.input);
        Reading::of_points(&self.first.input, second, self.metric)
    }

    /// The pairs with their costs.
    pub(crate) fn weighed(&self, pairs: &[Pair]) -> Vec<Edge<Number>> {
        let sets = self.sets();
        let priced = |&Pair { u, v, edge }| {
            Some(Edge { id: edge, u, v, weight: self.shown(sets.cost(u, v)?.into()) })
        };
        pairs.iter().filter_map(priced).collect()
    }

    /// Where all costs are whole, as TSPLIB's are, they are shown as integers.
    pub(crate) fn shown(&self, number: Number) -> Number {
        let float = number.to_f64();
        let is_whole = self.has_whole_costs && float.fract() == 0.0 && float.abs() < EXACT_IN_FLOAT;
        if is_whole { Number::Integer(float as i128) } else { number }
    }

    /// The file that holds a vertex, and the vertex's place in it.
    fn locate(&self, vertex: usize) -> (&PointFile, usize) {
        let of_second = vertex.checked_sub(self.first.input.points().len());
        self.second.as_ref().zip(of_second).unwrap_or((&self.first, vertex))
    }

    /// A vertex as messages call it.
    pub(crate) fn point(&self, vertex: usize) -> String {
        let (file, point) = self.locate(vertex);
        let Some((name, line)) = file.input.name(point).zip(file.input.line(point)) else {
            return format!("the unknown point id {vertex}");
        };
        let mut text = format!("point {} on line {line}", explain::name(name));
        if self.second.is_some() {
            text += &format!(" of {}", stream::title(&file.path));
        }
        text
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.files().map(|file| file.input.points().len()).sum()
    }

    pub(crate) fn rows(&self) -> Option<usize> {
        self.second.as_ref().map(|_| self.first.input.points().len())
    }

    pub(crate) fn name(&self, vertex: usize) -> Name<'_> {
        let (file, point) = self.locate(vertex);
        file.input.name(point).expect("all points have names")
    }
}

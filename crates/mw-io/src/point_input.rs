use mw_graph::{Metric, Number, Points};

use crate::error::{Result, quote};
use crate::lines::LineMap;
use crate::names::Names;
use crate::point_order::Axes;
use crate::{Error, ErrorKind, Format, Input, Name, Options};

/// A file of points that has been read: their coordinates, and the way back to their names and
/// lines. The points are in the order of the file.
#[derive(Clone, Debug, PartialEq)]
pub struct PointInput {
    pub(crate) points: Points,
    pub(crate) metric: Option<Metric>,
    pub(crate) format: Format,
    /// The options that read the file in the same way.
    pub(crate) resolved: Options,
    pub(crate) names: Names,
    /// Whether the numbers in `names` are one more than the file's.
    pub(crate) counts_from_zero: bool,
    pub(crate) axes: Axes,
    /// What the header calls the column of the names, or nothing.
    pub(crate) title: String,
    pub(crate) lines: LineMap,
    pub(crate) notes: Vec<String>,
}

/// What a file of any format holds.
#[doc(hidden)]
#[derive(Debug)]
pub enum AnyInput {
    Graph(Box<Input>),
    Points(Box<PointInput>),
}

impl PointInput {
    /// Points that count from 1.
    pub(crate) fn new(format: Format, points: Points, lines: LineMap, options: &Options) -> Self {
        PointInput {
            names: Names::Counted(points.len() as u32),
            points,
            metric: None,
            format,
            resolved: options.clone().with_format(format).with_parallel(false),
            counts_from_zero: false,
            axes: Axes::default(),
            title: String::new(),
            lines,
            notes: Vec::new(),
        }
    }

    /// The points.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The points, without the names.
    pub fn into_points(self) -> Points {
        self.points
    }

    /// The metric that the file states. A TSPLIB file does, and a table does not.
    pub fn metric(&self) -> Option<Metric> {
        self.metric
    }

    /// The format that the file was read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What the file calls a point.
    pub fn name(&self, point: usize) -> Option<Name<'_>> {
        Some(match self.names.get(point)? {
            Name::Number(number) => Name::Number(number - u32::from(self.counts_from_zero)),
            label => label,
        })
    }

    /// The line, counted from 1, that holds a point. This takes linear time.
    pub fn line(&self, point: usize) -> Option<u64> {
        self.lines.get(point)
    }

    /// What the user should know: lines that were passed over, and choices that an option overrides.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the header calls the column of the names. It is empty if there is none.
    #[doc(hidden)]
    pub fn title(&self) -> &str {
        &self.title
    }
}

/// The error for a `cell` that should be coordinate `axis` of a point.
#[cold]
pub(crate) fn bad_coordinate(line: u64, point: Name<'_>, axis: &str, cell: &[u8]) -> Error {
    let point = match point {
        Name::Number(number) => number.to_string(),
        Name::Label(label) => quote(label.as_bytes()),
    };
    let has_digits = cell.iter().any(u8::is_ascii_digit);
    let fault = match fast_float2::parse::<f64, _>(cell) {
        Ok(value) if value.is_nan() => "NaN".into(),
        Ok(value) if value.is_infinite() && !has_digits => "infinite".into(),
        Ok(value) if value.is_infinite() => {
            format!("{}, too large for a 64-bit float", quote(cell))
        }
        _ if cell.is_empty() || cell == b"NA" => "missing".into(),
        Ok(_) => format!("{}, too long for a 64-bit float; add \".0\" to round it", quote(cell)),
        Err(_) => format!("{}, which is not a number", quote(cell)),
    };
    ErrorKind::Coordinate.at(line, format!("{axis} of point {point} is {fault}"))
}

/// The number as a coordinate, if it is finite and `f64` holds it exactly.
#[inline]
pub(crate) fn coordinate(number: Result<Number>) -> Option<f64> {
    match number.ok()? {
        Number::Integer(whole) => Some(whole as f64).filter(|&it| it as i128 == whole),
        Number::Float(real) => Some(real).filter(|real| real.is_finite()),
    }
}

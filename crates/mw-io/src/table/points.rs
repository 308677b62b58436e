//! Tables with a point in each row.

use mw_graph::Points;

use super::axes::{is_in_degrees, named_axes};
use super::delimiter;
use super::matrix_layout::is_margin;
use super::numbers::{Numbers, is_number, is_word, looks_numeric};
use super::point_columns::{PointColumns, spans};
use super::point_header::is_numbered;
use super::row::Row;
use super::rows::{Rows, Skipped};
use super::top::Top;
use crate::error::{Result, count, quote};
use crate::grow::push;
use crate::lines::LineMap;
use crate::names::{Labels, Names};
use crate::options::Rules;
use crate::point_input::{bad_coordinate, coordinate};
use crate::point_order::Axes;
use crate::text::Text;
use crate::{Error, ErrorKind, Format, Name, Options, PointInput};

pub(crate) fn read_points(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
) -> Result<PointInput> {
    let no_points =
        || PointInput::new(Format::Points, Points::default(), LineMap::default(), options);
    if has_no_rows(text) {
        return Ok(no_points());
    }
    let (sample, doubt) = delimiter::sample(text, extension, options, looks_numeric)?;
    let top = Top::find(text, &sample, options, |first, later| {
        is_numbered(first, later, sample.delimiter)
    })?;
    let columns = PointColumns::find(&top, options)?;
    let cells = top.body.iter().flat_map(|row| columns.axes.iter().map(|&axis| row.cell(axis)));
    let numbers = Numbers::new(options.decimal, sample.delimiter, cells).called("coordinate");
    let mut list = PointList::new(&top, &columns, numbers);

    let mut rows = Rows::new(text, sample.delimiter);
    let (mut row, mut titles, mut gaps) = (Row::default(), Skipped::default(), Skipped::default());
    // Empty rows at the end shift no point's number, and get no note.
    let mut inner_gaps = gaps;
    while rows.read(&mut row)? {
        if row.filled() == 0 {
            if row.line > top.line {
                gaps.add(row.line);
            }
        } else if top.has_in_body(&row, &mut titles) {
            list.add(&row)?;
            inner_gaps = gaps;
        }
    }

    let PointList { coordinates, labels, lines, numbers, .. } = list;
    let points = Points::new(columns.axes.len(), coordinates).map_err(Error::from_graph)?;
    let mut input = PointInput::new(Format::Points, points, lines, options);
    if columns.name.is_some() {
        input.names = Names::Labelled(labels);
    }
    if options.rules() == Rules::Current {
        refuse_margin(&input)?;
    }
    if options.header.is_none() && !top.is_header {
        refuse_shape(&input)?;
    }
    input.axes = describe_axes(&top, &columns.axes, options);
    input.title = columns.name.and_then(|name| top.name(name)).unwrap_or_default().into();
    input.notes.extend([columns.note(&top, options), input.axes.note()].into_iter().flatten());
    let skipped = [titles.note("title row"), inner_gaps.note("empty row"), rows.note(), doubt];
    input.notes.extend(skipped.into_iter().flatten());

    let resolved = &mut input.resolved;
    input.notes.extend(numbers.resolve(resolved));
    (resolved.delimiter, resolved.header) = (Some(sample.delimiter), Some(top.is_header));
    resolved.row_names = Some(columns.name == Some(columns.first));
    resolved.columns = spans(&columns.axes);
    if titles.count > 0 {
        resolved.skip_lines = top.line - 1;
    }
    Ok(input)
}

fn describe_axes(top: &Top<'_>, columns: &[usize], options: &Options) -> Axes {
    let are_chosen = !options.columns.is_empty();
    let are_moved = !are_chosen && !columns.is_sorted();
    let plain = Axes { columns: columns.to_vec(), are_chosen, are_moved, ..Axes::default() };
    let Some(names) = &top.names else { return plain };
    let known = named_axes(names, columns).unwrap_or_default();
    let name = |column: &usize| match known.iter().position(|it| it == column) {
        Some(axis) => ["x", "y", "z"][axis].into(),
        None => names.cell(*column).to_lowercase(),
    };
    let are_known = !known.is_empty();
    let are_degrees = are_known && (0..2).all(|axis| is_in_degrees(names.cell(known[axis]), axis));
    Axes { names: columns.iter().map(name).collect(), are_known, are_degrees, ..plain }
}

/// Whether the file is as NumPy saves an empty array.
fn has_no_rows(text: &Text<'_>) -> bool {
    let is_idle = |line: &[u8]| matches!(line.trim_ascii(), [] | [b'#', b' ', ..]);
    text.is_all_ahead() && text.lines_ahead().all(|line| is_idle(line.rest()))
}

/// A last row of sums or means would pass for a point.
fn refuse_margin(input: &PointInput) -> Result<()> {
    let last = input.points.len().saturating_sub(1);
    match input.name(last) {
        Some(Name::Label(name)) if last > 0 && is_margin(name) => {
            let name = quote(name.as_bytes());
            let message = format!("{name} seems to sum up the points; delete or rename it");
            Err(ErrorKind::Ambiguous.at(input.line(last).unwrap_or(1), message))
        }
        _ => Ok(()),
    }
}

/// A first row that gives the number of points and their dimension would pass for a point too.
fn refuse_shape(input: &PointInput) -> Result<()> {
    /// Among fewer points, the first may well be so by chance.
    const TELLING_POINTS: usize = 4;
    let others = input.points.len().saturating_sub(1);
    let is_shape = |first: &[f64]| first == [others as f64, 2.0] || first == [2.0, others as f64];
    if others >= TELLING_POINTS && input.points.get(0).is_some_and(is_shape) {
        let message = "this row may be a point, or count the points and their coordinates; pass \
                       --header no or --header yes";
        return Err(ErrorKind::Ambiguous.at(input.line(0).unwrap_or(1), message));
    }
    Ok(())
}

/// The points of a table as they are read.
struct PointList<'a> {
    top: &'a Top<'a>,
    columns: &'a PointColumns,
    numbers: Numbers,
    coordinates: Vec<f64>,
    labels: Labels,
    lines: LineMap,
    len: u32,
}

impl<'a> PointList<'a> {
    fn new(top: &'a Top<'a>, columns: &'a PointColumns, numbers: Numbers) -> Self {
        let (coordinates, labels, lines) = Default::default();
        PointList { top, columns, numbers, coordinates, labels, lines, len: 0 }
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.len = self.len.saturating_add(1);
        if row.filled() > self.top.width {
            return Err(self.too_long(row));
        }
        for &column in &self.columns.axes {
            let value = match self.numbers.read(row, column) {
                Err(error) if error.kind() == ErrorKind::Ambiguous => return Err(error),
                number => coordinate(number).ok_or_else(|| self.refuse(row, column))?,
            };
            push(&mut self.coordinates, value)?;
        }
        if let Some(column) = self.columns.name {
            if row.cell(column).is_empty() {
                let message = format!("point {} has no name in column {}", self.len, column + 1);
                return Err(ErrorKind::Malformed.at(row.line, message));
            }
            self.labels.push(row.cell(column))?;
        }
        self.lines.push(row.line)
    }

    fn name<'b>(&self, row: &'b Row) -> Name<'b> {
        let label = self.columns.name.map(|column| row.cell(column));
        label.filter(|label| !label.is_empty()).map_or(Name::Number(self.len), Name::Label)
    }

    #[cold]
    fn too_long(&self, row: &Row) -> Error {
        let point = match self.name(row) {
            Name::Label(label) => quote(label.as_bytes()),
            number => number.to_string(),
        };
        let (cells, width) = (count(row.filled() as u64, "cell"), self.top.width);
        let message =
            format!("point {point} has {cells} ({}), but the table has {width}", row.brief());
        ErrorKind::Malformed.at(row.line, message)
    }

    #[cold]
    fn refuse(&self, row: &Row, column: usize) -> Error {
        let (cell, axis) = (row.cell(column), format!("column {}", self.top.title(column)));
        let error = bad_coordinate(row.line, self.name(row), &axis, cell.as_bytes());
        if self.len == 1 && (is_word(cell) || (cell.is_empty() && row.cells().any(is_number))) {
            return error.hint("see --columns, --header and --skip-lines");
        }
        error
    }
}

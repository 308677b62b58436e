//! Dense matrices.

use mw_graph::MAX_VERTICES;

use super::delimiter;
use super::matrix_layout::{MatrixLayout, is_margin};
use super::numbers::{Numbers, is_word, looks_numeric};
use super::row::Row;
use super::rows::{Rows, Skipped};
use super::sample::Sample;
use crate::collect::{Layout, Parsed, WeightList, WeightRule};
use crate::error::{Result, count, quote};
use crate::grow::push;
use crate::names::{Labels, Names};
use crate::options::Rules;
use crate::text::Text;
use crate::{Error, ErrorKind, Name, Options};

/// Finds the layout from the first rows, and sets it in `resolved`.
pub(crate) fn survey_matrix(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<(Sample, MatrixLayout)> {
    let (sample, doubt) = delimiter::sample(text, extension, options, looks_numeric)?;
    let mut layout = MatrixLayout::find(&sample, options)?;
    layout.notes.extend(doubt);
    resolved.delimiter = Some(sample.delimiter);
    (resolved.header, resolved.row_names) = (Some(layout.has_header), Some(layout.has_row_names));
    if layout.has_titles {
        resolved.skip_lines = layout.first.line - 1;
    }
    Ok((sample, layout))
}

pub(crate) fn read_matrix(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<Parsed> {
    let (sample, layout) = survey_matrix(text, extension, options, resolved)?;
    let data_line = layout.first.line + u64::from(layout.has_header);
    let skipped = usize::from(layout.has_row_names);
    let weights = sample.rows.iter().filter(|row| row.line >= data_line);
    let weights = weights.flat_map(|row| row.cells().skip(skipped));
    let mut numbers = Numbers::new(options.decimal, sample.delimiter, weights);

    let column_names =
        layout.has_header.then(|| column_names(&layout.first, layout.has_corner)).transpose()?;
    let mut rows = Rows::new(text, sample.delimiter);
    let columns = column_names.as_ref().map_or(layout.first.len() - skipped, Names::len);
    let mut grid = Grid::new(columns, options);
    let mut row_names = Labels::default();
    let (mut row, mut titles) = (Row::default(), Skipped::default());
    while rows.read(&mut row)? {
        if row.filled() == 0 {
            let is_below_titles = match options.rules() {
                Rules::First => titles.count == 0,
                _ => !layout.has_titles,
            };
            let is_inside = row.line >= data_line || (!layout.has_header && is_below_titles);
            if is_inside && !layout.has_row_names {
                grid.add_empty_row(row.line)?;
            }
        } else if row.line < layout.first.line {
            titles.add(row.line);
        } else if row.line >= data_line {
            row.check_width(skipped + columns, layout.first.line)?;
            if layout.has_row_names {
                row_names.push(checked_name(&row, 0)?)?;
            }
            grid.add_row(&row, skipped, &mut numbers)?;
        }
    }

    let row_names = layout.has_row_names.then_some(Names::Labelled(row_names));
    if options.rules() == Rules::Current {
        row_names
            .iter()
            .chain(&column_names)
            .try_for_each(|names| refuse_margin(names, layout.first.line))?;
    }
    let mut parsed = grid.finish(row_names, column_names, options.keep_empty)?;
    resolved.keep_empty = Some(options.keep_empty == Some(true));
    parsed
        .notes
        .extend(titles.note("title row").into_iter().chain(layout.notes).chain(rows.note()));
    numbers.finish(&mut parsed, resolved);
    Ok(parsed)
}

/// pandas and R put their margins last.
fn refuse_margin(names: &Names, line: u64) -> Result<()> {
    match names.get(names.len().saturating_sub(1)) {
        Some(Name::Label(last)) if names.len() > 1 && is_margin(last) => Err(sums(last, line)),
        _ => Ok(()),
    }
}

fn sums(name: &str, line: u64) -> Error {
    let name = quote(name.as_bytes());
    ErrorKind::Ambiguous
        .at(line, format!("{name} seems to hold sums, not weights; delete or rename it"))
}

fn column_names(header: &Row, has_corner: bool) -> Result<Names> {
    let mut names = Labels::default();
    for column in usize::from(has_corner)..header.filled() {
        names.push(checked_name(header, column)?)?;
    }
    Ok(Names::Labelled(names))
}

/// A spreadsheet's sums would pass for the best row or column of all.
fn checked_name(row: &Row, column: usize) -> Result<&str> {
    let name = row.cell(column);
    if name.is_empty() {
        let message = format!("column {} lacks a name; see --header and --row-names", column + 1);
        return Err(ErrorKind::Malformed.at(row.line, message));
    }
    if ["total", "totals", "grand total"].iter().any(|sums| name.eq_ignore_ascii_case(sums)) {
        return Err(sums(name, row.line));
    }
    Ok(name)
}

#[cold]
fn advise(error: Error, row: &Row, column: usize, is_first_row: bool) -> Error {
    let error = error.hint(&format!("it is in column {}", column + 1));
    match row.cell(column) {
        cell if is_word(cell) && (is_first_row || column == 0) => {
            error.hint("see --header, --row-names and --skip-lines")
        }
        cell if !cell.contains(|letter: char| letter.is_ascii_digit()) => {
            error.hint("to forbid a pair, leave its cell empty")
        }
        _ => error,
    }
}

/// The cells of a matrix as they are read.
struct Grid {
    columns: usize,
    /// The columns up to the last that has something in it.
    used_columns: usize,
    weights: WeightList,
    /// Whether each cell has a weight, in the rows that are not empty.
    present: Vec<bool>,
    /// Whether each row has nothing in it, not even a name.
    is_empty: Vec<bool>,
    empty_rows: Skipped,
}

impl Grid {
    fn new(columns: usize, options: &Options) -> Self {
        let (present, is_empty, empty_rows) = Default::default();
        let weights = WeightList::new(WeightRule::new(options));
        Grid { columns, used_columns: 0, weights, present, is_empty, empty_rows }
    }

    fn add_empty_row(&mut self, line: u64) -> Result<()> {
        self.empty_rows.add(line);
        self.count_row(true, line)
    }

    fn count_row(&mut self, is_empty: bool, line: u64) -> Result<()> {
        if self.is_empty.len() == MAX_VERTICES {
            let message = format!("there are more rows than the limit of {MAX_VERTICES}");
            return Err(ErrorKind::TooLarge.at(line, message));
        }
        push(&mut self.is_empty, is_empty)
    }

    fn add_row(&mut self, row: &Row, skipped: usize, numbers: &mut Numbers) -> Result<()> {
        for column in skipped..skipped + self.columns {
            let advise = |error| advise(error, row, column, self.is_empty.is_empty());
            let present = row.bytes_from(column).1 > 0
                && match numbers.read(row, column) {
                    Err(_) if row.is_na(column) => false,
                    weight => self.weights.push(weight.map_err(advise)?, row.line)?,
                };
            push(&mut self.present, present)?;
        }
        self.used_columns = self.used_columns.max(row.filled() - skipped);
        self.count_row(false, row.line)
    }

    fn finish(
        self,
        rows: Option<Names>,
        columns: Option<Names>,
        keep: Option<bool>,
    ) -> Result<Parsed> {
        let whole = [self.is_empty.len(), self.columns];
        let trimmed = [
            whole[0] - self.empty_rows.count as usize,
            if columns.is_some() { self.columns } else { self.used_columns },
        ];
        // Spreadsheets leave such rows and columns behind, but seldom just enough for a square.
        let is_doubtful = whole[0] == whole[1] && trimmed[0] != trimmed[1];
        if keep.is_none() && is_doubtful {
            let message = format!(
                "the matrix is {} × {} with its empty rows and last columns, and {} × {} without; \
                 pass --keep-empty yes or --keep-empty no",
                whole[0], whole[1], trimmed[0], trimmed[1]
            );
            let line = if self.empty_rows.count > 0 { Some(self.empty_rows.first) } else { None };
            return Err(
                ErrorKind::Ambiguous.at(line.or(self.weights.first_line()).unwrap_or(1), message)
            );
        }
        let keep = keep == Some(true);
        let sizes = if keep { whole } else { trimmed };

        let layout = if self.weights.len() as u64 == sizes[0] as u64 * sizes[1] as u64 {
            Layout::RowByRow
        } else {
            let kept = self.is_empty.iter().filter(|&&is_empty| keep || !is_empty);
            let numbers = kept.zip(0..).filter_map(|(is_empty, row)| (!is_empty).then_some(row));
            let mut ends = Vec::new();
            ends.try_reserve_exact(self.weights.len()).map_err(Error::from_reserve)?;
            for (cells, row) in self.present.chunks(self.columns).zip(numbers) {
                let filled = cells.iter().zip(0..).filter(|(present, _)| **present);
                ends.extend(filled.map(|(_, column)| [row, column]));
            }
            Layout::Bipartite(ends)
        };
        let counted = |side: usize| Names::Counted(sizes[side] as u32);
        let names = [rows.unwrap_or(counted(0)), columns.unwrap_or(counted(1))];
        let mut parsed = Parsed::new(layout, self.weights, names);
        if is_doubtful || sizes != trimmed {
            parsed.late_choices.push(format!("--keep-empty {}", if keep { "yes" } else { "no" }));
        }
        if sizes != whole {
            let rows = count(self.empty_rows.count, "empty row");
            let columns = count((whole[1] - sizes[1]) as u64, "empty last column");
            parsed.notes.push(format!("left out {rows} and {columns} (see --keep-empty)"));
        }
        Ok(parsed)
    }
}

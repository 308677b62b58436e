//! Turns a sheet of an .xlsx or .ods workbook into a table's text, so that one reader serves both.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::open_document;
use crate::error::{Result, clip, quote};
use crate::grow::{extend, push};
use crate::{Error, ErrorKind};

/// The most bytes of a workbook, of its unpacked parts, and of a sheet's text. All are in memory.
const MAX_BYTES: u64 = 1 << 28;

type Bytes = Cursor<Vec<u8>>;

/// The first visible sheet that has cells, with a line for each row and tabs between the cells.
/// Also gives a note if the workbook has other sheets.
pub(super) fn read(source: impl Read) -> Result<(Vec<u8>, Option<String>)> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::from_io(&error))?;
    check_size(bytes.len() as u64)?;
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    check_parts(&mut archive)?;
    if archive.index_for_name(open_document::CONTENT).is_none() {
        return first_sheet(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, read_sheet);
    }
    open_document::check_repeats(&mut archive)?;
    first_sheet(Ods::new(Cursor::new(bytes)).map_err(damaged)?, open_document::read_sheet)
}

fn first_sheet<W: Reader<Bytes>>(
    mut workbook: W,
    read_sheet: fn(&mut W, &str) -> Result<Vec<u8>>,
) -> Result<(Vec<u8>, Option<String>)> {
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|it| it.visible == SheetVisible::Visible && it.typ == SheetType::WorkSheet);
    for sheet in &sheets {
        let text = read_sheet(&mut workbook, &sheet.name)?;
        if !text.is_empty() {
            let (name, count) = (quote(sheet.name.as_bytes()), sheets.len());
            let note =
                format!("read sheet {name} of {count}; to read another, move it to the front");
            return Ok((text, (count > 1).then_some(note)));
        }
    }
    Err(ErrorKind::CutOff.because("the workbook has no visible sheet with cells"))
}

pub(super) fn damaged(cause: impl Display) -> Error {
    ErrorKind::Malformed.because(format!(
        "the file is a zip archive, but no .xlsx or .ods workbook that can be read ({}): unpack it, \
         or save the sheet as .xlsx or CSV",
        clip(&cause.to_string())
    ))
}

pub(super) fn check_size(bytes: u64) -> Result<()> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("the workbook holds over {MAX_BYTES} bytes; save the sheet as CSV");
    Err(ErrorKind::TooLarge.because(message))
}

/// Refuses parts that are too large: at once by their declared sizes, and then by their real ones.
fn check_parts(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    let mut unpacked = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        check_size(unpacked.saturating_add(part.size()))?;
        unpacked += io::copy(&mut part.take(MAX_BYTES + 1), &mut io::sink()).map_err(damaged)?;
        check_size(unpacked)?;
    }
    Ok(())
}

fn read_sheet(workbook: &mut Xlsx<Bytes>, name: &str) -> Result<Vec<u8>> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut grid = Grid::default();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        if cell.value == DataRef::Empty && cell.formula.is_some() {
            return Err(unsaved_formula(row, column));
        }
        grid.add(row, column, cell.value)?;
    }
    grid.into_text()
}

pub(super) fn unsaved_formula(row: usize, column: usize) -> Error {
    let message = format!(
        "the formula in column {} has no saved result; open the workbook in a spreadsheet program, \
         and save it again",
        column + 1
    );
    ErrorKind::Malformed.at(row as u64 + 1, message)
}

/// A cell as a table's text has it. A number keeps all its digits, whatever the sheet displays.
fn spell(value: DataRef<'_>) -> String {
    /// Up to here every integer is a float, so a whole number is exact.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(integer) => integer.to_string(),
        DataRef::Float(float) if float.fract() == 0.0 && float.abs() <= EXACT => float.to_string(),
        DataRef::Float(float) => format!("{float:?}"),
        DataRef::Bool(truth) => if truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(time) => spell_time(time),
        DataRef::SharedString(text) => spell_text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            spell_text(&text)
        }
    }
}

/// A time is text, since its number of days would pass for a weight.
fn spell_time(time: calamine::ExcelDateTime) -> String {
    /// Spreadsheets end with the year 9999.
    const DAYS: std::ops::Range<f64> = 0.0..2_958_466.0;
    let days = time.as_f64();
    if !DAYS.contains(&days) {
        return format!("{days:?} days");
    }
    if time.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

/// A line break becomes a blank, so that the lines in messages are the sheet's rows.
fn spell_text(text: &str) -> String {
    let text = text.trim().replace("\r\n", " ").replace(['\r', '\n'], " ");
    let needs_quotes = text.contains(['\t', '"']) || text.starts_with(['#', '%', '`']);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// The rows of a sheet, each up to its last cell that is not empty.
#[derive(Default)]
pub(super) struct Grid {
    text: Vec<u8>,
    /// Each row's number from 0, the column of its last cell, and the end of its text.
    rows: Vec<[usize; 3]>,
}

impl Grid {
    pub(super) fn add(&mut self, row: usize, column: usize, value: DataRef) -> Result<()> {
        let cell = spell(value);
        if cell.is_empty() {
            return Ok(());
        }
        let tabs = match self.rows.last() {
            Some(&[last_row, last_column, _]) if (row, column) <= (last_row, last_column) => {
                return Err(damaged("its cells are out of order"));
            }
            Some(&[last_row, last_column, _]) if row == last_row => {
                self.rows.pop();
                column - last_column
            }
            _ => column,
        };
        check_size((self.text.len() + tabs + cell.len()) as u64)?;
        extend(&mut self.text, &vec![b'\t'; tabs])?;
        extend(&mut self.text, cell.as_bytes())?;
        push(&mut self.rows, [row, column, self.text.len()])
    }

    /// Gives all rows the same width, as a spreadsheet program does when it saves text.
    pub(super) fn into_text(self) -> Result<Vec<u8>> {
        let widest = self.rows.iter().map(|&[_, column, _]| column).max().unwrap_or(0);
        let lines = self.rows.last().map_or(0, |&[row, ..]| row + 1);
        let padding: u64 = self.rows.iter().map(|&[_, column, _]| (widest - column) as u64).sum();
        let size = (self.text.len() + lines) as u64 + padding;
        check_size(size)?;
        let (mut text, mut start, mut line) = (Vec::new(), 0, 0);
        text.try_reserve_exact(size as usize).map_err(Error::from_reserve)?;
        for [row, column, end] in self.rows {
            text.resize(text.len() + row - line, b'\n');
            text.extend_from_slice(&self.text[start..end]);
            text.resize(text.len() + widest - column, b'\t');
            text.push(b'\n');
            (start, line) = (end, row + 1);
        }
        Ok(text)
    }
}

//! The pairs as an .xlsx workbook. A label is always text, so no spreadsheet runs or rounds it.

use std::io::{self, Write};

use maxweight::Number;
use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};

use super::table::{Cell, each_row};
use super::{Out, Report};
use crate::source::Source;

/// Spreadsheets keep 15 digits, so an integer from here on is written as text.
const ROUNDED: u128 = 10_u128.pow(15);

pub(super) fn write(out: &mut Out<'_>, source: &Source, report: &Report) -> io::Result<()> {
    let (mut workbook, mut row) = (Workbook::new(), 0);
    let sheet = workbook.add_worksheet();
    each_row(source, report, |cells| {
        row += 1;
        let written = (0..).zip(cells).try_for_each(|(at, &cell)| put(sheet, row - 1, at, cell));
        written.map_err(|error| {
            io::Error::other(format!("row {row} does not fit a workbook ({error}); write CSV"))
        })
    })?;
    sheet.autofit().set_freeze_panes(1, 0).map_err(io::Error::other)?;
    out.write_all(&workbook.save_to_buffer().map_err(io::Error::other)?)
}

fn put(sheet: &mut Worksheet, row: u32, column: u16, cell: Cell) -> Result<(), XlsxError> {
    match cell {
        Cell::Empty => return Ok(()),
        Cell::Text(text) => sheet.write_string(row, column, text),
        Cell::Number(Number::Integer(long)) if long.unsigned_abs() >= ROUNDED => {
            sheet.write_string(row, column, long.to_string())
        }
        Cell::Number(number) => sheet.write_number(row, column, number.to_f64()),
    }
    .map(drop)
}

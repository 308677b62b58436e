//! The sheets of an .ods workbook, in which one element may stand for many rows or cells.

use std::io::{BufReader, Cursor};

use calamine::{Ods, Reader as _};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::workbook::{Grid, check_size, damaged, unsaved_formula};
use crate::error::Result;

/// The part that holds the sheets. An .xlsx file has none of this name.
pub(super) const CONTENT: &str = "content.xml";

/// About what the parser stores for each cell, beside its text.
const CELL_BYTES: u64 = 64;

pub(super) fn read_sheet(workbook: &mut Ods<Cursor<Vec<u8>>>, name: &str) -> Result<Vec<u8>> {
    let values = workbook.worksheet_range(name).map_err(damaged)?;
    let formulas = workbook.worksheet_formula(name).map_err(damaged)?;
    let (top, left) = formulas.start().unwrap_or_default();
    for (row, column, _) in formulas.used_cells() {
        let place = (top + row as u32, left + column as u32);
        if values.get_value(place).is_none_or(|value| *value == calamine::Data::Empty) {
            return Err(unsaved_formula(place.0 as usize, place.1 as usize));
        }
    }
    let (mut grid, (top, left)) = (Grid::default(), values.start().unwrap_or_default());
    for (row, column, value) in values.used_cells() {
        use calamine::{Data, DataRef};
        let value = match value {
            &Data::Int(integer) => DataRef::Int(integer),
            &Data::Float(float) => DataRef::Float(float),
            &Data::Bool(truth) => DataRef::Bool(truth),
            other => DataRef::String(other.to_string()),
        };
        grid.add(top as usize + row, left as usize + column, value)?;
    }
    grid.into_text()
}

/// Refuses sheets that are too large once their repeats are written out, as the parser does.
pub(super) fn check_repeats(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    let mut xml = Reader::from_reader(BufReader::new(archive.by_name(CONTENT).map_err(damaged)?));
    xml.config_mut().expand_empty_elements = true;
    // All sheets count as one, each below the last. Empty rows and cells at the end do not count.
    let (mut height, mut width, mut text) = (0_u64, 0_u64, 0_u64);
    let (mut row, mut column, mut rows, mut copies) = (0_u64, 0_u64, 1, 0_u64);
    let mut buffer = Vec::new();
    loop {
        let start = xml.buffer_position();
        let mut blanks = 0;
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table" => row = height,
                "table:table-row" => {
                    rows = count(&tag, "table:number-rows-repeated");
                    (row, column, copies) = (row.saturating_add(rows), 0, 0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let columns = count(&tag, "table:number-columns-repeated");
                    (column, copies) = (column.saturating_add(columns), 0);
                    let mut names = tag.attributes().flatten().map(|it| it.key);
                    if names.any(|it| it.0.starts_with("office:") || it.0 == "table:formula") {
                        (height, width) = (row, width.max(column));
                        copies = rows.saturating_mul(columns);
                    }
                }
                "text:s" => blanks = count(&tag, "text:c"),
                _ => {}
            },
            _ => {}
        }
        let bytes = blanks.saturating_add(xml.buffer_position() - start);
        text = text.saturating_add(bytes.saturating_mul(copies));
        check_size(text.max(height.saturating_mul(width).saturating_mul(CELL_BYTES)))?;
        buffer.clear();
    }
}

/// The number in an attribute, or else 1. The parser refuses one that is malformed.
fn count(tag: &BytesStart, name: &str) -> u64 {
    let attribute = tag.try_get_attribute(name).ok().flatten();
    attribute.and_then(|it| it.normalized_value(Default::default()).ok()?.parse().ok()).unwrap_or(1)
}

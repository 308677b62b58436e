//! Reads any bytes as the XML of a sheet. The archive around it is whole, since a changed byte
//! would only fail its checksum.

#![no_main]

use std::io::{Cursor, Write};

use mw_io::{Format, Options};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const SAMPLE: &[u8] = include_bytes!("../../samples/sign-ups.xlsx");
const SHEET: &str = "xl/worksheets/sheet1.xml";

/// The sample workbook, with these rows in its sheet.
fn workbook(rows: &[u8]) -> Vec<u8> {
    let mut sample = ZipArchive::new(Cursor::new(SAMPLE)).unwrap();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let sheet = sample.index_for_name(SHEET).unwrap();
    for index in (0..sample.len()).filter(|&index| index != sheet) {
        zip.raw_copy_file(sample.by_index_raw(index).unwrap()).unwrap();
    }
    zip.start_file(SHEET, SimpleFileOptions::default()).unwrap();
    zip.write_all(&[b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat())
        .unwrap();
    zip.finish().unwrap().into_inner()
}

/// An .ods workbook with these rows in its sheet.
fn open_document(rows: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("mimetype", &b"application/vnd.oasis.opendocument.spreadsheet"[..]),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", &[br#"<table:table table:name="S">"#, rows, b"</table:table>"].concat()),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|rows: &[u8]| {
    let format = [Format::Choices, Format::Edges, Format::Matrix][rows.len() % 3];
    let bytes = if rows.starts_with(b"<table:") { open_document(rows) } else { workbook(rows) };
    let Ok(input) = Options::new().with_format(format).read(&bytes[..]) else { return };
    assert!((0..input.vertex_count().min(64)).all(|vertex| input.name(vertex).is_some()));
});

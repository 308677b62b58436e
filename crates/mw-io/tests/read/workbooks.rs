//! Tables in .xlsx and .ods files.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::*;

/// A workbook with sheets `S0`, `S1` and so on, whose cells are given as XML.
fn workbook(sheets: &[&str]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let (mut names, mut targets) = (String::new(), String::new());
    for (id, cells) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="S{id}" sheetId="{id}" r:id="r{id}"/>"#);
        targets += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
        add(
            &format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        );
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    add("_rels/.rels", format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{names}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{targets}</Relationships>"));
    zip.finish().unwrap().into_inner()
}

fn text(place: &str, text: &str) -> String {
    format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#)
}

fn number(place: &str, number: &str) -> String {
    format!(r#"<c r="{place}"><v>{number}</v></c>"#)
}

#[test]
fn text_stays_text_and_lines_are_rows() {
    let cells = [
        [text("A2", "from"), text("B2", "to"), text("C2", "weight")],
        [text("A3", "# 1, \"x\""), text("B3", "007"), number("C3", "1.234")],
        [text("A5", "two\nlines"), number("B5", "7"), number("C5", "1E+300")],
    ];
    let bytes = workbook(&["", &cells.concat().concat(), &text("A1", "other")]);
    let input = assert_edges(&auto(), &bytes, "# 1, \"x\"-007:1.234 two lines-7:1e300");
    assert_eq!(input.line(1), Some(5));
    assert_note(&input, "read sheet \"S1\" of 3");
    assert_refused(
        &named(Format::Dimacs),
        &bytes,
        ErrorKind::Options,
        0,
        "a workbook holds tables",
    );
}

#[test]
fn a_sheet_may_hold_a_matrix_or_points() {
    let bytes = workbook(&[&[number("A1", "4"), number("B1", "2"), number("A2", "9")].concat()]);
    assert_edges(&named(Format::Matrix), bytes, "1-1:4 1-2:2 2-1:9");
    let cells = [text("B1", "x"), text("C1", "y"), number("B2", "0.5"), number("C2", "2")];
    let input = auto().read_points(&workbook(&[&cells.concat()])[..]).unwrap();
    assert_eq!(input.points().coordinates(), [0.5, 2.0]);
}

#[test]
fn what_cannot_be_read_is_refused() {
    let refuse = |cells: &str, kind, line, words| {
        assert_refused(&named(Format::Matrix), workbook(&[cells]), kind, line, words);
    };
    let covered = workbook(&[&text("A1", "Cover"), &number("A1", "1")]);
    assert_refused(&auto(), covered, ErrorKind::Malformed, 1, "move it to the front");
    refuse("", ErrorKind::CutOff, 0, "no visible sheet");
    refuse(r#"<c r="B3"><f>1+1</f></c>"#, ErrorKind::Malformed, 3, "no saved result");
    refuse(&(number("B1", "1") + &number("A1", "1")), ErrorKind::Malformed, 0, "out of order");
    let tall = (2..20_000).map(|row| number(&format!("A{row}"), "1"));
    refuse(&tall.fold(number("XFD1", "1"), |all, cell| all + &cell), ErrorKind::TooLarge, 0, "CSV");

    let mut bytes = workbook(&[&number("A1", "1")]);
    assert_refused(
        &auto(),
        &bytes[..bytes.len() / 2],
        ErrorKind::Malformed,
        0,
        "no .xlsx or .ods workbook",
    );
    // The directory has a part's unpacked size 24 bytes into its entry.
    let entry = bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    bytes[entry + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert_refused(&auto(), bytes, ErrorKind::TooLarge, 0, "save the sheet as CSV");
}

/// An .ods workbook with one sheet, whose rows are each a number of repeats and the cells.
fn open_document(rows: &[(u64, String)]) -> Vec<u8> {
    let rows = rows.iter().fold(String::new(), |all, (repeats, cells)| {
        all + &format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#
        )
    });
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!(r#"<table:table table:name="S">{rows}</table:table>"#)),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn an_open_document_is_read_with_its_repeats_unless_they_are_vast() {
    let cell = |repeats: u64, attributes: &str, text: &str| {
        format!(
            r#"<table:table-cell table:number-columns-repeated="{repeats}" {attributes}>{text}</table:table-cell>"#
        )
    };
    let word = |repeats, text| {
        cell(repeats, r#"office:value-type="string""#, &format!("<text:p>{text}</text:p>"))
    };
    let figure = |repeats| cell(repeats, r#"office:value-type="float" office:value="2.5""#, "");
    let blank = cell(16_000, "", "");
    let edge = word(1, "007") + &word(1, "b") + &figure(1) + &blank;
    let rows = [(3, blank.clone()), (1, edge), (1_048_000, blank)];
    let input = assert_edges(&auto().with_header(false), open_document(&rows), "007-b:2.5");
    assert_eq!(input.line(0), Some(4));
    let matrix = &named(Format::Matrix);
    assert_edges(matrix, open_document(&[(2, figure(2))]), "1-1:2.5 1-2:2.5 2-1:2.5 2-2:2.5");
    let unsaved = open_document(&[(1, figure(1)), (1, cell(1, r#"table:formula="of:=1""#, ""))]);
    assert_refused(matrix, unsaved, ErrorKind::Malformed, 2, "no saved result");
    let long = word(1000, r#"<text:s text:c="30000"/>"#);
    for vast in [(1_000_000, figure(16_000)), (u64::MAX, figure(1)), (100, long)] {
        assert_refused(matrix, open_document(&[vast]), ErrorKind::TooLarge, 0, "CSV");
    }
}

//! Files of many blocks, and headers that promise more than there is.

use std::fmt::Write;

use mw_io::ErrorKind::*;

use crate::*;

const EDGES: usize = 60_000;

/// A DIMACS file of several blocks, in which `weight` may replace that of any edge.
fn long_file(weight: impl Fn(usize) -> Option<&'static str>) -> String {
    let mut text = format!("p edge 1000 {EDGES}\n");
    for edge in 0..EDGES {
        let weight = weight(edge).map_or(edge.to_string(), str::to_owned);
        let gap = if edge % 20_000 == 1 { 300 } else { 0 };
        write!(text, "{}", "c\n".repeat(gap)).unwrap();
        writeln!(text, "e {} {} {weight}", edge % 1000 + 1, edge % 997 + 1).unwrap();
    }
    text
}

#[test]
fn line_ends_may_straddle_blocks() {
    let text = long_file(|_| None);
    let clean = read(&auto(), &text);
    assert_eq!(clean.line(EDGES - 1), Some(1 + 900 + EDGES as u64));
    let windows = text.replace('\n', "\r\n");
    // Some shift puts the end of a block between a CR and its LF.
    for shift in 0..20 {
        assert!(read(&auto(), " ".repeat(shift) + &windows) == clean);
    }
    assert!(read(&auto(), text.replace('\n', "\r")) == clean);
}

/// Lines with single spaces are read in runs, and all others one by one.
#[test]
fn spacing_changes_neither_results_nor_errors() {
    let words = "7 -7 -0 +7 007 0.1 -0.0 5. .5 1e3 2.5e-3 1.5D2 123456789012.345 0.30000000000000004 \
                 9007199254740993 1e300 1e999 inf nan 1.2.3 x 7x";
    let kinds = [
        ("p edge 999999999 40", "e "),
        ("p asn 999999999 40\nn 1", "a "),
        ("%%MatrixMarket matrix coordinate real general\n9 999999999 40", ""),
        ("%%MatrixMarket matrix coordinate integer general\n9 999999999 40", ""),
    ];
    let ends = ["1 2", "1 12345678", "1 123456789", "1 1", "0 2", "10 2", "1", "1 2 3"];
    for (header, letter) in kinds {
        for usual in ["3", "0.25"] {
            let odd = words.split(' ').map(|word| format!("1 2 {word}"));
            for odd in odd.chain(ends.map(|ends| format!("{ends} {usual}"))) {
                let line = |place| if place == 21 { odd.clone() } else { format!("1 2 {usual}") };
                let body: String =
                    (0..40).map(|place| format!("{letter}{}\n", line(place))).collect();
                let [plain, spaced] = [body.clone(), body.replace(' ', "  ")].map(|body| {
                    format!("{:?}", auto().read(format!("{header}\n{body}").as_bytes()))
                });
                assert_eq!(plain, spaced, "{odd} after {header}");
            }
        }
    }
}

#[test]
fn a_missing_end_is_never_a_vertex() {
    let text = "p edge 4294967295 3\ne 1\ne 1 2\ne 3 4\n";
    assert_refused(&auto(), text, Malformed, 2, "the end of the line");
}

#[test]
fn a_line_may_be_longer_than_a_block() {
    let row = vec!["7"; 200_000].join(",") + "\n";
    assert_eq!(read(&named(Format::Matrix), row.repeat(2)).sides(), Some((2, 200_000)));
}

#[test]
fn an_endless_line_is_refused() {
    assert_error(&auto().read(std::io::repeat(b'7')).unwrap_err(), TooLarge, 1, "limit");
}

#[cfg(feature = "rayon")]
#[test]
fn threads_change_neither_results_nor_errors() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let with = |changes: &[(usize, &'static str)]| {
        long_file(|edge| changes.iter().find(|change| change.0 == edge).map(|change| change.1))
    };
    for (text, is_valid) in [
        (with(&[]), true),
        (with(&[(30_000, "0.5")]), true),
        (with(&[(30_000, "18446744073709551615")]), true),
        (with(&[(100, "inf"), (30_000, "inf"), (59_999, "inf")]), true),
        (with(&[(100, "inf"), (30_000, "0.5"), (59_999, "inf")]), true),
        (with(&[(9_000, "9007199254740993"), (50_000, "0.5")]), false),
        (with(&[(9_000, "x"), (50_000, "y")]), false),
        (with(&[]).replacen("60000", "45000", 1), false),
        (with(&[(9_000, "x"), (50_000, "\0")]), false),
        (with(&[(50_000, "\0")]), false),
        // Long enough for several batches.
        (with(&[(59_000, "0.5")]).replace('\n', &format!("{:99}\n", "")), true),
    ] {
        let options = auto().with_objective(mw_io::Objective::Minimize);
        let parallel = pool.install(|| options.clone().with_parallel(true).read(text.as_bytes()));
        assert_eq!(parallel.is_ok(), is_valid);
        assert!(parallel == options.read(text.as_bytes()));
    }
}

#[test]
fn counts_past_the_limits_are_refused_at_once() {
    assert_refused(&auto(), "p edge 4294967296 1\n", TooLarge, 1, "limit of 4294967295");
    assert_refused(&auto(), "p edge 2 99999999999999999999999\n", TooLarge, 1, "limit");
    let array = "%%MatrixMarket matrix array real general\n100000 100000\n";
    assert_refused(&auto(), array, TooLarge, 2, "limit");
    assert_refused(&auto(), "p edge 1000000000 2000000000\ne 1 2\n", CutOff, 2, "cut off");
    assert_refused(&named(Format::Metis), "1000000000 1\n2\n1\n", CutOff, 3, "cut off");
}

#[test]
fn isolated_vertices_cost_nothing_but_one_stays() {
    let text = "p edge 1000000000 1\ne 1000000000 1 5\n";
    let input = assert_edges(&auto(), text, "1000000000-1:5");
    let Data::I64(Shape::General(graph)) = input.data() else { panic!() };
    assert_eq!((input.vertex_count(), graph.vertex_count()), (1_000_000_000, 3));
    let text = "p asn 1000000000 1\nn 7\nn 999999999\na 999999999 1000000000 5\n";
    assert_edges(&auto(), text, "999999999-1000000000:5");
}

#[test]
fn the_larger_side_stays_the_larger() {
    let kept = |sizes: &str, entries: &[&str]| {
        let banner = "%%MatrixMarket matrix coordinate pattern general";
        let input =
            read(&auto(), format!("{banner}\n{sizes} {}\n{}", entries.len(), entries.join("\n")));
        let Data::I64(Shape::Bipartite(graph)) = input.data() else { panic!() };
        (graph.rows(), graph.columns())
    };
    assert_eq!(kept("3 1000000000", &["1 9", "2 9", "3 9"]), (3, 4));
    assert_eq!(kept("1000000000 1", &["9 1"]), (2, 1));
    assert_eq!(kept("1000000000 1000000000", &["1 9", "2 9"]), (3, 3));
    assert_eq!(kept("1000000000 999999999", &["9 1", "9 2"]), (4, 3));
    assert_eq!(kept("0 4294967295", &[]), (0, 1));
}

/// A start, and then one line for ever.
fn endless(start: &'static str, line: String) -> impl std::io::Read {
    struct Repeated(Vec<u8>, usize);
    impl std::io::Read for Repeated {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let len = (&self.0[self.1..]).read(buffer)?;
            self.1 = (self.1 + len) % self.0.len();
            Ok(len)
        }
    }
    std::io::Read::chain(start.as_bytes(), Repeated(line.into_bytes(), 0))
}

#[test]
fn endless_lines_without_data_are_refused() {
    let array = "%%MatrixMarket matrix array real general\n1 2\n1\n";
    for (format, start, mark) in [
        (Format::Dimacs, "", "c"),
        (Format::Dimacs, "p edge 2 2\ne 1 2\n", "c"),
        (Format::Dimacs, "p asn 2 1\n", "n 1"),
        (Format::MatrixMarket, array, "%"),
        (Format::Metis, "2 1\n2\n", "%"),
        (Format::Edges, "1,2\n", "#"),
        (Format::OrLibrary, "2\n1 2\n", ""),
        (Format::NetworkX, "1 2 {}\n", "#"),
    ] {
        let source = endless(start, format!("{mark:50000}\n"));
        let error = named(format).with_parallel(true).read(source).unwrap_err();
        assert!(error.kind() == TooLarge && error.to_string().contains("empty lines"), "{error}");
    }
}

#[test]
fn wide_rows_take_linear_time_up_to_a_limit() {
    let row = |stem: &str| (0..60_000).map(|id| format!("{stem}{id}x ")).collect::<String>() + "\n";
    assert_refused(&auto(), row("a") + &row("b"), Ambiguous, 1, "--columns");
    assert_refused(&auto(), "w,".repeat(60_000), Ambiguous, 1, "--columns");
    let commas = ",".repeat(mw_io::MAX_ROW_CELLS + 64);
    assert_refused(&auto().with_delimiter(mw_io::Delimiter::Comma), commas, TooLarge, 1, "cells");
}

use mw_io::ErrorKind::*;

use crate::*;

fn metis() -> mw_io::Options {
    named(Format::Metis)
}

#[test]
fn every_format_code() {
    for code in ["0", "1", "10", "11", "001", "010", "100", "101", "110", "111"] {
        let digits = format!("{code:0>3}");
        let values = "9 ".repeat(digits[..2].matches('1').count());
        let (five, six, expected) = match digits.ends_with('1') {
            true => (" 5", " 6", "1-2:5 2-3:6"),
            false => ("", "", "1-2:1 2-3:1"),
        };
        let text = format!("3 2 {code}\n{values}2{five}\n{values}1{five} 3{six}\n{values}2{six}\n");
        assert_edges(&auto(), text, expected);
    }
}

#[test]
fn several_vertex_weights() {
    let input = assert_edges(&auto(), "2 1 111 2\n7 8 9 2 4\n7 8 9 1 4\n", "1-2:4");
    assert_note(&input, "weights of the vertices");
}

#[test]
fn an_empty_line_is_an_isolated_vertex_and_a_comment_is_none() {
    let input = assert_edges(&auto(), "% title\n4 1\n\n4\n% note\n\n2\n\n\n", "2-4:1");
    assert_eq!((input.vertex_count(), input.line(0)), (4, Some(4)));
}

#[test]
fn an_empty_last_line_needs_no_line_end() {
    assert_eq!(assert_edges(&metis(), "3 1\n2\n1\n", "1-2:1").vertex_count(), 3);
}

#[test]
fn self_loops_may_or_may_not_be_counted() {
    for header in ["2 1", "2 2"] {
        assert_edges(&metis(), format!("{header}\n1 2\n1\n"), "1-1:1 1-2:1");
    }
}

#[test]
fn both_ends_must_agree() {
    assert_refused(&metis(), "3 1\n2\n\n1\n", Malformed, 3, "vertex 2");
    assert_refused(&metis(), "2 1 1\n2 5\n1 6\n", Malformed, 3, "same weight");
    assert_edges(&metis(), "2 1 1\n2 5\n1 5.0\n", "1-2:5");
}

#[test]
fn counts_and_ranges_hold() {
    assert_refused(&metis(), "3 2\n2\n1 3\n", CutOff, 3, "2 of the 3 vertices");
    assert_refused(&metis(), "5 1\n2\n1\n", CutOff, 3, "2 of the 5 vertices");
    assert_refused(&metis(), "2 2\n2\n1\n", Malformed, 1, "declares 2 edges, but there are 1");
    assert_refused(&metis(), "2 1\n2\n\n1\n", Malformed, 4, "an empty line counts");
    assert_refused(&metis(), "2 1\n3\n1\n", OutOfRange, 2, "vertex 3");
    assert_refused(&metis(), "2 1 1\n2\n1 4\n", Weight, 2, "missing");
    assert_refused(&metis(), "2 1 2\n", Malformed, 1, "format code");
    assert_refused(&metis(), "2 1 1 3\n", Malformed, 1, "vertex weights");
    assert_refused(&metis().with_bipartite(true), "2 0\n\n\n", Options, 0, "--bipartite");
}

#[test]
fn a_triangle_reads_both_ways_unless_its_name_tells() {
    let text = "3 3\n2 3\n1 3\n1 2\n";
    assert_refused(&auto(), text, Ambiguous, 1, "--format metis");
    let format = |name| auto().read_named(text.as_bytes(), name).unwrap().format();
    assert_eq!([format("a.GRAPH.gz"), format("a.edges")], [Format::Metis, Format::Edges]);
    assert_eq!(read(&auto(), "1 2\n2 3\n3 4\n").format(), Format::Edges);
}

#[test]
fn a_long_cycle_reads_both_ways_too() {
    let n = 50_000;
    let lines =
        (0..n).map(|vertex| format!("{} {}\n", (vertex + n - 1) % n + 1, (vertex + 1) % n + 1));
    let text = format!("{n} {n}\n{}", lines.collect::<String>());
    assert_refused(&auto(), &text, Ambiguous, 1, "--format metis");
    assert_eq!(read(&metis(), &text).edge_count(), n);
}

#[test]
fn zeros_may_lead_the_format_code() {
    assert_edges(&named(Format::Metis), "2 1 00001\n2 6\n1 6\n", "1-2:6");
}

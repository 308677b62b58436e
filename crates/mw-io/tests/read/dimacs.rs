use mw_io::ErrorKind::*;

use crate::*;

#[test]
fn edges_with_comments_anywhere() {
    let text = "c title\n\np edge 4 3\nc more\ne 1 2 8\n\n  E\t3  2 -9 \ne 4 4 1\nc end\n";
    let input = assert_edges(&auto(), text, "1-2:8 3-2:-9 4-4:1");
    assert_eq!((input.format(), input.sides(), input.self_loop_count()), (Format::Dimacs, None, 1));
    assert_eq!([0, 1, 2, 3].map(|edge| input.line(edge)), [Some(5), Some(7), Some(8), None]);
}

#[test]
fn edges_without_weights_weigh_one() {
    let input = assert_edges(&auto(), "p col 3 2\nn 1 7\ne 1 2\nn 2 7\ne 2 3\n", "1-2:1 2-3:1");
    assert_note(&input, "ignored 2 lines");
}

#[test]
fn a_graph_may_be_empty() {
    assert_eq!(assert_edges(&auto(), "p edge 0 0\n", "").vertex_count(), 0);
    assert_eq!(assert_edges(&auto(), "p asn 3 0\nn 1\n", "").sides(), Some((1, 2)));
}

#[test]
fn assignment_keeps_the_numbers_of_the_file() {
    let input = assert_edges(&auto(), "p asn 5 2\nn 1\nn 2\na 1 5 7\na 2 3 4\n", "1-5:7 2-3:4");
    assert_eq!(input.sides(), Some((2, 3)));
    let scattered = "p asn 6 3\nn 5\nn 2\nn 3\na 2 1 7\na 5 4 4\na 3 6 1\n";
    assert_edges(&auto(), scattered, "2-1:7 5-4:4 3-6:1");
}

#[test]
fn arcs_run_from_sources_to_the_rest() {
    assert_refused(&auto(), "p asn 3 1\nn 1\na 2 3 1\n", Malformed, 3, "starts at vertex 2");
    assert_refused(&auto(), "p asn 3 1\nn 1\nn 3\na 1 3 1\n", Malformed, 4, "ends at vertex 3");
    assert_refused(&auto(), "p asn 3 2\nn 1\na 1 2 1\nn 3\n", Malformed, 4, "a SOURCE");
}

#[test]
fn the_count_of_edges_must_hold() {
    assert_refused(&auto(), "p edge 3 2\ne 1 2 3\n", CutOff, 2, "1 of the 2 edges");
    assert_refused(
        &auto(),
        "p edge 3 1\ne 1 2 3\ne 2 3 4\n",
        Malformed,
        3,
        "more edges than the 1",
    );
}

#[test]
fn all_edges_have_weights_or_none() {
    assert_refused(&auto(), "p edge 3 2\ne 1 2 3\ne 2 3", Weight, 3, "missing");
    assert_refused(
        &auto(),
        "p edge 3 2\ne 1 2\ne 2 3 4\n",
        Malformed,
        3,
        "nothing after \"e U V\"",
    );
}

#[test]
fn a_last_weight_without_a_line_end_is_pointed_out() {
    assert_note(&assert_edges(&auto(), "p edge 2 1\ne 1 2 34", "1-2:34"), "line 2 has no line end");
}

#[test]
fn vertices_lie_in_range() {
    assert_refused(&auto(), "p edge 3 1\ne 0 2 1\n", OutOfRange, 2, "vertex 0");
    assert_refused(&auto(), "p edge 3 1\ne 1 4 1\n", OutOfRange, 2, "1 to 3");
    assert_refused(&auto(), "p edge 3 1\ne 1 -2 1\n", OutOfRange, 2, "vertex -2");
    // 2^64 + 1, which wraps to 1.
    assert_refused(&auto(), "p edge 3 1\ne 18446744073709551617 2 1\n", OutOfRange, 2, "range");
    assert_refused(&auto(), "p edge 3 1\ne 1.5 2 1\n", Malformed, 2, "\"1.5\"");
}

#[test]
fn headers_are_checked() {
    let dimacs = named(Format::Dimacs);
    assert_refused(&auto(), "p max 3 1\n", Malformed, 1, "neither edge nor asn");
    assert_refused(&auto(), "p edge 3\n", Malformed, 1, "number of edges");
    assert_refused(&auto(), "p edge 2 1\np edge 2 1\n", Malformed, 2, "\"p\"");
    assert_refused(&dimacs, "e 1 2 3\n", Malformed, 1, "p edge");
    assert_refused(&dimacs, "c nothing\n", CutOff, 1, "ends before");
    assert_refused(&auto().with_bipartite(true), "p edge 2 0\n", Options, 1, "--bipartite");
    assert_refused(&auto().with_header(true), "p edge 2 0\n", Options, 0, "--header");
}

#[test]
fn arcs_of_matching_and_shortest_path_problems_are_edges() {
    assert_edges(&auto(), "p mat 3 2\na 1 2\na 2 3\n", "1-2:1 2-3:1");
    assert_edges(&auto(), "p mat 3 1\ne 1 2 6\n", "1-2:6");
    assert_note(&assert_edges(&auto(), "p sp 2 2\na 1 2 8\na 2 1 9\n", "1-2:8 2-1:9"), "direction");
    assert_refused(&auto(), "p edge 2 1\na 1 2\n", Malformed, 2, "e U V");
}

#[test]
fn a_colouring_benchmark_may_count_each_edge_twice() {
    let text = "p edge 3 4\ne 1 2\ne 2 3\n";
    assert_note(&read_as("a.col", text), "counts each edge twice");
    assert_edges(&named(Format::Dimacs), text, "1-2:1 2-3:1");
    assert_refused(&auto(), text, CutOff, 3, "pass --format dimacs");
    assert_refused(&named(Format::Dimacs), "p edge 3 5\ne 1 2\ne 2 3\n", CutOff, 3, "cut off");
    assert_refused(&named(Format::Dimacs), "p edge 3 2\ne 1 2 7\n", CutOff, 2, "cut off");
}

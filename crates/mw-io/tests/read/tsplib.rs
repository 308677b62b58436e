//! TSPLIB's files of points.

use mw_io::Metric;

use crate::points::{assert_no_points, assert_points};
use crate::*;

const HEAD: &str = "NAME : three\nCOMMENT : a: b\nTYPE : TSP\nDIMENSION : 3\n\
                    EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n";
const NODES: &str = "  1 0 0\n  3 1.50000e+01 -2\n  2 7 7\n";
const POINTS: &str = "1:0,0 3:15,-2 2:7,7";

#[test]
fn the_file_states_its_metric_and_numbers() {
    let input = assert_points(&auto(), &format!("{HEAD}{NODES}EOF \n\n"), POINTS);
    assert_eq!((input.format(), input.metric()), (Format::Tsplib, Some(Metric::RoundedEuclidean)));
    assert_eq!((input.line(2), input.notes()), (Some(9), &[][..]));
    let ceiled = HEAD.replace(" : EUC", ":CEIL").replace(" :", ":") + NODES;
    assert_eq!(assert_points(&auto(), &ceiled, POINTS).metric(), Some(Metric::CeiledEuclidean));
    assert_points(&auto(), &format!("{HEAD}0 1 1\n1 2 2\n2 3 3\n"), "0:1,1 1:2,2 2:3,3");
    assert_points(&auto(), &HEAD.replace('3', "0"), "");
}

#[test]
fn other_sections_are_skipped_with_a_note() {
    let head = HEAD.replace("NODE_C", "FIXED_EDGES_SECTION\n1 2\n-1\nNODE_C");
    let input = assert_points(&auto(), &format!("{head}{NODES}DEMAND_SECTION\n1 0\nEOF\n"), POINTS);
    assert!(input.notes()[1].contains("DEMAND_SECTION"), "{:?}", input.notes());
}

#[test]
fn faults_name_their_line() {
    use ErrorKind::{Coordinate, CutOff, Malformed, OutOfRange};
    let file = format!("{HEAD}{NODES}EOF\n");
    for (old, new, kind, line, words) in [
        ("EUC_2D", "GEO", Malformed, 5, "\"GEO\" is not supported: only EUC_2D and CEIL_2D"),
        ("EUC_2D", "EXPLICIT", Malformed, 5, "not supported"),
        ("EDGE_WEIGHT_TYPE", "OTHER", Malformed, 6, "no EDGE_WEIGHT_TYPE"),
        ("DIMENSION", "OTHER", Malformed, 6, "no DIMENSION"),
        (": 3", ": 4", CutOff, 10, "after 3 of the 4 points"),
        ("EOF", "1 0 0", Malformed, 10, "more points than the 3"),
        ("  2 7", "  4 7", OutOfRange, 9, "node 4 is out of range"),
        ("  2 7", "  1 7", Malformed, 9, "node 1 is listed twice"),
        ("7 7", "7 nan", Coordinate, 9, "y of point 2 is NaN"),
        ("7 7", "7", Coordinate, 9, "y of point 2 is missing"),
        ("7 7", "7 7 7", Malformed, 9, "nothing after \"NODE X Y\""),
        ("EOF", "EOF\nNAME : next", Malformed, 11, "nothing after EOF"),
    ] {
        assert_no_points(&auto(), &file.replace(old, new), kind, line, words);
    }
    assert_no_points(&named(Format::Tsplib), NODES, Malformed, 1, "pass --format points");
    assert_refused(&auto(), &file, ErrorKind::Options, 0, "holds points");
}

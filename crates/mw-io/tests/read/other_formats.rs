//! The lists of Blossom V, OR-Library and NetworkX.

use mw_io::ErrorKind::*;
use mw_io::Weights;

use crate::*;

#[test]
fn blossom_v_counts_from_zero_or_from_one() {
    let input = assert_edges(&auto(), "5 2\n0 4 7\n4  1 -2.5\n", "0-4:7.0 4-1:-2.5");
    assert_eq!((input.format(), input.vertex_count()), (Format::BlossomV, 5));
    assert_eq!(assert_edges(&auto(), "3 2\n1 2 7\n2 3 8\n", "1-2:7 2-3:8").vertex_count(), 3);
    assert_edges(&named(Format::BlossomV), "3 2\n0 1\n1 2\n", "0-1:1 1-2:1");
    assert_edges(&auto(), "900000000 1\n0 899999999 4\n", "0-899999999:4");
    assert_refused(&auto(), "3 2\n0 1 7\n1 3 8\n", OutOfRange, 1, "both 0 and 3");
    assert_refused(&auto(), "3 2\n0 1 7\n", CutOff, 2, "1 of the 2 edges");
    assert_refused(&auto(), "3 1\n0 4 7\n", OutOfRange, 2, "pass --format");
}

#[test]
fn three_neighbours_each_are_still_metis() {
    assert_eq!(read(&auto(), "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n").format(), Format::Metis);
}

#[test]
fn or_library_wraps_its_costs_anywhere() {
    for options in [auto(), named(Format::Matrix), named(Format::OrLibrary)] {
        let input = assert_edges(&options, " 2 \n 7 8 9\n\n 6\n", "1-1:7 1-2:8 2-1:9 2-2:6");
        assert!(matches!(input.data(), Data::I64(Shape::Dense(_))));
        assert_refused(&options, "3\n1 2 3 4\n5\n", CutOff, 3, "5 of the 9 costs");
        assert_refused(&options, "2\n1 2 3 4 5\n", Malformed, 2, "more costs");
    }
    let logs = named(Format::OrLibrary).with_weights(Weights::LogAbs);
    assert_edges(&logs, "2\n0 1 1 0\n", "1-2:0.0 2-1:0.0");
    assert_eq!(read(&named(Format::Matrix), "2\n7\n8\n9\n6\n").sides(), Some((5, 1)));
}

#[test]
fn or_library_lists_a_sparse_problem() {
    let text = "4\n1 2 70\n4 4 80\n";
    assert_eq!(assert_edges(&named(Format::Matrix), text, "1-2:70 4-4:80").sides(), Some((4, 4)));
    assert_refused(&auto(), text, Ambiguous, 1, "--format orlib");
    assert_eq!(read(&named(Format::OrLibrary), "3\n1 2 3\n2 3 1\n3 1 2\n").edge_count(), 9);
}

#[test]
fn networkx_has_its_weight_in_a_dictionary() {
    let input = assert_edges(&auto(), "0 1 {}\n1 2 {}\n", "0-1:1 1-2:1");
    assert_eq!((input.format(), input.notes().len()), (Format::NetworkX, 0));
    let text = "# saved\nO'Neil b {'note': \"it's 'weight': 9, {\", 'weight': 3}\n\
                b (0, 1) {'old': {'a': 1, 'weight': 9}, 'weight': np.int64(4)}\n";
    assert_edges(&auto(), text, "O'Neil-b:3 b-(0, 1):4");
    assert_eq!(listing(&read_as("a.csv", "Ann Lee,Bob,{'weight': 0.5}\n")), "Ann Lee-Bob:0.5");
}

#[test]
fn networkx_may_call_its_weight_otherwise() {
    let text = "a b {'cost': 5}\nb c {}\n";
    assert_note(&assert_edges(&auto(), text, "a-b:1 b-c:1"), "--columns 1,2,NAME");
    assert_edges(&auto().with_columns(["1", "2", "cost"]), text, "a-b:5 b-c:1");
    assert_refused(&auto().with_columns(["1", "2", "kost"]), text, Options, 0, "\"kost\"");
    assert_refused(&auto(), "a b {}\nNew York b {}\n", Malformed, 2, "delimiter=");
    assert_refused(&auto(), "a b {}\nb c {'weight': 1", Malformed, 2, "ATTRIBUTES");
    assert_refused(&auto(), "a b {'weight': None}\n", Weight, 1, "not a number");
}

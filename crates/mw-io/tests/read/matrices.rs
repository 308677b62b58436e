use mw_io::ErrorKind::*;

use crate::*;

const NUMBERED: &str = "1-1:4 1-2:1 2-1:2 2-2:0";
const NAMED: &str = "Ann-cook:4 Ann-wash:1 Bob-cook:2 Bob-wash:0";

fn matrix() -> mw_io::Options {
    named(Format::Matrix)
}

#[test]
fn a_full_matrix_is_dense() {
    for text in ["4,1\n2,0\n", "4;1\n\n2;0", " 4   1\n 2   0\n", "Costs\n4\t1\n2\t0\n"] {
        let input = assert_edges(&matrix(), text, NUMBERED);
        assert!(matches!(input.data(), Data::I64(Shape::Dense(_))));
    }
    assert_edges(&matrix(), "1,5;2,5\n", "1-1:1.5 1-2:2.5");
    assert_edges(&matrix(), "7\n8\n", "1-1:7 2-1:8");
}

#[test]
fn names_on_either_side_or_both() {
    for top in [",cook,wash", "who,cook,wash", "cook,wash", "Costs,,\nDate,2024,\n,,\n,cook,wash"] {
        assert_edges(&matrix(), format!("{top}\nAnn,4,1\nBob,2,0\n"), NAMED);
    }
    assert_edges(&matrix(), "cook,wash\n4,1\n", "1-cook:4 1-wash:1");
    assert_edges(&matrix(), "Ann,4,1\nBob,2,0\n", "Ann-1:4 Ann-2:1 Bob-1:2 Bob-2:0");
    assert_edges(&matrix(), "Ann,4,1\n", "Ann-1:4 Ann-2:1");
    assert_edges(&matrix(), "cook\n4\n", "1-cook:4");
}

#[test]
fn names_that_are_numbers() {
    assert_edges(&matrix(), ",cook\n17,4\n", "17-cook:4");
    assert_edges(&matrix(), "ID,cook\n17,4\n", "17-cook:4");
    assert_edges(&matrix(), ",2023,2024\nAnn,4,1\n", "Ann-2023:4 Ann-2024:1");
    let indexed = ",1,2\n1,4,1\n2,2,0\n";
    assert_refused(&matrix(), indexed, Ambiguous, 1, "--header yes --row-names yes");
    assert_edges(&matrix().with_header(true).with_row_names(true), indexed, NUMBERED);
    assert_eq!(read(&matrix().with_header(false), indexed).sides(), Some((3, 3)));
    assert_note(&read(&matrix(), "0,1,2,3\n5,5,5,5\n"), "--header yes");
}

#[test]
fn a_numbering_that_is_read_as_weights_gets_a_note() {
    for text in ["0,1\n5,7\n9,3\n", "0,1,2\n5,7,4\n", "1,2\n5,7\n9,3\n"] {
        assert_note(&read(&matrix(), text), "--header yes");
    }
    for text in ["0,5,7\n1,9,3\n", "1,5,7\n2,9,3\n", "no,cook,wash\n1,5,7\n2,9,3\n3,1,1\n4,2,2\n"] {
        assert_note(&read(&matrix(), text), "--row-names yes");
    }
    assert!(
        read(&matrix().with_header(false).with_row_names(false), "1,2\n2,4\n").notes().is_empty()
    );
    // What makes a square of the rest is as likely a numbering.
    assert_refused(&matrix(), "0,1,2\n5,7,4\n9,3,1\n6,2,8\n", Ambiguous, 1, "--header yes");
    assert_refused(&matrix(), "0,5,7,4\n1,9,3,1\n2,6,2,8\n", Ambiguous, 1, "--row-names yes");
}

#[test]
fn an_empty_cell_forbids_its_pair_and_integers_stay_exact() {
    let input = assert_edges(&matrix(), ",9007199254740993\n2,\n", "1-2:9007199254740993 2-1:2");
    assert_eq!((input.sides(), input.line(1)), (Some((2, 2)), Some(2)));
    let idle = assert_edges(&matrix(), ",cook,wash\nAnn,,\nBob,2,\n", "Bob-cook:2");
    assert_eq!(idle.sides(), Some((2, 2)));
    assert_eq!(
        assert_edges(&matrix(), "Ann,,\nBob,2,3\n", "Bob-1:2 Bob-2:3").sides(),
        Some((2, 2))
    );
}

#[test]
fn empty_rows_and_last_columns_are_left_out_unless_they_make_a_square() {
    assert_note(&assert_edges(&matrix(), "4,1,\n,,\n2,0,\n", NUMBERED), "1 empty row and 1 empty");
    assert_edges(&matrix(), ",cook,wash,\nAnn,4,1,\n,,,\nBob,2,0,\n", NAMED);
    assert_refused(&matrix(), ",\n4,1\n", Ambiguous, 1, "--keep-empty");
    assert_refused(&matrix(), "4,\n1,\n", Ambiguous, 1, "--keep-empty");
    assert_edges(&matrix().with_keep_empty(true), ",\n4,1\n", "2-1:4 2-2:1");
    assert_edges(&matrix().with_keep_empty(false), ",\n4,1\n", "1-1:4 1-2:1");
}

#[test]
fn faults_name_their_place() {
    assert_refused(&matrix(), "1,2,3\n4,5,6\n7,8", Malformed, 3, "2 cells");
    assert_refused(&matrix(), "1,2\n3,4\n5,6,7\n", Malformed, 3, "3 cells");
    assert_refused(&matrix(), "1,2\n3,x\n", Weight, 2, "column 2");
    assert_refused(&matrix(), "1,n/a\n3,4\n", Weight, 1, "column 2");
    assert_refused(&matrix(), "1,2\n3,-\n", Weight, 2, "leave its cell empty");
    assert_refused(&matrix(), "1,2\nnan,4\n", Weight, 2, "NaN");
    assert_refused(&matrix(), ",a,b\nAnn,1,2\n,3,4\n", Malformed, 3, "lacks a name");
    assert_refused(&matrix(), ",a,b\nAnn,1,2\nTotal,1,2\n", Ambiguous, 3, "sums");
}

#[test]
fn a_column_of_keys_names_the_rows() {
    for corner in ["driver_id", "DriverId", "Driver ID", "Unnamed: 0"] {
        assert_edges(&matrix(), format!("{corner},van,bus\n71,4,1\n"), "71-van:4 71-bus:1");
    }
    assert_edges(&matrix(), "bid,ask\n4,1\n", "1-bid:4 1-ask:1");
}

#[test]
fn margins_are_refused_or_pointed_out() {
    for name in ["All", "Sum", "Row Total"] {
        assert_refused(&matrix(), format!(",a,b,{name}\nAnn,1,2,3\n"), Ambiguous, 1, "sums");
        assert_refused(&matrix(), format!(",a\nAnn,1\nBob,2\n{name},3\n"), Ambiguous, 1, "sums");
    }
    assert_note(&read(&matrix(), "1,2,4,7\n5,1,1,7\n2,2,9,13\n"), "last column is the sum");
    assert_note(&read(&matrix(), "1,5,2\n2,1,2\n4,1,9\n7,7,13\n"), "last row is the sum");
}

#[test]
fn na_forbids_its_pair() {
    assert_edges(&matrix(), "\"V1\" \"V2\"\n\"1\" NA 6\n\"2\" 8 NA\n", "1-V2:6 2-V1:8");
    assert_edges(&matrix(), "NA,6\n8,NA\n", "1-2:6 2-1:8");
    assert_refused(&matrix(), "1,6\n8,\"NA\"\n", Weight, 2, "not a number");
}

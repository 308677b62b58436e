//! What a table does not state is said in a note, or refused if another reading is as likely.

use mw_io::ErrorKind::*;
use mw_io::Weights;

use crate::*;

#[test]
fn one_note_says_how_a_bare_table_was_read() {
    let input = read(&auto(), "4 1 3\n2 0 5\n3 2 2\n");
    let [note] = input.notes() else { panic!("{:?}", input.notes()) };
    assert!(note.starts_with("no header, spaces between cells: ends in columns 1 and 2, weights"));
    let flags = ["--header", "--delimiter", "--columns", "--weights", "--format matrix"];
    assert!(flags.iter().all(|flag| note.contains(flag)), "{note}");
}

#[test]
fn numbers_may_name_columns() {
    assert_edges(&auto(), "0,1,2\nAnn,Bob,3\n", "Ann-Bob:3");
    assert_edges(&auto(), "0,1,2\n5,6,0.5\n", "5-6:0.5");
    assert_edges(&auto(), "From,To,1999\nAnn,Bob,3\n", "Ann-Bob:3");
    assert_edges(&auto(), "pilot,plane,2030\n1,2,3\n", "1-2:3");
    for text in ["0,1,2\n20,21,3\n", "0,1\n20,21\n", "0,1,2\n0,1,9\n", "from,to,7\na,b,3\n"] {
        assert_refused(&auto(), text, Ambiguous, 1, "--header yes or --header no");
    }
    assert_note(&read(&auto(), "pilot,plane,2030\nAnn,jet,3\n"), "if it names the columns");
    assert_edges(&auto(), "0,1,2\n2,3,4\n", "0-1:2 2-3:4");
    assert_edges(&auto(), "u,v,0\na,b,4\n", "u-v:0 a-b:4");
}

#[test]
fn words_in_another_case_may_be_a_header() {
    assert_refused(&auto(), "tutor pupil\nAnn Bob\n", Ambiguous, 1, "--header");
    assert_refused(&auto(), "Tutor Pupil\nann bob\n", Ambiguous, 1, "--header");
    assert_edges(&auto(), "Ann Bob\nCy Dee\n", "Ann-Bob:1 Cy-Dee:1");
}

#[test]
fn a_header_that_returns_is_no_edge() {
    let joined = "from,to\nAnn,Bob\n\u{feff}from,to\nCy,Dee\n";
    assert_refused(&auto(), joined, Ambiguous, 3, "repeats the header");
    let joined = "from,to,w\na,b,1\n\u{feff}from,to,w\nc,d,2\n";
    assert_refused(&auto(), joined, Weight, 3, "repeats the header");
}

#[test]
fn an_index_is_no_end() {
    for text in ["0,30,31\n1,31,32\n2,32,30\n", "Unnamed: 0,a,b\n0,7,8\n1,5,6\n"] {
        assert_refused(&auto(), text, Ambiguous, 1, "--columns 2,3");
    }
    assert_edges(&auto(), "0,1,2\n1,2,3\n2,3,1\n", "0-1:2 1-2:3 2-3:1");
}

#[test]
fn a_key_is_no_weight() {
    for name in ["Id", "edge_id", "Timestamp", "key"] {
        assert_edges(&auto(), format!("Source,Target,{name}\na,b,40\n"), "a-b:1");
        assert_refused(
            &auto(),
            format!("who,whom,{name}\na,b,40\n"),
            Ambiguous,
            1,
            "--weights unit",
        );
    }
    assert_edges(&auto(), "Source,Target,paid\na,b,40\n", "a-b:40");
}

#[test]
fn timestamps_are_no_weights() {
    let log = "5 6 1500000000\n6 7 1500000000\n7 8 1500009000\n";
    assert_refused(&auto(), log, Ambiguous, 1, "--weights unit");
    assert_refused(&auto(), format!("from to time\n{log}"), Ambiguous, 1, "--weights unit");
    assert_edges(&auto().with_weights(Weights::Unit), log, "5-6:1 6-7:1 7-8:1");
    assert_eq!(read(&auto(), format!("from to cost\n{log}")).edge_count(), 3);
    assert_note(&read(&auto(), "5 6 1500009000123\n6 7 1500000000456\n"), "timestamps");
}

#[test]
fn fractions_are_no_ends() {
    let text = "1.5e+00 2.5e-01\n7.25e+00 3.0e+00\n";
    assert_refused(&auto(), text, Ambiguous, 1, "--format matrix");
    assert_eq!(read(&named(Format::Edges), text).vertex_count(), 4);
    assert_edges(&auto(), "1.0 2.0 0.5\n", "1.0-2.0:0.5");
}

#[test]
fn a_row_of_sums_is_pointed_out() {
    assert_note(&read(&auto(), "u,v,w\na,b,1\nc,d,2\nAll,All,3\n"), "if it holds sums");
}

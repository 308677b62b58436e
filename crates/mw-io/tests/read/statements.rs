//! What a table states about itself is believed.

use mw_io::ErrorKind::*;

use crate::*;

#[test]
fn a_tab_separates_even_labels_that_end_in_numbers() {
    let rooms = "Ann-Gate 12:1 Bob-Pier 7:1";
    assert_edges(&auto(), "Ann\tGate 12\nBob\tPier 7\n", rooms);
    assert_edges(&auto(), "from\tto\nAnn\tGate 12\nBob\tPier 7\n", rooms);
    assert_edges(&auto(), "Bus 1\tStop 4\nBus 2\tStop 5\n", "Bus 1-Stop 4:1 Bus 2-Stop 5:1");
    assert_edges(&auto(), "1\tGate 12\n2\tGate 7\n", "1-Gate 12:1 2-Gate 7:1");
    assert_edges(&auto(), "1,2\t3,4\n5,6\t7,8\n", "1,2-3,4:1 5,6-7,8:1");
}

#[test]
fn a_tab_before_a_number_gives_way_to_blanks_except_in_tsv() {
    let text = "Ann Lee\t3\nBob Ray\t4\n";
    assert_note(&assert_edges(&auto(), text, "Ann-Lee:3 Bob-Ray:4"), "--delimiter tab");
    assert_eq!(listing(&read_as("a.tsv.gz", text)), "Ann Lee-3:1 Bob Ray-4:1");
    assert_edges(&auto(), "1\t2 5\n2\t3 6\n", "1-2:5 2-3:6");
    assert_edges(&auto(), "a,\tb,\t5\nb,\tc,\t6\n", "a-b:5 b-c:6");
}

#[test]
fn a_csv_file_is_not_split_at_blanks() {
    assert_eq!(listing(&read_as("a.csv", "Line A 1,7\nLine B 2,7\n")), "Line A 1-7:1 Line B 2-7:1");
}

#[test]
fn coordinates_keep_their_commas() {
    for delimiter in [';', '|'] {
        let text = format!("3,4{delimiter}3,5\n3,5{delimiter}4,5\n");
        assert_note(&assert_edges(&auto(), text, "3,4-3,5:1 3,5-4,5:1"), "--delimiter comma");
    }
    assert_refused(&auto(), "3,4 3,5\n3,5 4,5\n", Ambiguous, 1, "--delimiter space");
}

#[test]
fn konect_names_the_sides_and_the_columns() {
    let input = assert_edges(&auto(), "% bip unweighted\n% 2 2 2\n1 1\n1 2\n", "1-1:1 1-2:1");
    assert_eq!(input.sides(), Some((1, 2)));
    assert_eq!(read(&auto(), "% bip\n3 3\n2 3\n1 3\n1 2\n").sides(), Some((3, 2)));
    assert_edges(&auto(), "% asym posweighted\n1 2\t0.5\t999\n", "1-2:0.5");
    assert_edges(&auto(), "% sym unweighted\n1 2 1 1300000000\n", "1-2:1");
    assert_refused(&auto(), "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", Ambiguous, 1, "--columns 1,2");
}

#[test]
fn a_comment_may_name_the_columns() {
    assert_edges(&auto(), "# A graph\n# weight\tsource\ttarget\n7\t1\t2\n", "1-2:7");
    assert_edges(&auto(), "# SRC DST UNIXTS\n1\t2\t77\n", "1-2:1");
    assert_edges(&auto(), "# a,b,weight,time\n1,2,7,99\n", "1-2:7");
    assert_edges(&auto(), "# weight in kg\n1 2 7\n", "1-2:7");
}

#[test]
fn r_numbers_its_rows_without_naming_that_column() {
    let table = "\"who\" \"whom\" \"hours\"\n\"1\" \"Ann\" \"Bob\" 3\n\"5\" \"Bob\" \"Cy\" 4\n";
    assert_edges(&auto(), table, "Ann-Bob:3 Bob-Cy:4");
    assert_edges(&auto().with_columns(["whom", "who"]), table, "Bob-Ann:1 Cy-Bob:1");
    assert_edges(&auto(), "from\tto\n1\t7\t8\n2\t8\t9\n", "7-8:1 8-9:1");
    assert_refused(&auto(), "from,to\n1,2,5\n1,3,6\n", Malformed, 2, "3 cells");
}

#[test]
fn na_is_missing_where_r_wrote_it() {
    let table = "\"u\",\"v\",\"w\"\n\"a\",NA,9\n\"NA\",\"b\",2\n\"c\",\"d\",NA\n";
    let input = assert_edges(&auto(), table, "NA-b:2");
    assert_note(&input, "2 incomplete rows from line 2");
    assert_eq!(input.vertex_count(), 4);
    assert_note(&assert_edges(&auto(), "u,v,w\nEU,NA,9\n", "EU-NA:9"), "NA on line 2");
}

#[test]
fn pandas_leaves_an_index_without_a_name() {
    for header in [",,0", ",,hours", ",,weight", "level_0,level_1,0", ",,2031"] {
        assert_edges(&auto(), format!("{header}\nAnn,van,3\nAnn,bus,4\n"), "Ann-van:3 Ann-bus:4");
    }
    assert_edges(&auto(), ",0,1,2\n0,Ann,van,3\n", "Ann-van:3");
    assert_refused(&auto(), ",0,1,2\n0,4,1,3\n1,2,0,5\n", Ambiguous, 1, "--format matrix");
}

#[test]
fn konect_counts_its_rows() {
    let text = "% bip unweighted\n% 2 2 1\n1 1\n2 1\n";
    assert_edges(&auto(), text, "1-1:1 2-1:1");
    assert_refused(
        &auto(),
        &text[..text.len() - 4],
        ErrorKind::CutOff,
        2,
        "declares 2 edges, and has 1",
    );
}

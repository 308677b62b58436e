use mw_io::ErrorKind::*;
use mw_io::{Decimal, Delimiter};

use crate::*;

const PLAIN: &str = "Ann-Bob:3 Bob-Cy:4";

#[test]
fn every_delimiter_with_and_without_a_header() {
    for delimiter in [",", ";", "\t", "|", " ", "  \t ", ", ", " ; "] {
        for header in ["", "source,target,weight\n", "WHO,Whom,hours\n"] {
            assert_edges(
                &auto(),
                format!("{header}Ann,Bob,3\nBob,Cy,4\n").replace(',', delimiter),
                PLAIN,
            );
        }
    }
    assert_edges(&auto(), "sep=;\nAnn;Bob;3\nBob;Cy;4\n", PLAIN);
    assert_edges(&auto(), "Ann Bob\t3\nBob Cy\t4\n", PLAIN);
}

#[test]
fn a_delimiter_inside_labels_is_not_taken() {
    assert_edges(&auto(), "Room 1,Desk 2\nRoom 2,Desk 3\n", "Room 1-Desk 2:1 Room 2-Desk 3:1");
    assert_edges(&auto(), "a;x,b,3\nc;y,d,4\n", "a;x-b:3 c;y-d:4");
    assert_edges(&auto(), "Lee, A\tRay, B\t3\n", "Lee, A-Ray, B:3");
    assert_edges(&auto().with_delimiter(Delimiter::Tab), "Room 1\t2\n", "Room 1-2:1");
}

#[test]
fn labels_are_text() {
    let input = assert_edges(&auto(), "007,7,1\n7,1000000000,2\n", "007-7:1 7-1000000000:2");
    assert_eq!(input.vertex_count(), 3);
    let long = "a long label,another long label,1\nanother long label,a long label,2\n";
    assert_eq!(read(&auto(), long).vertex_count(), 2);
    assert_eq!(read(&auto(), "Zo\u{eb},a,1\nZoe\u{308},b,1\n").vertex_count(), 3);
}

#[test]
fn quotes_hold_delimiters_quotes_and_line_ends() {
    let text = "\"Lee, A\", \"the \"\"B\"\"\" ,\"3\"\n\"two\nlines\",5\" nail,4\nx,y,5\n";
    let input = assert_edges(&auto(), text, "Lee, A-the \"B\":3 two\nlines-5\" nail:4 x-y:5");
    assert_eq!(input.line(2), Some(4));
    assert_edges(&auto(), "\"Ann Lee\" \"Bob Ray\" 3\n", "Ann Lee-Bob Ray:3");
    assert_refused(&auto(), "1,2\n2,3\n3,\"4\n4,5\n", CutOff, 3, "never closes");
    assert_refused(&auto(), "\"Big\" Bob,a,1\n", Malformed, 1, "closing quote");
}

#[test]
fn two_sides_have_two_name_spaces() {
    assert_eq!(read(&auto(), "1,1,5\n1,2,6\n").self_loop_count(), 1);
    let input = assert_edges(&auto().with_bipartite(true), "1,1,5\n1,2,6\n", "1-1:5 1-2:6");
    assert_eq!((input.sides(), input.self_loop_count()), (Some((1, 2)), 0));
}

#[test]
fn known_column_names_are_found_anywhere() {
    assert_edges(&auto(), "Weight,Target,Source\n3,Bob,Ann\n4,Cy,Bob\n", PLAIN);
    assert_edges(&auto(), ",from,to,Cost (EUR),note\n0,Ann,Bob,3,\n1,Bob,Cy,4,late\n", PLAIN);
    assert_edges(&auto(), "a,b,score,note\nAnn,Bob,3,x\nBob,Cy,4,y\n", PLAIN);
    assert_edges(&auto(), "from,to,weight\n", "");
}

#[test]
fn the_only_column_of_numbers_is_the_weight_unless_it_may_be_a_key() {
    assert_edges(&auto(), "pilot,mate,hours,remark\nAnn,Bob,3,\nBob,Cy,4,late\n", PLAIN);
    assert_edges(&auto(), "pilot,hours,mate\nAnn,3,Bob\nBob,4,Cy\n", PLAIN);
    assert_edges(&auto(), "hours,pilot,mate\n3.5,Ann,Bob\n", "Ann-Bob:3.5");
    assert_refused(&auto(), "year,pilot,mate\n2023,Ann,Bob\n", Weight, 2, "--columns");
    assert_refused(&auto(), "pilot,mate,flight no,x\nAnn,Bob,3,y\n", Ambiguous, 1, "--columns");
}

#[test]
fn a_row_of_groups_above_the_header_is_a_title() {
    let text = "Crew,,Log\npilot,mate,hours\nAnn,Bob,3\nBob,Cy,4\n";
    assert_note(&assert_edges(&auto(), text, PLAIN), "line 2 is the header");
    assert_edges(&auto(), "Crew,,Log\nAnn,Bob,3\nBob,Cy,4\n", PLAIN);
    assert_edges(&auto(), "pilot,,mate,hours\nAnn,,Bob,3\nBob,,Cy,4\n", PLAIN);
}

#[test]
fn many_labels_of_every_length_keep_their_numbers() {
    let label = |id: usize| format!("{}{}{id}", "x".repeat(id % 13), "é".repeat(id % 3));
    let edges = (0..9000).map(|edge| [edge * 7 % 3001, edge * edge % 2999].map(label));
    let (text, expected): (String, Vec<_>) =
        edges.map(|[u, v]| (format!("{u},{v},2\n"), format!("{u}-{v}:2"))).unzip();
    assert_eq!(assert_edges(&auto(), text, &expected.join(" ")).vertex_count(), 3001);
    let logs = auto().with_weights(mw_io::Weights::LogAbs);
    assert_eq!(assert_edges(&logs, "a,b,0\nc,d,1\n", "c-d:0.0").vertex_count(), 4);
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = "id,hours,pilot,mate\n1,3,Ann,Bob\n2,4,Bob,Cy\n";
    assert_refused(&auto(), text, Ambiguous, 1, "--columns");
    assert_edges(&auto().with_columns(["PILOT", "mate", "hours"]), text, PLAIN);
    assert_edges(&auto().with_columns(["3", "4", "2"]), text, PLAIN);
    assert_edges(&auto().with_columns(["pilot", "mate"]), text, "Ann-Bob:1 Bob-Cy:1");
    assert_refused(&auto().with_columns(["pilot", "crew"]), text, Options, 1, "\"crew\"");
    assert_refused(&auto().with_columns(["1", "5"]), text, Options, 1, "\"5\"");
    assert_refused(&auto().with_columns(["pilot", "3"]), text, Options, 0, "twice");
    assert_refused(&auto().with_columns(["pilot"]), text, Options, 0, "U,V");
    assert_refused(&auto().with_columns(["a", "b"]), "a,a,b\n1,2,3\n", Options, 1, "several");
}

#[test]
fn unclear_columns_are_refused() {
    assert_refused(&auto(), "1,2,3,4\n5,6,7,8\n", Ambiguous, 1, "--format matrix");
    assert_refused(&auto(), "id,from,to\n1,a,b\n", Ambiguous, 1, "--columns");
    assert_refused(&auto(), "from,to,cost,score\na,b,1,2\n", Ambiguous, 1, "--columns");
    assert_refused(&auto(), "job,weight\na,1\n", Malformed, 1, "two ends");
    assert_refused(&auto(), "a\nb\n", Malformed, 1, "two ends");
}

#[test]
fn a_matrix_with_names_does_not_pass_for_an_edge_list() {
    for text in [
        ",cook,wash\nAnn,4,1\nBob,2,0\n",
        ",cook,wash,shop\nAnn,4,1,3\nBob,2,0,5\n",
        ",cook,wash,shop,sweep\nAnn,4,,3,1\nBob,2,0,5,1\n",
        "who,cook,wash,shop\nAnn,4,1,3\nBob,2,0,5\n",
    ] {
        assert_refused(&auto(), text, Ambiguous, 1, "--format matrix");
    }
    assert_edges(&auto().with_columns(["a", "b"]), ",a,b\nfirst,1,2\n", "1-2:1");
    assert_edges(&auto(), ",from,to\nfirst,1,2\n", "1-2:1");
    assert_edges(&auto(), ",a,b,c\n0,1,2,5\n", "1-2:5");
}

#[test]
fn what_a_data_frame_adds_gets_a_note() {
    for text in ["0,1,2\nAnn,Bob,3\n", "0,1,2\n5,6,0.5\n"] {
        assert_note(&read(&auto(), text), "--header yes");
    }
    assert_edges(&auto().with_header(true), "0,1,2\nAnn,Bob,3\nBob,Cy,4\n", PLAIN);
    assert_note(&read(&auto(), "1,2.0,5\n2,3.0,6\n"), r#""2.0" and "2""#);
    assert_note(&read(&auto(), "u,v\n1.0,2\n"), r#""1.0" and "1""#);
    for text in ["0,1,2\n1,2,3\n", "1.0,2.0,5\n"] {
        assert_eq!(read(&auto(), text).notes().len(), 1, "{text}");
    }
}

#[test]
fn a_header_without_weights_is_told_from_an_edge_or_asked_about() {
    assert_edges(&auto(), "from,to\nAnn,Bob\n", "Ann-Bob:1");
    assert_edges(&auto(), "pilot,plane\n1,2\n", "1-2:1");
    assert_edges(&auto(), "u,v\nv,w\n", "u-v:1 v-w:1");
    assert_edges(&auto(), "Ann,Bob\nBob,Cy\n", "Ann-Bob:1 Bob-Cy:1");
    assert_edges(&auto(), "v1,v2\nv3,v4\n", "v1-v2:1 v3-v4:1");
    let unclear = "pilot,plane\nAnn,glider\n";
    assert_refused(&auto(), unclear, Ambiguous, 1, "--header yes");
    assert_edges(&auto().with_header(true), unclear, "Ann-glider:1");
    assert_edges(&auto().with_header(false), unclear, "pilot-plane:1 Ann-glider:1");
}

#[test]
fn a_bad_first_row_is_not_taken_for_a_header() {
    assert_refused(&auto(), "a,b,n/a\nc,d,3\n", Weight, 1, "\"n/a\"");
    assert_refused(&auto(), "a,b,heavy\nb,d,3\n", Weight, 1, "--header");
    assert_refused(&auto(), "a,b,12kg\nc,d,3\ne,f,4\n", Weight, 1, "\"12kg\"");
}

#[test]
fn titles_comments_and_empty_rows_are_skipped_and_reported() {
    let text =
        "Crew list,,\nExported,2024,\n\n,,\nwho,whom,hours,\nAnn,Bob,3,\n,,\n# late\nBob,Cy,4,\n";
    let input = assert_edges(&auto(), text, PLAIN);
    assert_note(&input, "2 title rows from line 1");
    assert_note(&input, "line 5 is the header");
    assert_note(&input, "1 comment on line 8");
    assert_note(&assert_edges(&auto(), "Crew\nAnn,Bob,3\nBob,Cy,4\n", PLAIN), "1 title row");
    assert_edges(&auto(), "The whole crew\nfrom to weight\nAnn Bob 3\nBob Cy 4\n", PLAIN);
    assert_edges(&auto(), "Crew of March 2024\nwho whom hours\nAnn Bob 3\nBob Cy 4\n", PLAIN);
    assert_edges(&auto(), "% sym\n#From To\nAnn Bob 3\nBob Cy 4\n", PLAIN);
    assert_edges(&auto(), "#rust,#go,3\n", "#rust-#go:3");
}

#[test]
fn a_line_of_counts_must_be_skipped_by_name() {
    let text = "3 2\nAnn Bob 3\nBob Cy 4\n";
    assert_refused(&auto(), text, Malformed, 2, "--skip-lines");
    assert_edges(&auto().with_skip_lines(1), text, PLAIN);
    assert_note(&read(&auto(), "4 3\n1 2\n2 3\n3 4\n"), "--skip-lines 1");
    assert_eq!(read(&auto(), "1 2\n2 3\n3 4\n").notes().len(), 1);
}

#[test]
fn no_row_is_dropped() {
    let with = |row| format!("from,to,weight\na,b,1\nb,c,2\n{row}");
    assert_refused(&auto(), with("c,d"), Malformed, 4, "2 cells");
    assert_refused(&auto(), with("c,d,"), Weight, 4, "missing");
    assert_refused(&auto(), with("c,d,1,234.5"), Malformed, 4, "needs quotes");
    assert_refused(&auto(), with("Total,,3"), Malformed, 4, "column 2 is empty");
    assert_refused(&auto(), with("from,to,weight"), Weight, 4, "not a number");
    assert_refused(&auto(), "# only this\n", CutOff, 0, "no rows");
}

#[test]
fn decimal_commas_and_thousands() {
    let expected = "a-b:1234.5 b-c:-0.25 c-d:2000.0";
    for weights in [
        ["1234,5", "-0,25", "2000"],
        ["1.234,5", "-0,25", "2.000"],
        ["1\u{a0}234,5", "\u{2212}0,25", "2 000"],
        ["1,234.5", "-.25", "2,000"],
        ["1'234.5", "-2.5e-1", "2'000"],
    ] {
        let [x, y, z] = weights;
        assert_edges(&auto(), format!("a;b;{x}\nb;c;{y}\nc;d;{z}\n"), expected);
        assert_edges(&auto(), format!("a,b,\"{x}\"\nb,c,\"{y}\"\nc,d,\"{z}\"\n"), expected);
    }
    assert_edges(&auto(), "a b 1,5\nb c 2,5\n", "a-b:1.5 b-c:2.5");
}

#[test]
fn an_unclear_decimal_mark_is_asked_about() {
    assert_refused(&auto(), "a;b;7\nb;c;1,234\n", Ambiguous, 2, "--decimal");
    assert_refused(&auto(), "a;b;1.234\n", Ambiguous, 1, "--decimal");
    assert_refused(&auto(), "a;b;1,5\nb;c;2.5\n", Ambiguous, 2, "decimal comma");
    assert_edges(&auto().with_decimal(Decimal::Comma), "a;b;1,234\n", "a-b:1.234");
    assert_edges(&auto().with_decimal(Decimal::Point), "a;b;1,234\n", "a-b:1234");
    assert_edges(&auto(), "a,b,1.234\n", "a-b:1.234");
}

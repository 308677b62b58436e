//! Tables of points.

use mw_io::{Delimiter, PointInput};

use crate::*;

/// The points as `name:x,y`.
pub(crate) fn point_listing(input: &PointInput) -> String {
    let points = input.points().iter().enumerate().map(|(point, coordinates)| {
        let coordinates: Vec<_> = coordinates.iter().map(f64::to_string).collect();
        format!("{}:{}", input.name(point).unwrap(), coordinates.join(","))
    });
    points.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub(crate) fn assert_points(options: &Options, text: &str, expected: &str) -> PointInput {
    let read = options.read_points(text.as_bytes());
    let input = read.unwrap_or_else(|error| panic!("{text:?} is refused: {error}"));
    assert_eq!(point_listing(&input), expected, "{text:?}");
    #[cfg(feature = "certificate-file")]
    {
        let reading = mw_io::certificate_file::Reading::of_points(&input, None, Default::default());
        let again = reading.options().unwrap().read_points(text.as_bytes()).unwrap();
        assert_eq!(point_listing(&again), expected, "{text:?} with {}", reading.flags());
    }
    input
}

#[track_caller]
pub(crate) fn assert_no_points(
    options: &Options,
    text: &str,
    kind: ErrorKind,
    line: u64,
    words: &str,
) {
    match options.read_points(text.as_bytes()) {
        Ok(input) => panic!("{text:?} is accepted as {}", point_listing(&input)),
        Err(error) => assert_error(&error, kind, line, words),
    }
}

#[test]
fn nameless_points_count_from_1() {
    for text in [
        "0.5,2.0\n-3.0,4.25\n1.0,0.0\n",
        "5.0e-01 2.0e+00\n-3.0e+00 4.25e+00\n1.0e+00 0.0e+00\n",
        "# x y\n0.5 2\n-3 4.25\n1 0",
        "# no header\n0.5 2\n-3 4.25\n1 0",
        "x,y\n0.5,2\n-3,4.25\n1,0\n",
        "y,x\n2,0.5\n4.25,-3\n0,1\n",
        "0,1\n0.5,2.0\n-3.0,4.25\n1.0,0.0\n",
        "\"V1\",\"V2\"\n0.5,2\n-3,4.25\n1,0\n",
        "Wells;\n;\nEast (m);North (m)\n0,5;2\n-3;4,25\n1;0\n;\n",
        ",,\n,x,y\n,0.5,2\n,-3,4.25\n,1,0\n",
        "Three wells\nx y\n0.5 2\n-3 4.25\n1 0\n",
        "a,b,kind\n0.5,2,old\n-3,4.25,old\n1,0,new\n",
        "a,b,label\n0.5,2,7\n-3,4.25,7\n1,0,8\n",
        "x,y,notes\n0.5,2,\n-3,4.25,\n1,0,\n",
    ] {
        assert_points(&auto(), text, "1:0.5,2 2:-3,4.25 3:1,0");
    }
}

#[test]
fn names_and_indices_are_no_coordinates() {
    for text in [
        "a,0.5,2\nb,-3,4\n",
        "0.5\t2\ta\n-3\t4\tb\n",
        ",town,x,y\n0,a,0.5,2\n1,b,-3,4\n",
        ",0,1\na,0.5,2\nb,-3,4\n",
        "name,2019,2024\na,0.5,2\nb,-3,4\n",
        "\"x\" \"y\"\n\"a\" 0.5 2\n\"b\" -3 4\n",
        "arm,who,age,dose\nnew,a,0.5,2\nnew,b,-3,4\n",
    ] {
        assert_points(&auto(), text, "a:0.5,2 b:-3,4");
    }
    for text in [
        ",0,1\n1,5,2\n2,3,4\n3,9,9\n",
        "\"\",\"V1\",\"V2\"\n\"1\",5,2\n\"2\",3,4\n\"3\",9,9\n",
        "V1 V2\n1 5 2\n2 3 4\n3 9 9\n",
        "\"1\" 5 2\n\"2\" 3 4\n\"3\" 9 9\n",
        "# id east north\n1 5 2\n2 3 4\n3 9 9\n",
        "a,cell_id,b\n5,1,2\n3,2,4\n9,3,9\n",
        "X,x,y\n1,5,2\n2,3,4\n3,9,9\n",
        "well,x,y\n1,5,2\n2,3,4\n3,9,9\n",
        "Unnamed: 0,a,b\n1,5,2\n2,3,4\n3,9,9\n",
    ] {
        let input = assert_points(&auto(), text, "1:5,2 2:3,4 3:9,9");
        assert!(input.notes()[0].contains("names the points"), "{:?}", input.notes());
    }
}

#[test]
fn what_looks_like_ids_is_refused_until_an_option_settles_it() {
    let rising: String = (1..9).map(|id| format!("{},{}\n", id * id, id % 3)).collect();
    for text in ["1 5 2\n2 3 4\n3 9 9\n", "a,b\n17,0.5\n4,1.5\n9,2\n", "007,5\n003,2\n", &rising] {
        assert_no_points(&auto(), text, ErrorKind::Ambiguous, 1, "pass --row-names yes, or");
        for (has_names, fewer) in [(true, 1), (false, 0)] {
            let input = auto().with_row_names(has_names).read_points(text.as_bytes()).unwrap();
            let width = text.lines().next().unwrap().split([' ', ',']).count();
            assert_eq!(input.points().dimension(), width - fewer);
        }
    }
    let last = "5,2,0\n3,4,1\n5,9,2\n";
    assert_no_points(&auto(), last, ErrorKind::Ambiguous, 1, "--columns 1,2 or --columns 1-3");
    assert_points(&auto().with_columns(["1-3"]), last, "1:5,2,0 2:3,4,1 3:5,9,2");
    let frames = "frame,x,y,area\n1,5,2,30\n1,3,4,31\n";
    assert_no_points(&auto(), frames, ErrorKind::Ambiguous, 1, "\"frame\" may be a coordinate");
    assert_points(&auto().with_columns(["Y", "x"]), frames, "1:2,5 2:4,3");
    assert_points(&auto(), "x,y\n1,5\n2,3\n3,9\n", "1:1,5 2:2,3 3:3,9");
}

#[test]
fn named_axes_come_in_order_and_make_other_numbers_doubtful() {
    for names in
        ["y,x", "lat,lng", "Northing (m),Easting (m)", "POSITION_Y,POSITION_X", "y px,x px"]
    {
        assert_points(&auto(), &format!("{names}\n2.5,7\n"), "1:7,2.5");
        let text = format!("{names},people\n2.5,7,9000\n");
        assert_no_points(&auto(), &text, ErrorKind::Ambiguous, 1, "--columns 2,1 or --columns 1-3");
    }
    assert_points(&auto(), "x/y,y/x,x_1\n2.5,7,1\n", "1:2.5,7,1");
}

#[test]
fn beside_ids_a_first_column_of_integers_is_a_coordinate() {
    let text = "age,dose,id\n52,0.5,7\n34,1.5,9\n41,2.5,8\n";
    assert_points(&auto(), text, "7:52,0.5 9:34,1.5 8:41,2.5");
}

#[test]
fn a_row_with_the_tables_shape_is_no_point() {
    let text = "4 2\n7 5\n3 5\n7 1\n0 0\n";
    assert_no_points(&auto(), text, ErrorKind::Ambiguous, 1, "count the points");
    assert_points(&auto().with_header(true), text, "1:7,5 2:3,5 3:7,1 4:0,0");
    assert_points(&auto().with_header(false), text, "1:4,2 2:7,5 3:3,5 4:7,1 5:0,0");
}

#[test]
fn coordinates_that_are_read_as_edges_point_to_the_format() {
    for text in ["name,x,y\nAda,1.5,2\n", "lat,lon\n1,2\n"] {
        assert_note(&read(&auto(), text), "--format points");
    }
    for text in ["0.5,1.5\n2.5,3.5\n", "name,x,y,z\nAda,1.5,2,3\n"] {
        assert_refused(&auto(), text, ErrorKind::Ambiguous, 1, "--format points");
    }
}

#[test]
fn a_first_row_that_may_be_either_is_refused() {
    for text in ["0,1\n5,2\n5,4\n", "0\n1.5\n7.5\n", "land,2019,2024\nChad,0.5,2\n"] {
        assert_no_points(&auto(), text, ErrorKind::Ambiguous, 1, "may be a header or a point");
    }
    assert_points(&auto().with_header(false), "0,1\n5,2\n5,4\n", "1:0,1 2:5,2 3:5,4");
    assert_points(&auto().with_header(true), "0,1\n5,2\n5,4\n", "1:5,2 2:5,4");
    assert_points(&auto(), "0 1\n5 2\n5 4\n", "1:0,1 2:5,2 3:5,4");
    assert_no_points(&auto(), "t\n1,5\n7,25\n", ErrorKind::Ambiguous, 2, "decimal marks");
    assert_points(&auto().with_delimiter(Delimiter::Semicolon), "t\n1,5\n7,25\n", "1:1.5 2:7.25");
}

#[test]
fn none_one_and_repeated_points_are_ordinary() {
    for text in ["", "\n", "x,y\n", "# x y\n", ",0,1\n"] {
        assert_points(&auto(), text, "");
    }
    assert_points(&auto(), "3,4\n", "1:3,4");
    assert_points(&auto(), "x,y\n3,4\n3,4\n", "1:3,4 2:3,4");
    assert_points(&auto(), "time\n1\n2\n3\n", "1:1 2:2 3:3");
}

#[test]
fn a_bad_coordinate_names_its_point_and_line() {
    for (cell, fault) in [
        ("nan", "NaN"),
        ("-Inf", "infinite"),
        ("", "missing"),
        ("NA", "missing"),
        ("1e999", "\"1e999\", too large"),
        ("9007199254740993", "\"9007199254740993\", too long"),
        ("4 m", "\"4 m\", which is not a number"),
    ] {
        let text = format!("name,x,y\nAda,1,2\n\nBob,3,{cell}\nCy,5,6\n");
        let words = format!("column \"y\" of point \"Bob\" is {fault}");
        assert_no_points(&auto(), &text, ErrorKind::Coordinate, 4, &words);
    }
    let kind = ErrorKind::Coordinate;
    assert_no_points(&auto(), "5 2\n5\n7 6\n", kind, 2, "column 2 of point 2 is missing");
    assert_no_points(&auto(), "5\n5 2\n7 6\n", kind, 1, "column 2 of point 1 is missing");
    assert_no_points(&auto(), "Ada,,\nBob,5,2\nCy,7,6\n", kind, 1, "point \"Ada\" is missing");
    assert_no_points(&auto(), "a,b\n5,2 kg\n7,6 kg\n", kind, 2, "\"2 kg\", which is not");
    assert_no_points(&auto(), "5 2\n5 1 1\n7 6\n", ErrorKind::Malformed, 2, "point 2 has 3 cells");
    assert_no_points(&auto(), "a,1\nb,3\nMean,2\n", ErrorKind::Ambiguous, 3, "seems to sum up");
}

#[test]
fn notes_say_what_was_left_out() {
    let input = assert_points(&auto(), "kind,lat,lon\nx,5,2\n,,\nx,3,4\n,,\n", "1:2,5 2:4,3");
    assert_eq!(input.line(1), Some(4));
    for words in ["column \"kind\" is ignored", "skipped 1 empty row on line 3", "degrees"] {
        assert!(input.notes().iter().any(|note| note.contains(words)), "{:?}", input.notes());
    }
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let kind = ErrorKind::Options;
    assert_no_points(&auto().with_bipartite(true), "1,2\n", kind, 0, "--bipartite does not");
    assert_no_points(&auto().with_weights(mw_io::Weights::Abs), "1,2\n", kind, 0, "--weights");
    assert_no_points(&named(Format::Edges), "1,2\n", kind, 0, "holds no points");
    assert_no_points(&auto().with_columns(["1", "1-2"]), "1,2\n", kind, 1, "repeats a column");
    assert_no_points(&auto().with_columns(["1-3"]), "1,2\n", kind, 1, "asks for \"3\"");
    assert_refused(&named(Format::Points), "1,2\n", kind, 0, "holds points");
}

#[test]
fn ids_under_other_names_and_from_r_are_no_coordinates() {
    for (text, words) in [
        ("userid,a,b\n90,1,2\n17,5,2\n55,5,7\n", "--row-names yes"),
        ("a,Case No,b\n1,90,2\n5,17,2\n5,55,7\n", "--columns 1,3"),
        ("\"\",\"X\",\"a\"\n\"1\",90,2\n\"2\",17,2\n", "--columns 3 or"),
        ("\"\",\"X\",\"lat\",\"lon\"\n\"1\",1,2.5,7\n", "--columns 4,3 or"),
        ("\"a\",\"area\"\n1.5,\"20\"\n2.5,\"20\"\n", "--columns 1 or"),
        ("row,col,grey\n0,4,200\n", "--columns 1,2 or"),
        ("site,10,30\nP,1,2\nQ,3,4\n", "--header"),
        ("leaf,400,700\nP,0.1,0.2\nQ,0.3,0.4\n", "--header"),
        ("10,20,30,40\n0.1,0.2,0.3,0.4\n", "--header"),
    ] {
        assert_no_points(&auto(), text, ErrorKind::Ambiguous, 1, words);
    }
    assert_points(&auto(), "Row,Column\n0,4\n7,4\n", "1:0,4 2:7,4");
    assert_points(&auto(), "\"5\",\"9\"\n0,4\n7,4\n", "1:0,4 2:7,4");
    assert_points(&auto(), "Depot,10,20\nP,0.5,1.5\n", "Depot:10,20 P:0.5,1.5");
    assert_points(&auto(), ",age,dose\n0,52,0.5\n1,34,1.5\n", "0:52,0.5 1:34,1.5");
    assert_points(&auto(), "a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", "1:1,2,3,4");
}

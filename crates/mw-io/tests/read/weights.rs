use mw_io::ErrorKind::*;
use mw_io::Weights;

use crate::*;

/// The same weights in a format of each reader of numbers. The first is on line 2.
fn files(weights: &[&str]) -> [String; 2] {
    let lines =
        |start| weights.iter().map(|weight| format!("{start}{weight}\n")).collect::<String>();
    [
        format!("p edge 2 {}\n{}", weights.len(), lines("e 1 2 ")),
        format!("u,v,w\n{}", lines("1,2,")),
    ]
}

#[track_caller]
fn assert_weights(transform: Weights, weights: &[&str], expected: &[&str]) {
    let expected: Vec<_> = expected.iter().map(|weight| format!("1-2:{weight}")).collect();
    for file in files(weights) {
        assert_edges(&auto().with_weights(transform), file, &expected.join(" "));
    }
}

#[track_caller]
fn assert_weights_refused(weights: &[&str], line: u64, words: &str) {
    for file in files(weights) {
        assert_refused(&auto(), file, Weight, line, words);
    }
}

#[test]
fn integers_of_every_length_are_exact() {
    let digits = "1234567890123456789";
    let all: Vec<_> = (1..=19)
        .flat_map(|len| [digits[..len].to_owned(), format!("-{}", &digits[..len])])
        .collect();
    let all: Vec<_> = all.iter().map(String::as_str).collect();
    assert_weights(Weights::Given, &all, &all);
    assert_weights(Weights::Given, &["+7", "-0", "0000000000000000000000012"], &["7", "0", "12"]);
}

#[test]
fn the_whole_range_of_both_integer_types() {
    let signed = ["-9223372036854775808", "9223372036854775807"];
    assert_weights(Weights::Given, &signed, &signed);
    let unsigned = ["1", "18446744073709551615", "0"];
    assert_weights(Weights::Given, &unsigned, &unsigned);
    assert_weights(Weights::Abs, &signed, &["9223372036854775808", "9223372036854775807"]);
    assert_weights_refused(&["-1", "9223372036854775808"], 3, "negative one on line 2");
    assert_weights_refused(&["9223372036854775808", "-1"], 3, "2^63 or more on line 2");
    assert_weights_refused(&["18446744073709551617"], 2, "does not fit 64 bits");
}

#[test]
fn one_real_makes_all_weights_floats_but_rounds_no_integer() {
    assert_weights(Weights::Given, &["-3", "0.5", "1000000000000000000"], &["-3.0", "0.5", "1e18"]);
    assert_weights(
        Weights::Given,
        &["9223372036854775808", "1."],
        &["9.223372036854776e18", "1.0"],
    );
    assert_weights(Weights::Given, &["100000000000000000000"], &["1e20"]);
    assert_weights_refused(&["9007199254740993", "0.5"], 2, "real weight on line 3");
    assert_weights_refused(&["0.5", "9007199254740993"], 3, "real weight on line 2");
    assert_weights_refused(&["0.5", "18446744073709551615"], 3, "would be rounded");
}

#[test]
fn reals_of_every_length_are_the_nearest_floats() {
    let digits = "9876543210987654321";
    let cuts = (1..=19).flat_map(|len| (1..len).map(move |point| (point, len)));
    let all: Vec<_> =
        cuts.map(|(point, len)| format!("-{}.{}", &digits[..point], &digits[point..len])).collect();
    let nearest: Vec<_> =
        all.iter().map(|real| format!("{:?}", real.parse::<f64>().unwrap())).collect();
    let [all, nearest] =
        [&all, &nearest].map(|list| list.iter().map(String::as_str).collect::<Vec<_>>());
    assert_weights(Weights::Given, &all, &nearest);
}

#[test]
fn what_is_no_weight_is_refused() {
    assert_weights_refused(&["1", "NaN"], 3, "NaN");
    assert_weights_refused(&["1e999"], 2, "too large");
    for word in ["1.2.3", "0x10", "--1", "-", "1e", "\u{ff11}"] {
        assert_weights_refused(&["1", word], 3, "not a number");
    }
}

#[test]
fn transforms_keep_infinities() {
    let weights = ["-1", "0", "-inf", "Infinity"];
    assert_weights(Weights::Abs, &weights, &["1.0", "0.0", "-inf", "inf"]);
    assert_weights(Weights::LogAbs, &weights, &["0.0", "-inf", "inf"]);
    assert_weights(Weights::Unit, &weights, &["1.0", "1.0", "-inf", "inf"]);
    assert_weights(Weights::Unit, &["0.5", "-7"], &["1", "1"]);
    assert_weights(Weights::LogAbs, &["-2"], &[&std::f64::consts::LN_2.to_string()]);
}

#[test]
fn no_edge_leaves_integers_exact() {
    let cheapest = auto().with_objective(mw_io::Objective::Minimize);
    for (weights, expected, last_line) in [
        (["inf", "9007199254740993", "inf"], "1-2:9007199254740993", 3),
        (["1", "inf", "18446744073709551615"], "1-2:1 1-2:18446744073709551615", 4),
        (["inf", "1", "0.5"], "1-2:inf 1-2:1.0 1-2:0.5", 4),
        (["inf", "1", "-inf"], "1-2:inf 1-2:1.0 1-2:-inf", 4),
    ] {
        for file in files(&weights) {
            let input = assert_edges(&cheapest, file, expected);
            assert_eq!(input.line(input.edge_count() - 1), Some(last_line));
        }
    }
    let array = "%%MatrixMarket matrix array integer general\n2 2\n1\ninf\n3\n4\n";
    assert_edges(&cheapest, array, "1-1:1 1-2:3 2-2:4");
    assert_edges(&cheapest.with_format(Format::Matrix), "1,3\ninf,4\n", "1-1:1 1-2:3 2-2:4");
    assert_note(&read(&auto(), array), "the infinity on line 4 makes all weights floats");
}

use mw_io::ErrorKind::*;
use mw_io::{Duplicates, Objective, Weights};

use crate::*;

fn summed() -> mw_io::Options {
    auto().with_duplicates(Duplicates::Sum)
}

fn file(kind: &str, entries: &[&str]) -> String {
    let (count, entries) = (entries.len(), entries.join("\n"));
    format!("%%MatrixMarket matrix coordinate {kind}\n3 3 {count}\n{entries}\n")
}

#[test]
fn repeated_entries_stay_with_a_note_or_are_added_up() {
    let text = file("integer general", &["3 1 2", "1 3 5", "2 2 1", "1 3 -7", "3 1 4", "1 3 1"]);
    assert_note(&read(&auto(), &text), "line 6 repeats the place of line 4");
    assert!(read(&auto().with_duplicates(Duplicates::Keep), &text).notes().is_empty());
    assert_eq!(assert_edges(&summed(), &text, "3-1:6 1-3:-1 2-2:1").line(2), Some(5));
    assert_edges(&summed().with_weights(Weights::Abs), &text, "3-1:6 1-3:1 2-2:1");
    assert_edges(&summed(), file("pattern general", &["1 2", "1 2"]), "1-2:2");
    assert!(read(&auto(), file("integer general", &["1 2 1", "2 1 1"])).notes().is_empty());
}

#[test]
fn without_sides_the_order_of_the_ends_does_not_matter() {
    let text = file("real symmetric", &["2 1 0.5", "1 2 2"]);
    assert_note(&assert_edges(&summed(), &text, "2-1:2.5"), "--bipartite");
    assert_edges(&summed().with_bipartite(true), &text, "2-1:2.5 1-2:2.5");
    assert_edges(&summed(), "a,b,1\nb,c,2\nb,a,4\n", "a-b:5 b-c:2");
}

#[test]
fn sums_agree_with_a_table_of_them_in_any_order() {
    for step in [1, 5, 7, 11] {
        let entries =
            (0..60).map(|index| (index * step % 36, index)).map(|(at, w)| (at / 6, at % 6, w));
        let mut sums: Vec<(usize, usize, usize)> = Vec::new();
        let mut entries: Vec<_> = entries.collect();
        if step < 7 {
            entries.sort_by_key(|&(row, column, _)| if step == 1 { row } else { column });
        }
        for &(row, column, weight) in &entries {
            match sums.iter_mut().find(|sum| (sum.0, sum.1) == (row, column)) {
                Some(sum) => sum.2 += weight,
                None => sums.push((row, column, weight)),
            }
        }
        let text: String = entries.iter().map(|(u, v, w)| format!("r{u} c{v} {w}\n")).collect();
        let sums: Vec<_> = sums.iter().map(|(u, v, w)| format!("r{u}-c{v}:{w}")).collect();
        assert_edges(&summed().with_bipartite(true), text, &sums.join(" "));
    }
}

#[test]
fn a_sum_that_no_weight_holds_is_refused() {
    assert_refused(&summed(), "a,b,1e308\na,b,1e308\n", Weight, 2, "sum");
    assert_refused(&summed(), "a,b,inf\na,b,-inf\n", Weight, 2, "sum");
    assert_refused(&summed(), "a,b,18446744073709551615\na,b,1\n", Weight, 1, "64 bits");
    assert_edges(&summed().with_objective(Objective::Minimize), "a,b,1\nb,c,2\na,b,inf\n", "b-c:2");
}

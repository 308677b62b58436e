//! The ranks in the names of columns, such as `First choice` and `pref2`.

use std::collections::HashMap;

use super::columns::words;
use super::numbers::is_word;
use super::row::Row;

const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

const CHOICE_WORDS: [&str; 14] = [
    "choice",
    "choices",
    "preference",
    "pref",
    "option",
    "wish",
    "pick",
    "priority",
    "rank",
    "wahl",
    "wunsch",
    "choix",
    "opción",
    "keuze",
];

/// The rank in a column's name such as `2nd choice` or `Course 2`, and the name's other words.
fn rank(name: &str) -> Option<(usize, Vec<String>)> {
    let mut words = words(name);
    let spelled = |word: &String| ORDINALS.iter().position(|it| it == word).map(|it| it + 1);
    let is_suffix = |word: &String| matches!(&**word, "st" | "nd" | "rd" | "th");
    let is_count = |place: &usize| words[*place].parse::<usize>().is_ok();
    let is_ordinal = |place: &usize| {
        spelled(&words[*place]).is_some()
            || (is_count(place) && words.get(place + 1).is_some_and(is_suffix))
    };
    // An ordinal says more than a plain number: "Your top 3 [2nd choice] for term 1".
    let place = (0..words.len()).rfind(is_ordinal).or_else(|| (0..words.len()).rfind(is_count))?;
    let word = words.remove(place);
    let rank = spelled(&word).or_else(|| word.parse().ok())?;
    words.retain(|word| !is_suffix(word));
    Some((rank, words))
}

/// The rank of a text that speaks of a choice, or is only an ordinal or a number.
pub(super) fn rank_of_choice(text: &str) -> Option<usize> {
    let (rank, words) = rank(text)?;
    (words.is_empty() || words.iter().any(|it| CHOICE_WORDS.contains(&&**it))).then_some(rank)
}

/// The ranks and the columns of the names of choices.
pub(super) fn called_choices(names: &Row) -> Vec<(usize, usize)> {
    let ranked = |(name, column)| Some((rank_of_choice(name).filter(|_| is_word(name))?, column));
    names.cells().zip(0..).filter_map(ranked).collect()
}

/// The columns by rank, if the ranks count from 1 without a gap or a repeat.
pub(super) fn in_order(mut ranked: Vec<(usize, usize)>) -> Option<Vec<usize>> {
    ranked.sort_unstable();
    let counts = ranked.iter().map(|&(rank, _)| rank).eq(1..=ranked.len());
    counts.then(|| ranked.into_iter().map(|(_, column)| column).collect())
}

/// The only columns that differ in nothing but their rank, such as `Course 1` and `Course 2`.
pub(super) fn numbered_columns(names: &Row) -> Option<Vec<usize>> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    for (name, column) in names.cells().zip(0..) {
        if let Some((rank, words)) = rank(name).filter(|(_, words)| !words.contains(&"name".into()))
        {
            groups.entry(words).or_default().push((rank, column));
        }
    }
    let mut found = groups.into_values().filter(|group| group.len() > 1).filter_map(in_order);
    found.next().filter(|_| found.next().is_none())
}

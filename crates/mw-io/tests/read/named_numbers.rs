//! Tables of capacities, minimums and masses.

use mw_io::ErrorKind::{Ambiguous, Malformed};
use mw_io::{NamedNumbers, Quantity};

use crate::*;

fn table(
    options: &Options,
    text: impl AsRef<[u8]>,
    quantity: Quantity,
) -> Result<NamedNumbers, Error> {
    let has_words = String::from_utf8_lossy(text.as_ref()).contains("Room 1");
    let known: &[_] = if has_words { &["Room 1", "Caf\u{e9}"] } else { &["0", "1", "教室"] };
    let is_known = |name: &str| known.contains(&name);
    options.read_named_numbers_from(text.as_ref(), quantity, &is_known)
}

#[track_caller]
fn entries(options: &Options, text: impl AsRef<[u8]>, quantity: Quantity) -> String {
    let table = table(options, &text, quantity);
    let table =
        table.unwrap_or_else(|it| panic!("{}: {it}", String::from_utf8_lossy(text.as_ref())));
    let entries = table.entries.iter().map(|(name, number, _)| format!("{name}:{number}"));
    entries.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_saved_form_gives_the_same_numbers() {
    for text in [
        "room,seats\nRoom 1,30\nCafe\u{301},8\n",
        "Room 1,30\nCafé,8\n",
        "# rooms\nRoom 1\t30\nCafé\t8",
        ",0\nRoom 1,30\nCafé,8\n",
        "0,1\nRoom 1,30\nCafé,8\n",
        ";room;seats\n0;Room 1;30\n1;\"Café\";8\n",
        ",room,0\n0,Room 1,30\n1,Café,8\n",
        "\"room\" \"n\"\n\"1\" \"Room 1\" 30\n\"2\" \"Café\" 8\n",
        "\"\",\"Var1\",\"Freq\"\n\"1\",\"Room 1\",30\n\"2\",\"Café\",8\n",
        ",Room 1,30\n,Café,8\n",
        ",,,\n,Spring term,,\n,room,n,\n,Room 1,30,\n,Café,8,\n,,,\n",
        "room,n,wing\nRoom 1,30,A\nCafé,8,\n",
        "wing,room,floor,Max. students,min\nA,Room 1,2,30,5\nB,Café,1,8,0\n",
        "seats,room\n30,Room 1\n8,Café\n",
        ",min_size,capacity\nRoom 1,5,30\nCafé,0,8\n",
    ] {
        assert_eq!(entries(&auto(), text, Quantity::Capacity), "Room 1:30 Café:8", "{text:?}");
    }
}

#[test]
fn names_may_be_numbers() {
    for text in ["0,1\n1,2\n", "id,n\n0,1\n1,2\n", ",minimum,capacity\n0,0,1\n1,1,2\n"] {
        assert_eq!(entries(&auto(), text, Quantity::Capacity), "0:1 1:2", "{text:?}");
    }
}

#[test]
fn one_table_holds_several_quantities() {
    let text = "room,Minimum,Capacity,demand\nRoom 1,5,30,0.5\n";
    assert_eq!(entries(&auto(), text, Quantity::Minimum), "Room 1:5");
    assert_eq!(entries(&auto(), text, Quantity::Mass), "Room 1:0.5");
}

#[test]
fn doubtful_columns_and_bad_rows_are_refused() {
    for (text, kind, line, words) in [
        ("room,floor,n\nRoom 1,2,30\n", Ambiguous, 1, "call it \"capacity\""),
        ("room,wing,minimum\nRoom 1,A,3\n", Ambiguous, 1, "call it \"capacity\""),
        ("Room 1,2,5\nCafé,1,5\n", Ambiguous, 1, "which column holds"),
        ("id,room,seats\n0,1,5\n1,0,6\n", Ambiguous, 1, "which column names"),
        ("Room 1,30\nCafé,8\nTotal,38\n", Ambiguous, 3, "seems to sum up"),
        ("room,n\nRoom 1,30\nCafé,8\nHall,2,5\n", Malformed, 4, "a name and a number"),
        ("a,1\nb,many\n", Malformed, 2, "\"many\""),
        ("a,1\nb,2\nc\n", Malformed, 3, "a name and a number"),
    ] {
        assert_error(&table(&auto(), text, Quantity::Capacity).unwrap_err(), kind, line, words);
    }
}

#[test]
fn the_inputs_encoding_applies_unless_the_table_is_unicode() {
    let options = auto().with_encoding("shift_jis".to_owned());
    for text in [&b"\x8b\xb3\x8e\xba,4\n"[..], "教室,4\n".as_bytes()] {
        assert_eq!(entries(&options, text, Quantity::Capacity), "教室:4");
    }
}

//! Reads any bytes as a table of capacities, minimums or masses.

#![no_main]

use mw_io::{Options, Quantity};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that the samples serve as seeds just as they are.
    let quantity = [Quantity::Capacity, Quantity::Minimum, Quantity::Mass][bytes.len() % 3];
    let options = Options::new().with_encoding((bytes.len() % 5 == 4).then(|| "shift_jis".into()));
    let read = |bytes: &[u8]| {
        options.read_named_numbers_from(bytes, quantity, &|name| name.len() % 3 != 0)
    };
    let Ok(table) = read(bytes) else { return };
    assert!(table.entries.iter().all(|(name, ..)| !name.is_empty()));
    assert!(table.entries.is_sorted_by(|one, next| one.2 < next.2));
    assert!(!table.may_begin_with_header || table.entries[0].1.to_f64() == 0.0);
    let Ok(text) = str::from_utf8(bytes) else { return };
    // Other line ends could move bzip2's signature to its place.
    if !text.contains(['\r', '\0']) && !text.contains("1AY&SY") {
        assert_eq!(read(text.replace('\n', "\r\n").as_bytes()).unwrap().entries, table.entries);
    }
});

//! Reads any bytes as points.

#![no_main]

use mw_io::certificate_file::Reading;
use mw_io::{Format, Metric, Options, PointInput};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that the samples serve as seeds just as they are.
    let answers = [None, None, None, None, None, Some(true), Some(false)];
    let columns: [&[&str]; 5] = [&[], &[], &[], &["y", "1"], &["2-3"]];
    let options = Options::new()
        .with_header(answers[bytes.len() % 7])
        .with_row_names(answers[bytes.len() / 7 % 7])
        .with_columns(columns[bytes.len() % 5].iter().copied());
    for options in [options, Options::new(), Options::new().with_format(Format::Tsplib)] {
        let Ok(input) = options.read_points(bytes) else { continue };
        let count = input.points().len();
        assert!(input.name(count).is_none());
        assert!((0..count).all(|point| input.name(point).is_some() && input.line(point).is_some()));
        check_replay(&input, bytes);
        let mut ordered = input.clone();
        if ordered.order_for(Metric::Haversine).is_ok() {
            check_replay(&ordered, bytes);
            ordered.order_as(&input, false).unwrap();
            assert_eq!(ordered.points(), input.points());
        }
        let Ok(text) = str::from_utf8(bytes) else { continue };
        // Other line ends could move bzip2's signature to its place.
        if !text.contains(['\r', '\0']) && !text.contains("1AY&SY") {
            assert_eq!(options.read_points(text.replace('\n', "\r\n").as_bytes()), Ok(input));
        }
    }
});

/// The reading that a certificate records gives the same points, whatever the file is called.
fn check_replay(input: &PointInput, bytes: &[u8]) {
    let reading = Reading::of_points(input, None, Metric::Euclidean);
    let again = reading.options().unwrap().read_points_named(bytes, "other.tsv").unwrap();
    assert_eq!(again.points().coordinates(), input.points().coordinates());
    assert_eq!(again.points().len(), input.points().len());
    assert!((0..input.points().len()).all(|point| again.line(point) == input.line(point)));
}

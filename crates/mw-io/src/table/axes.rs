//! The names by which a header marks columns as the axes of a plane or of space.

use super::columns::{simplified, words};
use super::row::Row;

/// Names of the longitude and of the latitude.
const DEGREES: [&[&str]; 2] = [&["longitude", "long", "lon", "lng"], &["latitude", "lat"]];

const LETTERS: [&[&str]; 2] = [&["x"], &["y"]];

const COMPASS: [&[&str]; 2] = [&["easting"], &["northing"]];

pub(super) fn is_axis(name: &str) -> bool {
    matches!(&*simplified(name), "x" | "y" | "z")
}

/// Whether the name is that of a longitude (`axis` 0) or a latitude (1), as `stop_lat` is.
pub(super) fn is_in_degrees(name: &str, axis: usize) -> bool {
    let words = words(name);
    let has = |axis: usize| words.iter().any(|word| DEGREES[axis].contains(&&**word));
    has(axis) && !has(1 - axis)
}

/// The columns of x, y and perhaps z, if `columns` has the first two. A longitude is an x.
pub(super) fn named_axes(names: &Row, columns: &[usize]) -> Option<Vec<usize>> {
    // The last of a name, since R calls an index that it has read `X`.
    let last = |fits: &dyn Fn(&str) -> bool| {
        columns.iter().copied().rfind(|&column| fits(names.cell(column)))
    };
    let exactly = |known: &[&str]| last(&|name| known.contains(&&*simplified(name)));
    let with_letter = |letter: &str| last(&|name| sole_letter(name).is_some_and(|it| it == letter));
    // The start and the end of a trip are two latitudes, and no point in the plane.
    let in_degrees = |axis| {
        let mut found = columns.iter().copied().filter(|&it| is_in_degrees(names.cell(it), axis));
        found.next().filter(|_| found.next().is_none())
    };
    let kinds = [LETTERS, DEGREES, COMPASS];
    let any_kind = |axis: usize| {
        (kinds.iter().find_map(|kind| exactly(kind[axis])))
            .or_else(|| with_letter(LETTERS[axis][0]))
    };
    let plane = (kinds.iter().find_map(|[x, y]| Some([exactly(x)?, exactly(y)?])))
        .or_else(|| Some([in_degrees(0)?, in_degrees(1)?]))
        .or_else(|| Some([any_kind(0)?, any_kind(1)?]))?;
    let mut axes = plane.to_vec();
    axes.extend(exactly(&["z"]).or_else(|| with_letter("z")).filter(|z| !plane.contains(z)));
    (plane[0] != plane[1]).then_some(axes)
}

/// The axis among the words of a name such as `POSITION_X` or `x coordinate`, if there is just one.
fn sole_letter(name: &str) -> Option<String> {
    let mut letters = name.split(|c: char| !c.is_alphanumeric()).filter(|word| is_axis(word));
    letters.next().filter(|_| letters.next().is_none()).map(str::to_lowercase)
}

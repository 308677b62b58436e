//! The names by which a header marks columns as the axes of a plane or of space.

use super::columns::simplified;
use super::row::Row;

/// Other names of x and of y, as [`simplified`] gives them.
const EASTWARD: [&str; 5] = ["longitude", "long", "lon", "lng", "easting"];
const NORTHWARD: [&str; 3] = ["latitude", "lat", "northing"];

pub(super) fn is_axis(name: &str) -> bool {
    matches!(&*simplified(name), "x" | "y" | "z")
}

/// The columns of x, y and perhaps z, if `columns` has the first two.
pub(super) fn named_axes(names: &Row, columns: &[usize]) -> Option<Vec<usize>> {
    let called = |letter: &str, others: &[&str]| {
        // The last of a name, since R calls an index that it has read `X`.
        let last = |fits: &dyn Fn(&str) -> bool| {
            columns.iter().copied().rfind(|&column| fits(names.cell(column)))
        };
        last(&|name| simplified(name) == letter)
            .or_else(|| last(&|name| others.contains(&&*simplified(name))))
            .or_else(|| last(&|name| sole_letter(name).is_some_and(|it| it == letter)))
    };
    let plane = [called("x", &EASTWARD)?, called("y", &NORTHWARD)?];
    let mut axes = plane.to_vec();
    axes.extend(called("z", &[]).filter(|z| !plane.contains(z)));
    (plane[0] != plane[1]).then_some(axes)
}

/// The axis among the words of a name such as `POSITION_X` or `x coordinate`, if there is just one.
fn sole_letter(name: &str) -> Option<String> {
    let mut letters = name.split(|c: char| !c.is_alphanumeric()).filter(|word| is_axis(word));
    letters.next().filter(|_| letters.next().is_none()).map(str::to_lowercase)
}

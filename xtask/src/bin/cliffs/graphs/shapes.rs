//! Which vertices are joined. Neighbours have close numbers wherever the shape has a length.

use mw_testkit::Rng;

use super::patterns::TOP;

/// An edge that weighs `base`, and `share` times what the pattern gives it.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) ends: [usize; 2],
    pub(crate) base: f64,
    pub(crate) share: f64,
}

/// Makes about the given number of edges.
pub(crate) type Shape = fn(usize, &mut Rng) -> Vec<Link>;

pub(crate) const SHAPES: &[(&str, Shape)] = &[
    ("path", |m, _| plain(offsets(m, &[1]))),
    ("odd-cycle", |m, _| plain(cycle(m | 1))),
    ("triangle-chain", |m, _| plain((0..m / 3).flat_map(|t| clique(2 * t, 3)))),
    ("band", band),
    ("odd-band", |m, _| plain(offsets(m / 5, &[1, 2, 3, 4, 5]))),
    ("strip", |m, _| plain(lattice([4, m / 7, 1], &AXES))),
    ("odd-strip", |m, _| plain(lattice([4, m / 9, 1], &TRIANGULAR))),
    ("grid", |m, _| plain(lattice(square(m / 2), &AXES))),
    ("mesh", mesh),
    ("solid-mesh", solid_mesh),
    ("random", |m, rng| plain(random(m / 4, m, rng))),
    ("sparse-random", |m, rng| plain(random(2 * m / 3, m, rng))),
    ("hub", hub),
    ("hubs", hubs),
    ("gadgets-on-cycle", |m, _| gadgets(cycle(m / 4 * 2).collect(), m / 8, |_| 0)),
    ("gadgets-along-cycle", |m, _| gadgets(cycle(m / 4 * 2).collect(), m / 8, |t| 4 * t)),
    ("gadgets-on-grid", |m, _| gadgets(lattice(square(m / 4), &AXES), m / 8, |_| 0)),
    ("gadgets-on-mesh", |m, _| gadgets(lattice(square(m / 6), &TRIANGULAR), m / 8, |t| t)),
    ("gadgets-on-odd-cycle", |m, _| gadgets(cycle((m / 2) | 1).collect(), m / 8, |t| 3 * t)),
    ("gadgets-on-random", |m, rng| gadgets(random(m / 6, m / 2, rng), m / 8, |t| t)),
    ("uneven-gadgets", uneven_gadgets),
    ("gadgets-on-blossom", gadgets_on_blossom),
    ("nested-clusters", nested_clusters),
];

const AXES: [[usize; 3]; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const TRIANGULAR: [[usize; 3]; 3] = [[1, 0, 0], [0, 1, 0], [1, 1, 0]];

fn links(ends: impl IntoIterator<Item = [usize; 2]>, base: f64, share: f64) -> Vec<Link> {
    ends.into_iter().filter(|[u, v]| u != v).map(|ends| Link { ends, base, share }).collect()
}

fn plain(ends: impl IntoIterator<Item = [usize; 2]>) -> Vec<Link> {
    links(ends, 0.0, 1.0)
}

fn cycle(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).map(move |v| [v, (v + 1) % count])
}

fn clique(first: usize, count: usize) -> impl Iterator<Item = [usize; 2]> {
    (first..first + count).flat_map(move |v| (first..v).map(move |u| [u, v]))
}

fn random(count: usize, edges: usize, rng: &mut Rng) -> Vec<[usize; 2]> {
    (0..edges).map(|_| [rng.below(count), rng.below(count)]).collect()
}

/// An even number of vertices in a row, each joined to those that lie so far behind it.
fn offsets(count: usize, offsets: &[usize]) -> Vec<[usize; 2]> {
    let behind = |v: usize| offsets.iter().filter_map(move |&by| Some([v.checked_sub(by)?, v]));
    (0..count & !1).flat_map(behind).collect()
}

/// Two lists that take turns in one row. Each member may take the ten nearest of the other list.
fn band(m: usize, _: &mut Rng) -> Vec<Link> {
    plain(offsets(m / 5, &[1, 3, 5, 7, 9]))
}

fn square(count: usize) -> [usize; 3] {
    [count.isqrt() & !1, count.isqrt() & !1, 1]
}

/// The points of a box, each joined to those that lie one of `steps` ahead.
fn lattice(sides: [usize; 3], steps: &[[usize; 3]]) -> Vec<[usize; 2]> {
    let [width, depth, height] = sides;
    let mut ends = Vec::new();
    for v in 0..width * depth * height {
        let at = [v % width, v / width % depth, v / width / depth];
        for step in steps.iter().filter(|step| (0..3).all(|i| at[i] + step[i] < sides[i])) {
            ends.push([v, v + step[0] + width * (step[1] + depth * step[2])]);
        }
    }
    ends
}

/// A square grid with one diagonal, either way, in each cell.
fn mesh(m: usize, rng: &mut Rng) -> Vec<Link> {
    let sides = square(m / 3);
    let either = |[u, v]: [usize; 2]| if rng.chance(0.5) { [u, v] } else { [u + 1, v - 1] };
    let diagonals = lattice(sides, &[[1, 1, 0]]).into_iter().map(either);
    plain(lattice(sides, &AXES).into_iter().chain(diagonals))
}

/// A cubic grid with half of the diagonals that would cut it into tetrahedra.
fn solid_mesh(m: usize, rng: &mut Rng) -> Vec<Link> {
    let sides = [((m / 5) as f64).cbrt() as usize; 3];
    let mut diagonals = lattice(sides, &[[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]]);
    diagonals.retain(|_| rng.chance(0.5));
    plain(lattice(sides, &AXES).into_iter().chain(diagonals))
}

/// A sparse random graph, and one vertex that is everyone's heaviest neighbour.
fn hub(m: usize, rng: &mut Rng) -> Vec<Link> {
    let rim = m / 3;
    [plain(random(rim, 2 * rim, rng)), links((0..rim).map(|v| [v, rim]), TOP, 1.0)].concat()
}

/// Degrees that follow a power law.
fn hubs(m: usize, rng: &mut Rng) -> Vec<Link> {
    plain((0..m).map(|_| [(); 2].map(|()| (rng.unit().powi(4) * (m / 4) as f64) as usize)))
}

/// A large `part` of equal edges, and heavy triangles that each reach it by one lighter edge.
fn gadgets(part: Vec<[usize; 2]>, count: usize, hook: fn(usize) -> usize) -> Vec<Link> {
    let first = part.iter().flatten().max().map_or(1, |last| last + 1);
    let triangles = (0..count).flat_map(|t| clique(first + 3 * t, 3));
    let hooks = (0..count).map(|t| [hook(t) % first, first + 3 * t]);
    [links(part, TOP, 0.0), links(triangles, 2.0 * TOP, 0.0), links(hooks, 0.6 * TOP, 0.3)].concat()
}

/// Gadgets on a cycle, where the pattern weighs the triangles too.
fn uneven_gadgets(m: usize, _: &mut Rng) -> Vec<Link> {
    let mut all = gadgets(cycle(m / 4 * 2).collect(), m / 8, |t| 2 * (t % 64));
    all.iter_mut().filter(|link| link.base > TOP).for_each(|link| link.share = 0.5);
    all
}

/// A heavy odd cycle, and triangles that each reach it by one edge.
fn gadgets_on_blossom(m: usize, _: &mut Rng) -> Vec<Link> {
    let (first, count) = ((m / 2) | 1, m / 10);
    let triangles = (0..count).flat_map(|t| clique(first + 3 * t, 3));
    let hooks = (0..count).map(|t| [5 * t % first, first + 3 * t]);
    [links(cycle(first), 4.0 * TOP, 0.0), links(triangles, 3.0 * TOP, 0.0), plain(hooks)].concat()
}

/// Triangles of triangles of triangles, and so on. Each level is lighter than those inside it.
fn nested_clusters(m: usize, rng: &mut Rng) -> Vec<Link> {
    let count = m / 6 * 2;
    let (mut all, mut size, mut base) = (Vec::new(), 1, 16.0 * TOP);
    while size < count {
        for first in (0..count).step_by(3 * size) {
            let mut member = |part: usize| (first + part * size + rng.below(size)).min(count - 1);
            let parts = clique(0, 3).flat_map(|parts| vec![parts; size.min(4)]);
            all.extend(links(parts.map(|parts| parts.map(&mut member)), base, 1.0));
        }
        (size, base) = (3 * size, base - TOP);
    }
    all
}

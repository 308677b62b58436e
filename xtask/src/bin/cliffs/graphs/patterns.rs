//! What the edges weigh.

use mw_testkit::Rng;

/// The greatest weight of most patterns. It leaves a slope room to rise at every vertex.
pub(crate) const TOP: f64 = 1e7;

/// What a pattern may know of one end of an edge.
#[derive(Clone, Copy)]
pub(crate) struct End {
    pub(crate) degree: f64,
    /// Its number, as a share of all.
    pub(crate) place: f64,
    /// Uniform between 0 and 1.
    pub(crate) value: f64,
    /// The same, but sorted along the even and along the odd vertices.
    pub(crate) score: f64,
}

/// Gives an edge its weight, as a share of [`TOP`].
pub(crate) type Pattern = fn([End; 2], &mut Rng) -> f64;

pub(crate) const PATTERNS: &[(&str, Pattern)] = &[
    ("uniform", |_, rng| rng.unit()),
    ("equal", |_, _| 1.0),
    ("ties", |_, rng| rng.pick(&[0.25, 0.5, 0.75, 1.0])),
    ("near-ties", |_, rng| rng.pick(&[0.5, 1.0]) - 1e-5 * rng.unit()),
    ("near-equal", |_, rng| 1.0 - 1e-4 * rng.unit()),
    ("ratings", |[u, v], _| 1.0 / (u.degree * v.degree)),
    ("slope", |[u, v], _| u.place.max(v.place)),
    ("ridges", |[u, v], _| 1.0 - (2.0 * (2.0 * u.place.max(v.place)).fract() - 1.0).abs()),
    ("noisy-slope", |[u, v], rng| u.place.max(v.place) + 1e-3 * rng.unit()),
    ("outliers", |_, rng| if rng.chance(0.01) { 1e3 * rng.unit() } else { 1e-3 * rng.unit() }),
    ("wide", |_, rng| (-23.0 * rng.unit()).exp2()),
    ("sums", |[u, v], _| (u.value + v.value) / 2.0),
    ("products", |[u, v], _| u.value * v.value),
    ("differences", |[u, v], _| (u.value - v.value).abs()),
    ("scores", |[u, v], _| 10.0 * (u.score - v.score).abs()),
];

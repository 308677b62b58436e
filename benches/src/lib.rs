//! The seeded instance families on which maxweight and its peers are measured.
//!
//! | list | problem | instance |
//! | --- | --- | --- |
//! | [`GENERAL`] | maximum weight | [`Graph`] |
//! | [`ODD`]: full of odd sets or near ties | maximum weight | [`Graph`] |
//! | [`HARD`]: made to upset exact solvers | maximum weight | [`Graph`] |
//! | [`STRUCTURED`]: long, thin or full of ties | maximum weight | [`Graph`] |
//! | [`PERFECT`] | minimum-cost perfect | [`Graph`] |
//! | [`BIPARTITE`] | minimum-cost perfect | [`BipartiteGraph`] |
//! | [`DENSE`] | minimum cost, the smaller side covered | [`Matrices`] of integers |
//! | [`BATCHES`], and the family [`TINY`] | the same | [`Matrices`] of floats |
//! | [`APPLIED`]: ties, padding, gates | the same | [`Matrices`] of floats, of any size |
//! | [`CAPACITATED`], [`CROWDED`] | minimum cost, the rows' capacities filled | [`Capacitated`] |
//! | [`CONTESTED`], and [`BOUNDED`] with minimums | minimum cost among the most pairs | [`Capacitated`] |
//! | [`MASSES`] | optimal transport | [`Transports`] |
//! | [`ONE_SET`], [`TWO_SETS`], [`VARIED_SETS`] | the cheapest pairing of points | [`Clouds`] |
//! | [`POINT_QUESTIONS`] | the same as applications ask it, some with a limit, capacities or masses | [`Asked`] |
//!
//! A scale multiplies the number of edges, entries or points, and 1 is the published size. The same
//! name and scale always give the same instance. No graph has a self-loop or parallel edges.
//!
//! The `meshes` feature adds the real meshes `copter2` and `mdual` to [`GENERAL`],
//! `copter2-rated` to [`STRUCTURED`], and TSPLIB's `d18512` and `pla85900` to [`ONE_SET`].
//! They do not grow past scale 1.
//!
//! The `runner` feature builds the program behind `cargo xtask bench`, and
//! `kernels` the Criterion benchmarks.
//!
//! ```
//! use mw_graph::Instance;
//!
//! let graph = mw_bench::graph("random", 0.01)?;
//! assert_eq!((graph.vertex_count(), graph.edge_count()), (2_000, 10_000));
//!
//! for family in mw_bench::DENSE {
//!     let matrices = family.generate(0.001)?;
//!     assert_eq!(matrices.iter().count(), 1);
//! }
//! # Ok::<(), mw_bench::Error>(())
//! ```

#![forbid(unsafe_code)]

mod families;
mod geometry;
mod random;

use std::path::PathBuf;

use mw_graph::{BipartiteGraph, Graph, GraphError};

pub use families::applied::{APPLIED, MatrixFamily};
pub use families::bipartite::BIPARTITE;
pub use families::capacities::{CAPACITATED, CROWDED, Capacitated, Costs};
pub use families::dense::{BATCHES, DENSE, Matrices};
pub use families::general::{GENERAL, PERFECT};
pub use families::hard::{HARD, ODD, STRUCTURED};
pub use families::point_questions::{Asked, POINT_QUESTIONS};
pub use families::points::{Clouds, ONE_SET, TWO_SETS, VARIED_SETS};
pub use families::tiny::TINY;
pub use families::transport::{BOUNDED, CONTESTED, MASSES, Transports};
use random::Rng;

/// Why there is no instance.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No family of the kind asked for has this name.
    #[error("no such family: {0}")]
    UnknownFamily(String),
    /// The scale is not a positive number, or is absurdly large.
    #[error("the scale must be above 0 and at most {MAX_SCALE}, but is {0}")]
    InvalidScale(f64),
    /// The size or the number of matrices is out of range.
    #[error("the size must be from 8 to 20,000 and the count above 0, but they are {0} and {1}")]
    InvalidSize(usize, usize),
    /// A real mesh is not installed.
    #[error(
        "{} is missing: run `apt install libmetis-doc`, or set MW_BENCH_MESHES to its directory",
        .0.display()
    )]
    MissingMesh(PathBuf),
    /// A file of TSPLIB is not there.
    #[error("{} is missing: get it from TSPLIB, or set MW_BENCH_TSPLIB to its directory", .0.display())]
    MissingCities(PathBuf),
    /// A real mesh or point set cannot be read.
    #[error("{path}: {1}", path = .0.display())]
    BadMesh(PathBuf, String),
    /// The instance is past the size limits.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

/// Keeps every vertex id within 32 bits.
const MAX_SCALE: f64 = 1000.0;

/// A named recipe for instances of type `T`.
#[derive(Debug)]
pub struct Family<T> {
    name: &'static str,
    make: fn(Scale, &mut Rng) -> Result<T, Error>,
}

impl<T> Family<T> {
    /// The name in the benchmark's tables.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The family's instance with about `scale` times the published number of edges.
    ///
    /// # Errors
    ///
    /// If the scale is out of range, or the family is a mesh whose file cannot be read.
    pub fn generate(&self, scale: f64) -> Result<T, Error> {
        self.generate_with_seed(scale, 0)
    }

    /// Another draw from the same distribution. Seed 0 gives the published instance.
    ///
    /// # Errors
    ///
    /// As [`Family::generate`].
    pub fn generate_with_seed(&self, scale: f64, seed: u64) -> Result<T, Error> {
        if !(scale > 0.0 && scale <= MAX_SCALE) {
            return Err(Error::InvalidScale(scale));
        }
        (self.make)(Scale(scale), &mut Rng::new(seed))
    }
}

/// The instance of a family in [`GENERAL`], [`ODD`], [`HARD`], [`STRUCTURED`] or [`PERFECT`].
///
/// # Errors
///
/// If there is no such family, and as [`Family::generate`].
pub fn graph(name: &str, scale: f64) -> Result<Graph<i64>, Error> {
    find([GENERAL, ODD, HARD, STRUCTURED, PERFECT].into_iter().flatten(), name)?.generate(scale)
}

/// The instance of a family in [`BIPARTITE`].
///
/// # Errors
///
/// As [`graph`].
pub fn bipartite(name: &str, scale: f64) -> Result<BipartiteGraph<i64>, Error> {
    find(BIPARTITE, name)?.generate(scale)
}

/// The instance of a family in [`DENSE`].
///
/// # Errors
///
/// As [`graph`].
pub fn dense(name: &str, scale: f64) -> Result<Matrices<i64>, Error> {
    find(DENSE, name)?.generate(scale)
}

/// The instance of a family in [`BATCHES`].
///
/// # Errors
///
/// As [`graph`].
pub fn batch(name: &str, scale: f64) -> Result<Matrices<f64>, Error> {
    find(BATCHES, name)?.generate(scale)
}

/// The instance of a family in [`ONE_SET`], [`TWO_SETS`] or [`VARIED_SETS`].
///
/// # Errors
///
/// As [`graph`].
pub fn clouds(name: &str, scale: f64) -> Result<Clouds, Error> {
    find([ONE_SET, TWO_SETS, VARIED_SETS].into_iter().flatten(), name)?.generate(scale)
}

/// Seeded weights, uniform from 1 to `2^bits`, to put on a family's edges. `bits` is cut to 62.
pub fn uniform_weights(count: usize, bits: u32) -> Vec<i64> {
    Rng::new(bits.into()).weights(count, 1, 1 << bits.min(62))
}

fn find<'a, T>(
    families: impl IntoIterator<Item = &'a Family<T>>,
    name: &str,
) -> Result<&'a Family<T>, Error> {
    let family = families.into_iter().find(|family| family.name == name);
    family.ok_or_else(|| Error::UnknownFamily(name.to_owned()))
}

/// A factor on the number of edges.
#[derive(Clone, Copy, Debug)]
struct Scale(f64);

impl Scale {
    /// The fewest vertices that leave room for five distinct random edges on each.
    const FEWEST: usize = 32;

    /// A count that grows like the edges. It is even, so that perfect matchings can exist.
    fn linear(self, count: usize) -> usize {
        ((count as f64 * self.0).round() as usize).max(Self::FEWEST).next_multiple_of(2)
    }

    /// A count whose square grows like the edges.
    fn side(self, count: usize) -> usize {
        Scale(self.0.sqrt()).linear(count)
    }
}

//! Checks a matching and the proof of its quality. No code here is shared with any solver.
//!
//! A [`Certificate`] is a solution of the dual of Edmonds' linear program. If it covers every
//! edge, its value bounds the weight of every matching. [`verify`] checks that in exact
//! arithmetic, against the weights as they were given, and compares the bound with the matching.
//! [`verify_obstacle`] checks a proof that a problem has no solution. A [`Question`] does both,
//! also for rows and columns with capacities, minimums or masses, and demands that the proof is of
//! what was asked.
//! The feature `points` adds `verify_points`, which checks all pairs of a point set and lists none.
//!
//! With `n` vertices, `m` edges and `s` odd sets, a check takes `O(m + n log n + s log s)` time,
//! however deeply the sets nest, and no memory for each edge. With capacities it takes
//! `O(n + m log m)` time at most, and memory for the pairs and for the edges at a shortage.
//!
//! ```
//! use mw_verify::{Certificate, Graph, Matching, Problem, Violation, verify};
//!
//! // 0 --8-- 1 --9-- 2: a dual of 9 on the middle vertex covers both edges.
//! let graph = Graph::from_edges([(0, 1, 8), (1, 2, 9)])?;
//! let matching = Matching::from_edge_ids(&graph, [1])?;
//! let proof = Certificate::new(Problem::maximize(), 0, vec![0, 9, 0]);
//! let verdict = verify(&graph, &matching, &proof)?;
//! assert!(verdict.is_optimal());
//! assert_eq!(verdict.weight(), 9);
//!
//! let forged = Certificate::new(Problem::maximize(), 0, vec![0, 8, 0]);
//! let violation = verify(&graph, &matching, &forged).unwrap_err();
//! assert!(matches!(violation, Violation::UncoveredEdge { edge: 1, .. }));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod cover;
mod dual;
mod dyadic;
mod examine;
#[allow(unreachable_pub, reason = "in the methods of the hidden `Source`")]
mod gain;
mod loads;
mod matching;
mod obstacle;
#[allow(unreachable_pub, reason = "in the methods of the hidden `Source`")]
mod odd_sets;
#[cfg(feature = "points")]
mod points;
mod primal;
mod question;
mod range_min;
#[allow(unreachable_pub, reason = "in the methods of the hidden `Source`")]
mod source;
mod verdict;

pub use mw_graph::{
    BipartiteGraph, Capacities, Capacity, Cardinality, Certificate, Conflict, CostMatrix, Edge,
    Graph, GraphError, Instance, Masses, Matching, Number, Objective, Obstacle, OddSet, Pair,
    Problem, Shortage, Status, StridedMatrix, Total, Violation, Weight,
};
#[cfg(feature = "points")]
pub use mw_graph::{Metric, PointSets, Points};
pub use obstacle::verify_obstacle;
#[cfg(feature = "points")]
pub use points::verify_points;
pub use question::Question;
#[doc(hidden)]
pub use source::Source;
#[doc(hidden)]
pub use verdict::AnyVerdict;
pub use verdict::Verdict;

/// Checks that `matching` is a matching of `instance`, and how good `certificate` proves it to be.
///
/// A valid proof of a poor matching is accepted, and so is one of any problem or limit. To demand an
/// answer to what was asked, use [`Question::check`].
///
/// # Errors
///
/// The first constraint that fails.
pub fn verify<G: Instance>(
    instance: &G,
    matching: &Matching,
    certificate: &Certificate,
) -> Result<Verdict<G::Weight>, Violation> {
    let (expected, found) = (instance.vertex_count(), matching.vertex_count());
    if expected != found {
        return Err(Violation::MatchingSize { expected, found });
    }
    verify_pairs(instance, matching.pairs(), certificate)
}

/// As [`verify`], for pairs that may not even be a matching, such as those read from a file.
///
/// # Errors
///
/// The first constraint that fails.
pub fn verify_pairs<G: Instance>(
    instance: &G,
    pairs: impl IntoIterator<Item = Pair>,
    certificate: &Certificate,
) -> Result<Verdict<G::Weight>, Violation> {
    verify_source(&instance, &mut pairs.into_iter(), certificate)?.typed()
}

fn verify_source(
    source: &dyn Source,
    pairs: &mut dyn Iterator<Item = Pair>,
    certificate: &Certificate,
) -> Result<AnyVerdict, Violation> {
    let pairs = examine::listed(source, pairs, source.shape().vertex_count)?;
    examine::within_memory(source, || matching::verify(source, &pairs, certificate))
}

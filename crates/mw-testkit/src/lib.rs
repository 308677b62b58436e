//! What the tests of all solvers share: seeded instances, brute force and assertions.
//!
//! ```
//! use mw_testkit::{GENERAL_PROBLEMS, brute_force, for_seeds, random_graph, small_integers};
//!
//! for_seeds(100, |rng| {
//!     let graph = random_graph(rng, 10, small_integers);
//!     for problem in GENERAL_PROBLEMS {
//!         // A solver's test says: assert_optimal(&graph, problem, &solve(&graph, problem));
//!         if let Some(best) = brute_force(&graph, problem) {
//!             assert!(best.len() <= 5);
//!         }
//!     }
//! });
//! ```

#![deny(unsafe_code)]

mod assertions;
mod brute;
mod capacities;
mod flow;
mod instances;
mod points;
mod rng;
mod scarcity;
mod weights;

use mw_graph::Cardinality::{Any, Full, Max, Perfect};
use mw_graph::Objective::{Maximize, Minimize};
use mw_graph::Problem;

pub use assertions::{Solved, assert_approximate, assert_optimal, assert_proven, assert_sound};
pub use brute::{MAX_BRUTE_FORCE_VERTICES, brute_force, brute_force_with_limit, exact_gain};
pub use capacities::{expanded, random_capacities};
pub use flow::{best_flow, random_loads};
pub use instances::{Matrix, random_bipartite, random_graph, random_matrix};
pub use points::{
    Clouds, LAYOUTS, Layout, complete_graph, points_for, random_clouds, random_limit,
};
pub use rng::{Rng, for_seeds};
pub use scarcity::{Scarce, scarce_edges, with_each_refusal};
pub use weights::{
    extreme_floats, extreme_integers, extreme_unsigned, floats, positive_integers, small_integers,
    wide_integers, with_forbidden,
};

/// Every problem on a general graph.
pub const GENERAL_PROBLEMS: [Problem; 6] = [
    Problem::new(Maximize, Any),
    Problem::new(Minimize, Any),
    Problem::new(Maximize, Max),
    Problem::new(Minimize, Max),
    Problem::new(Maximize, Perfect),
    Problem::new(Minimize, Perfect),
];

/// Every problem on a two-sided instance.
pub const TWO_SIDED_PROBLEMS: [Problem; 8] = {
    let [a, b, c, d, e, f] = GENERAL_PROBLEMS;
    [a, b, c, d, e, f, Problem::new(Maximize, Full), Problem::new(Minimize, Full)]
};

//! The tables of the benchmark, each with its targets.

mod approximate;
mod assignment;
pub(crate) mod capacities;
mod dense;
mod exact;
mod files;
pub(crate) mod growth;
mod point_questions;
pub(crate) mod points;
mod python;
mod threads;
mod tradeoff;

use clap::ValueEnum;

use crate::session::Session;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Suite {
    /// `auto` at ε = 0.01, beside LEMON and Suitor
    Approx,
    /// The paper's approximation at ε = 0.01, beside LEMON
    Scaling,
    /// Exact maximum weight and minimum-cost perfect matching, beside LEMON and rustworkx
    Exact,
    /// Maximum cardinality, beside LEMON
    Cardinality,
    /// Exact matching on inputs made to be hard, beside LEMON
    Hard,
    /// Sparse graphs, large matrices and batches, beside OR-Tools, SciPy, lapx, POT and pathfinding
    Assignment,
    /// Matrices of floats as applications make them, beside SciPy, lapx and POT
    Dense,
    /// Rows and columns with capacities, beside OR-Tools' and LEMON's least-cost flows
    Capacities,
    /// Point sets, beside LEMON on their Delaunay edges and POT, SciPy and lapx on their matrix
    Points,
    /// Points on a line, in many dimensions, under a limit and with masses, beside SciPy, POT and lapx
    PointQuestions,
    /// The Python package, beside SciPy, lapx, POT, NetworkX and rustworkx
    Python,
    /// The paper's bipartite algorithm beside LEMON, and its growth with n and log N
    BipartiteScaling,
    /// Time and memory from 1M to 10M edges
    Growth,
    /// 40-bit against 20-bit weights
    Weights,
    /// The speed of the file readers
    Parse,
    /// The gain on two threads
    Threads,
    /// Time against share of the optimum, as a table and a picture
    Chart,
    /// One graph of 100M edges
    Huge,
}

impl Suite {
    pub(crate) fn usual() -> Vec<Suite> {
        Suite::value_variants().iter().copied().filter(|&suite| suite != Suite::Huge).collect()
    }

    /// As on the command line.
    pub(crate) fn name(self) -> String {
        self.to_possible_value().expect("no suite is hidden").get_name().to_owned()
    }

    pub(crate) fn run(self, session: &mut Session) {
        match self {
            Suite::Approx => approximate::auto(session),
            Suite::Scaling => approximate::scaling(session),
            Suite::Exact => exact::weighted(session),
            Suite::Cardinality => exact::cardinality(session),
            Suite::Hard => exact::hard(session),
            Suite::Assignment => assignment::auto(session),
            Suite::Dense => dense::applied(session),
            Suite::Capacities => capacities::against_flows(session),
            Suite::Points => points::all_pairs(session),
            Suite::PointQuestions => point_questions::applied(session),
            Suite::Python => python::package(session),
            Suite::BipartiteScaling => assignment::scaling(session),
            Suite::Growth => growth::tenfold(session),
            Suite::Weights => approximate::weights(session),
            Suite::Parse => files::parse(session),
            Suite::Threads => threads::gain(session),
            Suite::Chart => tradeoff::chart(session),
            Suite::Huge => growth::huge(session),
        }
    }
}

//! Reads any bytes as a certificate, and checks it with the command's own code.

#![no_main]
#![allow(dead_code, reason = "the command's modules hold more than is fuzzed")]

#[path = "../../crates/maxweight-cli/src/arguments.rs"]
mod arguments;
#[path = "../../crates/maxweight-cli/src/capacities.rs"]
mod capacities;
#[path = "../../crates/maxweight-cli/src/explain.rs"]
mod explain;
#[path = "../../crates/maxweight-cli/src/failure.rs"]
mod failure;
#[path = "../../crates/maxweight-cli/src/interrupt.rs"]
mod interrupt;
#[path = "../../crates/maxweight-cli/src/loads.rs"]
mod loads;
#[path = "../../crates/maxweight-cli/src/reading.rs"]
mod reading;
#[path = "../../crates/maxweight-cli/src/source.rs"]
mod source;
#[path = "../../crates/maxweight-cli/src/stream.rs"]
mod stream;
#[path = "../../crates/maxweight-cli/src/terminal.rs"]
mod terminal;
#[path = "../../crates/maxweight-cli/src/verify.rs"]
mod verify;

use std::path::Path;
use std::sync::LazyLock;

use maxweight::io::{Format, Options, Weights};
use maxweight::{Cardinality, Objective, Problem, Question};
use mw_io::certificate_file::{Answer, CertificateFile};
use source::Source;

static SOURCES: LazyLock<[Source; 6]> = LazyLock::new(|| {
    let saved = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/maxweight-cli/tests");
    let matrix = || Options::new().with_format(Format::Matrix);
    [
        ("triangles.dimacs", Options::new()),
        ("sparse.dimacs", Options::new()),
        ("crowded.csv", Options::new()),
        ("crowded.csv", Options::new().with_bipartite(true)),
        ("costs.csv", matrix()),
        ("costs.csv", matrix().with_weights(Weights::LogAbs)),
    ]
    .map(|(name, options)| Source::read(&saved.join("certificates").join(name), &options).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = CertificateFile::read(bytes) else { return };
    let _ = (file.input.options(), file.input.flags());
    let saved = |file: &CertificateFile| serde_json::to_vec(file).unwrap();
    assert_eq!(saved(&CertificateFile::read(&saved(&file)[..]).unwrap()), saved(&file));

    let question = Question::new(file.problem).with_epsilon(1.0);
    for source in SOURCES.iter() {
        if verify::check(source, &question, &file.answer).is_err() {
            continue;
        }
        match (&file.answer, best_gain(source, file.problem)) {
            (Answer::Infeasible(_), best) => assert_eq!(best, None),
            (Answer::Matching(proven), best) => {
                let bound = sign(file.problem) * proven.bound.parse::<f64>().unwrap();
                assert!(bound >= best.unwrap() - 1e-12 * bound.abs());
            }
        }
    }
});

fn sign(problem: Problem) -> f64 {
    if problem.objective() == Objective::Maximize { 1.0 } else { -1.0 }
}

/// Tries every set of edges.
fn best_gain(source: &Source, problem: Problem) -> Option<f64> {
    // Each matching as the set of its vertices, and its gain.
    let mut matchings = vec![(0_u32, 0.0)];
    for edge in source.edges() {
        let (ends, gain) = (1 << edge.u | 1 << edge.v, sign(problem) * edge.weight.to_f64());
        let free = matchings.clone().into_iter().filter(|&(used, _)| used & ends == 0);
        matchings.extend(free.map(|(used, sum)| (used | ends, sum + gain)));
    }
    let covered = |used: u32| used.count_ones() as usize;
    let vertices = source.vertex_count();
    let least = match problem.cardinality() {
        Cardinality::Max => matchings.iter().map(|&(used, _)| covered(used)).max()?,
        Cardinality::Perfect => vertices,
        Cardinality::Full => source.rows().map(|rows| 2 * rows.min(vertices - rows))?,
        _ => 0,
    };
    matchings.iter().filter(|&&(used, _)| covered(used) >= least).map(|all| all.1).reduce(f64::max)
}

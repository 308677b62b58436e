//! Reads any bytes as a certificate, and checks it with the command's own code.

#![no_main]
#![allow(dead_code, reason = "the command's modules hold more than is fuzzed")]

#[path = "../../crates/maxweight-cli/src/arguments.rs"]
mod arguments;
#[path = "../../crates/maxweight-cli/src/explain/mod.rs"]
mod explain;
#[path = "../../crates/maxweight-cli/src/failure.rs"]
mod failure;
#[path = "../../crates/maxweight-cli/src/given.rs"]
mod given;
#[path = "../../crates/maxweight-cli/src/interrupt.rs"]
mod interrupt;
#[path = "../../crates/maxweight-cli/src/points.rs"]
mod points;
#[path = "../../crates/maxweight-cli/src/question.rs"]
mod question;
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

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use maxweight::io::{Format, Options, Weights};
use maxweight::{Capacities, Cardinality, Metric, Objective, PointSets};
use mw_io::certificate_file::{Answer, CertificateFile};
use points::{PointFile, PointSource};
use source::Source;

fn saved(name: &str) -> PathBuf {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates");
    crates.join("maxweight-cli/tests/certificates").join(name)
}

static SOURCES: LazyLock<[Source; 7]> = LazyLock::new(|| {
    let matrix = || Options::new().with_format(Format::Matrix);
    [
        ("triangles.dimacs", Options::new()),
        ("sparse.dimacs", Options::new()),
        ("crowded.csv", Options::new()),
        ("crowded.csv", Options::new().with_bipartite(true)),
        ("wishes.csv", Options::new().with_bipartite(true)),
        ("costs.csv", matrix()),
        ("costs.csv", matrix().with_weights(Weights::LogAbs)),
    ]
    .map(|(name, options)| Source::Graph(Box::new(options.read_path(saved(name)).unwrap())))
});

/// Each set of points under each metric that takes them, with its least cost.
static POINTS: LazyLock<Vec<(Source, Metric, f64)>> = LazyLock::new(|| {
    let read = |name| PointFile::read(&saved(name), &Options::new()).unwrap();
    let files = [("holes.tsp", None), ("wells.csv", None), ("wells.csv", Some("pumps.csv"))];
    let solved = |(first, second): (_, Option<_>), &metric| {
        let source = PointSource::new(read(first), second.map(read), Some(metric)).ok()?;
        let least = least_cost(source.sets());
        Some((Source::Points(source), metric, least))
    };
    files
        .iter()
        .flat_map(|&files| Metric::ALL.iter().filter_map(move |it| solved(files, it)))
        .collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = CertificateFile::read(bytes) else { return };
    let _ = (file.input.options(), file.input.flags());
    let saved = |file: &CertificateFile| serde_json::to_vec(file).unwrap();
    assert_eq!(saved(&CertificateFile::read(&saved(&file)[..]).unwrap()), saved(&file));
    match file.input.metric().unwrap() {
        Some(metric) => check_on_points(&file, metric),
        None => SOURCES.iter().for_each(|source| check_on_graph(&file, source)),
    }
});

fn check_on_points(file: &CertificateFile, metric: Metric) {
    let is_plain = file.limit().is_none() && file.loads().is_empty();
    for (source, _, least) in POINTS.iter().filter(|(_, own, _)| *own == metric) {
        let Ok(question) = verify::own_question(file, source) else { continue };
        let is_pairing = is_plain && file.problem.cardinality() != Cardinality::Any;
        if verify::check(source, &question, &file.answer).is_ok() && is_pairing {
            let Answer::Matching(proven) = &file.answer else { panic!("points have a pairing") };
            let [weight, bound] = [&proven.weight, &proven.bound].map(|it| number(it));
            assert!(bound <= least * (1.0 + 1e-12) && *least <= weight * (1.0 + 1e-12));
        }
    }
}

fn check_on_graph(file: &CertificateFile, source: &Source) {
    let Ok(question) = verify::own_question(file, source) else { return };
    // The brute force below knows only capacities.
    if verify::check(source, &question, &file.answer).is_err()
        || !file.loads().are_only_capacities()
    {
        return;
    }
    let sign = if file.problem.objective() == Objective::Maximize { 1.0 } else { -1.0 };
    let limit = file.limit().map_or(0.0, |limit| limit.to_f64());
    let capacities = file.loads().capacities.unwrap_or_default();
    let gain = |weight: f64| sign * (weight - limit);
    match (&file.answer, best_gain(source, file.problem.cardinality(), &capacities, gain)) {
        (Answer::Infeasible(_), best) => assert_eq!(best, None),
        (Answer::Matching(proven), best) => {
            let (bound, limits) = (number(&proven.bound), limit * proven.pairs.len() as f64);
            let (best, allowance) = (best.unwrap(), 1e-12 * (bound.abs() + limits.abs()));
            // A vast limit may leave no number to compare.
            assert!(!(sign * (bound - limits) < best - allowance - 1e-12 * best.abs()));
        }
    }
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

/// Tries every set of edges. No input has two edges with the same ends.
fn best_gain(
    source: &Source,
    cardinality: Cardinality,
    capacities: &Capacities,
    gain: impl Fn(f64) -> f64,
) -> Option<f64> {
    let capacity = |vertex: usize| match source.rows() {
        Some(rows) if vertex < rows => capacities.rows().get(vertex).unwrap(),
        Some(rows) => capacities.columns().get(vertex - rows).unwrap(),
        None => 1,
    };
    // Each matching as its edges' ends, and its gain.
    let mut matchings = vec![(Vec::new(), 0.0)];
    for edge in source.edges() {
        let (ends, gain) = ([edge.u, edge.v], gain(edge.weight.to_f64()));
        let has_room = |used: &[usize], end| {
            (used.iter().filter(|&&vertex| vertex == end).count() as u64) < capacity(end)
        };
        let open = matchings.clone().into_iter();
        let open = open.filter(|(used, _)| ends.iter().all(|&end| has_room(used, end)));
        matchings.extend(open.map(|(used, sum)| ([&used[..], &ends].concat(), sum + gain)));
    }
    let places = |side: std::ops::Range<usize>| side.map(|it| capacity(it) as u128).sum::<u128>();
    let vertices = source.vertex_count();
    let least = match cardinality {
        Cardinality::Max => matchings.iter().map(|(used, _)| used.len() as u128).max()?,
        Cardinality::Perfect => places(0..vertices),
        Cardinality::Full => {
            source.rows().map(|rows| 2 * places(0..rows).min(places(rows..vertices)))?
        }
        _ => 0,
    };
    let fit = matchings.iter().filter(|(used, _)| used.len() as u128 >= least);
    fit.map(|&(_, sum)| sum).reduce(f64::max)
}

/// By dynamic programming over the subsets of the points.
fn least_cost(sets: PointSets<'_>) -> f64 {
    let count = sets.vertex_count();
    let mut least = vec![0.0; 1 << count];
    for subset in 1..least.len() {
        let u = subset.trailing_zeros() as usize;
        let partners = (u + 1..count).filter(|v| subset >> v & 1 == 1);
        let costs =
            partners.filter_map(|v| Some(sets.cost(u, v)? + least[subset ^ 1 << u ^ 1 << v]));
        least[subset] = costs.fold(f64::INFINITY, f64::min);
    }
    let pairs = sets.sides().map_or(count / 2, |(rows, columns)| rows.min(columns));
    let full = (0..least.len()).filter(|subset| subset.count_ones() as usize == 2 * pairs);
    full.map(|subset| least[subset]).fold(f64::INFINITY, f64::min)
}

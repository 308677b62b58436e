//! Results and faults in the file's own names and line numbers.

mod obstacle;

use std::path::Path;

use maxweight::io::{Format, Input, Name};
use maxweight::{Metric, Objective, Pair, Problem, Question, Status, Violation};
use mw_io::certificate_file::Quality;

pub(crate) use self::obstacle::obstacle;
use crate::source::Source;
use crate::stream;
use crate::terminal::{self, count};

/// Tells the user what was read.
pub(crate) fn describe(input: &Input, path: &Path) {
    let vertices = match input.sides() {
        Some((rows, columns)) => {
            format!("two-sided, {}, {}", count(rows, "row"), count(columns, "column"))
        }
        None => format!("general graph, {}", count(input.vertex_count(), "vertex")),
    };
    let loops = input.self_loop_count();
    let mut edges = count(input.edge_count() - loops, "edge");
    if loops > 0 {
        edges += &format!(", {} ignored", count(loops, "self-loop"));
    }
    terminal::say(format_args!(
        "read {} as {}: {vertices}, {edges}",
        stream::title(path),
        input.format()
    ));
    for note in input.notes() {
        terminal::say(format_args!("note: {note}"));
    }
    if loops > 0 && matches!(input.format(), Format::Edges | Format::NetworkX) {
        terminal::say("note: if the two ends name different things, pass --bipartite");
    }
}

pub(crate) fn problem(problem: Problem) -> String {
    format!("{}, cardinality {}", problem.objective(), problem.cardinality())
}

pub(crate) fn point_problem(metric: Metric) -> String {
    format!("minimize, metric {metric}")
}

pub(crate) fn other_question(stated: String, asked: String) -> String {
    format!("the certificate is for ({stated}), but the question is ({asked})")
}

/// The problem, with its limit, capacities, minimums, masses and total.
pub(crate) fn question(source: &Source, question: &Question) -> String {
    let loads = question.loads();
    let mut parts = vec![match source {
        Source::Points(points) => point_problem(points.metric()),
        Source::Graph(_) if loads.total.is_some() => question.problem().objective().to_string(),
        Source::Graph(_) => problem(question.problem()),
    }];
    parts.extend(question.limit().map(|limit| format!("limit {limit}")));
    for (at, side) in ["row", "column"].into_iter().enumerate() {
        let mut add = |[one, many]: [&str; 2], listed: Option<usize>, value: String, usual| {
            parts.extend(match listed {
                Some(_) => Some(format!("listed {side} {many}")),
                None => (value != usual).then(|| format!("{side} {one} {value}")),
            });
        };
        let (low, high) = (loads.low(at, 0).to_string(), loads.high(at, 0).to_string());
        if let Some(minimums) = &loads.minimums {
            add(["minimum", "minimums"], minimums.side(at).listed(), low, "0");
        }
        match (&loads.masses, &loads.capacities) {
            (Some(masses), _) => add(["mass", "masses"], masses[at].listed(), high, ""),
            (_, Some(seats)) => add(["capacity", "capacities"], seats.side(at).listed(), high, "1"),
            _ => {}
        }
    }
    parts.extend(loads.total.map(|total| format!("total {total}")));
    parts.join(", ")
}

/// The option that reads this file as rows against columns, if there is one.
pub(crate) fn way_to_two_sides(source: &Source) -> Option<&'static str> {
    match source.graph().map(Input::format) {
        None => Some("name a second set with --against"),
        Some(Format::Edges | Format::NetworkX | Format::MatrixMarket) => Some("pass --bipartite"),
        Some(_) => None,
    }
}

/// The `pairs` must be within the source.
pub(crate) fn summary(source: &Source, pairs: &[Pair], quality: &Quality) -> String {
    let Quality { status, weight, bound, ratio } = quality;
    let is_paired = paired(pairs.iter().map(|pair| [pair.u, pair.v]), source.vertex_count());
    let unmatched = source.declared_vertex_count() - is_paired.iter().filter(|&&is| is).count();
    let sizes = format!("{}, {unmatched} unmatched", count(pairs.len(), "pair"));
    let mut text = format!("{status}: {sizes}, weight {weight}, bound {bound}");
    if *status != Status::Optimal {
        // Rounded down, and never up to 1, since it is a promise.
        text += &format!(", proven ratio {:.6}", (ratio * 1e6).floor().min(999_999.0) / 1e6);
    }
    text
}

/// Whether each vertex is in one of some pairs.
pub(crate) fn paired(pairs: impl Iterator<Item = [usize; 2]>, vertices: usize) -> Vec<bool> {
    let mut is_paired = vec![false; vertices];
    pairs.flatten().for_each(|end| is_paired[end] = true);
    is_paired
}

pub(crate) fn infinite_weight(source: &Source, problem: Problem, id: usize) -> String {
    let (doing, allowed) = match problem.objective() {
        Objective::Maximize => ("maximizing", "-inf"),
        Objective::Minimize => ("minimizing", "inf"),
    };
    let edge = edge(source, id);
    format!("{edge} is infinitely good; when {doing}, only {allowed} is allowed, for \"no edge\"")
}

/// The constraint that fails. Ids that name nothing in the file stay as the certificate has them.
pub(crate) fn violation(source: &Source, violation: &Violation) -> String {
    let named = |id| vertex(source, id);
    match *violation {
        Violation::InvalidWeight { edge: id, weight } => {
            format!("{} has the weight {weight}, which no dual can cover", edge(source, id))
        }
        Violation::NoSuchEdge { edge: id, u, v } => {
            let found = edge(source, id);
            format!("{} and {} are paired by {found}, which does not join them", named(u), named(v))
        }
        Violation::ForbiddenEdge { edge: id } => {
            format!("{} is matched, but its infinite weight forbids it", edge(source, id))
        }
        Violation::RepeatedPair { u, v } => {
            format!("{} and {} are paired twice", named(u), named(v))
        }
        Violation::OverCapacity { vertex, pairs, capacity } => {
            let pairs = count(pairs as usize, "pair");
            format!("{} is in {pairs}, but its capacity is {capacity}", named(vertex))
        }
        Violation::UnderCapacity { vertex, pairs, capacity } => {
            let pairs = count(pairs as usize, "pair");
            format!("{} is in {pairs}, but must fill its capacity of {capacity}", named(vertex))
        }
        Violation::OtherCapacity { vertex, asked, proven } => {
            format!(
                "the certificate gives {} the capacity {proven}, but the question {asked}",
                named(vertex)
            )
        }
        Violation::DualCount { expected, found } => match source {
            Source::Graph(_) => {
                format!(
                    "the certificate is for {}, but the file has {expected}",
                    count(found, "vertex")
                )
            }
            Source::Points(_) => {
                format!(
                    "the certificate is for {}, but there are {expected}",
                    count(found, "point")
                )
            }
        },
        Violation::UnderMinimum { vertex, pairs, minimum } => {
            let pairs = count(pairs as usize, "pair");
            format!("{} is in {pairs}, but its minimum is {minimum}", named(vertex))
        }
        Violation::OtherMass { vertex, load, mass } => {
            format!("the amounts at {} add up to {load}, but its mass is {mass}", named(vertex))
        }
        Violation::InvalidAmount { u, v, amount } => {
            format!("{} and {} cannot carry the amount {amount}", named(u), named(v))
        }
        Violation::BeyondLimit { u, v } => {
            format!("{} and {} are paired, but do not beat the limit", named(u), named(v))
        }
        Violation::NoSuchPair { u, v } => format!("{} and {} cannot be a pair", named(u), named(v)),
        Violation::UncoveredPair { u, v, cost, cover, exponent, .. } => format!(
            "the dual does not cover the pair of {} and {}: it costs {cost}, and its duals claim \
             at least {} × 2^{exponent}",
            named(u),
            named(v),
            cover.saturating_neg()
        ),
        Violation::UncoveredEdge { edge: id, weight, cover, exponent, .. } => {
            let unit = if exponent == 0 { String::new() } else { format!(" × 2^{exponent}") };
            let edge = edge(source, id);
            format!(
                "the dual does not cover {edge}: it weighs {weight}, and its duals add up to {cover}{unit}"
            )
        }
        Violation::SharedVertex { vertex } => format!("{} is matched twice", named(vertex)),
        Violation::FreeVertex { vertex } => {
            format!("{} must be matched, but is not", named(vertex))
        }
        Violation::NegativeVertexDual { vertex, dual } => {
            format!("{} may stay unmatched, but has the negative dual {dual}", named(vertex))
        }
        Violation::OtherProblem { asked, proven } => {
            format!(
                "the problem is ({}), but the dual is for ({})",
                problem(asked),
                problem(proven)
            )
        }
        Violation::OtherLimit { asked: None, proven: Some(limit) } => {
            format!("the dual counts with a limit of {limit}, and the problem has none")
        }
        _ => violation.to_string(),
    }
}

pub(crate) fn name(name: Name<'_>) -> String {
    match name {
        Name::Number(number) => number.to_string(),
        Name::Label(text) => label(text),
    }
}

/// A label is quoted, and cut short if it is long.
pub(crate) fn label(label: &str) -> String {
    const SHOWN: usize = 60;
    match label.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &label[..end]),
        None => format!("{label:?}"),
    }
}

pub(crate) fn vertex(source: &Source, vertex: usize) -> String {
    if let Source::Points(points) = source {
        return points.point(vertex);
    }
    if vertex >= source.vertex_count() {
        return format!("the unknown vertex id {vertex}");
    }
    let side = source.rows().map_or("vertex", |rows| if vertex < rows { "row" } else { "column" });
    format!("{side} {}", name(source.name(vertex)))
}

fn edge(source: &Source, id: usize) -> String {
    let Some(edge) = source.edge(id) else { return format!("the unknown edge id {id}") };
    let line = source
        .graph()
        .and_then(|input| input.line(id))
        .map_or(String::new(), |line| format!(" on line {line}"));
    format!("the edge from {} to {}{line}", vertex(source, edge.u), vertex(source, edge.v))
}

/// How many vertices are marked, and the names of the first few.
fn list(source: &Source, marks: &[bool]) -> (usize, String) {
    const SHOWN: usize = 10;
    let marked = (0..marks.len()).filter(|&vertex| marks[vertex]);
    let names: Vec<_> =
        marked.clone().take(SHOWN).map(|vertex| name(source.name(vertex))).collect();
    let len = marked.count();
    let more = if len > SHOWN { format!(" and {} more", len - SHOWN) } else { String::new() };
    (len, names.join(", ") + &more)
}

/// "row 4", "2 rows (4, 7)".
pub(crate) fn group(source: &Source, marks: &[bool], noun: &str) -> String {
    match list(source, marks) {
        (1, name) => format!("{noun} {name}"),
        (len, names) => format!("{} ({names})", count(len, noun)),
    }
}

//! Results and faults in the file's own names and line numbers.

use std::path::Path;

use maxweight::io::{Format, Name};
use maxweight::{
    Capacity, Metric, Objective, Obstacle, Pair, Problem, Question, Shortage, Status, Violation,
};
use mw_io::certificate_file::Quality;

use crate::loads::Loads;
use crate::named::Named;
use crate::source::Source;
use crate::stream;
use crate::terminal::{self, count};

/// Tells the user what was read.
pub(crate) fn describe(source: &Source, path: &Path) {
    let input = source.input();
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

pub(crate) fn other_question(stated: &str, asked: &str) -> String {
    format!("the certificate is for ({stated}), but the question is ({asked})")
}

/// What a rejection adds if the certificate and the user read a file with different options.
pub(crate) fn other_reading(stated: &str, asked: &str) -> String {
    format!("; the certificate reads the file with {stated}, and the question with {asked}")
}

/// What `verify` prints. `reading` may be empty.
pub(crate) fn verdict(proven: &str, problem: &str, reading: &str) -> String {
    let joint = if reading.is_empty() { "" } else { "; read with " };
    format!("verified {proven} ({problem}{joint}{reading})")
}

/// The problem, with its limit and capacities.
pub(crate) fn question(question: &Question) -> String {
    let mut text = problem(question.problem());
    if let Some(limit) = question.limit() {
        text += &format!(", limit {limit}");
    }
    for (side, capacity) in
        question.capacities().iter().flat_map(|it| [("row", it.rows()), ("column", it.columns())])
    {
        match capacity {
            Capacity::All(1) => {}
            Capacity::All(capacity) => text += &format!(", {side} capacity {capacity}"),
            _ => text += &format!(", listed {side} capacities"),
        }
    }
    text
}

/// The option that reads this file as rows against columns, if there is one.
pub(crate) fn way_to_two_sides(source: &Source) -> Option<&'static str> {
    let has_one =
        matches!(source.format(), Format::Edges | Format::NetworkX | Format::MatrixMarket);
    has_one.then_some("pass --bipartite")
}

/// `pairs` must be an answer to `question`.
pub(crate) fn matching(
    source: &Source,
    question: &Question,
    pairs: impl Iterator<Item = Pair> + Clone,
    quality: &Quality,
) -> String {
    let loads =
        question.capacities().map(|capacities| Loads::new(source, capacities, pairs.clone()));
    let pairs = pairs.count();
    let unmatched =
        source.input().vertex_count() - loads.map_or(2 * pairs, |loads| loads.matched());
    summary(pairs, unmatched, quality)
}

pub(crate) fn summary(pairs: usize, unmatched: usize, quality: &Quality) -> String {
    let Quality { status, weight, bound, ratio } = quality;
    let sizes = format!("{}, {unmatched} unmatched", count(pairs, "pair"));
    let mut text = format!("{status}: {sizes}, weight {weight}, bound {bound}");
    if *status != Status::Optimal {
        // Rounded down, and never up to 1, since it is a promise.
        text += &format!(", proven ratio {:.6}", (ratio * 1e6).floor().min(999_999.0) / 1e6);
    }
    text
}

pub(crate) fn infinite_weight(source: &Source, problem: Problem, id: usize) -> String {
    let (doing, allowed) = match problem.objective() {
        Objective::Maximize => ("maximizing", "-inf"),
        Objective::Minimize => ("minimizing", "inf"),
    };
    let edge = edge(source, id);
    format!("{edge} is infinitely good; when {doing}, only {allowed} is allowed, for \"no edge\"")
}

/// Why there is no matching. The obstacle must be a true one.
pub(crate) fn obstacle(source: &Source, problem: Problem, obstacle: &Obstacle) -> String {
    let rows = source.rows().unwrap_or(0);
    let cause = match obstacle {
        Obstacle::HallRows(set) => hall(source, set, 0, ["row", "column"]),
        Obstacle::HallColumns(set) => hall(source, set, rows, ["column", "row"]),
        Obstacle::TutteSet(set) => tutte(source, set),
        Obstacle::RowShortage(short) => shortage(source, short, 0, ["row", "column"]),
        Obstacle::ColumnShortage(short) => shortage(source, short, rows, ["column", "row"]),
        other => other.to_string(),
    };
    format!("there is no {} matching: {cause}", problem.cardinality())
}

/// Marks the vertices of `set`, which counts from the vertex `first`.
fn marks(source: &Source, set: &[u32], first: usize) -> Vec<bool> {
    let mut marks = vec![false; source.vertex_count()];
    set.iter().for_each(|&member| marks[first + member as usize] = true);
    marks
}

fn hall(source: &Source, set: &[u32], first: usize, [side, other]: [&str; 2]) -> String {
    let is_member = marks(source, set, first);
    let mut is_neighbour = vec![false; is_member.len()];
    let mut has_edge = vec![false; is_member.len()];
    for edge in source.edges() {
        for (end, neighbour) in [(edge.u, edge.v), (edge.v, edge.u)] {
            is_neighbour[neighbour] |= is_member[end];
            has_edge[end] = true;
        }
    }
    // Members without any edge are a violator by themselves, and the plainest.
    let lonely: Vec<_> = is_member.iter().zip(has_edge).map(|(&is, has)| is && !has).collect();
    if lonely.contains(&true) {
        return format!("no {other} can go with {}", group(source, &lonely, side));
    }
    let [members, neighbours] = [(is_member, side), (is_neighbour, other)];
    let [members, neighbours] = [members, neighbours].map(|(set, noun)| group(source, &set, noun));
    format!("{members} can only choose among {neighbours}")
}

fn shortage(source: &Source, short: &Shortage, first: usize, [side, other]: [&str; 2]) -> String {
    let Shortage { members, demand, available } = short;
    let is_member = marks(source, members, first);
    let mut is_neighbour = vec![false; is_member.len()];
    for edge in source.edges() {
        is_neighbour[edge.u] |= is_member[edge.v];
        is_neighbour[edge.v] |= is_member[edge.u];
    }
    let need = if members.len() == 1 { "needs" } else { "need" };
    let pairs = if *demand == 1 { "pair" } else { "pairs" };
    let supply = match is_neighbour.contains(&true) {
        true => format!("{} can give only {available}", group(source, &is_neighbour, other)),
        false => format!("no {other} can give any"),
    };
    format!("{} {need} {demand} {pairs}, and {supply}", group(source, &is_member, side))
}

fn tutte(source: &Source, set: &[u32]) -> String {
    let is_removed = marks(source, set, 0);
    // A union-find forest, in which each component's root is its first vertex.
    let mut parents: Vec<usize> = (0..is_removed.len()).collect();
    let root = |parents: &mut [usize], mut vertex: usize| {
        while parents[vertex] != vertex {
            parents[vertex] = parents[parents[vertex]];
            vertex = parents[vertex];
        }
        vertex
    };
    for edge in source.edges().filter(|edge| !is_removed[edge.u] && !is_removed[edge.v]) {
        let (a, b) = (root(&mut parents, edge.u), root(&mut parents, edge.v));
        parents[a.max(b)] = a.min(b);
    }
    let mut is_odd = vec![false; is_removed.len()];
    for vertex in (0..is_removed.len()).filter(|&vertex| !is_removed[vertex]) {
        is_odd[root(&mut parents, vertex)] ^= true;
    }
    let (odd, roots) = list(source, &is_odd);
    match (set.len(), odd) {
        (0, 1) => format!("the component of {roots} has an odd number of vertices"),
        (0, _) => format!("the components of {roots} each have an odd number of vertices"),
        _ => format!(
            "without {}, there are {odd} components of odd size, those of {roots}, and each needs \
             a partner of its own among the removed",
            group(source, &is_removed, "vertex")
        ),
    }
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
        Violation::DualCount { expected, found } => {
            format!(
                "the certificate is for {}, but the file has {expected}",
                count(found, "vertex")
            )
        }
        Violation::UncoveredEdge { edge: id, weight, cover, exponent, .. } => {
            let unit = if exponent == 0 { String::new() } else { format!(" × 2^{exponent}") };
            let edge = edge(source, id);
            format!(
                "the dual does not cover {edge}: it weighs {weight}, and its duals add up to {cover}{unit}"
            )
        }
        _ => vertex_violation(violation, named),
    }
}

/// The constraints that graphs and points share, with the vertices as they are `named`.
pub(crate) fn vertex_violation(violation: &Violation, named: impl Fn(usize) -> String) -> String {
    match *violation {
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
    if vertex >= source.vertex_count() {
        return format!("the unknown vertex id {vertex}");
    }
    let side = source.rows().map_or("vertex", |rows| if vertex < rows { "row" } else { "column" });
    format!("{side} {}", name(source.name(vertex)))
}

fn edge(source: &Source, id: usize) -> String {
    let Some(edge) = source.edge(id) else { return format!("the unknown edge id {id}") };
    let line = source.line(id).map_or(String::new(), |line| format!(" on line {line}"));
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

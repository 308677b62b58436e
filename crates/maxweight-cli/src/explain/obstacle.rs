//! Why there is no answer, in the file's own names.

use maxweight::{Cardinality, Conflict, Number, Obstacle, Question, Shortage};

use super::{group, list};
use crate::source::Source;

/// Why there is no matching. The obstacle must be a true one.
pub(crate) fn obstacle(source: &Source, question: &Question, obstacle: &Obstacle) -> String {
    let rows = source.rows().unwrap_or(0);
    let named = |conflict: &Conflict| {
        let sides = [(&conflict.rows, 0, "row"), (&conflict.columns, rows, "column")];
        sides.map(|(set, first, noun)| {
            (!set.is_empty()).then(|| group(source, &marks(source, set, first), noun))
        })
    };
    let both = |conflict: &Conflict| {
        named(conflict).into_iter().flatten().collect::<Vec<_>>().join(" and ")
    };
    let cause = match obstacle {
        Obstacle::HallRows(set) => hall(source, set, 0, ["row", "column"]),
        Obstacle::HallColumns(set) => hall(source, set, rows, ["column", "row"]),
        Obstacle::TutteSet(set) => tutte(source, set),
        Obstacle::RowShortage(short) => shortage(source, short, 0, ["row", "column"]),
        Obstacle::ColumnShortage(short) => shortage(source, short, rows, ["column", "row"]),
        Obstacle::RowMassShortage(it) => {
            let [rows, columns] = named(it).map(Option::unwrap_or_default);
            format!("{rows} must send {}, and {}", it.needed, at_most(columns, "take", it.possible))
        }
        Obstacle::ColumnMassShortage(it) => {
            let [rows, columns] = named(it).map(Option::unwrap_or_default);
            format!("{columns} must get {}, and {}", it.needed, at_most(rows, "send", it.possible))
        }
        Obstacle::TotalTooHigh(it) => {
            let cut = Some(both(it)).filter(|cut| !cut.is_empty());
            let cut = cut.as_deref().unwrap_or("the edges");
            format!("the total is {}, but {cut} cannot carry more than {}", it.needed, it.possible)
        }
        Obstacle::TotalTooLow(it) => {
            let (total, members) = (it.possible, both(it));
            format!("the total is {total}, but the minimums of {members} need {} pairs", it.needed)
        }
        other => other.to_string(),
    };
    match question.problem().cardinality() {
        Cardinality::Any | Cardinality::Max => format!("there is no such matching: {cause}"),
        cardinality => format!("there is no {cardinality} matching: {cause}"),
    }
}

/// What the neighbours of some short rows or columns can do for them.
fn at_most(neighbours: String, verb: &str, possible: Number) -> String {
    match neighbours.is_empty() {
        true => format!("no neighbour can {verb} any"),
        false => format!("{neighbours} can {verb} only {possible}"),
    }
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
        // Points list no edges.
        false if *available > 0 => format!("the {other}s can give only {available}"),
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

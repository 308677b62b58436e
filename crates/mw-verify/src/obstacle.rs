//! Proofs about the number of edges: barriers, Tutte sets and Hall violators.

use std::ops::Range;

use mw_graph::{Cardinality, Certificate, Instance, Objective, Obstacle, Problem, zeroed};

use crate::Violation;
use crate::gain::Gain;
use crate::primal::required_vertices;

/// Checks that `obstacle` proves that `problem` has no solution on `instance`.
///
/// ```
/// use mw_verify::{Cardinality, Graph, Obstacle, Problem, verify_obstacle};
///
/// // Without its centre, a star falls into three single vertices.
/// let star = Graph::from_edges([(0, 1, 5), (0, 2, 5), (0, 3, 5)])?;
/// let perfect = Problem::minimize().with_cardinality(Cardinality::Perfect);
/// verify_obstacle(&star, perfect, &Obstacle::TutteSet(vec![0]))?;
/// assert!(verify_obstacle(&star, perfect, &Obstacle::TutteSet(vec![1])).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it does not.
pub fn verify_obstacle(
    instance: &impl Instance,
    problem: Problem,
    obstacle: &Obstacle,
) -> Result<(), Violation> {
    let required = required_vertices(instance, problem)?;
    let count = instance.vertex_count();
    let rows = instance.sides().map(|(rows, _)| rows).ok_or(Violation::NotTwoSided);
    let (list, ids, among) = match obstacle {
        Obstacle::HallRows(ids) => ("Hall rows", ids, 0..rows?),
        Obstacle::HallColumns(ids) => ("Hall columns", ids, rows?..count),
        Obstacle::TutteSet(ids) => ("Tutte vertices", ids, 0..count),
        Obstacle::RowShortage(_) | Obstacle::ColumnShortage(_) => {
            return Err(Violation::OtherKindOfObstacle);
        }
        _ => return Err(Violation::UnknownKind),
    };
    if among.start < required.start || among.end > required.end {
        return Err(Violation::IrrelevantObstacle { cardinality: problem.cardinality() });
    }
    // An obstacle can be tiny on a graph with a vast vertex number, and each vertex takes nine bytes.
    zeroed::<[u8; 9]>(count).or(Err(Violation::OutOfMemory { vertices: count }))?;
    let (size, chosen) = (ids.len(), marks(list, ids, among, count)?);
    if let Obstacle::TutteSet(_) = obstacle {
        let odd_components = odd_components(instance, problem.objective(), &chosen)?;
        if odd_components <= size {
            return Err(Violation::NotTutteSet { size, odd_components });
        }
    } else {
        let neighbours = neighbours(instance, problem.objective(), &chosen)?;
        if neighbours >= size {
            return Err(Violation::NotHallViolator { size, neighbours });
        }
    }
    Ok(())
}

/// Checks, for the cardinality `Max`, that no matching has more than `pairs` edges.
pub(crate) fn check_barrier(
    instance: &impl Instance,
    certificate: &Certificate,
    pairs: usize,
) -> Result<(), Violation> {
    let objective = certificate.problem().objective();
    let odd_components = |removed: &[bool]| odd_components(instance, objective, removed);
    check_barrier_by(instance.vertex_count(), certificate, pairs, odd_components)
}

/// As [`check_barrier`], given a way to count the odd components that some removed vertices leave.
pub(crate) fn check_barrier_by(
    count: usize,
    certificate: &Certificate,
    pairs: usize,
    odd_components: impl FnOnce(&[bool]) -> Result<usize, Violation>,
) -> Result<(), Violation> {
    let barrier = match (certificate.problem().cardinality(), certificate.barrier()) {
        (Cardinality::Max, barrier) => barrier.ok_or(Violation::MissingBarrier)?,
        (_, None) => return Ok(()),
        (cardinality, Some(_)) => return Err(Violation::UnexpectedBarrier { cardinality }),
    };
    let removed = marks("barrier vertices", barrier, 0..count, count)?;
    let odd = odd_components(&removed)?;
    let allowed = (count + barrier.len() - odd) / 2;
    if pairs < allowed { Err(Violation::WeakBarrier { pairs, allowed }) } else { Ok(()) }
}

/// Marks the vertices that `ids` name, counting from the start of `among`.
pub(crate) fn marks(
    list: &'static str,
    ids: &[u32],
    among: Range<usize>,
    vertex_count: usize,
) -> Result<Vec<bool>, Violation> {
    let mut marks = vec![false; vertex_count];
    let (count, side) = (among.len(), &mut marks[among]);
    for id in ids.iter().map(|&id| id as usize) {
        let mark = side.get_mut(id).ok_or(Violation::IdOutOfRange { list, id, count })?;
        if std::mem::replace(mark, true) {
            return Err(Violation::RepeatedId { list, id });
        }
    }
    Ok(marks)
}

/// Visits the ends of each edge that a matching may use.
pub(crate) fn for_each_edge(
    instance: &impl Instance,
    objective: Objective,
    mut visit: impl FnMut(usize, usize),
) -> Result<(), Violation> {
    instance.edges_as_stored().filter(|edge| edge.u != edge.v).try_for_each(|edge| {
        if Gain::of_edge(edge, objective)?.is_some() {
            visit(edge.u, edge.v);
        }
        Ok(())
    })
}

fn neighbours(
    instance: &impl Instance,
    objective: Objective,
    chosen: &[bool],
) -> Result<usize, Violation> {
    let mut reached = vec![false; chosen.len()];
    for_each_edge(instance, objective, |u, v| {
        reached[u] |= chosen[v];
        reached[v] |= chosen[u];
    })?;
    Ok(reached.into_iter().filter(|&reached| reached).count())
}

/// The number of components of odd size among the vertices that are not `removed`.
fn odd_components(
    instance: &impl Instance,
    objective: Objective,
    removed: &[bool],
) -> Result<usize, Violation> {
    let mut parents: Vec<u32> = (0..removed.len() as u32).collect();
    let mut sizes = vec![1_u32; removed.len()];
    for_each_edge(instance, objective, |u, v| {
        if removed[u] || removed[v] {
            return;
        }
        let (u, v) = (find_root(&mut parents, u), find_root(&mut parents, v));
        if u != v {
            let (small, large) = if sizes[u] < sizes[v] { (u, v) } else { (v, u) };
            parents[small] = large as u32;
            sizes[large] += std::mem::take(&mut sizes[small]);
        }
    })?;
    Ok(sizes.iter().zip(removed).filter(|&(size, &removed)| !removed && size % 2 == 1).count())
}

#[inline]
fn find_root(parents: &mut [u32], mut vertex: usize) -> usize {
    while parents[vertex] as usize != vertex {
        parents[vertex] = parents[parents[vertex] as usize];
        vertex = parents[vertex] as usize;
    }
    vertex
}

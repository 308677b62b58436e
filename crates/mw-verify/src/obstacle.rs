//! Proofs about the number of edges: barriers, Tutte sets and Hall violators.

use std::ops::Range;

use mw_graph::memory::{Gather, zeros};
use mw_graph::{Cardinality, Certificate, Instance, Obstacle, Problem, zeroed};

use crate::matching::required_vertices;
use crate::source::{Source, Usable};
use crate::{Question, Violation};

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
    Question::new(problem).examine_obstacle(&instance, obstacle)
}

/// Checks an obstacle to a matching.
pub(crate) fn verify(
    source: &dyn Source,
    problem: Problem,
    obstacle: &Obstacle,
) -> Result<(), Violation> {
    let (shape, usable) = (source.shape(), Usable { objective: problem.objective(), limit: None });
    let (required, count) = (required_vertices(shape, problem)?, shape.vertex_count);
    let rows = shape.sides.map(|(rows, _)| rows).ok_or(Violation::NotTwoSided);
    let (list, ids, among) = match obstacle {
        _ if shape.is_complete(usable) => return Err(Violation::OtherKindOfObstacle),
        Obstacle::HallRows(ids) => ("Hall rows", ids, 0..rows?),
        Obstacle::HallColumns(ids) => ("Hall columns", ids, rows?..count),
        Obstacle::TutteSet(ids) => ("Tutte vertices", ids, 0..count),
        _ => return Err(Violation::OtherKindOfObstacle),
    };
    if among.start < required.start || among.end > required.end {
        return Err(Violation::IrrelevantObstacle { cardinality: problem.cardinality() });
    }
    // An obstacle can be tiny on a graph with a vast vertex number, and each vertex takes nine bytes.
    zeroed::<[u8; 9]>(count).or(Err(Violation::OutOfMemory { vertices: count }))?;
    let (size, chosen) = (ids.len(), marks(list, ids, among, count)?);
    if let Obstacle::TutteSet(_) = obstacle {
        let odd_components = odd_components(source, usable, &chosen)?;
        if odd_components <= size {
            return Err(Violation::NotTutteSet { size, odd_components });
        }
    } else {
        let neighbours = neighbours(source, usable, &chosen)?;
        if neighbours >= size {
            return Err(Violation::NotHallViolator { size, neighbours });
        }
    }
    Ok(())
}

/// The barrier, which the cardinality `Max` needs and a limit allows.
pub(crate) fn barrier_of(certificate: &Certificate) -> Result<Option<&[u32]>, Violation> {
    match (certificate.problem().cardinality(), certificate.barrier()) {
        (Cardinality::Max, None) => Err(Violation::MissingBarrier),
        (cardinality, Some(_))
            if cardinality != Cardinality::Max && certificate.limit().is_none() =>
        {
            Err(Violation::UnexpectedBarrier { cardinality })
        }
        (_, barrier) => Ok(barrier),
    }
}

/// Checks, if there is a barrier, that no matching has more than `pairs` usable edges.
pub(crate) fn check_barrier(
    source: &dyn Source,
    certificate: &Certificate,
    usable: Usable,
    pairs: usize,
) -> Result<(), Violation> {
    let Some(barrier) = barrier_of(certificate)? else { return Ok(()) };
    let count = source.shape().vertex_count;
    // No graph allows more, and the pairs of points are not worth listing to learn that.
    if barrier.is_empty() && pairs >= count / 2 {
        return Ok(());
    }
    let odd =
        odd_components(source, usable, &marks("barrier vertices", barrier, 0..count, count)?)?;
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
    let mut marks = zeros::<bool>(vertex_count);
    let (count, side) = (among.len(), &mut marks[among]);
    for id in ids.iter().map(|&id| id as usize) {
        let mark = side.get_mut(id).ok_or(Violation::IdOutOfRange { list, id, count })?;
        if std::mem::replace(mark, true) {
            return Err(Violation::RepeatedId { list, id });
        }
    }
    Ok(marks)
}

fn neighbours(source: &dyn Source, usable: Usable, chosen: &[bool]) -> Result<usize, Violation> {
    let mut reached = zeros::<bool>(chosen.len());
    source.for_each_edge(
        usable,
        &std::iter::repeat_n(true, chosen.len()).gather(),
        &mut |u, v, _| {
            reached[u] |= chosen[v];
            reached[v] |= chosen[u];
        },
    )?;
    Ok(reached.into_iter().filter(|&reached| reached).count())
}

/// The number of components of odd size among the vertices that are not `removed`.
fn odd_components(
    source: &dyn Source,
    usable: Usable,
    removed: &[bool],
) -> Result<usize, Violation> {
    let (shape, kept) = (source.shape(), removed.iter().map(|removed| !removed).gather());
    if shape.is_complete(usable) {
        // What is left of a complete graph is one component, unless it lies on one of two sides.
        let (rows, columns) = kept.split_at(shape.sides.map_or(0, |(rows, _)| rows));
        let [rows, columns] = [rows, columns].map(|side| side.iter().filter(|&&kept| kept).count());
        let is_joined = shape.sides.is_none() || rows.min(columns) > 0;
        return Ok(if is_joined { (rows + columns) % 2 } else { rows + columns });
    }
    let mut parents = (0..removed.len() as u32).gather();
    let mut sizes = std::iter::repeat_n(1_u32, removed.len()).gather();
    source.for_each_edge(usable, &kept, &mut |u, v, _| {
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

//! Copies of a point: finding them, and merging those of each set into one point with a mass.

use mw_core::engine::{Gather, Grow, NONE, Watch, copied, filled, reserved, zeros};
use mw_core::{Error, Outcome, Stop};
use mw_graph::{GraphError, Loads, PointSets, Points, Total};

use crate::task::Task;
use crate::{answer, listed, near};

/// Copies are merged if that leaves at most one point in so many. The rounds of a matching are
/// quicker than those with masses, but are slowed by many ties.
const MERGED: usize = 4;

/// The vertices, with the copies of each point side by side and in rising order.
pub(crate) struct Copies<'a> {
    sets: PointSets<'a>,
    /// A hash of the point, and the vertex.
    keys: Vec<(u64, u32)>,
}

impl<'a> Copies<'a> {
    pub(crate) fn new(sets: PointSets<'a>, watch: &mut Watch<'_>) -> Result<Self, Stop> {
        watch.step(sets.vertex_count(), || 0.0)?;
        let mix = |hash: u64, each: &f64| {
            let mixed = (hash ^ (each + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            mixed ^ mixed >> 32
        };
        let key = |vertex| (point(sets, vertex).iter().fold(0, mix), vertex);
        let mut keys = (0..sets.vertex_count() as u32).map(key).gather();
        keys.sort_unstable_by_key(|&(hash, vertex)| u128::from(hash) << 32 | u128::from(vertex));
        Ok(Copies { sets, keys })
    }

    /// Each point's copies in the first set and in the second. Where hashes collide, a point may
    /// come more than once.
    pub(crate) fn groups(&self) -> impl Iterator<Item = [&[(u64, u32)]; 2]> {
        let rows = self.sets.first().len() as u32;
        let are_equal = |a: &(u64, u32), b: &(u64, u32)| {
            a.0 == b.0 && point(self.sets, a.1) == point(self.sets, b.1)
        };
        let split = move |all: &'_ [(u64, u32)]| all.partition_point(|&(_, vertex)| vertex < rows);
        self.keys.chunk_by(are_equal).map(move |all| all.split_at(split(all)).into())
    }
}

#[inline]
pub(crate) fn point(sets: PointSets<'_>, vertex: u32) -> &[f64] {
    sets.point(vertex as usize).unwrap_or_default()
}

/// The points of some vertices.
pub(crate) fn points(
    sets: PointSets<'_>,
    vertices: impl ExactSizeIterator<Item = u32>,
) -> Result<Points, GraphError> {
    let mut coordinates = reserved(vertices.len() * sets.first().dimension());
    vertices.for_each(|vertex| coordinates.extend_from_slice(point(sets, vertex)));
    Points::new(sets.first().dimension(), coordinates)
}

/// A matching of two sets that have few different points. `None` for any other question.
pub(crate) fn solve(task: Task<'_>) -> Result<Option<Outcome>, Error> {
    let sets = task.sets;
    if !task.loads.are_plain() || sets.second().is_none() {
        return Ok(None);
    }
    let copies = Copies::new(sets, &mut Watch::new(task.control, "sorting"))?;
    let side =
        |side: usize| copies.groups().map(move |group| group[side]).filter(|it| !it.is_empty());
    let rows = side(0).count();
    if (rows + side(1).count()) * MERGED > sets.vertex_count() {
        return Ok(None);
    }
    let groups = side(0).chain(side(1)).gather();
    let sides = [&groups[..rows], &groups[rows..]];
    let [first, second] = sides.map(|side| points(sets, side.iter().map(|group| group[0].1)));
    let masses = sides.map(|side| side.iter().map(|group| group.len() as u64).gather().into());
    let (first, second, loads) =
        (&first?, &second?, &Loads { masses: Some(masses), ..Loads::default() });
    let problem = if task.limit.is_some() { task.problem } else { sets.problem() };
    let merged = Task { sets: sets.with_points(first, second), problem, loads, ..task };
    let found = merged.solve(&[listed::solve, near::solve])?;

    let (mut mates, mut left) = (filled(sets.vertex_count(), NONE), copied(&groups));
    for (pair, amount) in found.edges().zip(found.amounts()) {
        let mut take = |group: usize| {
            left[group].split_off(..i128::from_number(amount) as usize).unwrap_or_default()
        };
        take(pair.u).iter().zip(take(pair.v)).for_each(|(u, v)| mates[u.1 as usize] = v.1);
    }
    let (stopped, proof) = (found.stopped(), found.into_certificate());
    let mut duals = zeros(sets.vertex_count());
    for (group, &dual) in groups.iter().zip(proof.vertex_duals()) {
        group.iter().for_each(|&(_, vertex)| duals[vertex as usize] = dual);
    }
    let barrier = proof.barrier().map(|members| {
        let mut barrier = Vec::new();
        barrier
            .put_all(members.iter().flat_map(|&group| groups[group as usize]).map(|copy| copy.1));
        barrier
    });
    let proof = barrier
        .into_iter()
        .fold(proof.with_vertex_duals(duals), |proof, all| proof.with_barrier(all));
    answer::outcome(sets, &mates, proof, stopped).map(Some)
}

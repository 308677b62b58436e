//! From the solver's pairing and dual to the user's solution.

use mw_core::engine::{AnySolution, Gather, NONE, copied, widen, zeros};
use mw_core::{Error, Method, Outcome, Stop};
use mw_graph::{Cardinality, Certificate, Matching, Number, Pair, PointSets, Problem};

use crate::rounds::{End, Priced};
use crate::sides::{Sides, pairs_of};

/// Writes the solver's `mates` into those of the user's vertices.
pub(crate) fn rename_into(all: &mut [u32], sides: &Sides, mates: &[u32]) {
    for (&id, &mate) in sides.ids.iter().zip(mates) {
        all[id as usize] = sides.ids.get(mate as usize).copied().unwrap_or(NONE);
    }
}

/// The proof that no pairing costs less than 0.
pub(crate) fn zero_certificate(sets: PointSets<'_>) -> Certificate {
    certificate_of(sets, 0, zeros(sets.vertex_count()))
}

/// The priced dual, raised until it covers all pairs. `sides` must hold all points.
pub(crate) fn certificate(sets: PointSets<'_>, sides: &Sides, end: &End) -> Certificate {
    let (limit, rows) = (sides.costs.limit, sides.rows.cloud.len());
    // A limit that is too far for the grid is proven by the number of pairs, as `Max` is.
    let limited = |exponent, duals, is_far| {
        let problem = Problem::minimize().with_cardinality(Cardinality::Any);
        let proof = Certificate::new(problem, exponent, duals).with_limit(Number::Float(limit));
        let barrier = if sides.columns.is_some() { &sides.ids[..rows] } else { &[] };
        if is_far { proof.with_barrier(copied(barrier)) } else { proof }
    };
    let Priced { outcome, grid, sizes, lacks } = match end {
        End::Free(_) if sides.costs.has_limit() => return limited(0, zeros(sides.ids.len()), true),
        End::Free(_) => return zero_certificate(sets),
        End::Priced(priced) | End::Stopped(priced, _) => priced,
    };
    let floor = if sides.has_spare_columns() { grid.floor(limit) } else { 0 };
    // Duals count in half units.
    let relaxation = grid.relaxation(*sizes);
    let shift = |vertex: usize| match &sides.columns {
        _ if sides.costs.has_limit() && outcome.mates[vertex] == NONE => -floor,
        _ if sides.costs.has_limit() => relaxation - floor,
        Some(_) if vertex < rows => floor + 2 * relaxation,
        Some(_) => -floor,
        None => relaxation,
    };
    let mut duals = zeros(sides.vertex_count());
    for (vertex, (&id, lack)) in sides.ids.iter().zip(lacks).enumerate() {
        duals[id as usize] = outcome.duals[vertex] + shift(vertex) + widen((2.0 * lack).ceil());
    }
    let proof = match sides.costs.has_limit() {
        true => limited(grid.exponent - 1, duals, !grid.reaches(limit)).with_offset(2 * floor),
        false => certificate_of(sets, grid.exponent - 1, duals),
    };
    let members = outcome.set_members.iter().map(|&vertex| sides.ids[vertex as usize]).gather();
    proof.with_odd_sets(members, copied(&outcome.odd_sets))
}

fn certificate_of(sets: PointSets<'_>, exponent: i32, mut duals: Vec<i128>) -> Certificate {
    let problem = sets.problem();
    if problem.cardinality() != Cardinality::Max {
        return Certificate::new(problem, exponent, duals);
    }
    let least = duals.iter().copied().min().unwrap_or(0);
    duals.iter_mut().for_each(|dual| *dual -= least);
    Certificate::new(problem, exponent, duals).with_offset(2 * least).with_barrier(Vec::new())
}

/// Each pair need only be in the `mates` of its lesser vertex. Without a limit, no bound is left
/// below 0.
pub(crate) fn outcome(
    sets: PointSets<'_>,
    mates: &[u32],
    certificate: Certificate,
    stopped: Option<Stop>,
) -> Result<Outcome, Error> {
    let mut matching = Matching::new(sets.vertex_count())?;
    for [u, v] in pairs_of(mates).map(|pair| pair.map(|vertex| vertex as usize)) {
        matching.insert(Pair { u, v, edge: u })?;
    }
    let cost = |pair: Pair| Number::Float(sets.cost(pair.u, pair.v).unwrap_or(0.0));
    let solution =
        AnySolution::new((matching, certificate), (cost, false), Method::Blossom, stopped);
    let found = Outcome::of_solution(solution, sets.sides().map(|(rows, _)| rows));
    if found.bound().to_f64() < 0.0 && found.certificate().limit().is_none() {
        return outcome(sets, mates, zero_certificate(sets), stopped);
    }
    Ok(found)
}

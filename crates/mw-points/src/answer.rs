//! From the solver's pairing and dual to the user's solution.

use mw_core::engine::{AnySolution, Gather, NONE, copied, widen, zeros};
use mw_core::{Error, Method, Solution, Stop};
use mw_graph::{Cardinality, Certificate, Matching, Number, Pair, PointSets};

use crate::rounds::Priced;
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
pub(crate) fn certificate(sets: PointSets<'_>, sides: &Sides, priced: &Priced) -> Certificate {
    let Priced { outcome, grid, sizes, lacks } = priced;
    let floor = if sides.has_spare_columns() { grid.floor() } else { 0 };
    // Duals count in half units. Within one set, both ends of a pair are relaxed.
    let relaxation = grid.relaxation(*sizes) * if sides.columns.is_some() { 2 } else { 1 };
    let mut duals = zeros(sides.vertex_count());
    for (vertex, ((&id, &dual), lack)) in
        sides.ids.iter().zip(&outcome.duals).zip(lacks).enumerate()
    {
        let shift = if vertex < sides.rows.cloud.len() { floor + relaxation } else { -floor };
        duals[id as usize] = dual + shift + widen((2.0 * lack).ceil());
    }
    let members = outcome.set_members.iter().map(|&vertex| sides.ids[vertex as usize]).gather();
    certificate_of(sets, grid.exponent - 1, duals).with_odd_sets(members, copied(&outcome.odd_sets))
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

/// Each pair need only be in the `mates` of its lesser vertex. No bound is left below 0.
pub(crate) fn solution(
    sets: PointSets<'_>,
    mates: &[u32],
    certificate: Certificate,
    stopped: Option<Stop>,
) -> Result<Solution<f64>, Error> {
    let mut matching = Matching::new(sets.vertex_count())?;
    for [u, v] in pairs_of(mates).map(|pair| pair.map(|vertex| vertex as usize)) {
        matching.insert(Pair { u, v, edge: u })?;
    }
    let cost = |pair: Pair| Number::Float(sets.cost(pair.u, pair.v).unwrap_or(0.0));
    let solution =
        AnySolution::new((matching, certificate), (cost, false), Method::Blossom, stopped);
    let solution: Solution<f64> = solution.typed();
    if solution.bound() < 0.0 {
        return self::solution(sets, mates, zero_certificate(sets), stopped);
    }
    Ok(solution)
}

//! Proofs for rows and columns with capacities.
//!
//! With capacities `b`, the dual has a value `z ≥ 0` for each pair beside the `y` of each vertex:
//!
//! ```text
//! y(row) + y(column) + offset + z(row, column)  ≥  gain      for every edge
//! bound  =  Σ b·y  +  k·offset  +  Σ z                       for k pairs
//! ```
//!
//! A certificate holds no `z`. It is 0 on a pair that is not in use, and on one that is, the least
//! that covers the pair's edges. An edge at a vertex without capacity needs no cover, since that
//! vertex's `y` could be raised for nothing.

use std::ops::Range;

use mw_graph::{
    Capacities, Cardinality, Certificate, GraphError, Instance, Objective, Obstacle, Pair, Problem,
    Shortage, Weight, zeroed,
};

use crate::dyadic::Dyadic;
use crate::gain::Gain;
use crate::obstacle::{for_each_edge, marks};
use crate::primal::Primal;
use crate::{Verdict, Violation, cover, dual};

/// Capacities that are known to fit an instance.
pub(crate) struct Seats {
    rows: usize,
    /// By vertex.
    capacities: Vec<u64>,
}

impl Seats {
    pub(crate) fn new(
        instance: &impl Instance,
        capacities: &Capacities,
    ) -> Result<Self, Violation> {
        let (rows, columns) = instance.sides().ok_or(Violation::NotTwoSided)?;
        let capacities = by_vertex(capacities, rows, columns)?;
        // A tiny proof may speak of a vast number of vertices.
        let vertices = rows + columns;
        zeroed::<[u64; 3]>(vertices).or(Err(Violation::OutOfMemory { vertices }))?;
        Ok(Seats { rows, capacities: capacities.collect() })
    }

    /// Checks `pairs` against the capacities, and how good `certificate` proves them to be.
    pub(crate) fn verify<G: Instance>(
        &self,
        instance: &G,
        pairs: &[Pair],
        certificate: &Certificate,
    ) -> Result<Verdict<G::Weight>, Violation> {
        let objective = certificate.problem().objective();
        let required = self.required(certificate.problem())?;
        dual::check_form(certificate, self.capacities.len(), &required)?;
        let limit = dual::check_limit(certificate, G::Weight::IS_INTEGER)?;
        if !certificate.odd_sets().is_empty() || !certificate.set_members().is_empty() {
            return Err(Violation::UnexpectedOddSets);
        }
        let (primal, used) = primal(instance, pairs, objective)?;
        self.check_loads(&used, required)?;
        let mut bound = pair_values(instance, certificate, &used, &self.capacities)?;
        self.check_barrier(instance, certificate, used.len())?;

        let exponent = certificate.exponent();
        for (&capacity, &dual) in self.capacities.iter().zip(certificate.vertex_duals()) {
            bound.add_many(capacity, dual, exponent);
        }
        let each = limit.unwrap_or(Gain { mantissa: certificate.offset(), exponent });
        bound.add(used.len(), each.mantissa, each.exponent);
        Verdict::new(certificate, &primal, &bound, limit)
    }

    /// Checks that `obstacle` proves that the capacities cannot be filled as `problem` asks.
    pub(crate) fn verify_obstacle(
        &self,
        instance: &impl Instance,
        problem: Problem,
        obstacle: &Obstacle,
    ) -> Result<(), Violation> {
        let count = self.capacities.len();
        let (list, shortage, among) = match obstacle {
            Obstacle::RowShortage(shortage) => ("short rows", shortage, 0..self.rows),
            Obstacle::ColumnShortage(shortage) => ("short columns", shortage, self.rows..count),
            _ => return Err(Violation::OtherKindOfObstacle),
        };
        let required = self.required(problem)?;
        if among.start < required.start || among.end > required.end {
            return Err(Violation::IrrelevantObstacle { cardinality: problem.cardinality() });
        }
        let Shortage { members, demand: stated_demand, available: stated_available } = shortage;
        let chosen = marks(list, members, among, count)?;
        let mut partners = vec![0_u64; count];
        for [u, v] in distinct_pairs(instance, problem.objective(), |u, v| chosen[u] || chosen[v])?
        {
            partners[if chosen[u as usize] { v } else { u } as usize] += 1;
        }
        let demand = self.sum(&chosen);
        let offered = partners.iter().zip(&self.capacities);
        let available = offered.map(|(&partners, &seats)| u128::from(partners.min(seats))).sum();
        if demand <= available {
            return Err(Violation::NoShortage { demand, available });
        }
        if (demand, available) != (*stated_demand, *stated_available) {
            return Err(Violation::Misstated { what: "shortage" });
        }
        Ok(())
    }

    /// The vertices that every solution of `problem` fills.
    fn required(&self, problem: Problem) -> Result<Range<usize>, Violation> {
        let count = self.capacities.len();
        match problem.cardinality() {
            Cardinality::Any | Cardinality::Max => Ok(0..0),
            Cardinality::Perfect => Ok(0..count),
            Cardinality::Full => {
                let sides: [&[u64]; 2] = self.capacities.split_at(self.rows).into();
                let [rows, columns] =
                    sides.map(|side| side.iter().map(|&seats| u128::from(seats)).sum::<u128>());
                let start = if rows <= columns { 0 } else { self.rows };
                Ok(start..if columns <= rows { count } else { self.rows })
            }
            _ => Err(Violation::UnknownKind),
        }
    }

    fn check_loads(&self, used: &[[u32; 2]], required: Range<usize>) -> Result<(), Violation> {
        let mut loads = vec![0; self.capacities.len()];
        used.as_flattened().iter().for_each(|&vertex| loads[vertex as usize] += 1);
        for (vertex, (&pairs, &capacity)) in loads.iter().zip(&self.capacities).enumerate() {
            if pairs > capacity {
                return Err(Violation::OverCapacity { vertex, pairs, capacity });
            }
            if pairs < capacity && required.contains(&vertex) {
                return Err(Violation::UnderCapacity { vertex, pairs, capacity });
            }
        }
        Ok(())
    }

    /// Checks, for the cardinality `Max`, that the barrier is a cut that lets no more than `pairs`
    /// through: its capacities, and one for each pair with no end in it.
    fn check_barrier(
        &self,
        instance: &impl Instance,
        certificate: &Certificate,
        pairs: usize,
    ) -> Result<(), Violation> {
        let problem = certificate.problem();
        let barrier = match (problem.cardinality(), certificate.barrier()) {
            (Cardinality::Max, barrier) => barrier.ok_or(Violation::MissingBarrier)?,
            (_, None) => return Ok(()),
            (cardinality, Some(_)) => return Err(Violation::UnexpectedBarrier { cardinality }),
        };
        let count = self.capacities.len();
        let cut = marks("barrier vertices", barrier, 0..count, count)?;
        let outside = distinct_pairs(instance, problem.objective(), |u, v| !cut[u] && !cut[v])?;
        let allowed = usize::try_from(self.sum(&cut) + outside.len() as u128).unwrap_or(usize::MAX);
        if pairs < allowed { Err(Violation::WeakBarrier { pairs, allowed }) } else { Ok(()) }
    }

    fn sum(&self, chosen: &[bool]) -> u128 {
        let capacities = self.capacities.iter().zip(chosen).filter(|(_, chosen)| **chosen);
        capacities.map(|(&capacity, _)| u128::from(capacity)).sum()
    }
}

pub(crate) fn by_vertex(
    capacities: &Capacities,
    rows: usize,
    columns: usize,
) -> Result<impl Iterator<Item = u64>, Violation> {
    capacities.by_vertex(rows, columns).map_err(|error| match error {
        GraphError::CapacityCount { side, expected, found } => {
            Violation::CapacityCount { side, expected, found }
        }
        _ => Violation::UnknownKind,
    })
}

/// The totals of `pairs`, and their ends in order, if they are distinct pairs of `instance`.
fn primal(
    instance: &impl Instance,
    pairs: &[Pair],
    objective: Objective,
) -> Result<(Primal, Vec<[u32; 2]>), Violation> {
    let mut primal = Primal::EMPTY;
    let mut used = Vec::with_capacity(pairs.len());
    for &pair in pairs {
        primal.add(instance, pair, objective)?;
        used.push([pair.u.min(pair.v) as u32, pair.u.max(pair.v) as u32]);
    }
    used.sort_unstable();
    match used.array_windows().find(|[first, second]| first == second) {
        Some(&[[u, v], _]) => Err(Violation::RepeatedPair { u: u as usize, v: v as usize }),
        None => Ok((primal, used)),
    }
}

/// The sum of all `z`, if only pairs in use need any.
fn pair_values(
    instance: &impl Instance,
    certificate: &Certificate,
    used: &[[u32; 2]],
    capacities: &[u64],
) -> Result<Dyadic, Violation> {
    let (duals, exponent) = (certificate.vertex_duals(), certificate.exponent());
    let cover_of = |u: usize, v: usize| duals[u] + duals[v] + certificate.offset();
    let mut greatest: Vec<Option<Gain>> = vec![None; used.len()];
    cover::for_each_doubtful(instance, certificate, |edge| {
        let (u, v, cover) = (edge.u, edge.v, cover_of(edge.u, edge.v));
        let gain = Gain::of_edge(edge, certificate.problem().objective())?;
        let is_usable = capacities[u] > 0 && capacities[v] > 0;
        let Some(gain) = gain.filter(|gain| is_usable && !gain.is_at_most(cover, exponent)) else {
            return Ok(());
        };
        let Ok(pair) = used.binary_search(&[u as u32, v as u32]) else {
            let weight = edge.weight.to_number();
            return Err(Violation::UncoveredEdge { edge: edge.id, u, v, weight, cover, exponent });
        };
        if greatest[pair].is_none_or(|known| known.is_at_most(gain.mantissa, gain.exponent)) {
            greatest[pair] = Some(gain);
        }
        Ok(())
    })?;
    let mut sum = Dyadic::ZERO;
    for (&[u, v], gain) in used.iter().zip(greatest) {
        if let Some(gain) = gain {
            sum.add(1, gain.mantissa, gain.exponent);
            sum.add(1, -cover_of(u as usize, v as usize), exponent);
        }
    }
    Ok(sum)
}

/// The pairs that an edge joins and that are `wanted`, each once.
fn distinct_pairs(
    instance: &impl Instance,
    objective: Objective,
    wanted: impl Fn(usize, usize) -> bool,
) -> Result<Vec<[u32; 2]>, Violation> {
    let mut pairs = Vec::new();
    for_each_edge(instance, objective, |u, v| {
        if wanted(u, v) {
            pairs.push([u as u32, v as u32]);
        }
    })?;
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}

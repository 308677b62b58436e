//! The edges that beat a limit, and the solves on them.

use mw_graph::{
    AnyEdges, AnyGraph, Cardinality, Certificate, GraphError, Loads, MAX_WEIGHT_BITS, Matching,
    Number, Objective, OddSet, Pair, Problem, Status, Total, Weights,
};

use super::{Limit, PlainSolver, gain_above, gain_below};
use crate::engine::{
    Booked, Gather, Grid, Grow, Ledger, Refinement, beats, copied, magnitude, times_power_of_two,
};
use crate::outcome::Pairs;
use crate::totals::Totals;
use crate::{Error, Outcome};

/// The bits of the first grid for floats. Every solver takes one more at full speed, which the
/// difference of two gains may need.
const FLOAT_BITS: u32 = 49;

/// The duals of an exact solver are multiples of two to this power. Only a stopped one's are finer.
const FINEST_DUAL: i32 = -2;

pub(super) struct Reduced<'a> {
    input: AnyEdges<'a>,
    limit: Limit,
    loads: &'a Loads,
    solver: &'a PlainSolver<'a>,
    /// The edges that beat the limit, and whose ends may carry something. A solver knows them by their places here.
    ends: Vec<[u32; 2]>,
    /// Their ids in the input.
    ids: Vec<u32>,
    /// Whether every other edge is forbidden.
    are_all: bool,
}

impl<'a> Reduced<'a> {
    pub(super) fn new(
        input: AnyEdges<'a>,
        limit: Limit,
        loads: &'a Loads,
        solver: &'a PlainSolver<'a>,
    ) -> Result<Self, Error> {
        let (mut ends, mut ids, mut are_all) = (Vec::new(), Vec::new(), true);
        let first = input.rows().unwrap_or(0) as u32;
        // A vast weight that no pair can use must not blur the others.
        let is_open = |side, index: u32| loads.high(side, index as usize).to_f64() > 0.0;
        input.try_for_each(|id, [u, v], weight| {
            if u != v && is_allowed(weight, limit.objective, (id, [u, v - first]))? {
                if limit.is_beaten_by(weight) && is_open(0, u) && is_open(1, v - first) {
                    ends.put([u, v]);
                    ids.put(id as u32);
                } else {
                    are_all = false;
                }
            }
            Ok::<_, Error>(())
        })?;
        Ok(Reduced { input, limit, loads, solver, ends, ids, are_all })
    }

    pub(super) fn solve(&self) -> Result<Outcome, Error> {
        if self.loads.total.is_some() {
            return self.solve_unshifted(Cardinality::Any);
        }
        let ledger = &Ledger {
            rows: self.input.rows().unwrap_or(0),
            loads: self.loads,
            weight_of: &|pair| self.weight(pair.edge),
            has_integer_weights: self.input.has_integers(),
        };
        let largest = (0..self.ids.len()).filter_map(|edge| magnitude(self.weight(edge))).max();
        // Every gain lies between the limit's and the greatest, and no grid may clamp either.
        let positive = largest.max(magnitude(self.limit.value));
        let (objective, top) = (self.limit.objective, positive.unwrap_or(0));
        if ledger.has_integer_weights {
            let grid = Grid::new(objective, top, top as u32);
            return self.with_input_ids(self.solve_shifted(&grid, ledger, None)?);
        }

        // No path of changes that adds a pair can cost as much as a far limit gives for it.
        let vertex_count = self.input.vertex_count();
        let longest = vertex_count.next_power_of_two().ilog2() as i32;
        let is_far = largest.map(|largest| largest + longest) < magnitude(self.limit.value);
        if is_far && let Some(found) = self.solve_for_most_pairs()? {
            return Ok(found);
        }
        let refinement = Refinement {
            weight_of: &|edge| self.weight(edge).to_f64(),
            edge_count: self.ids.len(),
            vertex_count,
            objective,
            positive,
            top,
            float_bits: FLOAT_BITS,
        };
        let pass = &mut |grid: &Grid| Ok(Booked(self.solve_shifted(grid, ledger, None)?, ledger));
        let mut best = refinement.run(pass, None)?.0;
        // What is left open is a matching whose weights are all tiny beside the limit.
        if !best.is_optimal() && best.stopped.is_none() {
            if !is_far && let Some(found) = self.solve_for_most_pairs()? {
                return Ok(found);
            }
            best = self.proven_from_below(best, &refinement.wide_grid(top), ledger)?;
        }
        self.with_input_ids(best)
    }

    fn weight(&self, edge: usize) -> Number {
        self.input.weight(self.ids[edge] as usize)
    }

    fn call(&self, weights: Weights, problem: Problem) -> Result<Outcome, Error> {
        let (vertex_count, rows) = (self.input.vertex_count(), self.input.rows());
        (self.solver)(
            AnyEdges::Graph(AnyGraph { vertex_count, rows, ends: &self.ends, weights }),
            problem,
        )
    }

    /// Solves for the gains on `grid` less the limit's. All are rounded up, but for the pairs of
    /// `rounded_down`, and the limit's is rounded down.
    fn solve_shifted(
        &self,
        grid: &Grid,
        ledger: &Ledger,
        rounded_down: Option<&Outcome>,
    ) -> Result<Outcome, Error> {
        let floor = gain_below(self.limit.value, grid);
        let gains = (0..self.ids.len()).map(|edge| gain_above(self.weight(edge), grid) - floor);
        let mut found = if grid.bits() < 62 && rounded_down.is_none() {
            self.call(Weights::I64(&gains.map(|gain| gain as i64).gather()), Problem::maximize())?
        } else {
            let mut gains = gains.gather();
            for Pair { edge, .. } in rounded_down.into_iter().flat_map(Outcome::edges) {
                gains[edge] = gain_below(self.weight(edge), grid) - floor;
            }
            self.call(Weights::Gains(&gains), Problem::maximize())?
        };
        self.use_best_edges(&mut found);

        let proof = &found.certificate;
        let exponent = proof.exponent().clamp(FINEST_DUAL, 0);
        let rescaled = |dual: i128| match proof.exponent() - exponent {
            coarser @ 0.. => dual << coarser,
            finer => -(-dual >> -finer),
        };
        let sets = proof.odd_sets().iter().map(|&set| OddSet { dual: rescaled(set.dual), ..set });
        let problem = Problem::new(self.limit.objective, Cardinality::Any);
        let duals = proof.vertex_duals().iter().map(|&dual| rescaled(dual)).gather();
        found.certificate = Certificate::new(problem, grid.exponent() + exponent, duals)
            .with_odd_sets(copied(proof.set_members()), sets.gather())
            .with_offset(floor << -exponent)
            .with_limit(self.limit.value);
        found.has_integer_weights = ledger.has_integer_weights;
        found.totals = ledger.totals(&found.pairs, &found.amounts, &found.certificate);
        Ok(found)
    }

    /// Gives each listed pair the best of its parallel edges, which a grid may have made equal.
    fn use_best_edges(&self, found: &mut Outcome) {
        let (Pairs::Listed(pairs), AnyEdges::Graph(graph)) = (&mut found.pairs, self.input) else {
            return;
        };
        let (rows, weight) = (graph.rows.unwrap_or(0) as u32, |edge| self.weight(edge).to_f64());
        for (edge, &[u, v]) in self.ends.iter().enumerate().filter(|_| !self.input.has_integers()) {
            if let Ok(place) = pairs.binary_search_by_key(&[u, v - rows], |it| [it[0], it[1]])
                && beats(weight(edge), weight(pairs[place][2] as usize), self.limit.objective)
            {
                pairs[place][2] = edge as u32;
            }
        }
    }

    /// Solves for the weights as they are. The answer has the input's edge ids.
    fn solve_unshifted(&self, cardinality: Cardinality) -> Result<Outcome, Error> {
        let problem = Problem::new(self.limit.objective, cardinality);
        let weights = (0..self.ids.len()).map(|edge| self.weight(edge));
        let mut found = match self.input.has_integers() {
            _ if self.are_all => (self.solver)(self.input, problem)?,
            true => {
                let weights = weights.map(Total::from_number).gather();
                self.with_input_ids(self.call(Weights::I128(&weights), problem)?)?
            }
            false => {
                let weights = weights.map(Number::to_f64).gather();
                self.with_input_ids(self.call(Weights::F64(&weights), problem)?)?
            }
        };
        let proof = found.certificate.with_problem(problem.with_cardinality(Cardinality::Any));
        found.certificate = proof.with_limit(self.limit.value);
        Ok(found)
    }

    /// The best answer with the most pairs, if its proof shows that each of them is worth making.
    fn solve_for_most_pairs(&self) -> Result<Option<Outcome>, Error> {
        let limit = self.limit.value.to_f64();
        let gain = if self.limit.objective == Objective::Maximize { limit } else { -limit };
        let found = match self.solve_unshifted(Cardinality::Max) {
            // The other way has a partial answer.
            Err(Error::Stopped(_)) => return Ok(None),
            found => found?,
        };
        let proof = &found.certificate;
        let offset = times_power_of_two((proof.offset() as f64).next_down(), proof.exponent());
        Ok((found.is_optimal() && offset.next_down() >= gain).then_some(found))
    }

    /// The checker adds what the duals of a pair in use lack to the bound. So if `best` stays the
    /// optimum when its own gains are rounded down, those duals prove it with no gap at all.
    fn proven_from_below(
        &self,
        best: Outcome,
        grid: &Grid,
        ledger: &Ledger,
    ) -> Result<Outcome, Error> {
        let is_on_grid = gain_below(self.limit.value, grid) == gain_above(self.limit.value, grid);
        if self.loads.masses.is_some() || !is_on_grid {
            return Ok(best);
        }
        let found = match self.solve_shifted(grid, ledger, Some(&best)) {
            Err(Error::Stopped(stop)) => return Ok(best.with_stop(Some(stop))),
            found => found?,
        };
        if found.stopped.is_some() || !found.edges().eq(best.edges()) {
            return Ok(best.with_stop(found.stopped));
        }
        let weight = best.totals.weight;
        let totals = Totals { weight, bound: weight, ratio: 1.0, status: Status::Optimal };
        Ok(Outcome { totals, ..found })
    }

    fn with_input_ids(&self, mut found: Outcome) -> Result<Outcome, Error> {
        match &mut found.pairs {
            Pairs::Listed(pairs) => {
                pairs.iter_mut().for_each(|it| it[2] = self.ids[it[2] as usize])
            }
            Pairs::Matched(matching) => {
                let mut renamed = Matching::new(matching.vertex_count())?;
                for pair in matching.pairs() {
                    renamed.insert(Pair { edge: self.ids[pair.edge] as usize, ..pair })?;
                }
                *matching = renamed;
            }
        }
        Ok(found)
    }
}

/// Whether a weight does not forbid its edge, which has this id, row and column.
#[inline]
fn is_allowed(
    weight: Number,
    objective: Objective,
    (edge, [row, column]): (usize, [u32; 2]),
) -> Result<bool, Error> {
    match weight {
        Number::Float(weight) if weight.is_finite() => Ok(true),
        Number::Float(weight) if weight.is_nan() => {
            Err(GraphError::NanEntry { row: row as usize, column: column as usize }.into())
        }
        Number::Float(weight) if beats(weight, 0.0, objective) => {
            Err(Error::InfiniteWeight { edge })
        }
        Number::Float(_) => Ok(false),
        Number::Integer(_) if magnitude(weight) > Some(MAX_WEIGHT_BITS as i32) => {
            Err(Error::WeightTooLarge { edge, bits: MAX_WEIGHT_BITS })
        }
        Number::Integer(_) => Ok(true),
    }
}

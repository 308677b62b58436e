//! A question about points, and the choice of a method for it.

use mw_core::engine::{Limit, Watch, copied};
use mw_core::{Control, Error, Outcome};
use mw_graph::{AnyEdges, Loads, PointSets, Problem};
use mw_transport::{Request, TwoSided};

use crate::twins::Twins;
use crate::{answer, copies, line, listed, near, pairing, transport};

/// The points are embedded.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) sets: PointSets<'a>,
    pub(crate) problem: Problem,
    pub(crate) limit: Option<Limit>,
    pub(crate) loads: &'a Loads,
    pub(crate) control: &'a Control,
}

/// A method for special input. It gives `None` for any other.
pub(crate) type Shortcut = fn(Task<'_>) -> Result<Option<Outcome>, Error>;

/// In the order in which they are tried.
pub(crate) const SHORTCUTS: &[Shortcut] =
    &[on_a_line, listed::solve, near::solve, copies::solve, twins_first];

impl Task<'_> {
    /// Takes the first proven answer of these shortcuts, or else that of the rounds.
    pub(crate) fn solve(self, shortcuts: &[Shortcut]) -> Result<Outcome, Error> {
        let count = self.sets.vertex_count();
        let has_pair = self.sets.sides().map_or(count / 2, |(first, second)| first.min(second)) > 0;
        if !has_pair && self.is_pairing() {
            return answer::outcome(self.sets, &[], answer::zero_certificate(self.sets), None);
        } else if !has_pair || self.cost_limit() <= 0.0 {
            return near::solve_among(self, &Default::default());
        }
        let mut unproven = None;
        for shortcut in shortcuts {
            match shortcut(self)? {
                Some(found) if found.is_optimal() || found.stopped().is_some() => return Ok(found),
                found => unproven = found.or(unproven),
            }
        }
        let found = match self.loads.are_plain() {
            true => pairing::solve(self)?,
            false => transport::solve(self)?,
        };
        Ok(unproven
            .filter(|other| !found.is_optimal() && other.ratio() > found.ratio())
            .unwrap_or(found))
    }

    /// Whether it asks for the cheapest of the largest matchings.
    pub(crate) fn is_pairing(&self) -> bool {
        self.limit.is_none() && self.loads.are_plain()
    }

    /// What a pair must cost less than.
    pub(crate) fn cost_limit(&self) -> f64 {
        self.limit.map_or(f64::INFINITY, |limit| limit.value.to_f64())
    }

    /// The answer to the same question about some listed pairs of the points.
    pub(crate) fn solve_listed(&self, input: AnyEdges<'_>) -> Result<Outcome, Error> {
        let Task { loads, control, .. } = *self;
        let matching = |solution| Outcome::of_solution(solution, input.rows());
        let without_limit = |input: AnyEdges<'_>, problem| {
            let transport =
                |input| mw_transport::solve_any(&Request { input, loads, problem }, control);
            match input {
                AnyEdges::Graph(graph) if graph.rows.is_none() => {
                    mw_exact::solve_any(graph, problem, control).map(matching)
                }
                AnyEdges::Graph(graph) if loads.are_plain() => {
                    mw_bipartite::solve_any(graph, problem, control).map(matching)
                }
                AnyEdges::Graph(graph) => transport(TwoSided::of_graph(graph)?),
                AnyEdges::Matrix(matrix) => matrix.with_row_major(&mut |weights| {
                    let input = TwoSided::of_matrix(matrix.rows, matrix.columns, weights);
                    mw_transport::solve_any(&Request { input, loads, problem }, control)
                }),
            }
        };
        let found = match (input, self.limit) {
            (AnyEdges::Matrix(matrix), limit) if loads.are_plain() => {
                matching(mw_bipartite::solve_matrix(matrix, self.problem, limit, control)?)
            }
            (_, Some(limit)) => limit.solve(input, loads, &without_limit)?,
            (_, None) => without_limit(input, self.problem)?,
        };
        Ok(found.for_points()?)
    }
}

fn on_a_line(task: Task<'_>) -> Result<Option<Outcome>, Error> {
    if !task.is_pairing() {
        return Ok(None);
    }
    let found = line::solve(task.sets, &mut Watch::new(task.control, "sorting"))?;
    found.map(|(mates, proof)| answer::outcome(task.sets, &mates, proof, None)).transpose()
}

fn twins_first(task: Task<'_>) -> Result<Option<Outcome>, Error> {
    let twins = if task.is_pairing() {
        Twins::find(task.sets, &mut Watch::new(task.control, "sorting"))?
    } else {
        None
    };
    let (sets, Some(twins)) = (task.sets, twins) else { return Ok(None) };
    let [first, second] = &twins.points;
    let rest = Task { sets: sets.with_points(first, second), ..task };
    let rest = rest.solve(&[on_a_line, listed::solve])?;
    let mut mates = copied(&twins.mates);
    rest.edges().for_each(|pair| mates[twins.rest[pair.u] as usize] = twins.rest[pair.v]);
    let watch = &mut Watch::new(task.control, "pricing");
    let is_proof = rest.bound().to_f64() > 0.0;
    let proof = is_proof.then(|| twins.certificate(sets, rest.certificate(), watch)).transpose();
    let stopped = rest.stopped().or(proof.as_ref().err().copied());
    let proof = proof.ok().flatten().unwrap_or_else(|| answer::zero_certificate(sets));
    answer::outcome(sets, &mates, proof, stopped).map(Some)
}

//! What the checker needs of an input. Only the loops here are compiled for each type of input.

use mw_graph::{Certificate, Instance, Objective, Pair, Problem, Weight};

use crate::gain::Gain;
use crate::odd_sets::OddSets;
use crate::{Violation, cover};

/// A reference to a graph or a matrix, or point sets.
pub trait Source {
    /// Its sizes and kind.
    fn shape(&self) -> Shape;

    /// The gain of a pair, if that is an edge that may be used.
    fn gain_of(&self, pair: Pair, objective: Objective) -> Result<Gain, Violation>;

    /// Visits each edge whose gain is above its duals, which must have passed their size checks.
    fn for_each_uncovered(
        &self,
        certificate: &Certificate,
        sets: &OddSets,
        visit: &mut dyn FnMut(Uncovered) -> Result<(), Violation>,
    ) -> Result<(), Violation>;

    /// Visits the ends and the gain of each usable edge with both ends `among` some vertices.
    /// Callers do without this where the input is complete.
    fn for_each_edge(
        &self,
        usable: Usable,
        among: &[bool],
        visit: &mut dyn FnMut(usize, usize, Gain),
    ) -> Result<(), Violation>;
}

/// The sizes and the kind of an input.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The number of vertices.
    pub vertex_count: usize,
    /// The numbers of rows and columns, if there are two sides.
    pub sides: Option<(usize, usize)>,
    pub(crate) has_integers: bool,
    /// For points, whose pairs all exist once, the problem that their plain certificate is for.
    pub(crate) of_points: Option<Problem>,
}

impl Shape {
    /// Whether every pair is usable, and there are too many to visit.
    pub(crate) fn is_complete(&self, usable: Usable) -> bool {
        self.of_points.is_some() && usable.limit.is_none()
    }
}

/// Which edges an answer may use: those that are not forbidden, and that beat any limit.
#[derive(Clone, Copy, Debug)]
pub struct Usable {
    pub(crate) objective: Objective,
    pub(crate) limit: Option<Gain>,
}

impl Usable {
    #[inline]
    pub(crate) fn admits(&self, gain: Gain) -> bool {
        self.limit.is_none_or(|limit| !gain.is_at_most(limit.mantissa, limit.exponent))
    }
}

/// An edge whose gain is above its duals.
pub struct Uncovered {
    /// The lesser end first.
    pub(crate) ends: [usize; 2],
    pub(crate) gain: Gain,
    /// The sum of its duals.
    pub(crate) cover: i128,
    /// What to report, unless the edge needs no cover.
    pub(crate) violation: Violation,
}

impl<G: Instance> Source for &G {
    fn shape(&self) -> Shape {
        let (vertex_count, sides) = (self.vertex_count(), self.sides());
        Shape { vertex_count, sides, has_integers: G::Weight::IS_INTEGER, of_points: None }
    }

    fn gain_of(&self, Pair { u, v, edge }: Pair, objective: Objective) -> Result<Gain, Violation> {
        let found = (self.edge(edge))
            .filter(|found| (found.u, found.v) == (u, v) || (found.u, found.v) == (v, u))
            .ok_or(Violation::NoSuchEdge { edge, u, v })?;
        Gain::of_edge(found, objective)?.ok_or(Violation::ForbiddenEdge { edge })
    }

    fn for_each_uncovered(
        &self,
        certificate: &Certificate,
        sets: &OddSets,
        visit: &mut dyn FnMut(Uncovered) -> Result<(), Violation>,
    ) -> Result<(), Violation> {
        cover::for_each_uncovered(*self, certificate, sets, visit)
    }

    fn for_each_edge(
        &self,
        usable: Usable,
        among: &[bool],
        visit: &mut dyn FnMut(usize, usize, Gain),
    ) -> Result<(), Violation> {
        self.edges_as_stored().filter(|edge| edge.u != edge.v).try_for_each(|edge| {
            if let Some(gain) = Gain::of_edge(edge, usable.objective)?
                && among[edge.u]
                && among[edge.v]
                && usable.admits(gain)
            {
                visit(edge.u, edge.v, gain);
            }
            Ok(())
        })
    }
}

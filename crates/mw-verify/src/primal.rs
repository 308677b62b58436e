//! The matching itself.

use std::ops::Range;

use mw_graph::{Cardinality, Instance, Objective, Pair, Problem};

use crate::Violation;
use crate::dyadic::Dyadic;
use crate::gain::Gain;

/// The totals of a valid matching.
pub(crate) struct Primal {
    pub(crate) pairs: usize,
    pub(crate) gain: Dyadic,
    /// The sum of the matched weights' magnitudes.
    pub(crate) magnitude: Dyadic,
}

impl Primal {
    pub(crate) const EMPTY: Self = Primal { pairs: 0, gain: Dyadic::ZERO, magnitude: Dyadic::ZERO };

    /// Counts a pair, if it is an edge of `instance` that may be used.
    #[inline]
    pub(crate) fn add(
        &mut self,
        instance: &impl Instance,
        Pair { u, v, edge }: Pair,
        objective: Objective,
    ) -> Result<(), Violation> {
        let found = instance
            .edge(edge)
            .filter(|found| (found.u, found.v) == (u, v) || (found.u, found.v) == (v, u))
            .ok_or(Violation::NoSuchEdge { edge, u, v })?;
        let gain = Gain::of_edge(found, objective)?.ok_or(Violation::ForbiddenEdge { edge })?;
        self.count(gain);
        Ok(())
    }

    /// Counts a pair with this gain.
    #[inline]
    pub(crate) fn count(&mut self, gain: Gain) {
        self.pairs += 1;
        self.gain.add(1, gain.mantissa, gain.exponent);
        self.magnitude.add(1, gain.mantissa.saturating_abs(), gain.exponent);
    }
}

/// The vertices that every solution of `problem` covers.
pub(crate) fn required_vertices(
    instance: &impl Instance,
    problem: Problem,
) -> Result<Range<usize>, Violation> {
    required_among(instance.vertex_count(), instance.sides(), problem)
}

/// As [`required_vertices`], for `count` vertices that may lie on two `sides`.
pub(crate) fn required_among(
    count: usize,
    sides: Option<(usize, usize)>,
    problem: Problem,
) -> Result<Range<usize>, Violation> {
    match problem.cardinality() {
        Cardinality::Any | Cardinality::Max => Ok(0..0),
        Cardinality::Perfect => Ok(0..count),
        Cardinality::Full => {
            let (rows, columns) = sides.ok_or(Violation::NotTwoSided)?;
            Ok(if rows <= columns { 0 } else { rows }..if columns <= rows { count } else { rows })
        }
        _ => Err(Violation::UnknownKind),
    }
}

/// Checks that `pairs` are disjoint edges of `instance` that cover the `required` vertices.
pub(crate) fn check(
    instance: &impl Instance,
    pairs: impl IntoIterator<Item = Pair>,
    objective: Objective,
    required: Range<usize>,
) -> Result<Primal, Violation> {
    let add = |primal: &mut Primal, pair| primal.add(instance, pair, objective);
    check_disjoint(instance.vertex_count(), pairs, required, add)
}

/// As [`check`], where `add` counts a pair, or refuses one that is no edge.
#[inline]
pub(crate) fn check_disjoint(
    vertex_count: usize,
    pairs: impl IntoIterator<Item = Pair>,
    mut required: Range<usize>,
    add: impl Fn(&mut Primal, Pair) -> Result<(), Violation>,
) -> Result<Primal, Violation> {
    let mut matched = vec![false; vertex_count];
    let mut primal = Primal::EMPTY;
    for pair in pairs {
        add(&mut primal, pair)?;
        for vertex in [pair.u, pair.v] {
            if std::mem::replace(&mut matched[vertex], true) {
                return Err(Violation::SharedVertex { vertex });
            }
        }
    }
    match required.find(|&vertex| !matched[vertex]) {
        Some(vertex) => Err(Violation::FreeVertex { vertex }),
        None => Ok(primal),
    }
}

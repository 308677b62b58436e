//! What a few vertices tell about the scale of the gains.

use mw_core::engine::{Arcs, Gather, Grow, Int, reserved, select_keyed};

/// The most vertices to look at.
const SIZE: usize = 512;
/// At most one vertex in so many is looked at, so that a dense graph is not read whole.
const SPARSITY: usize = 8;
/// How many of its best arcs a vertex may well end up with.
const RIVALS: usize = 6;
/// So many near ties among a hundred vertices are a crowd. Even exact duals leave one to each
/// vertex on an odd cycle.
const CROWD: usize = 120;

/// Fibonacci hashing: it spreads numbers evenly, and shares no period with a regular graph.
pub(crate) fn scatter(index: u32) -> u32 {
    index.wrapping_mul(0x9e37_79b9)
}

pub(super) struct Sample<'a, G> {
    arcs: &'a Arcs<G>,
    vertices: Vec<u32>,
}

impl<'a, G: Int> Sample<'a, G> {
    /// Picks among `linked`, vertices that have arcs.
    pub(super) fn of(arcs: &'a Arcs<G>, linked: &[u32]) -> Self {
        let count = linked.len();
        let pick = |index: u32| (u64::from(scatter(index)) * count as u64) >> 32;
        let picks = (0..count.div_ceil(SPARSITY).min(SIZE) as u32).map(pick);
        Sample { arcs, vertices: picks.map(|place| linked[place as usize]).gather() }
    }

    /// The greatest common divisor of the gains seen, at least 1.
    pub(super) fn unit<I: Int>(&self) -> I {
        let mut unit = I::ZERO;
        for arc in self.vertices.iter().flat_map(|&v| self.arcs.of(v).iter().take(RIVALS)) {
            let mut other = I::narrow(arc.gain.wide().abs());
            while other != I::ZERO && unit != I::ONE {
                (unit, other) = (other, unit - unit / other * other);
            }
        }
        unit.max(I::ONE)
    }

    /// How far each vertex's next best arcs fall short of its best, given an arc's `value`.
    pub(super) fn gaps<I: Int>(&self, value: impl Fn(u32, G) -> I) -> Gaps<I> {
        let mut gaps = reserved(RIVALS * self.vertices.len());
        for &vertex in &self.vertices {
            let (arcs, mut best) = (self.arcs.of(vertex), [I::MIN; RIVALS + 1]);
            for arc in arcs {
                let mut value = value(arc.head, arc.gain);
                if value > best[RIVALS] {
                    for kept in &mut best {
                        (*kept, value) = (value.max(*kept), value.min(*kept));
                    }
                }
            }
            for &rival in best.iter().take(arcs.len()).skip(1) {
                gaps.put((best[0] - rival, 0));
            }
        }
        Gaps { gaps, vertices: self.vertices.len() }
    }
}

pub(super) struct Gaps<I> {
    gaps: Vec<(I, u32)>,
    vertices: usize,
}

impl<I: Int> Gaps<I> {
    /// The median of the gaps within `reach`, or 0.
    pub(super) fn median(&mut self, reach: I) -> I {
        match self.count(reach) {
            0 => I::ZERO,
            count => select_keyed(&mut self.gaps, count / 2),
        }
    }

    /// Whether `increment` is too coarse to tell the vertices' best arcs from their rivals.
    pub(super) fn is_crowded(&self, increment: I) -> bool {
        100 * self.count(increment) >= CROWD * self.vertices
    }

    fn count(&self, reach: I) -> usize {
        self.gaps.iter().filter(|&&(gap, _)| gap <= reach).count()
    }
}

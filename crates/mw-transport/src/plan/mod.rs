//! From a question to the engine's bounds, and from its flow to an answer or an obstacle.
//!
//! Nothing here knows the edges but through a [`Pricer`]. The cardinality becomes bounds:
//!
//! | question | the rows' and columns' `low` | the sum of the amounts |
//! | --- | --- | --- |
//! | `Any` | their minimums | free |
//! | `Full`, `Perfect` | their `high`, on a side that must be filled | follows from that |
//! | a total | their minimums | that total |
//! | `Max` | their minimums | the least cut known so far, until a flow reaches it |

mod amounts;
mod bounds;
mod obstacles;
mod shipment;
mod stopped;

use mw_core::Error;
use mw_core::engine::{Gather, Watch};
use mw_graph::{Cardinality, Loads};

use self::amounts::Verdict;
use self::bounds::Bounds;
use self::obstacles::Witness;
pub use self::shipment::Shipment;
use crate::engine::{Cut, Demands, Engine, Halt, Pricer, Role, Strategy, Width};

/// The side that has fewer vertices is the engine's rows only if the other has at most this many
/// times as many.
const MOST_SKEW: usize = 32;

/// What is known of the edges beforehand.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// Every row has an edge to every column.
    Complete,
    /// Most do.
    Dense,
    /// No row, and no column, has more edges than this says.
    Degrees([Vec<u32>; 2]),
}

/// A question about rows and columns, without the edges.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    sides: [usize; 2],
    loads: &'a Loads,
    cardinality: Cardinality,
    pattern: Pattern,
    is_turned: bool,
}

impl<'a> Plan<'a> {
    /// `sides` are the numbers of rows and columns, against which `loads` must have been checked.
    pub fn new(
        sides: [usize; 2],
        loads: &'a Loads,
        cardinality: Cardinality,
        pattern: Pattern,
    ) -> Self {
        let mut plan = Plan { sides, loads, cardinality, pattern, is_turned: false };
        // Rows are cheaper than columns in the engine. But columns with much room to spare need
        // hardly any work at all.
        let many = usize::from(sides[1] > sides[0]);
        let room = [0, 1].map(|side| (0..sides[side]).map(|at| plan.usable(side, at)).sum::<f64>());
        let is_roomy =
            room[many] > 2.0 * room[1 - many] && sides[many] / MOST_SKEW <= sides[1 - many];
        plan.is_turned = (many == 1) != is_roomy;
        plan
    }

    /// Whether the [`Pricer`]'s rows must be the question's columns, and its columns the rows.
    pub fn is_turned(&self) -> bool {
        self.is_turned
    }

    /// Whether no pair is of use unless it gains something.
    pub fn is_free(&self) -> bool {
        self.cardinality == Cardinality::Any
            && self.loads.minimums.is_none()
            && self.loads.total.is_none()
    }

    /// Finds the best answer, or `None` if that takes a wider integer.
    ///
    /// # Errors
    ///
    /// [`Error::Infeasible`], and [`Error::Stopped`] unless the question [is free](Self::is_free).
    pub fn solve<I: Width>(
        &self,
        pricer: &mut dyn Pricer<I>,
        watch: &mut Watch,
    ) -> Result<Option<Shipment>, Error> {
        let Some(mut bounds) = Bounds::new(self, I::BITS)? else { return Ok(None) };
        let mut witness = Witness { plan: self, pricer, watch };
        if let Some(flaw) = bounds.flaw.take() {
            return Err(witness.explain(flaw, &bounds));
        }
        let mut barrier = (self.cardinality == Cardinality::Max).then(|| bounds.lighter_side(self));
        let (mut demands, mut role) = (bounds.demands(self.is_turned), Role::Whole);
        loop {
            let Witness { pricer, watch, .. } = &mut witness;
            let engine = Engine {
                demands: &demands,
                pricer: &mut **pricer,
                watch,
                strategy: Strategy::Quickest,
                role,
            };
            let cut = match I::solve(engine) {
                Ok(optimum) => return Ok(Some(witness.shipment(optimum, &bounds, barrier))),
                Err(Halt::Overflow) => return Ok(None),
                Err(Halt::Stopped(stop, found)) if self.is_free() => {
                    return Ok(Some(witness.completed(
                        found.map(|found| *found),
                        &demands,
                        &bounds,
                        stop,
                    )));
                }
                Err(Halt::Stopped(stop, _)) => return Err(stop.into()),
                Err(Halt::Infeasible(cut)) => cut,
            };
            let (sink, gap) = (demands.columns.len() - 1, gap_of(&cut));
            // Without minimums, the gap is all that was in the way.
            role = if self.loads.minimums.is_none() { Role::Retry } else { Role::Whole };
            if barrier.is_some() && cut.columns[sink] != cut.has_root {
                if cut.has_root {
                    // The minimums need more pairs than there can be, so they alone are at fault.
                    (demands.columns[sink], barrier) = (free_sink(&demands), None);
                } else {
                    demands.columns[sink] = demands.columns[sink].map(|load| load + gap);
                    barrier = Some(bounds.members_of_cut(self, self.in_order(cut_members(&cut))));
                }
                continue;
            }
            match bounds.scale.judge(gap.wide()) {
                Verdict::Rounding if !cut.misses.is_empty() => cut.relax(&mut demands.columns),
                Verdict::Unclear => return Ok(None),
                _ => return Err(witness.explain(self.flaw_of(&cut), &bounds)),
            }
        }
    }

    /// From the question's rows and columns to the engine's, or back.
    fn in_order<T>(&self, sides: [T; 2]) -> [T; 2] {
        in_order(sides, self.is_turned)
    }

    /// No fewer than the edges of a vertex.
    fn degree(&self, side: usize, at: usize) -> usize {
        match &self.pattern {
            Pattern::Degrees(degrees) => degrees[side][at] as usize,
            _ => self.sides[1 - side],
        }
    }

    /// About the most that a vertex can carry.
    fn usable(&self, side: usize, at: usize) -> f64 {
        let high = self.loads.high(side, at).to_f64();
        if self.loads.masses.is_some() { high } else { high.min(self.degree(side, at) as f64) }
    }
}

/// Swaps the two if `is_turned`.
#[inline]
pub(crate) fn in_order<T>([first, second]: [T; 2], is_turned: bool) -> [T; 2] {
    if is_turned { [second, first] } else { [first, second] }
}

/// The bounds of a sink that can take everything, and is never full.
fn free_sink<I: Width>(demands: &Demands<I>) -> [I; 2] {
    [I::ZERO, demands.rows.iter().fold(I::ONE, |sum, row| sum + row[1])]
}

/// By how much the flow in a cut is too great.
fn gap_of<I: Width>(cut: &Cut<I>) -> I {
    let misses = cut.misses.iter().map(|&miss| if cut.has_root { -miss } else { miss });
    misses.fold(I::ZERO, |gap, miss| gap + miss.max(I::ZERO))
}

/// The engine's rows outside the cut, and its columns inside.
fn cut_members<I: Width>(cut: &Cut<I>) -> [Vec<bool>; 2] {
    let columns = &cut.columns[..cut.columns.len() - 1];
    [cut.rows.iter().map(|&is_inside| !is_inside).gather(), columns.iter().copied().gather()]
}

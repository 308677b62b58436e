//! The engine: a least-cost flow from rows to columns, in integers.
//!
//! ```text
//! minimize    Σ cost(e)·x(e)
//! subject to  low(v)  ≤  Σ x(e) over the edges at v  ≤  high(v)
//! ```
//!
//! Every row always sends its `high`. What it need not place goes over its *slack arc*, for free, to
//! one more column, the *sink*. Bounds on the sink's load fix the sum of all amounts.
//!
//! The dual gives each column a *price*, and each row a *value*. An arc with room has
//! `cost + price ≥ value`, and one in use has `cost + price ≤ value`. A column with a positive price
//! is full, and one with a negative price has its least load.
//!
//! The engine works in rounds. Each solves a restricted problem exactly, in which
//!
//! - a row has only the arcs on its *shortlist*, and
//! - a column's price stays in a *box*. At the box's edge the column may break its bounds instead.
//!
//! Between rounds a [`Pricer`] offers the edges that the new prices make attractive (column
//! generation), and the boxes move and grow (the boxstep method). The flow is optimal once no edge
//! is violated and no box holds a price back.
//!
//! | file | job |
//! | --- | --- |
//! | `rounds` | the loop, and the boxes |
//! | `start`, `sample` | first prices, from a sample of the problem |
//! | `network`, `shortlists` | the restricted problem with its flow, and how it gets its arcs |
//! | `simplex`, `tree` | the network simplex method, which solves a round |
//! | `search`, `queues` | how it finds its pivots |
//! | `scaling`, `budget` | cost scaling, which takes over if that is slow, and so gives the time bound |
//! | `cut` | a maximum flow, which shows that a problem is infeasible |
//! | `residual` | the graph on which cost scaling and the maximum flow work |

mod budget;
mod cut;
#[cfg(test)]
mod invariants;
mod network;
mod queues;
mod residual;
mod rounds;
mod sample;
mod scaling;
mod search;
mod shortlists;
mod simplex;
mod start;
#[cfg(test)]
mod tests;
mod tree;

use mw_core::Stop;
use mw_core::engine::{Int, Watch};

pub(crate) use self::cut::Cut;
pub(crate) use self::network::Share;
pub(crate) use self::rounds::Optimum;
pub(crate) use self::sample::mix;

/// The bits of a [`Width`] that costs must leave free for the prices.
pub const SPARE_BITS: u32 = 8;

/// The length of the runs of a [`Pricer`] that [merges](Pricer::merges).
pub const MERGED: usize = 4;

/// An integer in which the engine counts both costs and amounts: `i64` or `i128`.
pub trait Width: Int {
    /// No price is this large in magnitude.
    const PRICE_LIMIT: Self;
    /// The bar that every edge is below, unless its column is closed.
    const NO_BAR: Self;
    /// The cost of a forbidden pair, and the price of a closed column.
    const FAR: Self;
    /// The room of an arc without a capacity. All bounds together are below half of it.
    const UNLIMITED: Self;

    /// `Engine::solve`, compiled in this crate.
    #[allow(private_interfaces, reason = "only this crate calls it")]
    fn solve(engine: Engine<Self>) -> Result<Optimum<Self>, Halt<Self>>;
}

macro_rules! widths {
    ($($int:ty)*) => {$(
        impl Width for $int {
            const PRICE_LIMIT: Self = 1 << (<$int>::BITS - 5);
            const NO_BAR: Self = 1 << (<$int>::BITS - 4);
            const FAR: Self = 1 << (<$int>::BITS - 3);
            const UNLIMITED: Self = 1 << (<$int>::BITS - 2);

            #[allow(private_interfaces, reason = "only this crate calls it")]
            fn solve(engine: Engine<Self>) -> Result<Optimum<Self>, Halt<Self>> {
                engine.solve()
            }
        }
    )*};
}

widths!(i64 i128);

/// An edge of some row.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub struct Offer<I: Copy> {
    /// The negative of its gain.
    pub cost: I,
    /// Its other end.
    pub column: u32,
}

impl<I: Int> Offer<I> {
    /// What the row would pay in all.
    #[inline(always)]
    pub fn value(self, prices: &[I]) -> I {
        self.cost + prices[self.column as usize]
    }
}

/// A request for the `count` edges of `row` with the least [values](Offer::value) below `bar`.
#[derive(Clone, Copy, Debug)]
pub struct Ask<I> {
    /// The row.
    pub row: usize,
    /// At most [`Width::NO_BAR`].
    pub bar: I,
    /// At least 1, and perhaps more than there are columns.
    pub count: usize,
}

/// The source of the edges, which the engine never holds all at once.
pub trait Pricer<I: Width> {
    /// A bound on the magnitude of the costs, at most `2^(I::BITS − SPARE_BITS)`.
    fn top(&self) -> I;

    /// Announces the prices of the next calls of [`Pricer::offer`]. That of a closed column is
    /// [`Width::FAR`].
    fn set_prices(&mut self, _prices: &[I]) {}

    /// Adds what was asked for to the empty `offers`, in any order, and returns the steps that it
    /// took. Among equal values it is best if different rows get different columns.
    fn offer(&mut self, ask: Ask<I>, prices: &[I], offers: &mut Vec<Offer<I>>) -> usize;

    /// A guess at each column's price, if there is one. The engine then takes no sample.
    fn first_prices(&mut self) -> Option<Vec<I>> {
        None
    }

    /// The number of edges, unless nearly every row has one to every column.
    fn sparse_edges(&self) -> Option<usize> {
        None
    }

    /// Whether vertices with near numbers are alike. A vertex of a sample then stands for a run of
    /// [`MERGED`], of which it is the first, and has the sum of their bounds.
    fn merges(&self) -> bool {
        false
    }

    /// The edges between some `rows` and all or some `columns`, both in ascending order and numbered
    /// anew from 0. A source with [sparse edges](Pricer::sparse_edges) is asked for all columns.
    fn sample(
        &mut self,
        _rows: &[u32],
        _columns: Option<&[u32]>,
    ) -> Option<Box<dyn Pricer<I> + '_>> {
        None
    }

    /// After a sample of the columns: raises each of all `prices` to the greatest `value − cost` of
    /// these `rows`, which have these `values`.
    fn raise_prices(&mut self, _rows: &[u32], _values: &[I], _prices: &mut [I]) {}
}

/// The bounds `[low, high]` on the loads. A vertex whose `high` is 0 is *closed*.
#[derive(Clone, Debug)]
pub(crate) struct Demands<I> {
    pub(crate) rows: Vec<[I; 2]>,
    /// The last is the sink.
    pub(crate) columns: Vec<[I; 2]>,
    /// Whether a pair carries at most 1.
    pub(crate) are_pairs_single: bool,
}

/// The two ways to solve a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// The simplex method while its budget lasts, and then cost scaling.
    Quickest,
    /// Cost scaling after this many steps of the simplex method.
    #[cfg(test)]
    ScalingAfter(usize),
}

/// What a solve is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The caller's problem.
    Whole,
    /// The same after a cut, with bounds that are now known to be feasible.
    Retry,
    /// The first prices of a larger problem.
    Sample,
}

/// One solve.
pub(crate) struct Engine<'a, 'w, I> {
    pub(crate) demands: &'a Demands<I>,
    pub(crate) pricer: &'a mut dyn Pricer<I>,
    pub(crate) watch: &'a mut Watch<'w>,
    pub(crate) strategy: Strategy,
    pub(crate) role: Role,
}

/// Why a solve ended without an optimum.
#[derive(Debug)]
pub(crate) enum Halt<I> {
    Infeasible(Cut<I>),
    /// The prices need a wider integer.
    Overflow,
    /// With the flow and the prices of the moment, if there are any yet.
    Stopped(Stop, Option<Box<Optimum<I>>>),
}

impl<I> From<Stop> for Halt<I> {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop, None)
    }
}

/// The sum of the upper bounds.
fn sum_of_highs<I: Int>(bounds: &[[I; 2]]) -> I {
    bounds.iter().fold(I::ZERO, |sum, bounds| sum + bounds[1])
}

use std::fmt::Debug;
use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, Mul, Neg, Not, Shl, Shr, Sub, SubAssign};

use mw_graph::{AnyGraph, Weights};

use super::{Grid, bulk};
use crate::engine::{Arcs, Order, Watch, graph};
use crate::{Control, Stop};

/// The integer width that a solver computes in: `i32`, `i64` or `i128`.
///
/// Its last functions are generic ones that several solvers need. Called through this trait, each
/// is compiled once for a width, here, and not again in each solver's crate.
pub trait Int:
    Copy
    + Default
    + Debug
    + Ord
    + From<i32>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
    + Send
    + Sync
    + sealed::Sealed
    + 'static
{
    /// The width, sign bit included.
    const BITS: u32;
    /// 0.
    const ZERO: Self;
    /// 1.
    const ONE: Self;
    /// The least value.
    const MIN: Self;
    /// The greatest value.
    const MAX: Self;

    /// Narrows a value that is known to fit.
    fn narrow(value: i128) -> Self;

    /// The same value in 128 bits.
    #[inline]
    fn wide(self) -> i128 {
        self.into()
    }

    /// The number of bits up to the highest one that is set.
    fn bit_length(self) -> u32;

    /// [`Grid::gains`].
    fn gains(grid: &Grid, weights: Weights, edges: Option<&[u32]>) -> Vec<Self>;

    /// [`arcs_of`](crate::engine::arcs_of).
    fn arcs(of: &AnyGraph, grid: &Grid, least: Self, control: &Control)
    -> Result<Arcs<Self>, Stop>;

    /// [`Order::improve`].
    fn renumber(arcs: &mut Arcs<Self>, watch: &mut Watch) -> Result<Order, Stop>;

    /// [`select_keyed`](crate::engine::select_keyed).
    fn select(pairs: &mut [(Self, u32)], rank: usize);
}

mod sealed {
    #[allow(unreachable_pub, reason = "a bound of a public trait that users cannot name")]
    pub trait Sealed {}
}

macro_rules! ints {
    ($($int:ty)*) => {$(
        impl sealed::Sealed for $int {}

        impl Int for $int {
            const BITS: u32 = <$int>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MIN: Self = <$int>::MIN;
            const MAX: Self = <$int>::MAX;

            #[inline]
            fn narrow(value: i128) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "{value} does not fit");
                value as $int
            }

            #[inline]
            fn bit_length(self) -> u32 {
                Self::BITS - self.leading_zeros()
            }

            fn gains(grid: &Grid, weights: Weights, edges: Option<&[u32]>) -> Vec<Self> {
                bulk::gains(grid, weights, edges)
            }

            #[inline(never)]
            fn arcs(
                of: &AnyGraph,
                grid: &Grid,
                least: Self,
                control: &Control,
            ) -> Result<Arcs<Self>, Stop> {
                graph::arcs_with_gains(of, grid, least, control)
            }

            #[inline(never)]
            fn renumber(arcs: &mut Arcs<Self>, watch: &mut Watch) -> Result<Order, Stop> {
                Order::improve_any(arcs, watch)
            }

            #[inline(never)]
            fn select(pairs: &mut [(Self, u32)], rank: usize) {
                pairs.select_nth_unstable(rank);
            }
        }
    )*};
}

ints!(i32 i64 i128);

//! The [`Pricer`](crate::engine::Pricer)s of a matrix and of a sparse graph.

mod costs;
mod matrix;
mod sparse;

use mw_core::engine::{Grow, select_keyed};

pub(crate) use self::costs::Costs;
pub(crate) use self::matrix::MatrixPricer;
pub(crate) use self::sparse::{Adjacency, SparsePricer};
use crate::engine::{Ask, Offer, Width, mix};

/// The least values that a scan has met so far, with their columns.
#[derive(Default)]
struct Least<I> {
    found: Vec<(I, u32)>,
}

impl<I: Width> Least<I> {
    /// Takes a value below the bar, which falls whenever there are twice as many as were asked for.
    #[inline(always)]
    fn take(&mut self, value: I, column: u32, ask: &mut Ask<I>) {
        self.found.put((value, column));
        if self.found.len() / 2 > ask.count {
            ask.bar = self.trim(ask.count);
        }
    }

    fn trim(&mut self, count: usize) -> I {
        let worst = select_keyed(&mut self.found, count - 1);
        self.found.truncate(count);
        worst
    }

    #[inline(always)]
    fn finish(&mut self, count: usize, prices: &[I], offers: &mut Vec<Offer<I>>) {
        if self.found.len() > count {
            self.trim(count);
        }
        let found = self.found.drain(..);
        offers.put_all(
            found.map(|(value, column)| Offer { cost: value - prices[column as usize], column }),
        );
    }
}

/// Where among `len` places a row's scan begins, so that rows differ in their choice among equals.
#[inline(always)]
fn first_place(row: usize, len: usize) -> usize {
    ((mix(row as u64) * len as u64) >> 32) as usize
}

//! The [`Pricer`](crate::engine::Pricer)s of a matrix and of a sparse graph.

mod costs;
mod matrix;
mod sparse;

use std::hint::select_unpredictable;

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

    /// Answers an ask from a row's edges, one at a time.
    #[inline(always)]
    fn choose(
        &mut self,
        len: usize,
        edge: impl Fn(usize) -> Offer<I>,
        mut ask: Ask<I>,
        prices: &[I],
        offers: &mut Vec<Offer<I>>,
    ) {
        if len <= ask.count {
            return offers.put_all((0..len).map(edge).filter(|edge| edge.value(prices) < ask.bar));
        }
        let first = first_place(ask.row, len);
        let places =
            (0..len).map(|at| if at + first < len { at + first } else { at + first - len });
        if ask.count == 1 {
            let mut best = (ask.bar, len);
            for at in places {
                let value = edge(at).value(prices);
                best = (value.min(best.0), select_unpredictable(value < best.0, at, best.1));
            }
            return offers.put_all((best.1 < len).then(|| edge(best.1)));
        }
        for edge in places.map(edge) {
            if edge.value(prices) < ask.bar {
                self.take(edge.value(prices), edge.column, &mut ask);
            }
        }
        self.finish(ask.count, prices, offers);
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

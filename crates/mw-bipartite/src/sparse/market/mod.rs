//! The engine of the sparse solver: shortest paths, the Hungarian method and an auction.
//!
//! Both sides have a *floor*, the least dual that a vertex may have and the one at which it may
//! stay free. It is 0 for maximum weight, and very low for a side that must be matched. A matched
//! arc never has slack, and an arc that the duals do not cover has a *loose* end. A free vertex
//! above its floor is *waiting*. The matching is optimal once no vertex is waiting or loose.
//!
//! The sides take turns with the same code. A turn lowers only its own side's duals and frees no
//! vertex of the other side, so after one turn each, nobody waits.

mod arcs;
mod auction;
mod doubt;
mod heap;
mod meter;
mod paths;
mod phases;
mod refine;
mod rounds;
mod schedule;
mod side;
mod tree;

use mw_core::engine::{Gather, Int, NONE, prefetch};

pub(super) use arcs::Arcs;
pub(super) use doubt::Doubt;
pub(super) use meter::{Halt, Meter};
use rounds::Rounds;
pub(super) use side::Side;
use tree::Tree;

/// The bits of an integer type that gains must leave unused.
pub(super) const SPARE_BITS: u32 = 6;

/// The bits below the gains' unit, where there is room. They let the auction break ties.
pub(super) const FRACTION_BITS: u32 = 6;

/// A matching and its duals, with all the memory needed to improve them.
pub(super) struct Market<I: Copy> {
    /// The rows, then the columns.
    pub(super) sides: [Side<I>; 2],
    /// While the auction has `sides`: what the exact methods have reached. No vertex is loose there.
    exact: Option<[Side<I>; 2]>,
    /// The columns' arcs are laid out when first needed, which for an easy problem is never.
    arcs: [Arcs<I>; 2],
    tree: Tree<I>,
    rounds: Option<Rounds<I>>,
    /// The time that the Hungarian method may still take, in steps of the auction.
    allowance: usize,
    /// What further allowances are divided by.
    discount: usize,
    /// The side that its last round has settled vertices of.
    last_side: usize,
    /// Whether the floor may be too high for all rows to be matched.
    is_shallow: bool,
    /// No gain's magnitude is greater.
    cap: I,
    /// A power of two that divides every gain and the floors, and will divide the duals.
    unit: I,
    /// The least rise of a contested dual.
    epsilon: I,
}

impl<I: Int> Market<I> {
    /// Starts from the empty matching, with gains of `bits` bits above `fraction` bits of zeros.
    /// There must be no more rows than columns.
    pub(super) fn new(arcs: Arcs<I>, columns: usize, (bits, fraction): (u32, u32)) -> Self {
        let (cap, unit) = (I::ONE << (bits + fraction), I::ONE << fraction);
        Market {
            sides: [Side::new(arcs.vertex_count(), cap), Side::new(columns, I::ZERO)],
            exact: None,
            arcs: [arcs, Arcs::default()],
            tree: Tree::new(columns),
            rounds: None,
            is_shallow: false,
            allowance: 0,
            discount: 1,
            last_side: 1,
            cap,
            unit,
            epsilon: unit,
        }
    }

    /// Lowers the floor so that all rows get matched, and if there are as many, all columns.
    ///
    /// No augmenting path loses as much, if the integers have room for that. If not, the floor is
    /// as low as it can be, and [`Halt::TooNarrow`] tells when that is not enough.
    pub(super) fn cover_rows(&mut self) {
        let [rows, columns] = &mut self.sides;
        let bits = self.cap.bit_length() + rows.mates.len().ilog2() + 2;
        let room = I::BITS - SPARE_BITS + 2;
        (rows.floor, self.is_shallow) = (-(I::ONE << bits.min(room)), bits > room);
        if rows.mates.len() == columns.mates.len() {
            columns.floor = rows.floor;
        }
    }

    /// Matches a pair for good, with its column too dear for any other row.
    pub(super) fn withdraw(&mut self, row: u32, column: u32) {
        let [rows, columns] = &mut self.sides;
        (rows.mates[row as usize], columns.mates[column as usize]) = (column, row);
        (rows.duals[row as usize], columns.duals[column as usize]) =
            (rows.floor, self.cap - rows.floor);
    }

    /// Whether the auction has a part in [`Market::sides`].
    pub(super) fn has_held_auction(&self) -> bool {
        self.exact.is_some()
    }

    /// What the exact methods have reached, in whole units: a warm start in wider integers.
    pub(super) fn into_warm_start(self) -> WarmStart {
        let fraction = self.unit.bit_length() - 1;
        WarmStart(self.exact.unwrap_or(self.sides).map(|side| {
            (side.mates, side.duals.iter().map(|&dual| (dual >> fraction).wide()).gather())
        }))
    }

    pub(super) fn start_from(&mut self, start: WarmStart) {
        for (side, (mates, duals)) in self.sides.iter_mut().zip(start.0) {
            side.mates = mates;
            side.duals = duals.into_iter().map(|dual| I::narrow(dual) * self.unit).gather();
        }
    }

    /// The arcs of the rows if `side` is 0, and of the columns if it is 1.
    pub(super) fn arcs(&mut self, side: usize) -> &Arcs<I> {
        if self.arcs[side].vertex_count() == 0 {
            self.arcs[1] = self.arcs[0].reversed(self.sides[1].mates.len());
        }
        &self.arcs[side]
    }

    fn turn(&mut self, side: usize) -> Turn<'_, I> {
        self.arcs(side);
        let [rows, columns] = &mut self.sides;
        let (own, other) = if side == 0 { (rows, columns) } else { (columns, rows) };
        let (arcs, tree) = (&self.arcs[side], &mut self.tree);
        Turn { own, other, arcs, tree, greatest_raise: self.cap }
    }
}

/// The mates and the duals of both sides. The duals cover every arc.
pub(super) struct WarmStart([(Vec<u32>, Vec<i128>); 2]);

/// One side at work.
struct Turn<'a, I: Copy> {
    own: &'a mut Side<I>,
    other: &'a mut Side<I>,
    arcs: &'a Arcs<I>,
    tree: &'a mut Tree<I>,
    /// Keeps the bid of a vertex that has no second choice near the size of the gains.
    greatest_raise: I,
}

impl<I: Int> Turn<'_, I> {
    /// Takes a vertex from the queue, and fetches the arcs of those behind it.
    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        /// How many vertices ahead arcs are fetched.
        const LOOKAHEAD: usize = 8;
        /// Duals of more bytes do not stay in the cache, and are fetched too.
        const CACHED: usize = 1 << 19;
        let queue = &mut self.own.queue;
        let vertex = queue.pop_front()?;
        if let Some(last) = queue.len().checked_sub(1) {
            self.arcs.expect(queue[last.min(LOOKAHEAD)], queue[last.min(2 * LOOKAHEAD)]);
            if last > LOOKAHEAD && size_of_val(&*self.other.duals) > CACHED {
                let heads = self.arcs.of(queue[LOOKAHEAD / 4]);
                heads.for_each(|(head, _)| prefetch(&self.other.duals, head as usize));
            }
        }
        Some(vertex)
    }

    /// Frees `vertex` and its mate, if it has one.
    fn unmatch(&mut self, vertex: u32) {
        let mate = std::mem::replace(&mut self.own.mates[vertex as usize], NONE);
        if let Some(back) = self.other.mates.get_mut(mate as usize) {
            *back = NONE;
        }
    }
}

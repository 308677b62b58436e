//! The engine: a transportation problem on integer gains, solved as a least-cost flow.
//!
//! Each row has a supply that it must send, each column a capacity that it may take, and each edge
//! a gain and a limit on its flow. An edge with room gives an *arc* from its row to its column,
//! which costs minus the gain. One with flow gives an arc back, which costs the gain. Every node
//! has a price, and a node's *excess* is what it has yet to pass on: below 0 it is a *deficit*.
//!
//! ```text
//! slack(v → w) = cost + price(w) − price(v)
//! ```
//!
//! **Invariant.** No arc out of a row has a slack below 0, and none out of a column one below −ε.
//! With ε = 0 and no excess, the flow is optimal and the prices prove it.
//!
//! **Prices only rise.** So `cost + price(w)` only rises too, and a node can keep its arcs in a
//! heap by that sum as last seen, and correct just the top ([`arcs`]). No step looks at more of a
//! node's arcs than it needs, which is what makes a column of 5,000 seats as cheap as one of 5.
//!
//! Excess moves in two ways: by [`bids`], which are cheap and local, and by a [`search`] for
//! shortest paths followed by a maximum flow along them ([`augment`]), which always gets somewhere.
//! The [`schedule`] takes turns with them, and scales ε. Samples of the rows give a warm [`start`].
//!
//! Seats that stay empty belong to a *spare row*, which gains nothing from any column.

mod arcs;
mod augment;
mod bids;
mod duals;
mod schedule;
mod search;
mod start;

use std::collections::VecDeque;

use mw_core::Stop;
use mw_core::engine::{Int, Watch, prefetch, reserved};

use self::arcs::{Arc, Arcs};
use self::augment::Levels;
use self::search::Search;

/// The bits of an integer that no gain may use: room for the prices.
pub const SPARE_BITS: u32 = 8;

/// Marks the id of an arc whose edge may carry more than one unit. The rest is the index of its
/// [`Link`].
const LINKED: u32 = 1 << 31;

/// How many turns ahead a node's arcs are fetched from memory.
const AHEAD: usize = 8;

/// Among ties, a search that has found enough deficits goes on until it has scanned this many times
/// as many nodes: for more paths to them, but not through a whole tight graph for a few units.
const OVERSHOOT: usize = 4;

/// Why the engine has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The rows cannot all be filled.
    Infeasible,
    /// The prices outgrew the integer width.
    Overflow,
    /// The solver was told to stop.
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Failure::Stopped(stop)
    }
}

/// An edge as its row lists it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer<I> {
    pub(crate) gain: I,
    pub(crate) column: u32,
    /// Any number below 2³¹. The engine only hands it back.
    pub(crate) edge: u32,
}

/// A problem. It must have no edge at a row or column without capacity.
pub struct Task<'a, I> {
    pub(crate) supplies: &'a [u32],
    pub(crate) capacities: &'a [u32],
    /// The edges of this column and the later ones carry any amount, the others one unit.
    pub(crate) first_unlimited: u32,
    /// At least the number of edges.
    pub(crate) edges: usize,
    /// Appends the edges of a row.
    pub(crate) offers: &'a mut dyn FnMut(usize, &mut Vec<Offer<I>>),
}

/// The flow on an edge that may carry more than one unit.
#[derive(Clone, Copy, Debug)]
struct Link {
    flow: u32,
    limit: u32,
    edge: u32,
}

/// The engine's state. Its nodes are the columns, then the rows, then the spare row.
#[derive(Clone, Default)]
pub struct Network<I> {
    columns: u32,
    prices: Vec<I>,
    excess: Vec<i64>,
    arcs: Arcs<I>,
    links: Vec<Link>,
    /// The nodes with an excess, each once.
    active: VecDeque<u32>,
    epsilon: I,
    /// No two gains differ by more.
    spread: I,
    /// While the rows are read, the columns only collect arcs: a heap would wait for memory.
    is_loading: bool,
    /// Steps that the watch has not heard of.
    steps: usize,
    search: Search<I>,
    levels: Levels,
    offers: Vec<Offer<I>>,
    /// The columns' capacities, or their share for a sample of the rows.
    capacities: Vec<u32>,
    /// The arcs of one bid, and what each carried.
    moved: Vec<(Arc<I>, u32)>,
}

/// Makes room for `len` items, on huge pages if the vector has to move. It keeps what it holds.
fn make_room<T: Copy>(vector: &mut Vec<T>, len: usize) {
    if vector.capacity() < len {
        let mut larger = reserved(len);
        larger.extend_from_slice(vector);
        *vector = larger;
    }
}

/// An integer width that the engine is compiled for, here and not in each caller.
pub trait Width: Int {
    /// Solves `task` in the memory of `network`.
    fn run(network: &mut Network<Self>, task: Task<Self>, watch: &mut Watch)
    -> Result<(), Failure>;
}

macro_rules! widths {
    ($($int:ty)*) => {$(
        impl Width for $int {
            #[inline(never)]
            fn run(
                network: &mut Network<Self>,
                task: Task<Self>,
                watch: &mut Watch,
            ) -> Result<(), Failure> {
                network.solve(task, watch)
            }
        }
    )*};
}

widths!(i64 i128);

impl<I: Int> Network<I> {
    fn spare_row(&self) -> u32 {
        self.prices.len() as u32 - 1
    }

    /// How far below 0 the slack of an arc out of `node` may be.
    #[inline]
    fn tolerance(&self, node: u32) -> I {
        if node < self.columns { self.epsilon } else { I::ZERO }
    }

    #[inline]
    fn prefetch_node(&self, node: u32) {
        prefetch(&self.prices, node as usize);
        prefetch(&self.excess, node as usize);
        self.arcs.prefetch_block(node);
    }

    /// The highest price at which no sum can overflow.
    #[inline]
    fn ceiling() -> I {
        I::MAX >> 2
    }

    /// How much more an arc out of `tail` can carry.
    #[inline]
    fn room(&self, tail: u32, arc: &Arc<I>) -> u32 {
        if arc.id & LINKED == 0 {
            return 1;
        }
        let link = self.links[(arc.id ^ LINKED) as usize];
        if tail < self.columns { link.flow } else { link.limit - link.flow }
    }

    /// Books `amount` on an arc out of `tail`, and says whether that gives rise to the arc back.
    #[inline]
    fn book(&mut self, tail: u32, arc: &Arc<I>, amount: u32) -> bool {
        if arc.id & LINKED == 0 {
            return true;
        }
        let link = &mut self.links[(arc.id ^ LINKED) as usize];
        let before = link.flow;
        link.flow = if tail < self.columns { before - amount } else { before + amount };
        before == if tail < self.columns { link.limit } else { 0 }
    }

    /// The arc back along an arc out of `tail`.
    #[inline]
    fn reversed(&self, tail: u32, arc: &Arc<I>) -> Arc<I> {
        Arc { key: self.prices[tail as usize] - arc.cost, cost: -arc.cost, head: tail, id: arc.id }
    }

    /// Sends `amount` along an arc. The caller takes the arc from `tail` if that fills it.
    #[inline]
    fn push(&mut self, tail: u32, arc: &Arc<I>, amount: u32) {
        if self.book(tail, arc, amount) {
            let back = self.reversed(tail, arc);
            if self.is_loading {
                self.arcs.insert_open(arc.head, back);
            } else {
                self.arcs.insert(arc.head, back);
            }
        }
        self.excess[tail as usize] -= i64::from(amount);
        let excess = &mut self.excess[arc.head as usize];
        let was_active = *excess > 0;
        *excess += i64::from(amount);
        if !was_active && *excess > 0 {
            self.active.push_back(arc.head);
        }
    }

    /// The arc of a row's edge.
    #[inline]
    fn arc(links: &mut Vec<Link>, offer: &Offer<I>, limit: u32) -> Arc<I> {
        let mut id = offer.edge;
        if limit > 1 {
            id = links.len() as u32 | LINKED;
            links.push(Link { flow: 0, limit, edge: offer.edge });
        }
        Arc { key: -offer.gain, cost: -offer.gain, head: offer.column, id }
    }
}

//! What a vertex may choose from.

use mw_core::engine::Int;

/// The arcs of one side's vertices. An arc's *value* is its gain less the dual of its head.
///
/// A sparse graph lists every arc. A matrix lists a few for each vertex, and bounds the others.
pub(crate) trait Offers<I: Int> {
    /// Whether the columns' arcs are as cheap to read as the rows', however the duals move.
    const IS_SYMMETRIC: bool;

    /// Called before this side's arcs are read. Unless `duals_fell`, no dual of the other side has
    /// fallen since the last call.
    fn open(&mut self, duals_fell: bool);

    /// The heads and the gains of the listed arcs of `vertex`.
    fn listed(&self, vertex: u32) -> impl ExactSizeIterator<Item = (u32, I)> + Clone;

    /// No arc of `vertex` that is not listed has a greater value than this. It is `I::MIN` if
    /// all are listed.
    fn unlisted(&self, vertex: u32) -> I;

    /// Lists the arcs of `vertex` that are best at these duals of the other side. Only called if
    /// some arc is not listed.
    fn relist(&mut self, vertex: u32, duals: &[I]);

    /// The value of each arc of the vertex that was last relisted, by head.
    fn values(&self) -> &[I];

    /// Says that `soon` will be read soon, and `later` a while after that.
    fn expect(&self, soon: u32, later: u32);
}

/// A vertex's best arc, and the value of its next best choice.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Choice<I> {
    pub(super) head: u32,
    pub(super) best: I,
    pub(super) second: I,
    /// The number of arcs that were read.
    pub(super) steps: usize,
}

/// A step on a listed arc takes about as long as this many entries of a row, which is read by SIMD.
pub(crate) const ENTRIES_PER_STEP: usize = 8;

/// Both values are at least `floor`. If the best is not above it, the head means nothing.
#[inline(always)]
pub(super) fn choose<I: Int>(
    offers: &mut impl Offers<I>,
    vertex: u32,
    duals: &[I],
    floor: I,
) -> Choice<I> {
    let mut steps = 1;
    loop {
        let arcs = offers.listed(vertex);
        steps += arcs.len();
        let (mut head, mut best, mut second) = (0, floor, floor);
        for (to, gain) in arcs {
            let value = gain - duals[to as usize];
            second = second.max(value.min(best));
            head = std::hint::select_unpredictable(value > best, to, head);
            best = best.max(value);
        }
        let unlisted = offers.unlisted(vertex);
        if best >= unlisted {
            return Choice { head, best, second: second.max(unlisted), steps };
        }
        offers.relist(vertex, duals);
        steps += duals.len() / ENTRIES_PER_STEP;
    }
}

//! The arcs out of each node, as a heap whose keys may be out of date.
//!
//! ```text
//! | heap | open | free |      one node's block
//! ```
//!
//! A search *opens* the arcs that it follows, and they go back into the heap when it is done.

use mw_core::engine::{Int, prefetch};

use super::{AHEAD, make_room};

/// Children of a heap entry. Four halve the depth, and lie side by side.
const ARITY: usize = 4;

/// Once one key in this many has been corrected singly, correcting them all is cheaper.
const REBUILD_SHARE: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc<I> {
    /// The cost plus the head's price when last seen, so at most what that sum is now.
    pub(super) key: I,
    pub(super) cost: I,
    pub(super) head: u32,
    pub(super) id: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    start: usize,
    heap: u32,
    len: u32,
    room: u32,
}

#[derive(Clone, Default)]
pub(super) struct Arcs<I> {
    blocks: Vec<Block>,
    arcs: Vec<Arc<I>>,
    /// The keys corrected since the last call of [`Arcs::take_steps`].
    steps: usize,
}

impl<I: Int> Arcs<I> {
    /// Forgets all arcs, and gives each column a block.
    pub(super) fn reset(&mut self, nodes: usize, edges: usize, capacities: &[u32], rows: usize) {
        let share = edges / capacities.len().max(1);
        let room = |capacity: u32| (capacity as usize).min(share).min(rows) + 2;
        let seats: usize = capacities.iter().map(|&capacity| room(capacity)).sum();
        // Blocks that grow move to the end. Memory that is never written costs nothing.
        self.arcs.clear();
        make_room(&mut self.arcs, edges + 8 * seats);
        self.arcs.resize(seats, Arc::default());
        self.blocks.clear();
        make_room(&mut self.blocks, nodes);
        let mut end = 0;
        self.blocks.extend(capacities.iter().map(|&capacity| {
            let start = end;
            end += room(capacity);
            Block { start, heap: 0, len: 0, room: (end - start) as u32 }
        }));
        self.blocks.resize(nodes, Block::default());
        self.steps = 0;
    }

    /// Gives a row its arcs.
    #[inline]
    pub(super) fn fill(&mut self, node: u32, arcs: impl Iterator<Item = Arc<I>>) {
        let start = self.arcs.len();
        self.arcs.extend(arcs);
        let len = (self.arcs.len() - start) as u32;
        self.blocks[node as usize] = Block { start, heap: len, len, room: len };
        heapify(&mut self.arcs[start..]);
    }

    pub(super) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    #[inline]
    pub(super) fn prefetch_block(&self, node: u32) {
        prefetch(&self.blocks, node as usize);
    }

    /// Fetches the top of the heap, its children and the end of the block.
    #[inline]
    pub(super) fn prefetch_arcs(&self, node: u32) {
        let block = self.blocks[node as usize];
        for place in [0, 2, 4, block.len as usize] {
            prefetch(&self.arcs, block.start + place);
        }
    }

    /// Fetches the blocks and the arcs of the nodes that come a little after `turn` in a list.
    #[inline]
    pub(super) fn prefetch_turn(&self, nodes: &[u32], turn: usize) {
        if let Some(&later) = nodes.get(turn + 2 * AHEAD) {
            self.prefetch_block(later);
            self.prefetch_arcs(nodes[turn + AHEAD]);
        }
    }

    /// All arcs out of `node`.
    #[inline]
    pub(super) fn all(&self, node: u32) -> &[Arc<I>] {
        let block = self.blocks[node as usize];
        &self.arcs[block.start..][..block.len as usize]
    }

    /// The open arcs out of `node`.
    #[inline]
    pub(super) fn opened(&self, node: u32) -> &[Arc<I>] {
        let block = self.blocks[node as usize];
        &self.arcs[block.start + block.heap as usize..block.start + block.len as usize]
    }

    /// The arc in the heap with the least slack. Its key is up to date.
    #[inline]
    pub(super) fn top(&mut self, node: u32, prices: &[I]) -> Option<Arc<I>> {
        let block = self.blocks[node as usize];
        let heap = &mut self.arcs[block.start..][..block.heap as usize];
        let top = *heap.first()?;
        if top.key == top.cost + prices[top.head as usize] {
            return Some(top);
        }
        self.steps += correct(heap, prices);
        Some(heap[0])
    }

    /// Moves the top of the heap to the open arcs.
    #[inline]
    pub(super) fn open_top(&mut self, node: u32) {
        let block = &mut self.blocks[node as usize];
        let heap = &mut self.arcs[block.start..][..block.heap as usize];
        block.heap -= 1;
        let last = heap.len() - 1;
        let moved = heap[last];
        heap[last] = heap[0];
        if last > 0 {
            sift_down(&mut heap[..last], 0, moved);
        }
    }

    /// Opens all arcs out of `node`.
    pub(super) fn open_all(&mut self, node: u32) {
        self.blocks[node as usize].heap = 0;
    }

    /// Removes the top of the heap. No arc may be open.
    #[inline]
    pub(super) fn pop(&mut self, node: u32) {
        self.open_top(node);
        self.blocks[node as usize].len -= 1;
    }

    /// Adds an arc to the heap. No arc may be open.
    #[inline]
    pub(super) fn insert(&mut self, node: u32, arc: Arc<I>) {
        let block = self.extend(node);
        self.blocks[node as usize].heap += 1;
        sift_up(&mut self.arcs[block.start..][..block.len as usize], arc);
    }

    /// Adds an open arc.
    #[inline]
    pub(super) fn insert_open(&mut self, node: u32, arc: Arc<I>) {
        let block = self.extend(node);
        self.arcs[block.start + block.len as usize - 1] = arc;
    }

    /// Removes an open arc. The last one takes its place.
    #[inline]
    pub(super) fn remove_open(&mut self, node: u32, index: u32) {
        let block = &mut self.blocks[node as usize];
        block.len -= 1;
        let last = self.arcs[block.start + block.len as usize];
        self.arcs[block.start + (block.heap + index) as usize] = last;
    }

    /// Puts the open arcs back into the heap, but for those whose key is at most `keep`.
    #[inline]
    pub(super) fn close(&mut self, node: u32, prices: &[I], keep: I) {
        let block = &mut self.blocks[node as usize];
        let arcs = &mut self.arcs[block.start..][..block.len as usize];
        for index in block.heap as usize..arcs.len() {
            let mut arc = arcs[index];
            arc.key = arc.cost + prices[arc.head as usize];
            if arc.key > keep {
                arcs[index] = arcs[block.heap as usize];
                block.heap += 1;
                sift_up(&mut arcs[..block.heap as usize], arc);
            }
        }
    }

    /// Makes a heap of all arcs out of `node`, by the keys that they have.
    pub(super) fn close_as_keyed(&mut self, node: u32) {
        let block = &mut self.blocks[node as usize];
        block.heap = block.len;
        heapify(&mut self.arcs[block.start..][..block.len as usize]);
    }

    /// Lengthens a block by one place.
    #[inline]
    fn extend(&mut self, node: u32) -> Block {
        let block = &mut self.blocks[node as usize];
        if block.len == block.room {
            relocate(&mut self.arcs, block);
        }
        block.len += 1;
        *block
    }
}

#[cold]
fn relocate<I: Int>(arcs: &mut Vec<Arc<I>>, block: &mut Block) {
    let start = arcs.len();
    arcs.extend_from_within(block.start..block.start + block.len as usize);
    *block = Block { start, room: block.room.saturating_mul(2).max(2), ..*block };
    arcs.resize(start + block.room as usize, Arc::default());
}

/// Corrects keys until the top one is right, and returns how many.
fn correct<I: Int>(heap: &mut [Arc<I>], prices: &[I]) -> usize {
    for corrected in 0..heap.len() / REBUILD_SHARE {
        let top = heap[0];
        let key = top.cost + prices[top.head as usize];
        if key == top.key {
            return corrected;
        }
        sift_down(heap, 0, Arc { key, ..top });
    }
    heap.iter_mut().for_each(|arc| arc.key = arc.cost + prices[arc.head as usize]);
    heapify(heap);
    heap.len() / 4
}

#[inline]
fn heapify<I: Int>(heap: &mut [Arc<I>]) {
    for place in (0..(heap.len() + ARITY - 2) / ARITY).rev() {
        sift_down(heap, place, heap[place]);
    }
}

/// Puts `arc` at `place` or below.
#[inline]
fn sift_down<I: Int>(heap: &mut [Arc<I>], mut place: usize, arc: Arc<I>) {
    loop {
        let first = ARITY * place + 1;
        let least = if let Some([a, b, c, d]) = heap.get(first..first + ARITY) {
            let (left, right) = (usize::from(b.key < a.key), 2 + usize::from(d.key < c.key));
            let goes_right = c.key.min(d.key) < a.key.min(b.key);
            first + std::hint::select_unpredictable(goes_right, right, left)
        } else if let Some(least) = (first..heap.len()).min_by_key(|&child| heap[child].key) {
            least
        } else {
            break;
        };
        if heap[least].key >= arc.key {
            break;
        }
        heap[place] = heap[least];
        place = least;
    }
    heap[place] = arc;
}

/// Puts `arc` at the last place or above.
#[inline]
fn sift_up<I: Int>(heap: &mut [Arc<I>], arc: Arc<I>) {
    let mut place = heap.len() - 1;
    while place > 0 && heap[(place - 1) / ARITY].key > arc.key {
        heap[place] = heap[(place - 1) / ARITY];
        place = (place - 1) / ARITY;
    }
    heap[place] = arc;
}

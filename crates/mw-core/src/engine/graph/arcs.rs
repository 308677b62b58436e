//! A general graph as its solvers read it.

use std::cell::Cell;

use mw_graph::AnyGraph;

use crate::engine::{Adjacency, Grid, Int, prefetch};
use crate::{Control, Stop};

/// No vertex, arc or list entry.
pub const NONE: u32 = u32::MAX;

/// About a millisecond's work.
const EDGES_PER_CHECK: usize = 1 << 16;

/// One direction of an edge. It has no id: ids are looked up once, for the matched edges.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Arc<G> {
    /// The vertex that it enters.
    pub head: u32,
    /// The edge's gain.
    pub gain: G,
}

/// Both directions of every usable edge.
pub type Arcs<G> = Adjacency<Arc<G>>;

/// The arcs of the edges whose gain on `grid` is at least `least`, but for self-loops.
///
/// # Errors
///
/// If `control` says to stop.
#[inline]
pub fn arcs_of<G: Int>(
    graph: &AnyGraph,
    grid: &Grid,
    least: G,
    control: &Control,
) -> Result<Arcs<G>, Stop> {
    G::arcs(graph, grid, least, control)
}

pub(in crate::engine) fn arcs_with_gains<G: Int>(
    graph: &AnyGraph,
    grid: &Grid,
    least: G,
    control: &Control,
) -> Result<Arcs<G>, Stop> {
    let least = least.max(G::MIN + G::ONE);
    grouped(graph, &grid.gains(graph.weights, None), |gain| gain >= least, control)
}

/// The arcs of all edges but self-loops, without gains.
///
/// # Errors
///
/// If `control` says to stop.
pub fn plain_arcs_of(graph: &AnyGraph, control: &Control) -> Result<Arcs<()>, Stop> {
    grouped(graph, &vec![(); graph.ends.len()], |()| true, control)
}

fn grouped<G: Copy + Default>(
    graph: &AnyGraph,
    gains: &[G],
    is_useful: impl Fn(G) -> bool,
    control: &Control,
) -> Result<Arcs<G>, Stop> {
    // Once stopped, it stays so: the second pass must not see more edges than the first.
    let state = Cell::new(Ok(()));
    let goes_on = |id: usize| {
        let done = id as f64 / gains.len() as f64;
        state.set(state.get().and_then(|()| control.check("grouping edges", done)));
        state.get().is_ok()
    };
    let edges = graph.ends.iter().zip(gains).enumerate();
    let edges = edges.take_while(|&(id, _)| id % EDGES_PER_CHECK != 0 || goes_on(id));
    let edges = edges.filter_map(|(_, (&[u, v], &gain))| {
        let arcs = [(u, Arc { head: v, gain }), (v, Arc { head: u, gain })];
        (u != v && is_useful(gain)).then_some(arcs)
    });
    let arcs = Adjacency::of_edges(graph.vertex_count, edges);
    state.get().map(|()| arcs)
}

/// Starts loading the `values` of the first neighbours of `tail`. It takes a fixed number of arcs,
/// whoever owns them, since a loop of the right length would be mispredicted.
#[inline(always)]
pub fn prefetch_heads<G, T>(arcs: &Arcs<G>, tail: u32, values: &[T]) {
    let rest = &arcs.arcs()[arcs.starts()[tail as usize] as usize..];
    for arc in rest.first_chunk::<12>().into_iter().flatten() {
        prefetch(values, arc.head as usize);
    }
}

use mw_graph::memory::{Grow, filled, reserved};

use super::{Digraph, VertexLists};

/// A vertex is unseen, marked, or at some place on the stack.
const UNSEEN: u32 = u32::MAX - 1;
const MARKED: u32 = u32::MAX;

/// The paper's *Cycle-Search*: a maximal set of vertex-disjoint directed cycles.
///
/// The vertices on no such cycle form an acyclic graph, and are returned in topological order.
pub fn cycle_search<G: Digraph + ?Sized>(graph: &G) -> (VertexLists, Vec<u32>) {
    let mut state = filled(graph.vertex_count(), UNSEEN);
    let mut cycles = VertexLists::default();
    let mut order = reserved(state.len());
    let mut stack = Vec::new();
    // Views tend to number their vertices along the arcs, so most searches end at once this way.
    for root in (0..state.len() as u32).rev() {
        if state[root as usize] == MARKED {
            continue;
        }
        state[root as usize] = 0;
        let (mut top, mut heads) = (root, graph.successors(root).iter());
        loop {
            match heads.find(|&&head| state[head as usize] != MARKED) {
                Some(&head) if state[head as usize] == UNSEEN => {
                    stack.put((top, heads));
                    state[head as usize] = stack.len() as u32;
                    (top, heads) = (head, graph.successors(head).iter());
                    continue;
                }
                Some(&head) => {
                    let below = stack.drain(state[head as usize] as usize..);
                    let cycle = below.map(|(vertex, _)| vertex).chain([top]);
                    cycles.push(cycle.inspect(|&vertex| state[vertex as usize] = MARKED));
                }
                None => {
                    state[top as usize] = MARKED;
                    order.put(top);
                }
            }
            let Some(next) = stack.pop() else { break };
            (top, heads) = next;
        }
    }
    order.reverse();
    (cycles, order)
}

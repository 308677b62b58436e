use mw_graph::memory::{Grow, filled};

use super::{Digraph, VertexLists};

/// A vertex is unseen, in a finished component, or at some place among the open vertices.
const UNSEEN: u32 = u32::MAX - 1;
const FINISHED: u32 = u32::MAX;

/// The strongly connected components, by Tarjan's algorithm. No arc leads to a later component.
pub fn strong_components<G: Digraph + ?Sized>(graph: &G) -> VertexLists {
    let mut state = filled(graph.vertex_count(), UNSEEN);
    let mut components = VertexLists::default();
    let mut open = Vec::new();
    // A vertex's place in `open`, the least place that it is known to reach, and its other arcs.
    let mut stack: Vec<(u32, u32, std::slice::Iter<u32>)> = Vec::new();
    for root in (0..state.len() as u32).rev() {
        let mut entered = (state[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(vertex) = entered.take() {
                let place = open.len() as u32;
                state[vertex as usize] = place;
                open.put(vertex);
                stack.put((place, place, graph.successors(vertex).iter()));
            }
            let Some((place, lowest, heads)) = stack.last_mut() else { break };
            entered = heads.copied().find(|&head| {
                *lowest = state[head as usize].min(*lowest);
                state[head as usize] == UNSEEN
            });
            if entered.is_some() {
                continue;
            }
            let (place, lowest) = (*place, *lowest);
            stack.pop();
            if lowest == place {
                let members = open.drain(place as usize..);
                components.push(members.inspect(|&vertex| state[vertex as usize] = FINISHED));
            } else if let Some((_, parent_lowest, _)) = stack.last_mut() {
                *parent_lowest = lowest.min(*parent_lowest);
            }
        }
    }
    components
}

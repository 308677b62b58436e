use mw_graph::memory::{Gather, Grow, filled, zeros};

use super::{Digraph, VertexLists};

/// The paper's *Path-Search*: a maximal set of vertex-disjoint paths from starting to ending
/// vertices, among the vertices of `order`.
///
/// If `order` is topological, each path is also maximal: no path on the vertices that earlier
/// paths left extends it at either end.
pub fn path_search<G: Digraph + ?Sized>(
    graph: &G,
    order: &[u32],
    is_starting: impl Fn(u32) -> bool,
    is_ending: impl Fn(u32) -> bool,
) -> VertexLists {
    let mut unmarked = zeros::<bool>(graph.vertex_count());
    order.iter().for_each(|&vertex| unmarked[vertex as usize] = true);
    let mut paths = VertexLists::default();
    let mut stack = Vec::new();
    for &root in order {
        if is_starting(root) && std::mem::take(&mut unmarked[root as usize]) {
            stack.put((root, graph.successors(root).iter()));
        }
        while let Some((top, heads)) = stack.last_mut() {
            if let Some(&head) = heads.find(|&&head| unmarked[head as usize]) {
                unmarked[head as usize] = false;
                stack.put((head, graph.successors(head).iter()));
            } else if is_ending(*top) {
                paths.push(stack.drain(..).map(|(vertex, _)| vertex));
            } else {
                stack.pop();
            }
        }
    }
    paths
}

/// A path with the fewest arcs from one of `sources` to a target, over arcs that `follows` accepts.
pub fn shortest_path<G: Digraph + ?Sized>(
    graph: &G,
    sources: impl IntoIterator<Item = u32>,
    follows: impl Fn(u32, u32) -> bool,
    is_target: impl Fn(u32) -> bool,
) -> Option<Vec<u32>> {
    const UNSEEN: u32 = u32::MAX;
    let mut parents = filled(graph.vertex_count(), UNSEEN);
    let mut queue = sources.into_iter().gather();
    queue.iter().for_each(|&source| parents[source as usize] = source);
    let mut next = 0;
    while let Some(&tail) = queue.get(next) {
        next += 1;
        if is_target(tail) {
            let parent = |&vertex: &u32| Some(parents[vertex as usize]).filter(|&up| up != vertex);
            let mut path = std::iter::successors(Some(tail), parent).gather();
            path.reverse();
            return Some(path);
        }
        for &head in graph.successors(tail) {
            if parents[head as usize] == UNSEEN && follows(tail, head) {
                parents[head as usize] = tail;
                queue.put(head);
            }
        }
    }
    None
}

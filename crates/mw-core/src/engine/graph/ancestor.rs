use super::NONE;

/// The nearest common ancestor of two nodes of one tree: the base of the blossom that an edge
/// between them closes. Both climb in turn, so the cost follows the length of that cycle.
///
/// `parent` gives [`NONE`] for the root. `mark` sets a node's mark and returns the former one. No
/// node may be marked before, and none is afterwards.
#[inline(always)]
pub fn common_ancestor<T>(
    tree: &mut T,
    nodes: [u32; 2],
    mut parent: impl FnMut(&mut T, u32) -> u32,
    mut mark: impl FnMut(&mut T, u32, bool) -> bool,
) -> u32 {
    let [mut climber, mut other] = nodes;
    while climber == NONE || !mark(tree, climber, true) {
        if climber != NONE {
            climber = parent(tree, climber);
        }
        (climber, other) = (other, climber);
    }
    for mut node in nodes {
        while node != NONE && mark(tree, node, false) {
            node = parent(tree, node);
        }
    }
    climber
}

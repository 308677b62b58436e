//! The augmentation steps of the three phases. Each says how many paths and cycles it used.

use mw_core::engine::Gather;
use mw_dfs::directed::{Digraph, cycle_search, path_search, shortest_path, strong_components};

use super::levels::{Label, Levels};
use super::region::Region;
use super::subgraph::Subgraph;

/// Phase I: a maximal set of augmenting paths from the first `roots` nodes, which are free rows.
pub(super) fn from_free_rows(subgraph: &mut Subgraph, region: &Region, roots: usize) -> usize {
    let nodes = (0..region.vertex_count() as u32).gather();
    let is_root = |node| (node as usize) < roots;
    let paths = path_search(region, &nodes, is_root, |node| region.is_ending(subgraph, node));
    paths.iter().for_each(|path| region.augment_path(subgraph, path));
    paths.len()
}

/// Phase II: a maximal set of cycles, then a maximal set of maximal paths. Their edges become
/// ineligible, so the region has none left, and `levels` can be spread over the rest.
pub(super) fn cycles_and_paths(
    subgraph: &mut Subgraph,
    region: &Region,
    levels: &mut Levels,
) -> usize {
    let labels = &mut levels.labels;
    let spend = |labels: &mut [Label], nodes: &[u32]| {
        nodes.iter().for_each(|&node| labels[node as usize] = Label::spent());
    };
    let (cycles, mut order) = cycle_search(region);
    for cycle in cycles.iter() {
        region.augment_cycle(subgraph, cycle);
        spend(labels, cycle);
    }
    let mut count = cycles.len();
    if subgraph.has_floors {
        let is_starting = |node: u32| labels[node as usize].after_start;
        let paths =
            path_search(region, &order, is_starting, |node| labels[node as usize].before_end);
        for path in paths.iter() {
            region.augment_path(subgraph, path);
            spend(labels, path);
        }
        // The column at a path's start and the row at its end are free now, with duals of 0.
        for path in paths.iter() {
            labels[path[0] as usize].before_end = true;
            for &head in region.successors(path[path.len() - 1]) {
                labels[head as usize].after_start = true;
            }
        }
        order.retain(|&node| !labels[node as usize].spent);
        count += paths.len();
    }
    levels.spread(region, order.chunks(1));
    count
}

/// Phase III: one cycle or path that holds a bad edge, and so gains weight.
///
/// Tight edges stay eligible, so the region is out of date unless there was none. Only then are
/// `levels` of use.
pub(super) fn gainful(subgraph: &mut Subgraph, region: &Region, levels: &mut Levels) -> usize {
    let components = strong_components(region);
    let mut on_cycles = components.iter().filter(|component| component.len() > 1).flatten();
    if let Some(&bad) = on_cycles.find(|&&node| levels.labels[node as usize].badness > 0) {
        let sources = region.successors(bad).iter().copied();
        let cycle = shortest_path(region, sources, |_, _| true, |node| node == bad);
        cycle.iter().for_each(|cycle| region.augment_cycle(subgraph, cycle));
        return 1;
    }
    levels.spread(region, components.iter().rev());
    let is_stuck = |label: &Label| label.badness > 0 && label.after_start && label.before_end;
    let path = levels.labels.iter().position(is_stuck).and_then(|bad| {
        // The two halves cannot meet, or the bad edge would lie on a cycle.
        let starts =
            (0..region.vertex_count() as u32).filter(|&node| region.is_starting(subgraph, node));
        let mut path = shortest_path(region, starts, |_, _| true, |node| node == bad as u32)?;
        let rest = shortest_path(
            region,
            path.pop(),
            |_, _| true,
            |node| region.is_ending(subgraph, node),
        )?;
        Some(path.iter().chain(rest.iter()).copied().gather())
    });
    path.iter().for_each(|path| region.augment_path(subgraph, path));
    usize::from(path.is_some())
}

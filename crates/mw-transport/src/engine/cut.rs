//! Whether the shortlists can meet all bounds, by Goldberg and Tarjan's maximum flow.

use std::collections::VecDeque;

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, NONE, Watch, filled, reserved};

use super::network::Network;
use super::residual::{Outlet, Residual};
use super::{Demands, Width};

/// A set of nodes that holds more flow than it may, and has no arc with room that leads out.
///
/// Without the root, its rows send more than its columns take. With the root, the columns outside
/// it need more than they can get.
#[derive(Debug)]
pub(crate) struct Cut<I> {
    pub(crate) rows: Vec<bool>,
    /// The last is the sink.
    pub(crate) columns: Vec<bool>,
    pub(crate) has_root: bool,
    /// By how much some best flow misses each column's bounds, above or below. It is empty if a row
    /// has too few edges for any flow.
    pub(crate) misses: Vec<I>,
}

impl<I: Width> Cut<I> {
    pub(super) fn around_rows(demands: &Demands<I>, members: &[u32]) -> Self {
        let mut rows = filled(demands.rows.len(), false);
        members.iter().for_each(|&row| rows[row as usize] = true);
        Cut {
            rows,
            columns: filled(demands.columns.len(), false),
            has_root: false,
            misses: Vec::new(),
        }
    }

    /// Widens the columns' bounds by what was missed, so that they can be met.
    pub(crate) fn relax(&self, columns: &mut [[I; 2]]) {
        for ([low, high], &miss) in columns.iter_mut().zip(&self.misses) {
            *(if miss < I::ZERO { low } else { high }) += miss;
        }
    }

    /// The cut that keeps the shortlists from meeting the bounds, if there is one.
    pub(super) fn find(network: &Network<I>, watch: &mut Watch) -> Result<Option<Self>, Stop> {
        let (root, bounds) = (network.root(), &network.demands.columns);
        let outlets =
            (0..).zip(bounds).map(|(column, &ends)| Outlet { column, cost: I::ZERO, ends });
        let mut graph = Residual::new(network, &outlets.gather());
        for (column, (&load, &[low, high])) in network.loads.iter().zip(bounds).enumerate() {
            let excess = load - load.clamp(low, high);
            graph.excesses[column] = excess;
            graph.excesses[root] -= excess;
        }
        move_excesses(&mut graph, watch)?;
        if graph.excesses.iter().all(|&excess| excess == I::ZERO) {
            return Ok(None);
        }
        let mut inside = distances(&graph, true).iter().map(|&distance| distance != NONE).gather();
        let has_root = inside[root];
        if has_root {
            inside = distances(&graph, false).iter().map(|&distance| distance == NONE).gather();
        }
        for node in root as u32 + 1..inside.len() as u32 {
            for at in graph.range(node) {
                let amount = graph.excesses[node as usize].min(graph.links[at].room);
                graph.push(node, at, amount);
            }
        }
        let rows = inside[root + 1..].iter().copied().gather();
        inside.truncate(root);
        graph.excesses.truncate(root);
        Ok(Some(Cut { rows, columns: inside, has_root, misses: graph.excesses }))
    }
}

/// The number of links with room from an excess to each node, or else from each node to a deficit.
fn distances<I: Width>(graph: &Residual<I>, is_forward: bool) -> Vec<u32> {
    let nodes = graph.excesses.len();
    let (mut distances, mut queue) = (filled(nodes, NONE), reserved(nodes));
    for (node, &excess) in (0..).zip(&graph.excesses) {
        if excess != I::ZERO && (excess > I::ZERO) == is_forward {
            distances[node as usize] = 0;
            queue.push(node);
        }
    }
    let mut done = 0;
    while let Some(&node) = queue.get(done) {
        for link in &graph.links[graph.range(node)] {
            let room = || if is_forward { link.room } else { graph.links[link.back as usize].room };
            if distances[link.head as usize] == NONE && room() > I::ZERO {
                distances[link.head as usize] = distances[node as usize] + 1;
                queue.push(link.head);
            }
        }
        done += 1;
    }
    distances
}

/// Pushes excesses toward deficits until none can reach one.
fn move_excesses<I: Width>(graph: &mut Residual<I>, watch: &mut Watch) -> Result<(), Stop> {
    let (nodes, mut queue) = (graph.excesses.len() as u32, VecDeque::new());
    queue.put_all((0..nodes).filter(|&node| graph.excesses[node as usize] > I::ZERO));
    while !queue.is_empty() {
        let mut heights = distances(graph, false);
        let mut cursors = (0..nodes).map(|node| graph.range(node).start as u32).gather();
        watch.step(graph.links.len(), || 0.0)?;
        // Exact heights are worth as many steps as they cost.
        let deadline = watch.steps() + graph.links.len() + nodes as usize;
        while watch.steps() <= deadline
            && let Some(node) = queue.pop_front()
        {
            let (range, mut steps) = (graph.range(node), 1);
            let (mut at, mut height) = (cursors[node as usize] as usize, heights[node as usize]);
            while graph.excesses[node as usize] > I::ZERO && height < nodes {
                if at == range.end {
                    let open = graph.links[range.clone()].iter().filter(|link| link.room > I::ZERO);
                    let lowest = open.map(|link| heights[link.head as usize]).min();
                    (at, height) = (range.start, lowest.unwrap_or(NONE).saturating_add(1));
                    steps += range.len();
                    continue;
                }
                let link = graph.links[at];
                if link.room > I::ZERO && heights[link.head as usize] < height {
                    let amount = link.room.min(graph.excesses[node as usize]);
                    if graph.push(node, at, amount) {
                        queue.put(link.head);
                    }
                }
                at += usize::from(graph.excesses[node as usize] > I::ZERO);
                steps += 1;
            }
            (cursors[node as usize], heights[node as usize]) = (at as u32, height);
            watch.step(steps, || 0.0)?;
        }
    }
    Ok(())
}

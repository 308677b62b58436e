//! The order among the bad edges: chains and antichains.

use mw_core::engine::{Gather, filled, zeros};
use mw_dfs::directed::{Digraph, shortest_path};

use super::region::Region;
use super::subgraph::{Eligibility, Subgraph};

/// The end of a matched edge at which a dual is lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Row,
    Column,
}

impl End {
    pub(super) const BOTH: [End; 2] = [End::Row, End::Column];
}

/// What the paths through a node of a [`Region`] are like.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Label {
    /// The greatest badness of a path that ends with this node, which is the paper's `−d(v)`, and
    /// of one that begins with it.
    levels: [u32; 2],
    /// The badness of the node's own edge.
    pub(super) badness: u8,
    /// An augmenting path could start upstream, so the node's column is not adjustable.
    pub(super) after_start: bool,
    /// An augmenting path could end downstream, so the node's row is not adjustable.
    pub(super) before_end: bool,
    /// An augmentation has made the node's edge ineligible, so no path passes it.
    pub(super) spent: bool,
}

impl Label {
    pub(super) fn spent() -> Self {
        Label { spent: true, ..Label::default() }
    }

    fn is_adjustable(&self, side: End) -> bool {
        !if side == End::Row { self.before_end } else { self.after_start }
    }
}

/// The bad edges that a dual adjustment takes on.
#[derive(Debug)]
pub(super) enum Choice {
    /// A path of nodes whose first and last are bad.
    Chain(Vec<u32>),
    /// The paper's `X`: adjustable ends, all on one side, of bad edges that share no path.
    Antichain(Vec<u32>),
}

/// The labels of a region whose first `roots` nodes hold all the bad edges.
pub(super) struct Levels {
    pub(super) labels: Vec<Label>,
    roots: usize,
}

impl Levels {
    /// Labels each node as if it had no arcs.
    pub(super) fn new(
        region: &Region,
        roots: usize,
        subgraph: &Subgraph,
        eligibility: Eligibility,
    ) -> Self {
        let mut labels = filled(region.vertex_count(), Label::default());
        for (node, label) in (0..roots as u32).zip(&mut labels) {
            label.badness = eligibility.badness(subgraph.slacks[region.entry(node) as usize]);
        }
        if subgraph.has_floors {
            for (node, label) in (0..).zip(&mut labels) {
                label.after_start = region.is_starting(subgraph, node);
                label.before_end = region.is_ending(subgraph, node);
            }
        }
        Levels { labels, roots }
    }

    /// Passes the labels along the arcs. `groups` are strongly connected, in topological order,
    /// and hold no spent node. A bad node is a group by itself.
    pub(super) fn spread<'a>(
        &mut self,
        region: &Region,
        groups: impl DoubleEndedIterator<Item = &'a [u32]> + Clone,
    ) {
        let labels = &mut self.labels[..];
        for group in groups.clone().rev() {
            let (mut level, mut before_end) = (0, false);
            for &node in group {
                before_end |= labels[node as usize].before_end;
                for &head in region.successors(node) {
                    level = labels[head as usize].levels[1].max(level);
                    before_end |= labels[head as usize].before_end;
                }
            }
            for &node in group {
                let label = &mut labels[node as usize];
                (label.levels[1], label.before_end) =
                    (level + u32::from(label.badness), before_end);
            }
        }
        for group in groups {
            let (level, after_start) = group.iter().fold((0, false), |(level, any), &node| {
                let label = labels[node as usize];
                (level.max(label.levels[0] + u32::from(label.badness)), any | label.after_start)
            });
            let mut reach = |node: u32| {
                let label = &mut labels[node as usize];
                label.levels[0] = label.levels[0].max(level);
                label.after_start |= after_start;
            };
            for &node in group {
                reach(node);
                region.successors(node).iter().for_each(|&head| reach(head));
            }
        }
    }

    fn bad(&self) -> impl Iterator<Item = (u32, &Label)> + Clone {
        (0..self.roots as u32).zip(&self.labels).filter(|(_, label)| label.badness > 0)
    }

    /// The adjustable ends on one side of the bad edges, each with its level as seen from there.
    /// The ends of one level belong to an antichain.
    pub(super) fn ends(&self, region: &Region, side: End) -> Vec<(u32, u32)> {
        let end = |node| if side == End::Row { region.exit(node) } else { region.entry(node) };
        let adjustable = self.bad().filter(|(_, label)| label.is_adjustable(side));
        adjustable.map(|(node, label)| (end(node), label.levels[side as usize])).gather()
    }

    /// The worst chain or the widest level of `ends`, whichever removes more badness.
    ///
    /// With a total badness of `b`, that is at least `√b/2`.
    pub(super) fn choose(&self, region: &Region, ends: &[Vec<(u32, u32)>; 2]) -> Option<Choice> {
        let (deepest, label) = self.bad().max_by_key(|(_, label)| label.levels[0])?;
        let depth = label.levels[0];
        let mut widths = zeros::<[u32; 2]>(depth as usize + 1);
        for (side, ends) in ends.iter().enumerate() {
            ends.iter().for_each(|&(_, level)| widths[level as usize][side] += 1);
        }
        let (widest, &width) = (0..).zip(widths.as_flattened()).max_by_key(|&(_, width)| width)?;
        if width >= depth {
            let members =
                ends[widest as usize % 2].iter().filter(|&&(_, level)| level == widest / 2);
            return Some(Choice::Antichain(members.map(|&(end, _)| end).gather()));
        }
        let firsts = self.bad().filter(|(_, label)| label.levels == [label.badness.into(), depth]);
        let keeps_up = |tail: u32, head: u32| {
            let (tail, head) = (self.labels[tail as usize], self.labels[head as usize]);
            !head.spent && tail.levels[0] + u32::from(head.badness) == head.levels[0]
        };
        shortest_path(region, firsts.map(|(node, _)| node), keeps_up, |node| node == deepest)
            .map(Choice::Chain)
    }
}

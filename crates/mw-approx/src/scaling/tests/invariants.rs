//! The paper's Property "Relaxed Complementary Slackness", and its lemmas on the search.

use std::collections::{HashMap, HashSet};

use mw_core::engine::{Arcs, Int, NONE};

use crate::primal_dual::PrimalDual;
use crate::scaling::run::{Moment, Run};
use crate::scaling::scale::Scale;
use crate::search::Label;

/// The lesser end, the greater end and the gain.
type Edge = (u32, u32, i128);

fn edge<I: Int>((u, v, gain): (u32, u32, I)) -> Edge {
    (u.min(v), u.max(v), gain.wide())
}

/// Checks every invariant at each moment of a run.
pub(super) struct Auditor {
    edges: Vec<Edge>,
    /// `δ_j` of each matched or blossom edge of type `j`.
    types: HashMap<Edge, i128>,
}

/// A run at one moment.
struct State<'a, 'b, I> {
    run: &'a Run<'b, I>,
    found: PrimalDual<I>,
    scale: Scale,
    granularity: i128,
    moment: Moment,
}

impl Auditor {
    pub(super) fn new<I: Int>(arcs: &Arcs<I>) -> Self {
        let of = |u: u32| arcs.of(u).iter().map(move |arc| edge((u, arc.head, arc.gain)));
        Auditor {
            edges: (0..arcs.vertex_count() as u32).flat_map(of).collect(),
            types: HashMap::new(),
        }
    }

    pub(super) fn check<I: Int>(&mut self, run: &Run<I>, moment: Moment) {
        let (found, scale) = (run.search.primal_dual(), run.scale);
        let state = State { run, found, scale, granularity: scale.granularity(), moment };
        let held = run.search.matched_edges().chain(run.search.structure_edges()).map(edge);
        let typed = |edge| (edge, *self.types.get(&edge).unwrap_or(&state.granularity));
        self.types = held.map(typed).collect();

        state.granularity();
        state.active_blossoms();
        state.near_domination(&self.edges);
        state.near_tightness(&self.types);
        state.free_vertex_duals();
        state.only_eligible_edges_were_followed();
        if moment == Moment::Settled {
            state.trees_are_fully_grown(&self.edges);
            state.no_augmenting_path(&self.edges);
        }
    }
}

impl<I: Int> State<'_, '_, I> {
    /// `yz(e)`.
    fn cover(&self, (u, v, _): Edge) -> i128 {
        let PrimalDual { duals, members, odd_sets, .. } = &self.found;
        let shared = odd_sets.iter().filter(|set| {
            let run = &members[set.start as usize..][..set.len as usize];
            run.contains(&u) && run.contains(&v)
        });
        (duals[u as usize] + duals[v as usize]).wide() + shared.map(|set| set.dual).sum::<i128>()
    }

    /// `yz(e) − w_i(e)`.
    fn excess(&self, edge: Edge) -> i128 {
        self.cover(edge) - edge.2 / self.granularity * self.granularity
    }

    /// The number of scales since the first in which the edge could be eligible, or 0.
    fn age(&self, (_, _, gain): Edge) -> u32 {
        let mut scales = (0..).map(|index| Scale { index, ..self.scale });
        let first = scales.find(|scale| gain >= scale.least_gain()).expect("the last takes all");
        self.scale.index.saturating_sub(first.index)
    }

    fn granularity(&self) {
        let multiple = |value: i128, unit: i128| value >= 0 && value % unit == 0;
        assert!(self.found.duals.iter().all(|y| multiple(y.wide(), self.granularity / 2)));
        assert!(self.found.odd_sets.iter().all(|set| multiple(set.dual, self.granularity)));
    }

    fn active_blossoms(&self) {
        for (node, dual) in self.run.search.root_blossoms() {
            // A new blossom has yet to be adjusted, and a spent one to be dissolved.
            let passing = match self.run.search.label_of(node) {
                Label::Outer => self.moment == Moment::Settled,
                Label::Inner => self.moment == Moment::Adjusted,
                Label::Unreached => false,
            };
            assert!(dual > I::ZERO || passing && dual == I::ZERO);
        }
    }

    fn near_domination(&self, edges: &[Edge]) {
        for &edge in edges {
            if self.age(edge) <= self.scale.precision + 2 {
                assert!(self.excess(edge) >= -self.granularity, "{edge:?}");
            } else {
                let lack = edge.2 - self.cover(edge);
                assert!(lack <= edge.2 >> (self.scale.precision + 2), "expired {edge:?}");
            }
        }
    }

    fn near_tightness(&self, types: &HashMap<Edge, i128>) {
        for (&edge, &type_granularity) in types {
            if self.age(edge) <= self.scale.precision {
                assert!(self.excess(edge) <= 2 * (type_granularity - self.granularity), "{edge:?}");
            }
            assert!(self.cover(edge) - edge.2 <= (6 * edge.2) >> self.scale.precision, "{edge:?}");
        }
    }

    fn free_vertex_duals(&self) {
        let vertices = self.found.mates.iter().zip(&self.found.duals);
        let (free, matched): (Vec<_>, Vec<_>) = vertices.partition(|(mate, _)| **mate == NONE);
        if let Some(&(_, &least)) = free.first() {
            assert!(free.iter().all(|&(_, &dual)| dual == least));
            // Not strictly: a blossom of free vertices falls as one.
            assert!(matched.iter().all(|&(_, &dual)| dual >= least));
            assert!(self.moment != Moment::BetweenScales || least == self.scale.last_free_dual());
        }
    }

    /// Criteria (ii) and (iii) of section 3.2, and the limit on an unmatched edge's scales.
    fn only_eligible_edges_were_followed(&self) {
        for followed in self.run.search.take_followed() {
            let edge = edge(followed.edge);
            let excess = followed.cover.wide() - edge.2 / self.granularity * self.granularity;
            let (age, precision) = (self.age(edge), self.scale.precision);
            let is_eligible = if followed.is_matched {
                excess >= 0 && excess % self.granularity == 0 && age <= precision
            } else {
                excess == -self.granularity && age <= precision + 3
            };
            assert!(is_eligible, "{followed:?} in {:?}", self.scale);
        }
    }

    /// The eligible unmatched edges between nodes, in both directions.
    fn eligible(&self, edges: &[Edge]) -> Vec<(u32, u32)> {
        let node = |vertex| self.run.search.node_of(vertex);
        let matched: HashSet<Edge> = self.run.search.matched_edges().map(edge).collect();
        let live = edges.iter().filter(|&&edge| self.age(edge) <= self.scale.precision + 2);
        live.filter(|&&edge| self.excess(edge) == -self.granularity && !matched.contains(&edge))
            .flat_map(|&(u, v, _)| [(node(u), node(v)), (node(v), node(u))])
            .filter(|(u, v)| u != v)
            .collect()
    }

    /// Each matched node's mate, or `None` if the edge is not eligible.
    fn eligible_mates(&self) -> HashMap<u32, Option<u32>> {
        let node = |vertex| self.run.search.node_of(vertex);
        let entry = |(u, v, gain)| {
            let (excess, age) = (self.excess(edge((u, v, gain))), self.age(edge((u, v, gain))));
            let eligible =
                excess >= 0 && excess % self.granularity == 0 && age <= self.scale.precision;
            (node(u), eligible.then(|| node(v)))
        };
        self.run.search.matched_edges().map(entry).collect()
    }

    /// No edge could grow a tree or close a blossom.
    fn trees_are_fully_grown(&self, edges: &[Edge]) {
        let label = |node| self.run.search.label_of(node);
        for (u, v) in self.eligible(edges) {
            assert!(label(u) != Label::Outer || label(v) == Label::Inner, "{u} {v}");
        }
        for (node, mate) in self.eligible_mates() {
            assert!(
                label(node) != Label::Inner || mate.is_none_or(|mate| label(mate) == Label::Outer)
            );
        }
    }

    /// The set of paths was maximal. This tries every simple alternating path.
    fn no_augmenting_path(&self, edges: &[Edge]) {
        let (eligible, mates) = (self.eligible(edges), self.eligible_mates());
        let nodes =
            (0..self.found.mates.len() as u32).map(|vertex| self.run.search.node_of(vertex));
        let free = nodes.filter(|node| !mates.contains_key(node));
        let mut paths: Vec<(u32, u64)> = free.map(|node| (node, 1 << node)).collect();
        let mut tried = HashSet::new();
        while let Some((end, used)) = paths.pop() {
            for &(_, next) in eligible.iter().filter(|&&(u, v)| u == end && used >> v & 1 == 0) {
                let mate = mates.get(&next).expect("an augmenting path is left");
                let longer = mate.map(|mate| (mate, used | 1 << next | 1 << mate));
                paths.extend(longer.filter(|&path| tried.insert(path)));
            }
        }
    }
}

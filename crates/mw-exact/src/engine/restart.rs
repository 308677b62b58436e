//! A second warm start, on the graph of nodes.
//!
//! The auction cannot see odd sets. Where most vertices lie in heavy odd clusters, the real problem
//! is how to pair the clusters, and it has no warm start at all. So the clusters are shrunk first,
//! and the auction is held again among the nodes.

use mw_core::Stop;
use mw_core::engine::{Adjacency, Arc, Arcs, Gather, Grow, Int, NONE, Watch, filled, reserved};

use super::Engine;
use crate::cardinality::Largest;
use crate::start::{Effort, Start};

/// The graph of nodes. A node's dual is the least of its vertices'.
struct Contracted<G, I> {
    arcs: Arcs<G>,
    leaders: Vec<u32>,
    duals: Vec<I>,
}

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    /// Keeps the blossoms, and gives the nodes new duals and a new matching.
    pub(super) fn restart(&mut self, effort: Effort, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let Contracted { arcs, leaders, duals } = self.contract(watch)?;
        // A blossom's vertices can rise only until its own dual is spent.
        let ceiling = |(&leader, &dual): (&u32, &I)| match self.at(leader).is_blossom {
            true => dual + (self.blossom_dual(leader) >> 1),
            false => I::MAX,
        };
        let ceilings = leaders.iter().zip(&duals).map(ceiling).gather();
        let start = self.start(&arcs, &ceilings, effort, watch)?;

        for ((&leader, &former), &dual) in leaders.iter().zip(&duals).zip(&start.duals) {
            let node = self.at_mut(leader);
            (node.dual, node.mate) = (node.dual + dual - former, NONE);
        }
        let pairs = leaders.iter().zip(&start.mates).filter(|&(_, &mate)| mate != NONE);
        for (node, other) in pairs.map(|(&node, &mate)| (node, leaders[mate as usize])) {
            if node < other
                && let Some((from, to)) = self.tight_edge(node, other)
            {
                self.set_mate(from, to);
                self.set_mate(to, from);
            }
        }
        watch.step(self.arcs.len(), || 1.0)
    }

    /// Forgets all, and begins again after a thorough auction.
    pub(super) fn start_over(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let start = self.start(self.graph, &[], Effort::Thorough, watch)?;
        *self = Engine::new(self.graph, self.floor, start);
        Ok(())
    }

    fn start(
        &self,
        arcs: &Arcs<G>,
        ceilings: &[I],
        effort: Effort,
        watch: &mut Watch<'_>,
    ) -> Result<Start<I>, Stop> {
        let places =
            if self.floor < I::ZERO { Some(Largest::of(arcs, watch)?.places) } else { None };
        Start::new(arcs, self.floor, ceilings, places, effort, watch)
    }

    fn contract(&self, watch: &mut Watch<'_>) -> Result<Contracted<G, I>, Stop> {
        let count = self.vertices.len();
        let leaders = (0..count as u32).filter(|&v| self.node(v) == v).gather();
        // Gains are raised to this, so that they fit wherever the true ones do.
        let lowest =
            I::from(self.arcs.iter().fold(G::ZERO, |low, arc| low.min(arc.gain).min(-arc.gain)));
        // Each vertex's node, and how far it lies above that, in gains. The tight edges of a
        // blossom give all its duals one parity.
        let mut homes = filled(count, (NONE, I::ZERO));
        let mut duals = reserved(leaders.len());
        for (node, &leader) in (0..).zip(&leaders) {
            let least =
                self.forest.vertices(leader).fold(I::MAX, |least, v| least.min(self.dual(v)));
            for vertex in self.forest.vertices(leader) {
                homes[vertex as usize] = (node, (self.dual(vertex) - least) >> 1);
            }
            duals.put(least);
        }
        let (mut between, mut len) = (filled(self.arcs.len(), (NONE, Arc::default())), 0);
        for (tail, &(node, own_height)) in (0..).zip(&homes) {
            for arc in self.arcs_of(tail) {
                let (head, height) = homes[arc.head as usize];
                let gain = I::from(arc.gain) - own_height - height;
                between[len] = (node, Arc { head, gain: G::narrow(gain.max(lowest).wide()) });
                len += usize::from((head != node) & (gain > self.floor));
            }
            watch.step(self.arcs_of(tail).len(), || f64::from(tail) / count as f64)?;
        }
        let arcs = Adjacency::new(leaders.len(), between[..len].iter().copied());
        Ok(Contracted { arcs, leaders, duals })
    }

    /// The ends of a tight edge between two nodes.
    fn tight_edge(&self, node: u32, other: u32) -> Option<(u32, u32)> {
        self.forest.vertices(node).find_map(|tail| {
            let mut arcs = self.arcs_of(tail).iter().filter(|arc| self.node(arc.head) == other);
            let cover = |arc: &Arc<G>| self.dual(tail) + self.dual(arc.head);
            Some((tail, arcs.find(|arc| cover(arc) == I::from(arc.gain) << 1)?.head))
        })
    }
}

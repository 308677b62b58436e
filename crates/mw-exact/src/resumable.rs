//! A solver that goes on from its matching, blossoms and duals when edges are added.

use mw_core::Stop;
use mw_core::engine::{Adjacency, Arc, Arcs, Gather, Int, Watch, reserved};

use crate::cardinality::Largest;
use crate::engine::{Engine, Outcome, Paused};
use crate::start::{Effort, Start};

/// An edge for a graph that has been solved.
#[derive(Clone, Copy, Debug)]
pub struct Addition<I> {
    /// Two different vertices. Of equals, the first one's dual is raised to cover the edge.
    pub ends: [u32; 2],
    /// The edge's gain.
    pub gain: I,
}

/// The best matching of a growing graph, with no dual below a floor.
///
/// The floor must be negative, and it and the gains must leave 7 bits of `I` free.
pub struct Resumable<I> {
    arcs: Arcs<I>,
    paused: Paused<I>,
}

impl<I: Int> Resumable<I> {
    /// Solves `arcs`. An `estimate` of the duals, in half gains, replaces the first auction.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    pub fn solve(
        arcs: Arcs<I>,
        floor: I,
        estimate: Option<Vec<I>>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let mut engine;
        if let Some(duals) = estimate {
            engine = Engine::new(&arcs, floor, Start::near(&arcs, floor, duals, watch)?);
            engine.go_on(watch)?;
        } else {
            let start = match Start::among_ties(&arcs, floor, watch)? {
                Some(start) => start,
                None => {
                    let places = Some(Largest::of(&arcs, watch)?.places);
                    Start::new(&arcs, floor, &[], places, Effort::Quick, watch)?
                }
            };
            engine = Engine::new(&arcs, floor, start);
            engine.run(watch)?;
        }
        let paused = engine.pause();
        Ok(Resumable { arcs, paused })
    }

    /// Adds edges, and solves again.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    pub fn add(self, edges: &[Addition<I>], watch: &mut Watch<'_>) -> Result<Self, Stop> {
        let arcs = joined(self.arcs, edges);
        watch.step(arcs.arcs().len(), || 0.0)?;
        let mut engine = Engine::resume(&arcs, self.paused);
        for &Addition { ends: [u, v], gain } in edges {
            engine.cover(u, v, gain);
        }
        engine.go_on(watch)?;
        let paused = engine.pause();
        Ok(Resumable { arcs, paused })
    }

    /// The edges so far.
    pub fn arcs(&self) -> &Arcs<I> {
        &self.arcs
    }

    /// The matching and the dual.
    pub fn outcome(&self) -> Outcome {
        self.paused.outcome()
    }
}

fn joined<I: Int>(old: Arcs<I>, edges: &[Addition<I>]) -> Arcs<I> {
    let both = |&Addition { ends: [u, v], gain }: &Addition<I>| {
        [(u, Arc { head: v, gain }), (v, Arc { head: u, gain })]
    };
    let new = Adjacency::of_edges(old.vertex_count(), edges.iter().map(both));
    let mut arcs = reserved(old.arcs().len() + new.arcs().len());
    for vertex in 0..old.vertex_count() as u32 {
        arcs.extend_from_slice(old.of(vertex));
        arcs.extend_from_slice(new.of(vertex));
    }
    let starts = old.starts().iter().zip(new.starts()).map(|(old, new)| old + new);
    Adjacency::from_groups(starts.gather(), arcs)
}

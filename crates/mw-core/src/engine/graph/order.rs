//! Renumbering the vertices, so that neighbours lie close in memory.

use crate::Stop;
use crate::engine::{
    Adjacency, Arc, Arcs, Gather, Grow, Int, NONE, Watch, filled, prefetch, prefetch_heads,
    reserved,
};

/// About as many vertices as the cache holds. Within this distance a neighbour is near enough.
const NEAR: usize = 4096;
/// How many arcs tell whether the numbering is good already.
const SAMPLES: usize = 256;

/// The user's number of each vertex. It is empty if the numbering was kept.
#[derive(Debug, Default)]
pub struct Order(Vec<u32>);

impl Order {
    /// Renumbers `arcs` breadth first, unless neighbours are close already or cannot be made so.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    #[inline]
    pub fn improve<G: Int>(arcs: &mut Arcs<G>, watch: &mut Watch<'_>) -> Result<Self, Stop> {
        G::renumber(arcs, watch)
    }

    /// [`Order::improve`] for arcs with or without gains, compiled in the caller's crate.
    ///
    /// # Errors
    ///
    /// If `watch` says to stop.
    pub fn improve_any<G: Copy + Default>(
        arcs: &mut Arcs<G>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let count = arcs.vertex_count();
        if is_local(arcs) {
            return Ok(Order::default());
        }
        let (mut names, mut order) = (filled(count, NONE), filled(count + 1, 0));
        let mut starts = filled(count + 1, 0);
        let mut moved = reserved(arcs.arcs().len());
        let (mut named, mut seed) = (0, 0);
        for place in 0..count {
            if place == named {
                while names[seed] != NONE {
                    seed += 1;
                }
                (names[seed], order[place]) = (place as u32, seed as u32);
                named += 1;
            } else if named > 2 * (place + NEAR) {
                // The front outgrows all that lies behind it, as in a random graph.
                return Ok(Order::default());
            }
            prefetch(arcs.starts(), order[(place + 16).min(count)] as usize);
            let ahead = arcs.range(order[(place + 8).min(count)]);
            prefetch(arcs.arcs(), ahead.start);
            prefetch(arcs.arcs(), ahead.end);
            prefetch_heads(arcs, order[(place + 4).min(count)], &names);
            let own = arcs.of(order[place]);
            if named - place < 8 {
                // With so short a front, the next to be read are among these neighbours.
                own.iter().for_each(|arc| prefetch(arcs.arcs(), arcs.range(arc.head).start));
            }
            moved.put_all(own.iter().map(|&arc| {
                let name = names[arc.head as usize].min(named as u32);
                (names[arc.head as usize], order[named]) = (name, arc.head);
                named += usize::from(name as usize == named);
                Arc { head: name, ..arc }
            }));
            starts[place + 1] = moved.len() as u32;
            watch.step(own.len(), || place as f64 / count as f64)?;
        }
        order.pop();
        *arcs = Adjacency::from_groups(starts, moved);
        Ok(Order(order))
    }

    /// The order that takes the user's numbers to the new ones.
    pub fn inverse(&self) -> Self {
        Order(self.arranged((0..self.0.len() as u32).gather()))
    }

    /// Gives each of `vertices` its user's number. `NONE` stays.
    pub fn renamed(&self, mut vertices: Vec<u32>) -> Vec<u32> {
        for vertex in &mut vertices {
            *vertex = self.0.get(*vertex as usize).map_or(*vertex, |&name| name);
        }
        vertices
    }

    /// Puts a value for each vertex into the user's order.
    pub fn arranged<T: Copy + Default>(&self, values: Vec<T>) -> Vec<T> {
        if self.0.is_empty() {
            return values;
        }
        let mut arranged = filled(values.len(), T::default());
        self.0.iter().zip(values).for_each(|(&name, value)| arranged[name as usize] = value);
        arranged
    }
}

/// Whether most arcs, of a sample, join near vertices.
fn is_local<G>(arcs: &Arcs<G>) -> bool {
    let count = arcs.vertex_count();
    let tails = (0..count as u32).step_by(count / SAMPLES + 1);
    let spans = tails.filter_map(|tail| {
        let own = arcs.of(tail);
        Some(own.get(tail as usize % own.len().max(1))?.head.abs_diff(tail) as usize)
    });
    count <= 4 * NEAR || 4 * spans.filter(|&span| span > NEAR).count() < count.min(SAMPLES)
}

//! From mates back to the user's edges.

use mw_graph::{GraphView, Instance, Matching, Objective, Pair, Weight};

use crate::Error;
use crate::engine::{NONE, beats, prefetch};

/// The matching that joins each vertex to its mate. Of parallel edges it takes the first, unless
/// a later one's weight is better.
///
/// # Errors
///
/// If `mates` is no matching.
pub fn matching_of<W: Weight>(
    graph: &GraphView<W>,
    mates: &[u32],
    objective: Objective,
) -> Result<Matching, Error> {
    let mut edges = vec![NONE; mates.len()];
    for (id, &[u, v]) in graph.ends.iter().enumerate() {
        prefetch(mates, graph.ends.get(id + 32).map_or(0, |ahead| ahead[0] as usize));
        if mates[u as usize] == v {
            let held = &mut edges[u.min(v) as usize];
            if *held == NONE
                || beats(graph.weight_of(id), graph.weight_of(*held as usize), objective)
            {
                *held = id as u32;
            }
        }
    }
    let mut matching = Matching::new(mates.len())?;
    for (u, (&v, &edge)) in mates.iter().zip(&edges).enumerate() {
        if edge != NONE {
            matching.insert(Pair { u, v: v as usize, edge: edge as usize })?;
        }
    }
    Ok(matching)
}

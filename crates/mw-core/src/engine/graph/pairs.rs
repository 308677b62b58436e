//! From mates back to the user's edges.

use mw_graph::{AnyGraph, Matching, Objective, Pair, each_weight_type};

use crate::Error;
use crate::engine::{NONE, beats, filled, prefetch};

/// The matching that joins each vertex to its mate. Of parallel edges it takes the first, unless
/// a later one's weight is better.
///
/// # Errors
///
/// If `mates` is no matching.
pub fn matching_of(
    graph: &AnyGraph,
    mates: &[u32],
    objective: Objective,
) -> Result<Matching, Error> {
    let is_better = |edge: usize, other: usize| {
        each_weight_type!(graph.weights, |weights| beats(weights[edge], weights[other], objective))
    };
    let mut edges = filled(mates.len(), NONE);
    for (id, &[u, v]) in graph.ends.iter().enumerate() {
        prefetch(mates, graph.ends.get(id + 32).map_or(0, |ahead| ahead[0] as usize));
        if mates[u as usize] == v {
            let held = &mut edges[u.min(v) as usize];
            if *held == NONE || is_better(id, *held as usize) {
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

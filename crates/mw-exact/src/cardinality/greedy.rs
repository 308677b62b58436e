//! Karp and Sipser's first matching.

use mw_core::Stop;
use mw_core::engine::{Arcs, Gather, Grow, NONE, Watch, filled, prefetch};

/// A vertex with one free neighbour left takes it, which is never wrong. When there is none, the
/// next vertex takes its neighbour with the fewest.
pub(super) fn mates(arcs: &Arcs<()>, watch: &mut Watch<'_>) -> Result<Vec<u32>, Stop> {
    let count = arcs.vertex_count();
    let mut mates = filled(count, NONE);
    // Edges to free vertices. A matched vertex has 0.
    let mut degrees = arcs.starts().windows(2).map(|ends| ends[1] - ends[0]).gather();
    let mut forced = (0..count as u32).filter(|&v| degrees[v as usize] == 1).gather();
    let mut rest = 0..count as u32;
    while let Some(vertex) = forced.pop().or_else(|| rest.next()) {
        if degrees[vertex as usize] == 0 {
            continue;
        }
        let heads = arcs.of(vertex).iter().map(|arc| arc.head);
        let mate = heads.min_by_key(|&head| degrees[head as usize].wrapping_sub(1));
        let mate = mate.expect("a free neighbour");
        prefetch(arcs.arcs(), arcs.range(mate).start);
        (mates[vertex as usize], mates[mate as usize]) = (mate, vertex);
        (degrees[vertex as usize], degrees[mate as usize]) = (0, 0);
        for end in [vertex, mate] {
            for arc in arcs.of(end) {
                let degree = &mut degrees[arc.head as usize];
                *degree = degree.saturating_sub(1);
                if *degree == 1 {
                    prefetch(arcs.arcs(), arcs.range(arc.head).start);
                    forced.put(arc.head);
                }
            }
            watch.step(arcs.of(end).len(), || f64::from(rest.start) / count as f64)?;
        }
    }
    Ok(mates)
}

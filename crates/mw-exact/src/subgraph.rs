//! Parts of a graph, for a largest matching within them.

use mw_core::Stop;
use mw_core::engine::{Adjacency, Arc, Arcs, Grow, Watch, resize};

/// The arcs that `keep` accepts, given the tail, without their gains. It must treat the two
/// directions of an edge alike.
pub(crate) fn subgraph<G: Copy>(
    arcs: &Arcs<G>,
    keep: impl Fn(u32, Arc<G>) -> bool,
    watch: &mut Watch<'_>,
) -> Result<Arcs<()>, Stop> {
    let count = arcs.vertex_count();
    let (mut starts, mut kept) = (vec![0], Vec::new());
    for tail in 0..count as u32 {
        let (own, mut len) = (arcs.of(tail), kept.len());
        resize(&mut kept, len + own.len(), Arc::default());
        for &arc in own {
            kept[len].head = arc.head;
            len += usize::from(keep(tail, arc));
        }
        kept.truncate(len);
        starts.put(len as u32);
        watch.step(own.len(), || f64::from(tail) / count as f64)?;
    }
    Ok(Adjacency::from_groups(starts, kept))
}

//! Maximum cardinality alone, for callers that want no proof.

use mw_core::engine::{Watch, copied, guarded};
use mw_core::{Control, Error};
use mw_graph::{BipartiteGraph, Weight};

use crate::graph::hopcroft_karp::MaximumMatching;
use crate::graph::pattern::Pattern;

/// Each row's column and each column's row, or `u32::MAX`, in a matching with the most edges.
///
/// The weights are not read. Earlier rows choose first, as the Python package's users expect.
#[doc(hidden)]
pub fn hopcroft_karp<W: Weight>(
    graph: &BipartiteGraph<W>,
    control: &Control,
) -> Result<[Vec<u32>; 2], Error> {
    let (rows, ends) = (graph.rows(), graph.as_graph().ends());
    let entries = (0..).zip(ends).map(|(edge, &[u, v])| [u, v - rows as u32, edge]);
    guarded(|| {
        let pattern = Pattern::new(rows, graph.columns(), entries);
        let mut watch = Watch::new(control, "matching rows to columns");
        let matching = MaximumMatching::new(&pattern, &mut watch)?;
        Ok([copied(matching.column_of()), copied(matching.row_of())])
    })
}

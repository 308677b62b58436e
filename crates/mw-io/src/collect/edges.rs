use mw_graph::{MAX_EDGES, Number};

use super::interner::Interner;
use super::numbering;
use super::parsed::{Layout, Parsed};
use super::weights::{WeightList, WeightRule};
use crate::error::Result;
use crate::grow::push;
use crate::names::Names;

/// The edges of a file, in its order.
#[derive(Debug)]
pub(crate) struct EdgeList {
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) weights: WeightList,
}

impl EdgeList {
    pub(crate) fn new(rule: WeightRule) -> Self {
        EdgeList { ends: Vec::new(), weights: WeightList::new(rule) }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, ends: [u32; 2], value: Number, line: u64) -> Result<()> {
        if self.weights.push(value, line)? {
            push(&mut self.ends, ends)?;
        }
        Ok(())
    }

    /// Adds an edge between labels, as [`Interner::request`] takes them. An edge that is left out,
    /// or has no `value`, still brings its vertices.
    #[inline(always)]
    pub(crate) fn push_labelled(
        &mut self,
        labels: [(&[u8], usize); 2],
        value: Option<Number>,
        line: u64,
        sides: &mut [Interner; 2],
        is_two_sided: bool,
    ) -> Result<()> {
        let edge = self.ends.len();
        if let Some(value) = value {
            self.push([0; 2], value, line)?;
        }
        let is_kept = self.ends.len() > edge;
        for (end, label) in labels.into_iter().enumerate() {
            let side = &mut sides[if is_two_sided { end } else { 0 }];
            let place = is_kept.then_some((2 * edge + end) as u32);
            side.request(label, place, self.ends.as_flattened_mut())?;
        }
        Ok(())
    }

    /// Adds up to `most` edges from consecutive lines, each with the bits of a weight of the
    /// [plain kind](WeightList::plain_kind). Says how many.
    #[inline(always)]
    pub(crate) fn push_run(
        &mut self,
        first_line: u64,
        most: u64,
        mut next: impl FnMut() -> Option<([u32; 2], u64)>,
    ) -> Result<usize> {
        let (ends, bits) = (&mut self.ends, &mut self.weights.bits);
        let before = ends.len();
        // A run ends with the lists' room; the next edge to come singly makes more.
        let room = ends.capacity().min(bits.capacity()).min(MAX_EDGES) - before;
        for _ in 0..most.min(room as u64) {
            let Some(edge) = next() else { break };
            ends.push(edge.0);
            bits.push(edge.1);
        }
        let count = ends.len() - before;
        self.weights.lines.push_run(first_line, count)?;
        Ok(count)
    }

    /// Makes the list as new, but keeps its memory.
    #[cfg(feature = "rayon")]
    pub(crate) fn clear(&mut self) {
        self.ends.clear();
        self.weights.clear();
    }

    /// Adds the edges of a later part of the file, unless their weights would need converting.
    #[cfg(feature = "rayon")]
    pub(crate) fn append(&mut self, later: &EdgeList) -> Result<bool> {
        let fits = self.weights.append(&later.weights)?;
        if fits {
            crate::grow::extend(&mut self.ends, &later.ends)?;
        }
        Ok(fits)
    }

    /// A general graph on `count` numbered vertices.
    pub(crate) fn into_numbered_graph(mut self, count: u32) -> Result<Parsed> {
        let names = numbering::one_side(count, &mut self.ends)?;
        Ok(self.into_graph(names).with_declared([count, 0]))
    }

    /// A two-sided graph on numbered rows and columns.
    pub(crate) fn into_numbered_bipartite(mut self, counts: [u32; 2]) -> Result<Parsed> {
        let names = numbering::two_sides(counts, &mut self.ends)?;
        Ok(self.into_bipartite(names).with_declared(counts))
    }

    /// The graph of [`EdgeList::push_labelled`].
    pub(crate) fn into_labelled(
        mut self,
        sides: [Interner; 2],
        is_two_sided: bool,
    ) -> Result<Parsed> {
        let [first, second] = sides.map(|side| side.finish(self.ends.as_flattened_mut()));
        Ok(if is_two_sided {
            self.into_bipartite([first?, second?])
        } else {
            self.into_graph(first?)
        })
    }

    fn into_graph(self, names: Names) -> Parsed {
        Parsed::new(Layout::General(self.ends), self.weights, [names, Names::Counted(0)])
    }

    fn into_bipartite(self, names: [Names; 2]) -> Parsed {
        Parsed::new(Layout::Bipartite(self.ends), self.weights, names)
    }
}

//! What the readers fill, and how it becomes an [`Input`].

mod lines;
pub(crate) mod numbering;
mod weights;

pub(crate) use lines::LineMap;
use mw_graph::{BipartiteGraph, Graph, MAX_EDGES, Number, Weight};
pub(crate) use weights::{Kind, WeightList};

use crate::error::{Result, count};
use crate::names::Names;
use crate::{Data, Error, Format, Input, Matrix, Options, Shape, Weights};

/// Like [`Vec::push`], but a lack of memory is an error rather than the end of the process.
#[inline(always)]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        list.try_reserve(1).map_err(Error::from_reserve)?;
    }
    list.push(item);
    Ok(())
}

/// Like [`Vec::extend_from_slice`], in the manner of [`push`].
#[cfg(feature = "rayon")]
fn extend<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Result<()> {
    list.try_reserve(items.len()).map_err(Error::from_reserve)?;
    list.extend_from_slice(items);
    Ok(())
}

/// The edges of a file, in its order.
#[derive(Debug)]
pub(crate) struct EdgeList {
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) weights: WeightList,
}

impl EdgeList {
    pub(crate) fn new(transform: Weights) -> Self {
        EdgeList { ends: Vec::new(), weights: WeightList::new(transform) }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, ends: [u32; 2], value: Number, line: u64) -> Result<()> {
        if self.weights.push(value, line)? {
            push(&mut self.ends, ends)?;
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
            extend(&mut self.ends, &later.ends)?;
        }
        Ok(fits)
    }

    /// A general graph on `count` numbered vertices.
    pub(crate) fn into_numbered_graph(mut self, count: u32) -> Result<Parsed> {
        let names = numbering::one_side(count, &mut self.ends)?;
        Ok(Parsed { declared: [count as usize, 0], ..self.into_graph(names) })
    }

    /// A two-sided graph on numbered rows and columns.
    pub(crate) fn into_numbered_bipartite(mut self, counts: [u32; 2]) -> Result<Parsed> {
        let names = numbering::two_sides(counts, &mut self.ends)?;
        Ok(Parsed { declared: counts.map(|count| count as usize), ..self.into_bipartite(names) })
    }

    pub(crate) fn into_graph(self, names: Names) -> Parsed {
        Parsed::new(Layout::General(self.ends), self.weights, [names, Names::Counted(0)])
    }

    pub(crate) fn into_bipartite(self, names: [Names; 2]) -> Parsed {
        Parsed::new(Layout::Bipartite(self.ends), self.weights, names)
    }
}

/// Which vertices each weight belongs to.
#[derive(Debug)]
pub(crate) enum Layout {
    General(Vec<[u32; 2]>),
    Bipartite(Vec<[u32; 2]>),
    RowByRow,
    ColumnByColumn,
}

/// What a reader found.
#[derive(Debug)]
pub(crate) struct Parsed {
    layout: Layout,
    weights: WeightList,
    /// The vertices and nothing, or the rows and the columns.
    pub(crate) names: [Names; 2],
    /// How many of each the file has, with the isolated ones that were not kept.
    declared: [usize; 2],
    pub(crate) notes: Vec<String>,
}

impl Parsed {
    pub(crate) fn new(layout: Layout, weights: WeightList, names: [Names; 2]) -> Self {
        let declared = [names[0].len(), names[1].len()];
        Parsed { layout, weights, names, declared, notes: Vec::new() }
    }

    pub(crate) fn into_input(self, format: Format, resolved: Options) -> Result<Input> {
        let Parsed { layout, weights, names, declared, mut notes } = self;
        let WeightList { kind, bits, lines, zeros_left_out, .. } = weights;
        if zeros_left_out > 0 {
            notes.push(format!("left out {} for --weights log-abs", count(zeros_left_out, "zero")));
        }
        let self_loops = match &layout {
            Layout::General(ends) => ends.iter().filter(|[u, v]| u == v).count(),
            _ => 0,
        };
        let two_sided = !matches!(layout, Layout::General(_));
        let by_column = matches!(layout, Layout::ColumnByColumn);
        let (edge_count, sizes) = (bits.len(), [names[0].len(), names[1].len()]);
        let data = match kind {
            Kind::I64 => Data::I64(shape(layout, sizes, bits, |bits| bits as i64)?),
            Kind::U64 => Data::U64(shape(layout, sizes, bits, |bits| bits)?),
            Kind::F64 => Data::F64(shape(layout, sizes, bits, f64::from_bits)?),
        };
        Ok(Input {
            data,
            format,
            resolved,
            names,
            declared,
            two_sided,
            edge_count,
            self_loops,
            lines,
            by_column,
            notes,
        })
    }
}

fn shape<W: Weight>(
    layout: Layout,
    [rows, columns]: [usize; 2],
    bits: Vec<u64>,
    from_bits: impl Fn(u64) -> W,
) -> Result<Shape<W>> {
    // Collecting into a type of the same size reuses the memory.
    let mut weights: Vec<W> = bits.into_iter().map(from_bits).collect();
    weights.shrink_to_fit();
    let shape = match layout {
        Layout::General(mut ends) => {
            ends.shrink_to_fit();
            Graph::from_parts(rows, ends, weights).map(Shape::General)
        }
        Layout::Bipartite(mut ends) => {
            ends.shrink_to_fit();
            BipartiteGraph::from_parts(rows, columns, ends, weights).map(Shape::Bipartite)
        }
        Layout::RowByRow => Matrix::new(rows, columns, weights).map(Shape::Dense),
        Layout::ColumnByColumn => {
            let mut entries = Vec::new();
            entries.try_reserve_exact(weights.len()).map_err(Error::from_reserve)?;
            for row in 0..rows {
                entries.extend(weights.iter().skip(row).step_by(rows));
            }
            Matrix::new(rows, columns, entries).map(Shape::Dense)
        }
    };
    shape.map_err(Error::from_graph)
}

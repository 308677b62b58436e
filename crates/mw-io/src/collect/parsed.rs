use mw_graph::{BipartiteGraph, Graph, Weight};

use super::duplicates;
use super::weights::{Kind, WeightList, WeightRule};
use crate::error::{Result, count};
use crate::names::Names;
use crate::{Data, Duplicates, Error, Format, Input, Matrix, Options, Shape};

/// Which vertices each weight belongs to.
#[derive(Debug)]
pub(crate) enum Layout {
    General(Vec<[u32; 2]>),
    Bipartite(Vec<[u32; 2]>),
    RowByRow,
    ColumnByColumn,
}

impl Layout {
    /// The ends of each weight. A matrix becomes a list for that.
    fn ends(&mut self, [rows, columns]: [usize; 2]) -> Result<&mut Vec<[u32; 2]>> {
        let is_by_row = match self {
            Layout::General(ends) | Layout::Bipartite(ends) => return Ok(ends),
            _ => matches!(self, Layout::RowByRow),
        };
        let mut ends = Vec::new();
        ends.try_reserve_exact(rows * columns).map_err(Error::from_reserve)?;
        let [outer, inner] = if is_by_row { [rows, columns] } else { [columns, rows] };
        for a in 0..outer as u32 {
            ends.extend((0..inner as u32).map(|b| if is_by_row { [a, b] } else { [b, a] }));
        }
        *self = Layout::Bipartite(ends);
        self.ends([rows, columns])
    }
}

/// What a reader found.
#[derive(Debug)]
pub(crate) struct Parsed {
    layout: Layout,
    weights: WeightList,
    /// The vertices and nothing, or the rows and the columns.
    pub(crate) names: [Names; 2],
    pub(crate) counts_from_zero: bool,
    /// How many of each the file has, with the isolated ones that were not kept.
    declared: [usize; 2],
    pub(crate) notes: Vec<String>,
    pub(crate) late_choices: Vec<String>,
    pub(crate) titles: [String; 3],
}

impl Parsed {
    pub(crate) fn new(layout: Layout, weights: WeightList, names: [Names; 2]) -> Self {
        let declared = [names[0].len(), names[1].len()];
        let (notes, late_choices, titles) = Default::default();
        Parsed {
            layout,
            weights,
            names,
            counts_from_zero: false,
            declared,
            notes,
            late_choices,
            titles,
        }
    }

    pub(super) fn with_declared(self, counts: [u32; 2]) -> Self {
        Parsed { declared: counts.map(|count| count as usize), ..self }
    }

    fn sizes(&self) -> [usize; 2] {
        self.names.each_ref().map(Names::len)
    }

    fn is_two_sided(&self) -> bool {
        !matches!(self.layout, Layout::General(_))
    }

    /// The lines of the first entry that repeats another's ends, and of that other.
    pub(crate) fn first_repeat(&mut self) -> Result<Option<[u64; 2]>> {
        let (sizes, is_two_sided) = (self.sizes(), self.is_two_sided());
        let first = duplicates::first(self.layout.ends(sizes)?, is_two_sided)?;
        Ok(first.map(|edges| edges.map(|edge| self.weights.line_of(edge))))
    }

    /// `resolved` are the options that the file was read with, as far as they have been settled.
    pub(crate) fn into_input(mut self, format: Format, resolved: Options) -> Result<Input> {
        let (sizes, two_sided) = (self.sizes(), self.is_two_sided());
        if resolved.duplicates == Some(Duplicates::Sum) {
            let (ends, rule) = (self.layout.ends(sizes)?, WeightRule::for_sums(&resolved));
            self.weights = duplicates::sum(ends, &self.weights, two_sided, rule)?;
        }
        let Parsed { mut layout, mut weights, names, declared, mut notes, .. } = self;
        if !weights.forbidden.is_empty() {
            let infinite = count(weights.forbidden.len() as u64, "infinite weight");
            notes.push(format!("took {infinite} for \"no edge\", so the integers stay exact"));
            weights.drop_forbidden(layout.ends(sizes)?)?;
        }
        let widening = weights.widening_infinity();
        notes.extend(
            widening.map(|line| format!("the infinity on line {line} makes all weights floats")),
        );
        let WeightList { kind, bits, lines, zeros_left_out, .. } = weights;
        if zeros_left_out > 0 {
            notes.push(format!("left out {} for --weights log-abs", count(zeros_left_out, "zero")));
        }
        let self_loops = match &layout {
            Layout::General(ends) => ends.iter().filter(|[u, v]| u == v).count(),
            _ => 0,
        };
        let by_column = matches!(layout, Layout::ColumnByColumn);
        let edge_count = bits.len();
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
            counts_from_zero: self.counts_from_zero,
            declared,
            two_sided,
            edge_count,
            self_loops,
            lines,
            by_column,
            notes,
            late_choices: self.late_choices,
            titles: self.titles,
            integers_as_floats: widening.is_some(),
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

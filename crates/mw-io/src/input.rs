use mw_graph::{BipartiteGraph, CostMatrix, Graph, GraphError, Instance, Weight};

use crate::error::Result;
use crate::lines::LineMap;
use crate::names::Names;
use crate::{Error, ErrorKind, Format, Name, Options};

/// What a file holds, by the type that its weights need.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// Integers. A file without weights has 1 on every edge.
    I64(Shape<i64>),
    /// Integers, of which one is 2^63 or more and none is negative.
    U64(Shape<u64>),
    /// Reals, and any integers beside them, all of which `f64` holds exactly.
    F64(Shape<f64>),
}

/// A graph or a matrix. Its edges are in the order of the file; a matrix is row-major.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape<W> {
    /// Any graph.
    General(Graph<W>),
    /// Rows against columns.
    Bipartite(BipartiteGraph<W>),
    /// Rows against columns, with a weight for every pair.
    Dense(Matrix<W>),
}

/// A dense matrix that owns its entries.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<W> {
    rows: usize,
    columns: usize,
    entries: Vec<W>,
}

impl<W: Weight> Matrix<W> {
    pub(crate) fn new(rows: usize, columns: usize, entries: Vec<W>) -> Result<Self, GraphError> {
        CostMatrix::new(rows, columns, &entries)?;
        Ok(Matrix { rows, columns, entries })
    }

    /// The matrix as the solvers take it.
    pub fn costs(&self) -> CostMatrix<'_, W> {
        CostMatrix::new(self.rows, self.columns, &self.entries).expect("checked when it was built")
    }
}

/// A file that has been read: its graph or matrix, and the way back to its names and lines.
///
/// If a header declares far more vertices than the edges touch (over 65,536 more than twice the
/// edges), most isolated vertices are left out of the graph and the others move down. Every
/// problem keeps its answer, and [`Input::name`] still gives the file's numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub(crate) data: Data,
    pub(crate) format: Format,
    /// The options that read the file in the same way.
    pub(crate) resolved: Options,
    pub(crate) names: [Names; 2],
    /// Whether the numbers in `names` are one more than the file's.
    pub(crate) counts_from_zero: bool,
    pub(crate) declared: [usize; 2],
    pub(crate) two_sided: bool,
    pub(crate) edge_count: usize,
    pub(crate) self_loops: usize,
    pub(crate) lines: LineMap,
    /// Whether `lines` runs column by column through a dense matrix.
    pub(crate) by_column: bool,
    pub(crate) notes: Vec<String>,
    /// Choices that made a difference, and that the file's first rows do not show.
    pub(crate) late_choices: Vec<String>,
    pub(crate) integers_as_floats: bool,
    pub(crate) titles: [String; 3],
}

impl Input {
    /// The graph or matrix.
    pub fn data(&self) -> &Data {
        &self.data
    }

    /// The graph or matrix, without the names.
    pub fn into_data(self) -> Data {
        self.data
    }

    /// The format that the file was read as.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What the file calls a vertex. Two sides count in one range: the rows, then the columns.
    pub fn name(&self, vertex: usize) -> Option<Name<'_>> {
        let [rows, columns] = &self.names;
        Some(match rows.get(vertex).or_else(|| columns.get(vertex - rows.len()))? {
            Name::Number(number) => Name::Number(number - u32::from(self.counts_from_zero)),
            label => label,
        })
    }

    /// The line, counted from 1, that holds the edge with this id. This takes linear time.
    pub fn line(&self, edge: usize) -> Option<u64> {
        let [rows, columns] = self.declared;
        if self.by_column && edge < self.edge_count {
            return self.lines.get(edge % columns * rows + edge / columns);
        }
        self.lines.get(edge)
    }

    /// The number of vertices in the file, all isolated ones included.
    pub fn vertex_count(&self) -> usize {
        self.declared[0].saturating_add(self.declared[1])
    }

    /// The numbers of rows and columns in the file, if it is two-sided.
    pub fn sides(&self) -> Option<(usize, usize)> {
        self.two_sided.then_some(self.declared.into())
    }

    /// The number of edges, self-loops included.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The number of self-loops, which no solver matches.
    pub fn self_loop_count(&self) -> usize {
        self.self_loops
    }

    /// What the user should know: lines that were passed over, and choices that an option overrides.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether only an infinity has made the weights floats.
    #[doc(hidden)]
    pub fn has_integers_as_floats(&self) -> bool {
        self.integers_as_floats
    }

    /// What a table's header calls the two ends and the weight. Each is empty if it has no name.
    #[doc(hidden)]
    pub fn titles(&self) -> [&str; 3] {
        self.titles.each_ref().map(String::as_str)
    }

    /// Whether it has two sides, and learns of a vertex only from an edge, so that it may lack some.
    #[doc(hidden)]
    pub fn may_lack_vertices(&self) -> bool {
        self.two_sided && matches!(self.format, Format::Edges | Format::NetworkX | Format::Choices)
    }

    /// Adds rows (`side` 0) or columns (1) without edges, behind the file's own. A certificate's
    /// reading lists them.
    ///
    /// # Errors
    ///
    /// Unless it [may lack vertices](Input::may_lack_vertices), or if there would be too many.
    #[doc(hidden)]
    pub fn add_vertices(&mut self, side: usize, labels: &[String]) -> Result<()> {
        if labels.is_empty() {
            return Ok(());
        }
        let (true, Names::Labelled(names)) = (self.may_lack_vertices(), &mut self.names[side])
        else {
            let message = "only a two-sided list of edges or choices takes further rows or columns";
            return Err(ErrorKind::Options.because(message));
        };
        labels.iter().try_for_each(|label| names.push(label))?;
        self.declared[side] += labels.len();
        self.resolved.added[side].extend_from_slice(labels);
        match &mut self.data {
            Data::I64(shape) => shape.widen(self.declared),
            Data::U64(shape) => shape.widen(self.declared),
            Data::F64(shape) => shape.widen(self.declared),
        }
    }
}

impl<W: Weight> Shape<W> {
    /// Gives a two-sided graph so many rows and columns, which are no fewer than it has.
    fn widen(&mut self, [rows, columns]: [usize; 2]) -> Result<()> {
        let Shape::Bipartite(graph) = self else { return Ok(()) };
        let (mut ends, mut weights, old_rows) = (Vec::new(), Vec::new(), graph.rows() as u32);
        ends.try_reserve_exact(graph.weights().len()).map_err(Error::from_reserve)?;
        weights.try_reserve_exact(graph.weights().len()).map_err(Error::from_reserve)?;
        ends.extend(graph.as_graph().ends().iter().map(|&[u, v]| [u, v - old_rows]));
        weights.extend_from_slice(graph.weights());
        *graph =
            BipartiteGraph::from_parts(rows, columns, ends, weights).map_err(Error::from_graph)?;
        Ok(())
    }
}

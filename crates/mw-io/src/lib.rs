//! Reads graphs, cost matrices and points from files as they are really saved.
//!
//! | [`Format`] | what it reads |
//! | --- | --- |
//! | `Dimacs` | `p edge`, `p asn`, `p mat` and `p sp` |
//! | `MatrixMarket` | coordinate and array, with every field and symmetry |
//! | `Metis` | every format code |
//! | `Edges` | a table with two labels and perhaps a weight in each row |
//! | `Matrix` | a table of weights, with or without names; an empty cell forbids its pair |
//! | `Choices` | a table with a person and their choices in each row; a choice weighs its rank |
//! | `BlossomV` | a line of counts, then `U V WEIGHT` on each line |
//! | `OrLibrary` | OR-Library's assignment problems, dense and sparse |
//! | `NetworkX` | two labels and a Python dictionary on each line |
//! | `Points` | a table with a point in each row, for [`Options::read_points`] |
//! | `Tsplib` | TSPLIB's `EUC_2D` and `CEIL_2D`, likewise |
//!
//! Gzip, byte-order marks, UTF-16, Windows-1252 and any line ends are detected, as are a table's
//! delimiter, decimal mark and header. What a file does not state, one of [`Input::notes`] says.
//! Where two readings are both likely, the [`Error`] names the line and the option that settles it.
//! Integers stay exact. Files are streamed, and no count in a header is trusted for allocation.
//!
//! ```
//! use mw_io::{Data, Instance, Options, Shape};
//!
//! let input = Options::new().read("p edge 3 2\ne 1 2 8\ne 2 3 9\n".as_bytes())?;
//! let Data::I64(Shape::General(graph)) = input.data() else { unreachable!() };
//! assert_eq!(graph.weights(), [8, 9]);
//! assert_eq!(input.name(0).unwrap().to_string(), "1");
//! assert_eq!(input.line(1), Some(3));
//! # Ok::<(), mw_io::Error>(())
//! ```
//!
//! The `rayon` feature lets [`Options::with_parallel`] parse DIMACS, Blossom V and Matrix Market
//! coordinate files on several threads. The `workbook` feature reads any table from an .xlsx or .ods file.

#![forbid(unsafe_code)]

#[cfg(feature = "certificate-file")]
#[doc(hidden)]
pub mod certificate_file;
mod collect;
mod error;
mod formats;
mod grow;
mod input;
mod lines;
mod names;
mod options;
mod point_input;
mod point_order;
mod table;
mod text;

pub use error::{Error, ErrorKind};
pub use input::{Data, Input, Matrix, Shape};
pub use mw_graph::{
    BipartiteGraph, CostMatrix, Edge, Graph, GraphError, Instance, Metric, Number, Objective,
    Points, Weight,
};
pub use names::Name;
pub use options::{Decimal, Delimiter, Duplicates, Format, Options, Weights};
#[doc(hidden)]
pub use point_input::AnyInput;
pub use point_input::PointInput;
#[doc(hidden)]
pub use table::{NamedNumbers, Quantity};

/// The most bytes in one line of a file.
pub const MAX_LINE_BYTES: usize = 1 << 28;

/// The most cells in one row of a table.
pub const MAX_ROW_CELLS: usize = 1 << 24;

/// The greatest number of a vertex, a row or a column in DIMACS and Matrix Market.
pub const MAX_VERTEX_NUMBER: u32 = u32::MAX;

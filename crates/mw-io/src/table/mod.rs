//! Tables that people and spreadsheets write: edge lists, dense matrices, choices and points.
//!
//! The first rows settle the delimiter, the header and the decimal mark. Every later row must then
//! fit, or reading stops with an error.
//!
//! What a file states comes first. The rest is guessed, and a note says how. A guess that is no
//! likelier than another is refused. Stored certificates rest on the guesses themselves, so those
//! never change: see [`Rules`](crate::options::Rules).

mod axes;
mod choice_layout;
mod choices;
mod columns;
mod comments;
mod delimiter;
mod doubts;
mod edge_layout;
mod edges;
mod header;
mod matrix;
mod matrix_layout;
mod named_numbers;
mod numbers;
mod point_columns;
mod point_header;
mod points;
mod ranks;
mod row;
mod rows;
mod sample;
mod top;

pub(crate) use choices::read_choices;
pub(crate) use comments::Konect;
pub(crate) use edges::read_edges;
pub(crate) use matrix::read_matrix;
pub use named_numbers::{NamedNumbers, Quantity};
pub(crate) use point_columns::spans;
pub(crate) use points::read_points;
#[cfg(feature = "certificate-file")]
pub(crate) use {choices::survey_choices, edges::survey_edges, matrix::survey_matrix};

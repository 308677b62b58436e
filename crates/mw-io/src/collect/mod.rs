//! What the readers fill, and how it becomes an [`Input`](crate::Input).

mod duplicates;
mod edges;
mod interner;
mod numbering;
mod parsed;
mod weights;

pub(crate) use edges::EdgeList;
pub(crate) use interner::Interner;
pub(crate) use parsed::{Layout, Parsed};
pub(crate) use weights::{Kind, WeightList, WeightRule};

//! The ways in which a run ends without a full answer.

use std::fmt::{self, Display};
use std::path::Path;

use crate::stream;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The reader of our output has seen enough, which is no fault.
    ClosedPipe,
    Rejected(String),
    /// Bad usage or input, or an output that cannot be written.
    Bad(String),
    Infeasible(String),
    OutOfTime(&'static str),
}

impl Failure {
    /// A fault in the file at `path`.
    pub(crate) fn in_file(path: &Path, cause: impl Display) -> Self {
        Failure::Bad(format!("{}: {cause}", stream::title(path)))
    }

    pub(crate) fn shared_input() -> Self {
        Failure::Bad("only one of the files can be standard input".into())
    }

    /// The checker's rejection of our own answer.
    pub(crate) fn own_fault(cause: String) -> Self {
        Failure::Rejected(format!("{cause}; this is a fault in maxweight, not in the file"))
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Failure::ClosedPipe => 0,
            Failure::Rejected(_) => 1,
            Failure::Bad(_) => 2,
            Failure::Infeasible(_) => 3,
            Failure::OutOfTime(_) => 4,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::ClosedPipe => f.write_str("the output was closed"),
            Failure::Rejected(cause) => write!(f, "rejected: {cause}"),
            Failure::Bad(cause) => write!(f, "error: {cause}"),
            Failure::Infeasible(cause) => write!(f, "infeasible: {cause}"),
            Failure::OutOfTime(outcome) => write!(f, "out of time: {outcome}"),
        }
    }
}

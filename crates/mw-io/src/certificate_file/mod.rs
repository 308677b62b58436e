//! The certificate file of the command line and of Python. Its versions are fixed for good: the
//! command's `tests/certificates` holds one of each kind. Version 2 adds a limit and capacities,
//! version 3 points without those, and version 4 holds every question about every input.
//! Each question is written as the first version that can hold it.

mod contents;
mod incoming;
mod reading;

pub use self::contents::{Answer, CertificateFile, ProvenMatching, Quality};
pub use self::incoming::{Head, Incoming};
pub use self::reading::Reading;

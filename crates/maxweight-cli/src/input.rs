//! Reads what the options say the file holds: a graph or matrix, or points.

use std::path::Path;

use maxweight::io::{AnyInput, Options};

use crate::arguments::PointFlags;
use crate::failure::{Failure, Result};
use crate::point_source::{PointFile, PointSource};
use crate::source::Source;
use crate::stream;

pub(crate) enum Input {
    Graph(Box<Source>),
    Points(PointSource),
}

impl Input {
    pub(crate) fn read(path: &Path, options: &Options, flags: &PointFlags) -> Result<Self> {
        let against = flags.against.as_deref();
        if stream::share_standard_input([Some(path), against]) {
            return Err(Failure::shared_input());
        }
        let first = if flags.are_given() {
            PointFile::read(path, options)?
        } else {
            let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
            match options.read_any(bytes, path).map_err(|error| Failure::in_file(path, error))? {
                AnyInput::Graph(input) => return Ok(Input::Graph(Box::new(Source::new(*input)))),
                AnyInput::Points(input) => PointFile { input, path: path.into() },
            }
        };
        let second = against.map(|path| PointFile::read(path, options)).transpose()?;
        PointSource::new(first, second, flags.metric).map(Input::Points)
    }
}

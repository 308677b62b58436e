//! Real point sets from TSPLIB.

use std::env;
use std::path::PathBuf;

use mw_graph::Points;
use mw_io::Options;

use super::points::Clouds;
use crate::{Error, Scale};

const DIRECTORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/tsplib");

/// A scale below 1 keeps that share of the points, from the start of the file.
pub(super) fn cities(name: &str, scale: Scale) -> Result<Clouds, Error> {
    let directory = PathBuf::from(env::var_os("MW_BENCH_TSPLIB").unwrap_or(DIRECTORY.into()));
    let path = directory.join(name).with_extension("tsp");
    if !path.exists() {
        return Err(Error::MissingCities(path));
    }
    let input = Options::new().read_points_path(&path);
    let input = input.map_err(|error| Error::BadMesh(path, error.to_string()))?;
    let kept = input.points().iter().take(scale.linear(input.points().len()));
    Ok(Clouds {
        first: Points::from_rows(kept)?,
        second: None,
        metric: input.metric().unwrap_or_default(),
    })
}

//! Real meshes from METIS's examples.

use std::env;
use std::fs::File;
use std::path::PathBuf;

use mw_graph::Graph;
use mw_io::{Data, Format, Options, Shape};

use super::general::{Made, with_uniform_weights};
use crate::random::Rng;
use crate::{Error, Scale};

/// Where Debian's `libmetis-doc` puts them.
const DIRECTORY: &str = "/usr/share/doc/libmetis-dev/examples/graphs";

/// With uniform weights. A scale below 1 keeps that share of the edges, from the start of the file.
pub(super) fn mesh(name: &str, scale: Scale, rng: &mut Rng) -> Made {
    let directory = PathBuf::from(env::var_os("MW_BENCH_MESHES").unwrap_or(DIRECTORY.into()));
    let path = directory.join(name).with_extension("graph");
    let Ok(file) = File::open(&path) else { return Err(Error::MissingMesh(path)) };
    let bad = |cause: String| Error::BadMesh(path.clone(), cause);
    let input = Options::new().with_format(Format::Metis).read(file);
    let Data::I64(Shape::General(graph)) =
        input.map_err(|error| bad(error.to_string()))?.into_data()
    else {
        return Err(bad("its weights are not 64-bit integers".to_owned()));
    };
    let (vertices, mut ends, _) = graph.into_parts();
    ends.truncate(scale.linear(ends.len()));
    with_uniform_weights(vertices, ends, rng)
}

/// The edges rated as in graph coarsening: inversely to the product of their ends' degrees.
pub(super) fn rated(name: &str, scale: Scale, rng: &mut Rng) -> Made {
    let (vertices, ends, _) = mesh(name, scale, rng)?.into_parts();
    let mut degrees = vec![0_i64; vertices];
    ends.as_flattened().iter().for_each(|&end| degrees[end as usize] += 1);
    let rating = |&[u, v]: &[u32; 2]| 100_000_000 / (degrees[u as usize] * degrees[v as usize]);
    let weights = ends.iter().map(rating).collect();
    Ok(Graph::from_parts(vertices, ends, weights)?)
}

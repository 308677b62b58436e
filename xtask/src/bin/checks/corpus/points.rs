//! The cheapest pairing of the points in a file.

use std::path::Path;

use anyhow::{Context, Result};
use maxweight::{PointSets, Verdict, io};

use super::optimum::Optimum;

pub(super) const HEADER: &str = "file\toptimum";

pub(super) fn check(directory: &Path, line: &str) -> Result<String> {
    let (file, optimum) = line.split_once('\t').context("it has 1 cell, not 2")?;
    let optimum = Optimum::parse(optimum)?;
    let (count, verdict) = prove(&directory.join(file))?;
    optimum.check(&verdict)?;
    Ok(format!("points: {count}"))
}

/// For a file whose optimum is not known, where the proof must do.
pub(super) fn check_unlisted(directory: &Path, file: &str) -> Result<String> {
    let (count, verdict) = prove(&directory.join(file))?;
    Ok(format!("points: {count}, proven optimum: {}", verdict.weight()))
}

fn prove(path: &Path) -> Result<(usize, Verdict<f64>)> {
    let input = io::Options::new().read_points_path(path)?;
    let (points, metric) = (input.points(), input.metric().unwrap_or_default());
    let best = maxweight::match_points(points, metric)?;
    Ok((points.len(), maxweight::check_points(PointSets::one(points, metric)?, &best)?))
}

//! Files with known optima.

mod graphs;
mod optimum;
mod points;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

const TABLE: &str = "expected.tsv";

/// Reproduces the optima in DIR/expected.tsv, and in such tables in the directories below.
///
/// A table has a header, and columns that are separated by tabs. For graphs and matrices, which
/// every solver that applies must solve, there are five: `file`, beside the table; `weights`, as
/// for `maxweight solve --weights`; `sides`, `one` or `two`; `cardinality`; and `optimum`, the
/// maximum weight to 13 digits.
///
/// For points there are two: `file`, and `optimum`, the cost of the cheapest pairing. A `.tsp` file
/// beside the table that has no row is solved and verified too.
#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The directory of the table and the files
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

#[derive(Default)]
struct Tally {
    rows: usize,
    unlisted: usize,
    failures: usize,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let (mut tally, mut open) = (Tally::default(), vec![options.directory.clone()]);
    while let Some(directory) = open.pop() {
        let entries = tally.check_table(&directory)?;
        let has_table = |entry: &PathBuf| !entry.is_symlink() && entry.join(TABLE).is_file();
        open.extend(entries.into_iter().rev().filter(has_table));
    }
    let Tally { rows, unlisted, failures } = tally;
    ensure!(failures == 0, "{failures} of {} checks failed", rows + unlisted);
    println!("All {rows} rows are reproduced.");
    if unlisted > 0 {
        println!("Files that have no row, and are solved and verified: {unlisted}.");
    }
    Ok(())
}

impl Tally {
    /// Returns what the directory holds, in order.
    fn check_table(&mut self, directory: &Path) -> Result<Vec<PathBuf>> {
        let path = directory.join(TABLE);
        let table = fs::read_to_string(&path).context(format!("cannot read {}", path.display()))?;
        let mut lines = table.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let header = lines.next().map(|(line, _)| line);
        let check = match header {
            Some(graphs::HEADER) => graphs::check,
            Some(points::HEADER) => points::check,
            _ => bail!(
                "{} must start with {:?} or {:?}",
                path.display(),
                graphs::HEADER,
                points::HEADER
            ),
        };
        ensure!(lines.clone().next().is_some(), "{} has no rows", path.display());
        for (line, number) in lines.clone() {
            self.rows += 1;
            self.report(line, check(directory, line).context(format!("line {number}")));
        }

        let entries = fs::read_dir(directory)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<Result<Vec<_>>>()?;
        entries.sort();
        for file in entries.iter().filter_map(|entry| entry.file_name()?.to_str()) {
            let is_listed = lines.clone().any(|(line, _)| line.split('\t').next() == Some(file));
            if header == Some(points::HEADER) && file.ends_with(".tsp") && !is_listed {
                self.unlisted += 1;
                self.report(file, points::check_unlisted(directory, file));
            }
        }
        Ok(entries)
    }

    fn report(&mut self, what: &str, outcome: Result<String>) {
        match outcome {
            Ok(note) => println!("ok      {what}\t{note}"),
            Err(error) => {
                self.failures += 1;
                println!("FAILED  {what}\t{error:#}");
            }
        }
    }
}

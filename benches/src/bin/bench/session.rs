//! The state of one run: the options, the peers, and what has been found so far.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, thread};

use anyhow::{Context, Result};

use crate::field::Field;
use crate::manual;
use crate::options::Options;
use crate::ours::Run;
use crate::peers::{Input, Outcome, Peer, Peers};
use crate::report::{Speedups, Table, Target, factor, geometric_mean};
use crate::summary::{self, Headline};

/// The size of the instances with `--quick`.
const QUICK_SCALE: f64 = 0.02;

pub(crate) struct Session {
    options: Options,
    directory: PathBuf,
    peers: Peers,
    rows: usize,
    /// What the current suite has printed.
    text: String,
    /// The speed-ups of all suites so far, as [`summary::record`] writes them.
    records: String,
    /// How many rows and cells lack a mesh or a peer.
    gaps: usize,
    met: usize,
    missed: Vec<String>,
    failures: Vec<String>,
}

impl Session {
    pub(crate) fn new(options: Options) -> Result<Self> {
        let program = env::current_exe()?;
        let directory = program.ancestors().nth(2).context("no target directory")?.join("bench");
        fs::create_dir_all(&directory).context(format!("cannot create {}", directory.display()))?;
        let peers = Peers::new(&directory, options.reuse_peers)?;

        let processor = system_field("/proc/cpuinfo", "model name");
        let processor = processor.as_deref().unwrap_or(env::consts::ARCH);
        println!("Measured on {processor}, {} cores.", thread::available_parallelism()?);
        if options.quick {
            println!("Quick mode: small instances, and no target is judged.");
        }
        if options.reuse_peers {
            println!("A time with † is from an earlier run.");
        }
        let (missed, failures) = (Vec::new(), Vec::new());
        Ok(Session {
            options,
            directory,
            peers,
            rows: 0,
            text: String::new(),
            records: String::new(),
            gaps: 0,
            met: 0,
            missed,
            failures,
        })
    }

    /// Runs a suite, and publishes what it prints if that is asked for.
    pub(crate) fn run(&mut self, name: &str, suite: impl FnOnce(&mut Session)) {
        let flaws = self.gaps + self.failures.len();
        self.text.clear();
        suite(self);
        if !self.options.publish {
            return;
        }
        if self.gaps + self.failures.len() > flaws {
            self.fail(format!("`{name}` is incomplete, so it is not published"));
        } else if let Err(error) = manual::publish(name, &self.text) {
            self.fail(format!("{error:#}"));
        }
    }

    pub(crate) fn print(&mut self, lines: &str) {
        println!("{lines}");
        self.text.extend([lines, "\n"]);
    }

    /// Counts `speedups` in the README's row for `headline`.
    pub(crate) fn summarize(&mut self, headline: Headline, speedups: &Speedups) {
        let record = summary::record(headline, speedups);
        self.text.extend(["\n", &record, "\n"]);
        self.records.extend([&record, "\n"]);
    }

    /// The factor on every instance's size.
    pub(crate) fn scale(&self) -> f64 {
        if self.options.quick { QUICK_SCALE } else { 1.0 }
    }

    pub(crate) fn chart_path(&self) -> PathBuf {
        if self.options.publish {
            manual::file("chart.svg")
        } else {
            self.directory.join("chart.svg")
        }
    }

    pub(crate) fn peer(&mut self, peer: Peer, input: &Input) -> Result<Option<Outcome>> {
        let outcome = self.peers.run(peer, input)?;
        self.gaps += usize::from(outcome.is_none());
        Ok(outcome)
    }

    /// Runs `peers` on a minimum-cost problem that we have solved. `None` leaves a cell empty.
    pub(crate) fn field(
        &mut self,
        peers: &[Option<Peer>],
        input: &Input,
        ours: &Run,
    ) -> Result<Field> {
        let mut field = Field::default();
        for &peer in peers {
            match peer {
                Some(peer) => field.add(peer, self.peer(peer, input)?, ours)?,
                None => field.skip(),
            }
        }
        Ok(field)
    }

    /// Measures and prints a row that starts with `name`, unless the filter leaves it out.
    ///
    /// An error fails the run, but only at its end: the other rows are still worth having.
    pub(crate) fn row(
        &mut self,
        table: &mut Table,
        name: &str,
        measure: impl FnOnce(&mut Session) -> Result<Vec<String>>,
    ) {
        let filter = &self.options.filter;
        if !filter.is_empty() && !filter.iter().any(|text| name.contains(text)) {
            return table.skip_row();
        }
        self.rows += 1;
        let cells = match measure(self) {
            Ok(cells) => cells,
            Err(error) if is_missing_data(&error) => {
                self.peers.missing.push(error.to_string());
                self.gaps += 1;
                vec!["missing".to_owned()]
            }
            Err(error) => {
                self.fail(format!("{}, {name}: {error:#}", table.title()));
                vec![format!("**FAILED**: {error:#}")]
            }
        };
        self.print(&table.next_row(name, &cells));
    }

    pub(crate) fn fail(&mut self, failure: String) {
        self.failures.push(failure);
    }

    /// Judges the geometric mean of `values`, which should have one for each row of the table.
    pub(crate) fn judge_mean(
        &mut self,
        table: &Table,
        what: &str,
        values: &[(&str, f64)],
        target: Target,
    ) {
        if let Some(mean) = geometric_mean(values.iter().map(|&(_, value)| value)) {
            let finding = format!("{what}, geometric mean: {}", factor(mean));
            let complete = values.len() == table.row_count();
            self.verdict(table, &finding, target, complete.then(|| target.is_met_by(mean)));
        }
    }

    /// Judges each of `values`, and names the worst and all that miss.
    pub(crate) fn judge_each(
        &mut self,
        table: &Table,
        what: &str,
        values: &[(&str, f64)],
        target: Target,
    ) {
        let mut values = values.to_vec();
        values.sort_by(|a, b| target.margin(a.1).total_cmp(&target.margin(b.1)));
        let misses = values.iter().filter(|&&(_, value)| !target.is_met_by(value)).count();
        let worst = values.iter().take(misses.max(1));
        let worst: Vec<_> =
            worst.map(|&(name, value)| format!("{} ({name})", factor(value))).collect();
        if !worst.is_empty() {
            let finding = format!("{what}, worst: {}", worst.join(", "));
            let settled = misses > 0 || values.len() == table.row_count();
            self.verdict(table, &finding, target, settled.then_some(misses == 0));
        }
    }

    /// Judges the value of the row `name` alone.
    pub(crate) fn judge_row(
        &mut self,
        table: &Table,
        what: &str,
        values: &[(&str, f64)],
        name: &str,
        target: Target,
    ) {
        if let Some(&(_, value)) = values.iter().find(|row| row.0 == name) {
            let finding = format!("{what}, {name}: {}", factor(value));
            self.verdict(table, &finding, target, Some(target.is_met_by(value)));
        }
    }

    fn verdict(&mut self, table: &Table, finding: &str, target: Target, met: Option<bool>) {
        let word = match met {
            _ if self.options.quick => "not judged",
            None => "not judged, since rows are missing",
            Some(true) => {
                self.met += 1;
                "**met**"
            }
            Some(false) => {
                self.missed.push(format!("{}. {finding}; target {target}", table.title()));
                "**MISSED**"
            }
        };
        self.print(&format!("\n{finding}. Target {target}: {word}."));
    }

    pub(crate) fn finish(mut self) -> ExitCode {
        if self.rows == 0 {
            self.fail("the filter matches no family of these suites".to_owned());
        }
        self.peers.missing.sort();
        self.peers.missing.dedup();
        println!("\n## Summary\n");
        match summary::table(&self.records) {
            Ok(_) if self.records.is_empty() => {}
            Ok(table) => println!("{table}"),
            Err(error) => self.fail(format!("{error:#}")),
        }
        let (missed, failed) = (self.missed.len(), self.failures.len());
        println!("Targets met: {}. Targets missed: {missed}. Failures: {failed}.\n", self.met);
        self.peers.missing.iter().for_each(|note| println!("- {note}"));
        self.missed.iter().for_each(|miss| println!("- Missed: {miss}"));
        self.failures.iter().for_each(|failure| println!("- **FAILED**: {failure}"));
        if self.failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

fn is_missing_data(error: &anyhow::Error) -> bool {
    use mw_bench::Error::{MissingCities, MissingMesh};
    matches!(error.downcast_ref(), Some(MissingMesh(_) | MissingCities(_)))
}

/// A `key: value` line of one of Linux's status files.
pub(crate) fn system_field(file: impl AsRef<Path>, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(key))?.split_once(':')?;
    Some(value.trim().to_owned())
}

//! The other libraries: each is measured once for an instance, in a process of its own.

mod driver;
mod input;

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use mw_graph::Number;

use driver::{Driver, Program};
pub(crate) use input::Input;

/// One solver of another library.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peer {
    pub(crate) name: &'static str,
    driver: Driver,
    task: &'static str,
    /// The seconds after which it is stopped.
    limit: f64,
}

/// Enough for any peer that is a contender.
const PATIENT: f64 = 60.0;
/// For a peer that would take minutes where another takes seconds.
const BRIEF: f64 = 8.0;

impl Peer {
    pub(crate) const LEMON: Peer =
        Peer::new("LEMON", Driver::Lemon("lemon"), "max-weight", PATIENT);
    pub(crate) const LEMON_PERFECT: Peer = Peer { task: "min-perfect", ..Peer::LEMON };
    pub(crate) const LEMON_CARDINALITY: Peer = Peer { task: "cardinality", ..Peer::LEMON };
    pub(crate) const SUITOR: Peer = Peer::python("Suitor", "networkit", "suitor");
    pub(crate) const SUITOR_PREBUILT: Peer = Peer { task: "suitor-prebuilt", ..Peer::SUITOR };
    pub(crate) const SCIPY: Peer = Peer::python("SciPy", "scipy", "scipy-dense");
    pub(crate) const SCIPY_SPARSE: Peer =
        Peer { task: "scipy-sparse", limit: BRIEF, ..Peer::SCIPY };
    pub(crate) const LAPJV: Peer = Peer::python("`lapjv`", "lap; lap.lapjvr", "lapjv");
    pub(crate) const LAPJVR: Peer = Peer { name: "`lapjvr`", task: "lapjvr", ..Peer::LAPJV };
    pub(crate) const LAPJVH: Peer = Peer { name: "`lapjvh`", task: "lapjvh", ..Peer::LAPJV };
    pub(crate) const LAPMOD: Peer =
        Peer::python("`lapmod`", "lap, scipy", "lapmod").stopped_after(BRIEF);
    pub(crate) const POT: Peer = Peer::python("POT", "ot", "pot");
    pub(crate) const ORTOOLS: Peer = Peer::python("OR-Tools", "ortools", "ortools-dense");
    pub(crate) const ORTOOLS_SPARSE: Peer =
        Peer { task: "ortools-sparse", limit: BRIEF, ..Peer::ORTOOLS };
    pub(crate) const PATHFINDING: Peer =
        Peer::new("pathfinding", Driver::Crates, "pathfinding", BRIEF);
    pub(crate) const RUSTWORKX: Peer = Peer::new("rustworkx", Driver::Crates, "rustworkx", PATIENT);

    const fn new(name: &'static str, driver: Driver, task: &'static str, limit: f64) -> Self {
        Peer { name, driver, task, limit }
    }

    pub(crate) const fn lemon_flow(name: &'static str, task: &'static str) -> Self {
        Peer::new(name, Driver::Lemon("lemon_flow"), task, PATIENT)
    }

    const fn python(name: &'static str, modules: &'static str, task: &'static str) -> Self {
        Peer::script(name, "peers.py", modules, task)
    }

    /// A task of a Python script in `benches/peers`, which needs `import {modules}` to work. No two
    /// scripts may name a task alike.
    pub(crate) const fn script(
        name: &'static str,
        script: &'static str,
        modules: &'static str,
        task: &'static str,
    ) -> Self {
        Peer::new(name, Driver::Python { script, modules }, task, PATIENT)
    }

    pub(crate) const fn stopped_after(self, seconds: f64) -> Self {
        Peer { limit: seconds, ..self }
    }
}

/// What a peer did on one instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) seconds: f64,
    /// The total weight, or `None` if the peer was stopped after `seconds`.
    pub(crate) value: Option<Number>,
    /// Whether an earlier run measured this.
    pub(crate) reused: bool,
}

/// The instance's hash and the task.
type Key = (u64, String);

/// Runs peers, and remembers their outcomes.
pub(crate) struct Peers {
    directory: PathBuf,
    programs: HashMap<Driver, Option<Program>>,
    known: HashMap<Key, Outcome>,
    log: File,
    /// Each peer that could not run, and the remedy.
    pub(crate) missing: Vec<String>,
}

impl Peers {
    /// Keeps drivers and outcomes in `directory`. With `reuse`, starts from the outcomes there.
    pub(crate) fn new(directory: &Path, reuse: bool) -> Result<Self> {
        let path = directory.join("peers.tsv");
        let log = File::options().create(true).append(true).open(&path);
        let log = log.context(format!("cannot open {}", path.display()))?;
        let earlier = if reuse { fs::read_to_string(&path)? } else { String::new() };
        Ok(Peers {
            directory: directory.to_owned(),
            programs: HashMap::new(),
            known: earlier.lines().filter_map(parse_record).collect(),
            log,
            missing: Vec::new(),
        })
    }

    /// The outcome of `peer` on `input`, or `None` if it is not installed.
    pub(crate) fn run(&mut self, peer: Peer, input: &Input) -> Result<Option<Outcome>> {
        let key = (input.hash, peer.task.to_owned());
        if let Some(&outcome) = self.known.get(&key) {
            return Ok(Some(outcome));
        }
        let program = self.programs.entry(peer.driver).or_insert_with(|| {
            let note = |error| self.missing.push(format!("{} is missing: {error:#}", peer.name));
            peer.driver.prepare(&self.directory).map_err(note).ok()
        });
        let Some(program) = program else { return Ok(None) };
        let outcome = program.run(peer.task, input, peer.limit).context(peer.name)?;
        self.log.write_all(record(&key, outcome).as_bytes())?;
        self.known.insert(key, outcome);
        Ok(Some(outcome))
    }
}

/// Keeps every digit of an integer.
pub(crate) fn parse_number(text: &str) -> Result<Number> {
    Ok(text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float))?)
}

fn record((hash, task): &Key, outcome: Outcome) -> String {
    let value = outcome.value.map_or("stopped".to_owned(), |value| value.to_string());
    format!("{hash:016x}\t{task}\t{}\t{value}\n", outcome.seconds)
}

/// A damaged line gives `None`, and its peer runs again.
fn parse_record(line: &str) -> Option<(Key, Outcome)> {
    let [hash, task, seconds, value] = line.split('\t').collect::<Vec<_>>().try_into().ok()?;
    let value = if value == "stopped" { None } else { Some(parse_number(value).ok()?) };
    let outcome = Outcome { seconds: seconds.parse().ok()?, value, reused: true };
    Some(((u64::from_str_radix(hash, 16).ok()?, task.to_owned()), outcome))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_reads_back_as_reused() {
        let key = (0xabc, "max-weight".to_owned());
        for value in [None, Some(Number::Float(0.1 + 0.2)), Some(Number::Integer((1 << 60) + 1))] {
            let outcome = Outcome { seconds: 1.25, value, reused: false };
            let read = parse_record(record(&key, outcome).trim_end());
            assert_eq!(read, Some((key.clone(), Outcome { reused: true, ..outcome })));
        }
        assert_eq!(parse_record("abc\tmax-weight\t1.25"), None);
    }
}

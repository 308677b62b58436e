//! Builds and runs the programs in `peers/`.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, bail, ensure};
use mw_graph::Number;

use super::{Input, Outcome, parse_number};
use crate::clock::RUNS;

/// Names the Python interpreter that has the peers' packages.
const PYTHON_VARIABLE: &str = "MW_BENCH_PYTHON";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Driver {
    /// A C++ program, by its name.
    Lemon(&'static str),
    /// A script, with the modules that a task imports.
    Python {
        script: &'static str,
        modules: &'static str,
    },
    Crates,
}

/// A driver that is ready to run.
pub(super) struct Program {
    executable: PathBuf,
    script: Option<PathBuf>,
}

impl Driver {
    /// Builds the driver in `directory`. The error says how to install what is missing.
    pub(super) fn prepare(self, directory: &Path) -> Result<Program> {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers");
        let tool = |variable, default: &str| env::var_os(variable).unwrap_or(default.into());
        match self {
            Driver::Lemon(name) => {
                let (source, executable) =
                    (sources.join(name).with_extension("cpp"), directory.join(name));
                let changed = |path: &Path| path.metadata().and_then(|data| data.modified()).ok();
                if changed(&executable) < changed(&source) {
                    let mut compile = Command::new(tool("CXX", "c++"));
                    compile
                        .args(["-O3", "-DNDEBUG", "-std=c++14", "-o"])
                        .args([&executable, &source]);
                    succeed(compile.arg("-llemon"))
                        .context("run `apt install g++ liblemon-dev`")?;
                }
                Ok(Program { executable, script: None })
            }
            Driver::Python { script, modules } => {
                let executable = PathBuf::from(tool(PYTHON_VARIABLE, "python3"));
                succeed(Command::new(&executable).args(["-c", &format!("import {modules}")]))
                    .context(format!(
                        "run `pip install -r benches/peers/requirements.txt`, or set \
                         {PYTHON_VARIABLE} to an interpreter that has those packages"
                    ))?;
                Ok(Program { executable, script: Some(sources.join(script)) })
            }
            Driver::Crates => {
                let mut build = Command::new(tool("CARGO", "cargo"));
                build.args(["build", "--release", "--quiet", "--target-dir"]).arg(directory);
                succeed(build.arg("--manifest-path").arg(sources.join("crates/Cargo.toml")))
                    .context("make `cargo build` work in benches/peers/crates")?;
                Ok(Program { executable: directory.join("release/peer-crates"), script: None })
            }
        }
    }
}

fn succeed(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let output = command.output().context(format!("cannot start {name}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let cause = complaint.lines().find(|line| line.to_lowercase().contains("error"));
    ensure!(output.status.success(), "{name}: {}", cause.unwrap_or("failed"));
    Ok(())
}

impl Program {
    /// Times `task` on one thread. A run is stopped after `limit` seconds.
    pub(super) fn run(&self, task: &str, input: &Input, limit: f64) -> Result<Outcome> {
        let mut child = Command::new(&self.executable)
            .args(&self.script)
            .arg(task)
            .envs(["OMP", "OPENBLAS", "RAYON"].map(|pool| (format!("{pool}_NUM_THREADS"), "1")))
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let outcome = converse(&mut child, input, limit);
        child.kill()?;
        let status = child.wait()?;
        outcome.context(format!("the driver failed at {task} ({status})"))
    }
}

fn converse(child: &mut Child, input: &Input, limit: f64) -> Result<Outcome> {
    child.stdin.take().context("no input pipe")?.write_all(&input.bytes)?;
    let mut lines = BufReader::new(child.stdout.take().context("no output pipe")?).lines();
    ensure!(lines.next().transpose()?.as_deref() == Some("ready"), "it did not get ready");

    let (sender, receiver) = channel();
    thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    least_of(|| match receiver.recv_timeout(Duration::from_secs_f64(limit)) {
        Ok(line) => {
            let line = line?;
            let (seconds, value) = line.split_once(' ').context(format!("it printed {line:?}"))?;
            Ok((seconds.parse()?, Some(parse_number(value)?)))
        }
        Err(RecvTimeoutError::Timeout) => Ok((limit, None)),
        Err(RecvTimeoutError::Disconnected) => bail!("it gave no answer"),
    })
}

/// The quickest of as many runs as we get. A run that is stopped has no total, and is the last.
fn least_of(mut run: impl FnMut() -> Result<(f64, Option<Number>)>) -> Result<Outcome> {
    let (mut least, mut total) = (f64::INFINITY, None);
    for _ in 0..RUNS {
        let (seconds, value) = run()?;
        (least, total) = (least.min(seconds), value.or(total));
        if value.is_none() {
            break;
        }
    }
    Ok(Outcome { seconds: least, value: total, reused: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_peer_gets_every_run_unless_it_is_stopped() {
        let total = Some(Number::Integer(7));
        let measure = |runs: &[(f64, Option<Number>)]| {
            let mut runs = runs.iter().copied();
            let outcome = least_of(|| Ok(runs.next().unwrap())).unwrap();
            (outcome.seconds, outcome.value)
        };
        let falling: Vec<_> = (0..=RUNS).map(|run| (50.0 - run as f64, total)).collect();
        assert_eq!(measure(&falling), falling[RUNS - 1]);
        assert_eq!(measure(&[(8.0, None)]), (8.0, None));
        assert_eq!(measure(&[(7.0, total), (8.0, None)]), (7.0, total));
    }
}

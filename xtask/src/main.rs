//! The development tasks, run as `cargo xtask TASK`.
//!
//! This program only starts others, so it builds in a moment. The tasks that need the solvers are
//! programs of their own, which it builds on demand.

mod ci;
mod python;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

const USAGE: &str = "\
Usage: cargo xtask TASK [OPTIONS]

Tasks:
  test    Run all tests, and install under target/ what those in Python need
  ci      Check the format, lint, document and test everything
  bench   Measure maxweight beside its peers
  cliffs  Search for inputs on which the work grows much faster than the size
  soak    Compare all solvers on seeded random instances
  corpus  Reproduce the known optima of a directory of files

`cargo xtask TASK --help` lists the options of the last four.
";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let (task, options) =
        arguments.split_first().map_or((None, &[][..]), |(task, options)| (task.to_str(), options));
    let outcome = match task {
        Some("test") if options.is_empty() => ci::test(),
        Some("ci") if options.is_empty() => ci::run(),
        Some("bench") => {
            return hand_over("--release --package mw-bench --features runner", options);
        }
        Some("cliffs") => {
            return hand_over("--release --package xtask --features cliffs --bin cliffs", options);
        }
        Some("soak" | "corpus") => {
            let program = "--profile checked --package xtask --features checks --bin checks";
            return hand_over(program, &arguments);
        }
        Some("help" | "--help" | "-h") => {
            print!("{USAGE}");
            Ok(())
        }
        _ => {
            eprint!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Builds and runs one of the workspace's programs, and ends as it does.
fn hand_over(program: &str, arguments: &[OsString]) -> ExitCode {
    match cargo(&format!("run {program} --")).args(arguments).status() {
        Ok(status) => {
            ExitCode::from(status.code().and_then(|code| code.try_into().ok()).unwrap_or(1))
        }
        Err(error) => {
            eprintln!("xtask: cannot start cargo: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The workspace's top directory.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// Cargo, with arguments that are separated by spaces.
fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split(' '));
    command
}

/// The command as one would type it.
fn spell(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words = [program].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

fn execute(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start `{}`", spell(command)))?;
    ensure!(status.success(), "`{}` failed ({status})", spell(command));
    Ok(())
}

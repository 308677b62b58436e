//! Everything that a change must pass, the quickest checks first.

use std::env;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::python::Python;
use crate::{cargo, execute, root, spell};

pub(crate) fn run() -> Result<()> {
    let target = target_directory()?;
    step(&mut cargo("fmt --all --check"))?;
    for outside in ["benches/peers/crates", "fuzz"] {
        step(&mut cargo(&format!("fmt --check --manifest-path {outside}/Cargo.toml")))?;
    }
    Python::install(&target)?.lint()?;

    step(&mut cargo("clippy --workspace --all-targets --all-features -- -D warnings"))?;
    // These would turn on the libraries' features.
    let programs =
        "--exclude maxweight-cli --exclude maxweight-py --exclude mw-bench --exclude xtask";
    step(&mut cargo(&format!(
        "clippy --workspace {programs} --no-default-features -- -D warnings"
    )))?;
    step(cargo("doc --workspace --all-features --no-deps").env("RUSTDOCFLAGS", "-D warnings"))?;
    test()?;

    let corpus = root().join("../shared/data");
    if corpus.is_dir() {
        // The tests have just built this program, so `cargo xtask corpus` would build it again.
        step(Command::new(target.join("debug/checks")).arg("corpus").arg(corpus))?;
    }
    Ok(())
}

/// All tests, those of the Python package among them.
pub(crate) fn test() -> Result<()> {
    let python = Python::install(&target_directory()?)?;
    step(&mut cargo("test --workspace --all-features"))?;
    python.test()
}

fn target_directory() -> Result<PathBuf> {
    let program = env::current_exe()?;
    let target = program.ancestors().nth(2).context("xtask must run from a target directory")?;
    Ok(target.to_owned())
}

pub(crate) fn step(command: &mut Command) -> Result<()> {
    eprintln!("==> {}", spell(command));
    let start = Instant::now();
    execute(command.current_dir(root()))?;
    eprintln!("    passed in {:.0} s", start.elapsed().as_secs_f64());
    Ok(())
}

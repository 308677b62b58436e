//! The checks of the Python code, in a virtual environment under the target directory.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::Result;

use crate::ci::step;
use crate::root;

pub(crate) struct Python {
    target: PathBuf,
    venv: PathBuf,
}

impl Python {
    /// Installs `.ci/requirements.txt`, unless that is done.
    pub(crate) fn install(target: &Path) -> Result<Self> {
        let python = Python { target: target.to_owned(), venv: target.join("venv") };
        let requirements = root().join(".ci/requirements.txt");
        let installed = python.venv.join("installed.txt");
        if fs::read(&installed).ok() != Some(fs::read(&requirements)?) {
            let interpreter = if cfg!(windows) { "python" } else { "python3" };
            step(Command::new(interpreter).args(["-m", "venv", "--clear"]).arg(&python.venv))?;
            step(python.tool("pip install --quiet --no-compile --requirement").arg(&requirements))?;
            fs::copy(&requirements, &installed)?;
        }
        Ok(python)
    }

    pub(crate) fn lint(&self) -> Result<()> {
        step(&mut self.tool("ruff check --no-cache ."))?;
        step(&mut self.tool("ruff format --no-cache --check --exclude *.md ."))?;
        let sources = "benches/peers crates/maxweight-py/python crates/maxweight-py/examples";
        step(self.tool(&format!("mypy {sources} --cache-dir")).arg(self.venv.join("cache")))
    }

    /// Builds and installs the wheel, and tests it. The Rust tests have built the command by then.
    pub(crate) fn test(&self) -> Result<()> {
        let wheels = self.target.join("test-wheels");
        if wheels.exists() {
            fs::remove_dir_all(&wheels)?;
        }
        // The development profile builds far quicker, and keeps the solvers' assertions.
        let mut build = self.tool("maturin build --profile dev --auditwheel skip --out");
        step(build.arg(&wheels).env("PYO3_PYTHON", self.program("python")))?;
        let install = "pip install --quiet --force-reinstall --no-deps --no-index maxweight";
        step(self.tool(install).arg("--find-links").arg(&wheels))?;
        let command = self.target.join(format!("debug/maxweight{}", env::consts::EXE_SUFFIX));
        let mut tests = self.tool("pytest --quiet -p no:cacheprovider");
        step(tests.env("MAXWEIGHT_COMMAND", command).env("MAXWEIGHT_DOWNLOADS", &self.venv))
    }

    /// One of the environment's programs, with arguments that are separated by spaces.
    fn tool(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(self.program(words.next().unwrap_or_default()));
        command.args(words);
        command
    }

    fn program(&self, name: &str) -> PathBuf {
        self.venv.join(if cfg!(windows) { "Scripts" } else { "bin" }).join(name)
    }
}

//! The program as its users run it.

mod capacities;
mod certificates;
mod files;
mod placement;
mod points;
#[cfg(unix)]
mod process;
mod questions;
mod refusals;
mod results;
mod transport;

use std::fmt::Write as _;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_maxweight");

/// Two triangles and their bridge. The best matching is a-b, c-d, e-f.
const TRIANGLES: &str = "u,v,weight\na,b,8\na,c,10\nb,c,9\nc,d,7\nd,e,6\nd,f,9\ne,f,8\n";
const PAIRS: &str = "u,v,weight\na,b,8\nc,d,7\ne,f,8\n";

/// A folder to run in, which holds the input `in`.
struct Folder(TempDir);

impl Folder {
    fn with(input: impl AsRef<[u8]>) -> Self {
        let folder = Folder(TempDir::new().unwrap());
        folder.write("in", input);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    fn pipe(&self, input: &str, arguments: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: status.code(), out, err }
    }
}

impl Ran {
    /// Asserts the exit code, and that standard error has these words.
    #[track_caller]
    fn ends(self, code: i32, words: &str) -> Self {
        assert!(self.code == Some(code) && self.err.contains(words), "{self:#?}");
        self
    }

    #[track_caller]
    fn ok(self) -> Self {
        self.ends(0, "")
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn solve(input: impl AsRef<[u8]>, options: &str) -> Ran {
    Folder::with(input).run(&format!("solve in {options}"))
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A DIMACS graph with scattered ends and weights.
fn scattered(vertices: u64, edges: u64) -> String {
    let mut state = 1_u64;
    let mut next = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % below + 1
    };
    let mut text = format!("p edge {vertices} {edges}\n");
    for _ in 0..edges {
        writeln!(text, "e {} {} {}", next(vertices), next(vertices), next(1000)).unwrap();
    }
    text
}

//! The `maxweight` command: solves a matching problem in a file, and checks the proof.
//!
//! ```text
//! maxweight solve samples/teams.csv --certificate proof.json
//! maxweight verify samples/teams.csv proof.json
//! ```

mod arguments;
mod capacities;
mod explain;
mod failure;
mod input;
mod interrupt;
mod loads;
mod memory;
mod named;
mod output;
mod point_source;
mod reading;
mod solve;
mod solve_points;
mod source;
mod stream;
mod terminal;
mod verify;
mod verify_points;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Command;
use crate::failure::Failure;

fn main() -> ExitCode {
    let command = Command::parse();
    terminal::start_progress();
    let outcome = match &command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
    };
    terminal::end_progress();
    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    if !matches!(failure, Failure::ClosedPipe) {
        terminal::say(&failure);
    }
    ExitCode::from(failure.exit_code())
}

//! The `maxweight` command: solves a matching problem in a file, and checks the proof.
//!
//! ```text
//! maxweight solve samples/teams.csv --certificate proof.json
//! maxweight verify samples/teams.csv proof.json
//! ```

mod arguments;
mod explain;
mod failure;
mod given;
mod interrupt;
mod loads;
mod memory;
mod output;
mod points;
mod question;
mod reading;
mod solve;
mod source;
mod stream;
mod tally;
mod terminal;
mod verify;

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

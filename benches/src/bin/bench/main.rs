//! Measures maxweight beside its peers. Run it as `cargo xtask bench`.

mod chart;
mod clock;
mod field;
mod isolation;
mod manual;
mod options;
mod ours;
mod peers;
mod report;
mod session;
mod suites;
mod summary;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use options::Options;
use session::Session;
use suites::Suite;

/// Measures maxweight beside its peers, checks every answer, and prints Markdown tables.
///
/// The exit code is 1 if a certificate is rejected, answers differ or a solver fails. A missed
/// target or a missing peer is only reported.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask bench", bin_name = "cargo xtask bench")]
struct Arguments {
    /// The suites to run [default: all but `huge`]
    suites: Vec<Suite>,
    #[command(flatten)]
    options: Options,
    /// Measure one case of `growth` or `huge`, in a process that does nothing else
    #[arg(long, hide = true, num_args = 2, value_names = ["CASE", "EDGES"])]
    isolated: Vec<usize>,
    /// The same for a family of `points` or `point-questions`
    #[arg(long, hide = true, num_args = 2, value_names = ["FAMILY", "SCALE"])]
    isolated_points: Vec<String>,
    /// The same for a family of `capacities`
    #[arg(long, hide = true, num_args = 2, value_names = ["FAMILY", "SCALE"])]
    isolated_capacities: Vec<String>,
}

fn main() -> Result<ExitCode> {
    let Arguments { suites, options, isolated, isolated_points, isolated_capacities } =
        Arguments::parse();
    if let [case, edges] = isolated[..] {
        suites::growth::run_isolated(case, edges)?;
        return Ok(ExitCode::SUCCESS);
    }
    if let [family, scale] = &isolated_points[..] {
        suites::points::run_isolated(family, scale.parse()?)?;
        return Ok(ExitCode::SUCCESS);
    }
    if let [family, scale] = &isolated_capacities[..] {
        suites::capacities::run_isolated(family, scale.parse()?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let chosen = if suites.is_empty() { Suite::usual() } else { suites };
    let mut session = Session::new(options)?;
    for suite in chosen {
        session.run(&suite.name(), |session| suite.run(session));
    }
    Ok(session.finish())
}

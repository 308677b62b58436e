//! The search for inputs on which a solver's work grows much faster than their size. Run it as
//! `cargo xtask cliffs`.
//!
//! Each kind of input is a module with a list of [`Case`]s.

mod case;
mod graphs;
mod matrices;
mod points;
mod transport;

use anyhow::{Result, ensure};
use clap::Parser;

use case::{Case, Count};

/// How many times larger the second instance of a case is.
const FACTOR: usize = 4;
/// A growth above this is a cliff. Linear work grows by 4, and quadratic work by 16.
const STEEP: f64 = 6.0;

/// Counts the solvers' steps on many kinds of input, at one size and at four times that.
///
/// It reports the cases whose steps grow the most, and those that take the most for each edge. A
/// step is about one look at an edge. Every answer's proof is checked. A point counts as 32 edges.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask cliffs", bin_name = "cargo xtask cliffs")]
struct Options {
    /// Only the cases whose name contains each of these. `a,b` stands for either
    filters: Vec<String>,
    /// About how many edges the smaller instance has. A matrix has 16 times as many entries
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(100..))]
    size: u32,
    /// Give up after this many steps for each edge
    #[arg(long, default_value_t = 1000)]
    cap: usize,
    /// How many cases each table lists
    #[arg(long, default_value_t = 20)]
    top: usize,
    /// The seed of all instances
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print the cases' names, and run nothing
    #[arg(long)]
    list: bool,
}

struct Row {
    name: String,
    small: Count,
    large: Count,
}

impl Row {
    /// How the steps grow if the edges grow exactly by the factor. Unknown, and so the worst, if
    /// the larger instance was given up.
    fn growth(&self) -> f64 {
        match self.large.is_capped {
            true => f64::INFINITY,
            false => FACTOR as f64 * self.large.steps_per_edge() / self.small.steps_per_edge(),
        }
    }
}

fn main() -> Result<()> {
    let Options { filters, size, cap, top, seed, list } = Options::parse();
    let mut cases: Vec<Case> =
        [graphs::cases(), matrices::cases(), points::cases(), transport::cases()]
            .into_iter()
            .flatten()
            .collect();
    for filter in &filters {
        cases.retain(|case| filter.split(',').any(|text| case.name.contains(text)));
    }
    ensure!(!cases.is_empty(), "no case passes the filters: `--list` alone names them all");
    if list {
        cases.iter().for_each(|case| println!("{}", case.name));
        return Ok(());
    }

    let mut rows = Vec::new();
    for case in cases {
        let count = |factor| case.count(factor * size as usize, seed, cap);
        rows.push(Row { small: count(1)?, large: count(FACTOR)?, name: case.name });
    }
    print_worst("The steepest growth", &mut rows, top, Row::growth);
    print_worst("The most steps for each edge", &mut rows, top, |row| row.large.steps_per_edge());
    let steep = rows.iter().filter(|row| row.growth() > STEEP).count();
    let capped = rows.iter().filter(|row| row.large.is_capped).count();
    let logs: f64 = rows.iter().map(|row| row.large.steps_per_edge().ln()).sum();
    println!(
        "{steep} of {} cases grow more than {STEEP} times, and {capped} of those were given up. \
         The geometric mean is {:.1} steps for each edge.",
        rows.len(),
        (logs / rows.len() as f64).exp()
    );
    Ok(())
}

fn print_worst(title: &str, rows: &mut [Row], top: usize, key: impl Fn(&Row) -> f64) {
    rows.sort_by(|a, b| key(b).total_cmp(&key(a)));
    println!("### {title}\n");
    println!("| case | steps an edge | at {FACTOR} times the size | growth | time, with checks |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for row in rows.iter().take(top) {
        let [small, large] = [&row.small, &row.large].map(|count| {
            format!("{}{:.0}", if count.is_capped { "> " } else { "" }, count.steps_per_edge())
        });
        let growth =
            if row.large.is_capped { "–".into() } else { format!("{:.1}", row.growth()) };
        let time = row.large.time.as_millis();
        println!("| {} | {small} | {large} | {growth} | {time} ms |", row.name);
    }
    println!();
}

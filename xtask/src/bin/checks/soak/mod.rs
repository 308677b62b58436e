//! Runs many seeds on all cores, and reports those that panic or hang.

mod case;
mod point_questions;
mod points;
mod questions;
mod ways;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use anyhow::{Context, Result, ensure};

/// Progress is printed this often, and a seed that runs for as long has hung.
const PATIENCE: Duration = Duration::from_secs(60);
const MOST_FAILURES: usize = 10;
/// One seed in so many is a point set.
const POINTS_EVERY: u64 = 8;
/// In place of a worker's seed once it is done. No range of seeds includes it.
const DONE: u64 = u64::MAX;

/// Runs seeded random instances through all solvers, compares them and checks every proof.
///
/// A seed picks a graph or a matrix of up to 300 vertices, a kind of weights and a problem. Each is
/// also solved under a limit, and a two-sided one with capacities, minimums, masses or a total. Small
/// instances are also solved by brute force. Every eighth seed picks one or two sets of up to 600
/// points instead, which are also solved on all their pairs. Each failure comes with the command
/// that repeats it.
#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// How many instances to run
    #[arg(long, default_value_t = 1_000_000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The seed of the first instance
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// Let every seed pick points
    #[arg(long)]
    points: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let Options { count, first_seed, points } = *options;
    first_seed.checked_add(count).context("the seeds do not fit in 64 bits")?;
    let started = AtomicU64::new(0);
    let [solves, gaps, failures] = [0; 3].map(AtomicUsize::new);
    let work = |current: &AtomicU64| {
        while failures.load(Relaxed) < MOST_FAILURES {
            let index = started.fetch_add(1, Relaxed);
            if index >= count {
                break;
            }
            let seed = first_seed + index;
            current.store(seed, Relaxed);
            let is_points = points || seed.is_multiple_of(POINTS_EVERY);
            let run = if is_points { points::run } else { case::run };
            match panic::catch_unwind(|| run(seed)) {
                Ok(tally) => {
                    solves.fetch_add(tally.solves, Relaxed);
                    gaps.fetch_add(tally.has_gap.into(), Relaxed);
                }
                Err(_) => {
                    report(seed, points, "failed");
                    failures.fetch_add(1, Relaxed);
                }
            }
        }
        current.store(DONE, Relaxed);
    };

    let start = Instant::now();
    let workers = thread::available_parallelism()?.get();
    let seeds: Vec<_> = (0..workers).map(|_| AtomicU64::new(DONE)).collect();
    thread::scope(|scope| {
        let (working, all_done) = channel::<()>();
        for current in &seeds {
            let working = working.clone();
            scope.spawn(move || (work(current), drop(working)));
        }
        drop(working);
        let mut earlier = vec![DONE; workers];
        while all_done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            eprintln!("{} of {count} instances", started.load(Relaxed).min(count));
            exit_on_hang(&seeds, &mut earlier, points);
        }
    });

    let (failures, instances) = (failures.into_inner(), started.into_inner().min(count));
    ensure!(failures == 0, "{failures} of {instances} instances failed");
    let (solves, seconds) = (solves.into_inner(), start.elapsed().as_secs_f64());
    println!("{instances} instances and {solves} solves in {seconds:.0} s: nothing found.");
    println!(
        "On {} with extreme floats and forced pairs or a limit, a solver reported a gap.",
        gaps.into_inner()
    );
    Ok(())
}

/// A thread that hangs cannot be joined, so this ends the process.
fn exit_on_hang(seeds: &[AtomicU64], earlier: &mut [u64], points: bool) {
    for (current, earlier) in seeds.iter().zip(earlier) {
        let seed = current.load(Relaxed);
        if seed != DONE && seed == *earlier {
            report(seed, points, "hangs");
            process::exit(1);
        }
        *earlier = seed;
    }
}

fn report(seed: u64, points: bool, what: &str) {
    let flag = if points { " --points" } else { "" };
    eprintln!(
        "Seed {seed} {what}. Repeat it with `cargo xtask soak{flag} --first-seed {seed} --count 1`."
    );
}

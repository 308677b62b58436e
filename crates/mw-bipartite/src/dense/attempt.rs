//! One solve of a matrix, by one engine on one grid. Nothing here knows the weight type.

use mw_core::engine::{AnySolution, GainRange, Grid, Int, Watch};
use mw_core::{Method, Stop};
use mw_graph::{Cardinality, Certificate, Matching};

use super::cover::Cover;
use super::job::Job;
use super::lines::Lines;
use super::pairing::Pairing;
use super::precision::{Precision, Width};
use super::proof::Buffers;
use super::terms::Terms;
use super::vectorized_on;

/// How an attempt goes about it.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// `None` stands for the grid that the matrix suggests.
    pub(super) grid: Option<Grid>,
    pub(super) engine: Kind,
    /// Whether the sides change roles.
    pub(super) is_turned: bool,
    /// Whether to give up rather than leave a row free.
    pub(super) must_match: bool,
}

/// The engines, from the quickest to the one with the most bits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Small,
    Large,
    Wide,
}

/// Why an attempt has no solution.
pub(super) enum Setback {
    /// The first grid was a bad guess, or a bad entry left none.
    TooFine,
    /// The columns of a square matrix would make better rows.
    WrongSide,
    /// A row that must be matched stayed free. The cover then tells whether it had to.
    Short,
    /// The integer type had no room for a floor deep enough to make the most pairs.
    Shallow,
    OverBudget,
    Stopped(Stop),
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Setback::Stopped(stop)
    }
}

/// A way to solve a matrix.
pub(super) trait Engine {
    type Int: Int;

    fn width(&self, lines: &Lines) -> Width;

    /// Reads the matrix once, and resets the pairing but for the rows' extents.
    fn survey(&mut self, lines: &Lines, cut: Self::Int, run: &mut Run) -> Result<(), Stop>;

    /// About how many columns of the surveyed square matrix are constant.
    fn constant_columns(&mut self, lines: &Lines) -> usize;

    /// Solves the surveyed matrix, but for its padding.
    fn solve(
        &mut self,
        lines: &Lines,
        terms: &Terms<Self::Int>,
        run: &mut Run,
    ) -> Result<Method, Setback>;

    fn pairing(&mut self) -> &mut Pairing<Self::Int>;

    /// Room for a batch of lines of either side of the surveyed matrix.
    fn room(&mut self) -> &mut [Self::Int];
}

/// What an attempt uses beside its engine.
pub(super) struct Run<'a, 'b> {
    pub(super) job: &'a Job<'a>,
    pub(super) parallel: bool,
    pub(super) watch: &'a mut Watch<'b>,
    pub(super) cover: &'a mut Cover,
    pub(super) buffers: &'a mut Buffers,
    /// Set once a solve with a free cardinality is to stop. It goes on until it has a proven answer.
    pub(super) stopped: Option<Stop>,
    /// That of the allowed floats, once a grid has been guessed from it.
    pub(super) range: Option<GainRange>,
}

impl Run<'_, '_> {
    /// Counts steps that a partial answer needs too.
    #[inline]
    pub(super) fn step(&mut self, steps: usize) -> Result<(), Stop> {
        if self.stopped.is_none() {
            self.stopped = self.watch.step(steps, || 0.0).err();
        }
        self.stopped
            .filter(|_| self.job.problem.cardinality() != Cardinality::Any)
            .map_or(Ok(()), Err)
    }
}

/// Solves in the given way. If a finer grid may improve on the solution, it comes with the exponent
/// of the least difference that this one could tell.
pub(super) fn attempt<I: Int>(
    engine: &mut dyn Engine<Int = I>,
    &Way { grid, is_turned, must_match, .. }: &Way,
    run: &mut Run,
) -> Result<(AnySolution, Option<i32>), Setback> {
    let job = run.job;
    let lines = if is_turned { job.lines.transposed() } else { job.lines };
    engine.survey(&lines, job.cut(), run)?;
    let pairing = engine.pairing();
    pairing.constant_rows = 0;
    for extent in &pairing.extents {
        pairing.constant_rows += usize::from(extent.is_constant());
    }
    // Padding costs nothing among the rows. Among the columns it would make all rows rivals.
    if must_match
        && lines.count == lines.length
        && !lines.are_columns
        && engine.constant_columns(&lines) > 2 * engine.pairing().constant_rows
    {
        return Err(Setback::WrongSide);
    }

    let (width, extents) = (engine.width(&lines), &engine.pairing().extents);
    let precision = match grid {
        Some(grid) => Precision::exactly(&grid, job),
        None => Precision::guess(extents, job, width, must_match).ok_or(Setback::TooFine)?,
    };
    run.range = precision.range.or(run.range);
    let terms = Terms::new(precision, job, width, must_match);
    let method = engine.solve(&lines, &terms, run);
    if let Err(Setback::Short) = method {
        run.cover.find((&job.lines, job.cut()), engine.room(), run.watch)?;
    }
    let method = method?;

    let pairing = engine.pairing();
    let least = || pairing.least_pair(terms.cap);
    let is_sharp = precision.is_sharp || terms.spares_huge(least());
    if precision.is_guess && terms.may_be_raised(least()) && run.stopped.is_none() {
        return Err(Setback::TooFine);
    }
    let pairs = if must_match { lines.count } else { pairing.pairs().count() };
    let is_short = run.stopped.is_none() && pairs < lines.count;
    let mut cover = None;
    if is_short && terms.needs_most_pairs() {
        match run.cover.find((&lines, terms.cut), engine.room(), run.watch) {
            Ok(()) if pairs < run.cover.size() => return Err(Setback::Shallow),
            Ok(()) => cover = Some(&*run.cover),
            Err(stop) if job.problem.cardinality() == Cardinality::Any => run.stopped = Some(stop),
            Err(stop) => return Err(stop.into()),
        }
    }
    let pairing = engine.pairing();
    if pairing.constant_rows > 0 {
        vectorized_on::<I, _>(
            #[inline(always)]
            || pairing.match_padding(&terms),
        );
    }
    let parts = run.buffers.proof(job, (&lines, &terms), pairing, cover);
    let solution = solution(job, parts, method, run.stopped);
    let is_final = !lines.holds_floats() || is_sharp && solution.is_optimal();
    // No difference within the noise was seen.
    let noise = precision.noise.bit_length() as i32;
    let resolution = grid.map_or(precision.exponent + noise, |grid| grid.exponent());
    Ok((solution, (!is_final).then_some(resolution)))
}

#[inline(never)]
fn solution(
    job: &Job,
    parts: (Matching, Certificate),
    method: Method,
    stopped: Option<Stop>,
) -> AnySolution {
    let rows = job.rows();
    AnySolution::new(parts, (|pair| rows.weight_of(pair), !rows.holds_floats()), method, stopped)
}

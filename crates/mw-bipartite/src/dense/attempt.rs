//! One solve of a matrix, by one engine on one grid.

use mw_core::engine::{Int, NONE, Watch, complete_greedily};
use mw_core::{Error, Method, Solution, Stop};
use mw_graph::{Cardinality, Weight};

use super::Job;
use super::cover::Cover;
use super::gains::{Gains, Rounded, TILE};
use super::large::{Large, Listed};
use super::lines::Lines;
use super::precision::Frame;
use super::proof::Buffers;
use super::small::Small;
use crate::market::{self, Halt, Meter, Side};

/// Why an attempt has no solution.
pub(super) enum Setback {
    /// An entry is NaN or too good for the grid.
    Overflow,
    /// The integer type had no room for a floor deep enough to make the most pairs.
    Shallow,
    /// The work budget ran out.
    OverBudget,
    Stopped(Stop),
    /// These vertices of the smaller side have too few others to choose from.
    Infeasible(Vec<u32>),
    Failed(Error),
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Setback::Stopped(stop)
    }
}

impl From<Halt> for Setback {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(stop) => Setback::Stopped(stop),
            Halt::OverBudget => Setback::OverBudget,
        }
    }
}

/// What an engine's part of an attempt needs. It knows nothing of the weight type.
pub(super) struct Attempt<'a, 'b> {
    pub(super) frame: &'a Frame,
    pub(super) cardinality: Cardinality,
    /// Whether all gains are known to fit the grid.
    pub(super) in_range: bool,
    /// Whether entries can be forbidden at all.
    pub(super) may_forbid: bool,
    pub(super) parallel: bool,
    pub(super) budget: usize,
    pub(super) watch: &'a mut Watch<'b>,
    pub(super) cover: &'a mut Cover,
    pub(super) has_cover: bool,
}

impl Attempt<'_, '_> {
    pub(super) fn with_small<W: Weight>(
        mut self,
        job: &Job<W>,
        small: &mut Small,
        buffers: &mut Buffers,
    ) -> Result<Solution<W>, Setback> {
        self.run_small(&Rounded { matrix: job.matrix, rounding: self.frame.rounding }, small)?;
        let cover = self.has_cover.then_some(&*self.cover);
        let solution =
            buffers.solution((job, self.frame), &small.sides, cover, Method::ShortestPath);
        solution.map_err(Setback::Failed)
    }

    pub(super) fn with_large<I: Int, W: Weight>(
        mut self,
        job: &Job<W>,
        large: &mut Large<I>,
        buffers: &mut Buffers,
    ) -> Result<Solution<W>, Setback> {
        let gains = Rounded { matrix: job.matrix, rounding: self.frame.rounding };
        let stop = match self.run_large(&gains, large) {
            Err(Setback::Stopped(stop)) if self.cardinality == Cardinality::Any => Some(stop),
            outcome => outcome.map(|()| None)?,
        };
        let cover = self.has_cover.then_some(&*self.cover);
        let method = large.market.method();
        let solution = buffers.solution((job, self.frame), &large.market.sides, cover, method);
        let completed = |solution: Solution<W>| {
            let Some(stop) = stop else { return Ok(solution) };
            let hint = (solution.certificate().vertex_duals(), solution.certificate().exponent());
            complete_greedily(&job.matrix, job.problem, stop, solution.matching(), hint)
        };
        solution.and_then(completed).map_err(Setback::Failed)
    }

    fn run_small(&mut self, gains: &dyn Gains<i64>, small: &mut Small) -> Result<(), Setback> {
        let [rows, columns] = Lines::both(gains);
        let (shape, terms) = ([rows.count(), columns.count()], self.frame.terms());
        self.watch.step(shape[0] * shape[1], || 0.0)?;
        self.check_range(small.load(gains))?;
        let perfect = shape[0] == shape[1] && self.frame.needs_most_pairs();
        small.solve(shape, terms, perfect);
        self.check_size(&rows, &small.sides[0], &mut small.room)?;
        if perfect && self.has_cover {
            small.solve(shape, terms, false);
            self.check_size(&rows, &small.sides[0], &mut small.room)?;
        }
        Ok(())
    }

    fn run_large<I: Int>(
        &mut self,
        gains: &dyn Gains<I>,
        Large { market, lists: [first, second], room }: &mut Large<I>,
    ) -> Result<(), Setback> {
        let [rows, columns] = Lines::both(gains);
        market.reset(rows.count(), columns.count(), self.frame.terms());
        market::make_room(room, TILE * columns.count());
        let (row_lists, column_lists) =
            if rows.are_columns { (second, first) } else { (first, second) };
        let mut offers = [Listed::new(rows, row_lists), Listed::new(columns, column_lists)];
        let greatest = offers[0].list_all(self.parallel, self.watch)?;
        self.check_range(greatest)?;

        if rows.count() == columns.count() && self.frame.needs_most_pairs() {
            offers[0].remove_offsets(&mut market.sides[1].duals, self.frame.terms().cap);
        }
        let pass = offers[0].pass();
        if !market.try_paths(
            &mut offers,
            (pass, pass / 2),
            &mut Meter::new(self.watch, self.budget),
        )? {
            // An auction would take long to find that some rows cannot be matched.
            if self.may_forbid && self.frame.needs_most_pairs() {
                self.find_cover(&rows, room)?;
                if self.cover.size() < rows.count() {
                    market.price_out(|column| self.cover.has_column(column));
                }
            }
            let meter = &mut Meter::new(self.watch, self.budget);
            market.open(&mut offers, false, meter)?;
            market.scale(&mut offers, meter)?;
        }
        self.check_size(&rows, &market.sides[0], room)
    }

    fn check_range<I: Int>(&self, greatest: I) -> Result<(), Setback> {
        let fits = self.in_range || greatest < self.frame.terms().cap;
        if fits { Ok(()) } else { Err(Setback::Overflow) }
    }

    /// Checks that no fewer rows are matched than the problem needs.
    fn check_size<I: Int>(
        &mut self,
        lines: &Lines<I>,
        rows: &Side<I>,
        room: &mut Vec<I>,
    ) -> Result<(), Setback> {
        let matched = rows.mates.iter().filter(|&&mate| mate != NONE).count();
        if matched == lines.count() || !self.frame.needs_most_pairs() {
            return Ok(());
        }
        self.find_cover(lines, room)?;
        if matched == self.cover.size() { Ok(()) } else { Err(Setback::Shallow) }
    }

    fn find_cover<I: Int>(&mut self, lines: &Lines<I>, room: &mut Vec<I>) -> Result<(), Setback> {
        if !std::mem::replace(&mut self.has_cover, true) {
            self.cover.find(lines, self.frame.terms().floor, room, self.watch)?;
        }
        let must_cover = matches!(self.cardinality, Cardinality::Perfect | Cardinality::Full);
        let violator = must_cover.then(|| self.cover.hall_violator()).flatten();
        violator.map_or(Ok(()), |rows| Err(Setback::Infeasible(rows)))
    }
}

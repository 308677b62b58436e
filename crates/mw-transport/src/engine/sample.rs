//! Prices from a smaller problem.
//!
//! A random quarter of the problem has nearly the same prices as the whole, so it is solved first,
//! and a quarter of it before that.

use mw_core::engine::{Gather, Grow, copied, filled};

use super::{Demands, Engine, Halt, MERGED, Optimum, Role, Width, sum_of_highs};

/// A sample has one in this many rows.
const THINNING: usize = 4;

/// A problem with at most this many rows takes no sample.
pub(super) const FEW_ROWS: usize = 200;

/// A sample keeps all columns if it has this many rows for each, in a matrix and in a sparse graph.
/// With fewer, chance decides too much of a column's price.
const ROWS_PER_COLUMN: [usize; 2] = [2, 16];

/// Bits that look random.
pub(crate) fn mix(seed: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let bits = (seed + 1).wrapping_mul(ODD);
    (bits ^ bits >> 32).wrapping_mul(ODD) >> 32
}

impl<I: Width> Engine<'_, '_, I> {
    /// The prices of the columns and the sink, if a sample is worth taking, and how far its own moved.
    pub(super) fn prices_of_sample(&mut self) -> Result<Option<(Vec<I>, I)>, Halt<I>> {
        let Demands { rows, columns, are_pairs_single } = self.demands;
        let (sink, columns) = (columns[columns.len() - 1], &columns[..columns.len() - 1]);
        let is_sparse = self.pricer.sparse_edges().is_some();
        let keeps_columns =
            rows.len() / THINNING >= ROWS_PER_COLUMN[usize::from(is_sparse)] * columns.len();
        let (supply, room) = (sum_of_highs(rows), sum_of_highs(columns));
        // Columns with much room to spare have prices near 0.
        let is_roomy = room >> 1 > supply && columns.iter().all(|column| column[0] == I::ZERO);
        if rows.len() <= FEW_ROWS || room == I::ZERO || !keeps_columns && (is_sparse || is_roomy) {
            return Ok(None);
        }
        let merges = self.pricer.merges();
        let thinned =
            |bounds, are_single| if merges { merged(bounds) } else { thinned(bounds, are_single) };
        let (row_ids, few_rows) = thinned(rows, *are_pairs_single);
        let (column_ids, mut few_columns) = match keeps_columns {
            true => (Vec::new(), copied(columns)),
            false => thinned(columns, *are_pairs_single),
        };
        let few_supply = sum_of_highs(&few_rows);
        if few_supply == I::ZERO || sum_of_highs(&few_columns) == I::ZERO {
            return Ok(None);
        }
        let share = |amount: I| scaled(amount, few_supply, supply);
        let mut few_sink = sink.map(share);
        let few_room =
            if room + sink[1] == supply { few_supply - few_sink[1] } else { share(room) + I::ONE };
        few_sink[1] += I::from(i32::from(sink[0] < sink[1]));
        rescale(&mut few_columns, few_room);
        few_columns.put(few_sink);
        let mut demands = Demands {
            rows: few_rows,
            columns: few_columns,
            are_pairs_single: *are_pairs_single && !merges,
        };
        let chosen = (!keeps_columns).then_some(&column_ids[..]);
        let Some(Optimum { mut prices, values, drift, .. }) = self
            .solve_sample(&mut demands, &row_ids, chosen)?
            .filter(|found| keeps_columns || !found.was_easy)
        else {
            return Ok(None);
        };
        if !keeps_columns
            || demands.columns[..columns.len()].iter().any(|column| column[1] == I::ZERO)
                && !is_sparse
        {
            let sink_price = prices[prices.len() - 1];
            let open =
                || row_ids.iter().zip(&values).zip(&demands.rows).filter(|row| row.1[1] > I::ZERO);
            let (ids, values) =
                (open().map(|row| *row.0.0).gather(), open().map(|row| *row.0.1).gather());
            let floor =
                values.iter().fold(I::ZERO, |least, &value| least.min(value)) - self.pricer.top();
            prices = filled(columns.len(), floor);
            self.pricer.raise_prices(&ids, &values, &mut prices);
            self.watch.step(ids.len() * columns.len().isqrt(), || 0.0)?;
            prices.put(sink_price);
        }
        Ok(Some((prices, drift)))
    }

    /// Chance may have made the sample infeasible. Its bounds then give way.
    fn solve_sample(
        &mut self,
        demands: &mut Demands<I>,
        rows: &[u32],
        columns: Option<&[u32]>,
    ) -> Result<Option<Optimum<I>>, Halt<I>> {
        let Some(mut pricer) = self.pricer.sample(rows, columns) else { return Ok(None) };
        let mut role = Role::Sample;
        for _ in 0..2 {
            let engine = Engine {
                demands,
                pricer: &mut *pricer,
                watch: self.watch,
                strategy: self.strategy,
                role,
            };
            match engine.solve() {
                Ok(optimum) => return Ok(Some(optimum)),
                Err(Halt::Infeasible(cut)) if cut.misses.is_empty() => {
                    let stranded = demands.rows.iter_mut().zip(cut.rows).filter(|row| row.1);
                    stranded.for_each(|row| *row.0 = [I::ZERO; 2]);
                }
                Err(Halt::Infeasible(cut)) => {
                    cut.relax(&mut demands.columns);
                    role = Role::Retry;
                }
                Err(Halt::Overflow) => break,
                Err(Halt::Stopped(stop, _)) => return Err(stop.into()),
            }
        }
        Ok(None)
    }
}

/// About `amount · part / whole`, and exactly `part` for the whole.
fn scaled<I: Width>(amount: I, part: I, whole: I) -> I {
    let exact = amount.wide().checked_mul(part.wide()).map(|product| product / whole.wide());
    let rough = || (amount.wide() as f64 / whole.wide() as f64 * part.wide() as f64) as i128;
    if amount == whole { part } else { I::narrow(exact.unwrap_or_else(rough)) }
}

/// Scales bounds so that the upper ones add up to `sum`.
fn rescale<I: Width>(bounds: &mut [[I; 2]], sum: I) {
    let (whole, mut before, mut after) = (sum_of_highs(bounds), [I::ZERO; 2], [I::ZERO; 2]);
    for bounds in bounds {
        let is_exact = bounds[0] == bounds[1];
        for end in 0..2 {
            before[end] += bounds[end];
            let reached = scaled(before[end], sum, whole).clamp(after[end], sum);
            bounds[end] = reached - std::mem::replace(&mut after[end], reached);
        }
        bounds[0] = if is_exact { bounds[1] } else { bounds[0].min(bounds[1]) };
    }
}

/// The first of each run of vertices, and the run's bounds.
fn merged<I: Width>(bounds: &[[I; 2]]) -> (Vec<u32>, Vec<[I; 2]>) {
    let sum =
        |run: &[[I; 2]]| run.iter().fold([I::ZERO; 2], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
    ((0..bounds.len() as u32).step_by(MERGED).gather(), bounds.chunks(MERGED).map(sum).gather())
}

/// Some vertices, and their bounds. With masses a vertex's chance follows its mass, and those that
/// are chosen share the whole mass about evenly.
fn thinned<I: Width>(bounds: &[[I; 2]], are_pairs_single: bool) -> (Vec<u32>, Vec<[I; 2]>) {
    let count = bounds.len().div_ceil(THINNING);
    let salt = (bounds.len() as u64) << 32;
    if are_pairs_single {
        let pick = |group: usize| {
            (group * THINNING + mix(salt + group as u64) as usize % THINNING).min(bounds.len() - 1)
        };
        let ids = (0..count).map(|group| pick(group) as u32).gather();
        let few = ids.iter().map(|&id| bounds[id as usize]).gather();
        return (ids, few);
    }
    let portion = (sum_of_highs(bounds) / I::narrow(count as i128)).max(I::ONE);
    let within = |drawn: u64| scaled(I::narrow(mix(salt + drawn).into()), portion, I::ONE << 32);
    let (mut ids, mut few) = (Vec::new(), Vec::new());
    let (mut drawn, mut start, mut next, mut passed) = (0, I::ZERO, within(0), I::ZERO);
    for (id, &[low, high]) in (0..).zip(bounds) {
        let first = start;
        passed += high;
        while next < passed {
            (drawn, start) = (drawn + 1, start + portion);
            next = start + within(drawn);
        }
        if start > first {
            // Equal masses would make most pivots degenerate.
            let mass = start - first - (within(u64::from(id) << 1) >> 10);
            ids.put(id);
            few.put([if low > I::ZERO { mass } else { low }, mass]);
        }
    }
    (ids, few)
}

//! The dense solver on matrices as applications make them.

mod kinds;
mod memory;
mod work;

use mw_core::engine::AnySolution;
use mw_core::engine::InstructionSet;
use mw_core::engine::Limit;
use mw_core::{Control, Error, Method, Solution};
use mw_graph::{Cardinality, CostMatrix, Objective, Problem, StridedMatrix, Weight};
use mw_testkit::{Rng, TWO_SIDED_PROBLEMS, assert_optimal, assert_proven, for_seeds};

use super::job::Job;
use super::workspace::Workspace;
use super::{linear_sum_assignment, solve_dense};
use kinds::Costs;

fn shape(rng: &mut Rng) -> [usize; 2] {
    let most = rng.pick(&[6, 40, 120]);
    let side = 1 + rng.below(most);
    let mut sides = [side, side + rng.pick(&[0, 0, 0, 1, 7, 60])];
    rng.shuffle(&mut sides);
    sides
}

/// Solves by the small engine or by the large one, whatever the size.
fn solve<W: Weight>(
    matrix: &StridedMatrix<W>,
    (problem, limit): (Problem, Option<W>),
    is_small: bool,
) -> Result<Solution<W>, Error> {
    let limited = |limit: W| Limit::problem(limit.to_number(), problem.objective(), W::IS_INTEGER);
    let (problem, limit) = limit.map_or(Ok((problem, None)), limited)?;
    let (job, control) = (&Job { is_small, ..Job::new(matrix.into(), problem) }, &Control::new());
    Workspace::default().solve(job, limit, control).map(AnySolution::typed)
}

fn check<W: Weight>(rng: &mut Rng, costs: &Costs, weight: impl Fn(f64) -> W) {
    let problem = rng.pick(&TWO_SIDED_PROBLEMS);
    let sign = if problem.objective() == Objective::Minimize { 1.0 } else { -1.0 };
    let typical = rng.pick(&costs.entries);
    let typical = if typical.is_finite() { typical } else { 1.0 };
    // Without a limit, only costs below 0 are worth choosing freely.
    let shift =
        if problem.cardinality() == Cardinality::Any && typical < 1e4 { typical } else { 0.0 };
    let entries: Vec<W> = costs.entries.iter().map(|cost| weight(sign * (cost - shift))).collect();
    let matrix = CostMatrix::new(costs.rows, costs.columns, &entries).unwrap();
    let is_small = rng.chance(0.3);
    assert_optimal(&matrix, problem, &solve(&matrix.into(), (problem, None), is_small));
    if rng.chance(0.3) {
        let limit = weight(sign * rng.pick(&[typical, 2.0 * typical, 1e6]).min(1e15));
        let best = solve(&matrix.into(), (problem, Some(limit)), is_small).unwrap();
        let verdict = mw_verify::verify(&matrix, best.matching(), best.certificate()).unwrap();
        assert!(best.is_optimal() && verdict.is_optimal(), "with the limit {limit}");
    }
}

#[test]
fn applied_matrices_are_proven_optimal() {
    for_seeds(600, |rng| {
        let sides = shape(rng);
        let costs = Costs::any(rng, sides);
        match rng.below(6) {
            0 => check(rng, &costs, |cost| cost as f32),
            1 => check(rng, &costs, |cost| (100.0 * cost).round()),
            2 => check(rng, &costs, |cost| (100.0 * cost).round() as i64),
            _ => check(rng, &costs, |cost| cost),
        }
    });
}

#[test]
fn whole_floats_get_the_optimum_of_the_integers() {
    for_seeds(60, |rng| {
        let [rows, columns] = shape(rng);
        let (base, huge) = (rng.pick(&[0, 1_700_000_000_000_000, 1 << 52]), rng.pick(&[0.0, 0.9]));
        let (step, far) = (rng.pick(&[1, 1, 1 << 42]), rng.pick(&[1 << 53, 1 << 60]));
        let draw = |_| match rng.chance(huge) {
            true => far,
            false => base + step * rng.range(0..=500) + rng.range(0..=3),
        };
        let integers: Vec<i64> = (0..rows * columns).map(draw).collect();
        let floats: Vec<f64> = integers.iter().map(|&cost| cost as f64).collect();
        let question = (Problem::minimize().with_cardinality(Cardinality::Full), None);
        let exact = linear_sum_assignment(&CostMatrix::new(rows, columns, &integers).unwrap());
        let matrix = CostMatrix::new(rows, columns, &floats).unwrap();
        let found = solve(&matrix.into(), question, rng.chance(0.5)).unwrap();
        let total = found.matching().pairs().map(|pair| i128::from(integers[pair.edge])).sum();
        assert_eq!(exact.unwrap().weight(), total);
        assert_eq!(found.bound(), found.weight());
    });
}

#[test]
fn a_constant_matrix_gives_the_identity() {
    for (rows, columns) in
        [(1, 1), (5, 5), (3, 7), (7, 3), (64, 64), (400, 400), (40, 700), (700, 40)]
    {
        for (cost, problem) in [0.0, 1.0, 2.04, -1e9]
            .into_iter()
            .flat_map(|cost| TWO_SIDED_PROBLEMS.map(|problem| (cost, problem)))
        {
            let entries = vec![cost; rows * columns];
            let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
            let result = solve_dense(&matrix, problem, &Control::new());
            assert_optimal(&matrix, problem, &result);
            let mut pairs = result.iter().flat_map(|best| best.pairs());
            assert!(pairs.all(|(row, column)| row == column), "{rows} by {columns}, {problem:?}");
        }
    }
}

#[test]
fn the_layout_changes_nothing() {
    for_seeds(60, |rng| {
        let (sides, problem) = (shape(rng), rng.pick(&TWO_SIDED_PROBLEMS));
        let Costs { rows, columns, entries } = Costs::any(rng, sides);
        let entries = entries.iter().map(|&cost| cost.min(1e3) - 0.5);
        let (entries, is_small): (Vec<f64>, _) = (entries.collect(), rng.chance(0.5));
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let plain = solve(&matrix.into(), (problem, None), is_small);
        let [tall, wide] = [rows, columns].map(|side| side as isize);
        for strides in [[1, tall], [1, -tall - 3], [wide + 2, 1], [-wide, -1], [2, 2 * tall]] {
            let offset = 3 * (rows + 3) * (columns + 3);
            let mut stored = vec![f64::NAN; 2 * offset];
            for (id, &entry) in entries.iter().enumerate() {
                let steps =
                    (id / columns) as isize * strides[0] + (id % columns) as isize * strides[1];
                stored[offset.wrapping_add_signed(steps)] = entry;
            }
            let matrix = StridedMatrix::new(rows, columns, &stored, offset, strides).unwrap();
            assert_eq!(solve(&matrix, (problem, None), is_small), plain, "{strides:?}");
        }
    });
}

#[test]
fn wide_integers_are_exact_or_refused() {
    for_seeds(20, |rng| {
        let ([rows, columns], problem) = (shape(rng), rng.pick(&TWO_SIDED_PROBLEMS));
        let mut entries = mw_testkit::wide_integers(rng, rows * columns);
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        assert_optimal(&matrix, problem, &solve_dense(&matrix, problem, &Control::new()));
        let edge = rng.below(entries.len());
        entries[edge] = rng.pick(&[1 << 96, i128::MIN, i128::MAX]);
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let refusal = Err(Error::WeightTooLarge { edge, bits: 96 });
        assert_eq!(solve_dense(&matrix, problem, &Control::new()), refusal);
    });
}

#[test]
fn the_scaling_algorithm_takes_over_when_the_budget_is_spent() {
    let entries = mw_testkit::positive_integers(&mut Rng::new(1), 8 * 600);
    let (matrix, problem) = (CostMatrix::new(600, 8, &entries).unwrap(), Problem::minimize());
    let job = Job { budget: |_, _, _| 0, ..Job::new((&matrix).into(), problem) };
    let result = Workspace::default().solve(&job, None, &Control::new());
    let result = result.map(|solution| solution.typed::<i64>());
    assert_proven(&matrix, problem, &result);
    assert!(result.is_ok_and(|best| best.is_optimal() && best.method() == Method::Scaling));
}

#[test]
fn every_instruction_set_breaks_ties_alike() {
    for_seeds(100, |rng| {
        let rows = 1 + rng.below(30);
        let sides = [rows, rows + rng.pick(&[0, 0, 1, 9])];
        let Costs { rows, columns, entries } = Costs::any(rng, sides);
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let solve = |simd| {
            let mut workspace = Workspace::default();
            workspace.small.simd = simd;
            let job = Job::new((&matrix).into(), Problem::minimize());
            workspace.solve(&job, None, &Control::new()).unwrap().typed::<f64>()
        };
        let solutions: Vec<_> = InstructionSet::available().map(solve).collect();
        solutions.iter().for_each(|solution| assert_eq!(solution, &solutions[0]));
    });
}

#[cfg(debug_assertions)]
#[test]
fn every_instruction_set_gives_the_large_engine_the_same_answer() {
    fn compare<W: Weight>(rng: &mut Rng, costs: &Costs, weight: impl Fn(f64) -> W) {
        let Costs { rows, columns, .. } = *costs;
        let entries: Vec<W> = costs.entries.iter().map(|&cost| weight(cost)).collect();
        let strides = rng.pick(&[[columns as isize, 1], [1, rows as isize]]);
        let matrix = &StridedMatrix::new(rows, columns, &entries, 0, strides).unwrap();
        let question = (Problem::minimize(), rng.chance(0.3).then(|| rng.pick(&entries)));
        let solve = |set: InstructionSet| set.as_widest(|| solve(matrix, question, false));
        let solutions: Vec<_> = InstructionSet::available().map(solve).collect();
        solutions.iter().for_each(|solution| assert_eq!(solution, &solutions[0]));
    }
    for_seeds(100, |rng| {
        let sides = shape(rng);
        let costs = Costs::any(rng, sides);
        match rng.below(4) {
            0 => compare(rng, &costs, |cost| cost as f32),
            1 => compare(rng, &costs, |cost| (100.0 * cost).round() as i64),
            _ => compare(rng, &costs, |cost| cost),
        }
    });
}

/// Their 64-bit keys are all alike, and close to those of the rows' best entries.
#[test]
fn entries_beyond_the_narrow_keys_are_told_apart() {
    let edge = super::keys::FAR;
    let far = i64::MAX - edge;
    let costs = [[far, 3, 0, -3], [far, -4, -2, 2], [far, -1, 0, far]]
        .map(|row| row.map(|cost| edge + cost));
    let best =
        linear_sum_assignment(&CostMatrix::new(3, 4, costs.as_flattened()).unwrap()).unwrap();
    assert_eq!((best.weight(), best.is_optimal()), (3 * i128::from(edge) - 7, true));

    for_seeds(3000, |rng| {
        let [rows, columns] = [0; 2].map(|_| 1 + rng.below(5));
        let sizes = [edge, edge, rng.pick(&[0, edge, i64::MAX - 4])];
        let signs = rng.pick(&[[1, 1], [-1, -1], [1, -1]]);
        let weight =
            |rng: &mut Rng| rng.pick(&signs) * (rng.pick(&sizes) - 4 + rng.below(9) as i64);
        let entries: Vec<i64> = (0..rows * columns).map(|_| weight(rng)).collect();
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        let (problem, is_small) = (rng.pick(&TWO_SIDED_PROBLEMS), rng.chance(0.5));
        assert_optimal(&matrix, problem, &solve(&matrix.into(), (problem, None), is_small));
        let best = solve(&matrix.into(), (problem, Some(weight(rng))), is_small).unwrap();
        let verdict = mw_verify::verify(&matrix, best.matching(), best.certificate()).unwrap();
        assert!(best.is_optimal() && verdict.is_optimal());
    });
}

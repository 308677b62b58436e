//! Matrices in layouts other than row-major.

use maxweight::{CostMatrix, GraphError, Instance, Solver, StridedMatrix, linear_sum_assignment};
use mw_testkit::{TWO_SIDED_PROBLEMS, assert_optimal, for_seeds, small_integers};

#[test]
fn any_strides_mean_the_matrix_that_they_spell() {
    for_seeds(150, |rng| {
        let most = rng.pick(&[6, 6, 70]);
        let (rows, columns) = (rng.below(most), rng.below(most));
        let steps = [0, 1, 2, -1, rows as isize, columns as isize, -3 * rows as isize];
        let strides = [rng.pick(&steps), rng.pick(&steps)];
        let offset = 3 * most * (rows + columns);
        let memory = small_integers(rng, 2 * offset + 1);
        let at = |id: usize| {
            let (row, column) = ((id / columns) as isize, (id % columns) as isize);
            memory[offset.strict_add_signed(row * strides[0] + column * strides[1])]
        };
        let entries: Vec<i64> = (0..rows * columns).map(at).collect();
        let plain = CostMatrix::new(rows, columns, &entries).unwrap();
        let strided = StridedMatrix::new(rows, columns, &memory, offset, strides).unwrap();

        let problem = rng.pick(&TWO_SIDED_PROBLEMS);
        let result = Solver::new().with_problem(problem).solve(&strided);
        assert_optimal(&strided, problem, &result);
        assert_optimal(&plain, problem, &result);
        assert!(strided.edges().eq(plain.edges()));
        let mut stored: Vec<_> = strided.edges_as_stored().collect();
        stored.sort_by_key(|edge| edge.id);
        assert!(stored.into_iter().eq(plain.edges()));
        assert_eq!(strided.weights(), entries);
    });
}

#[test]
fn errors_name_the_row_and_the_column() {
    let entries = [1.0, 2.0, 3.0, 4.0, f64::NAN, 6.0];
    let costs = StridedMatrix::column_major(2, 3, &entries).unwrap();
    let nan = GraphError::NanEntry { row: 0, column: 2 };
    assert_eq!(linear_sum_assignment(&costs), Err(nan.into()));

    let refusal = |offset, strides| StridedMatrix::new(2, 3, &entries, offset, strides).err();
    let outside = |row, column| Some(GraphError::EntryOutsideSlice { row, column, len: 6 });
    assert_eq!(refusal(1, [1, 2]), outside(1, 2));
    assert_eq!(refusal(0, [-1, 1]), outside(1, 0));
    assert_eq!(refusal(0, [1, isize::MIN]), outside(0, 2));
    assert_eq!(refusal(usize::MAX, [0, 0]), outside(0, 0));
    let short = StridedMatrix::column_major(2, 2, &entries).err();
    assert_eq!(short, Some(GraphError::WeightCount { expected: 4, found: 6 }));
}

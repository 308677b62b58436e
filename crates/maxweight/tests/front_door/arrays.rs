//! The arrays of `ndarray`.

use maxweight::{CostMatrix, Error, GraphError, linear_sum_assignment};
use mw_testkit::for_seeds;
use ndarray::{Array2, ShapeBuilder, array, s};

#[test]
fn every_layout_gives_the_answer_of_the_plain_matrix() {
    for_seeds(40, |rng| {
        let shape = (rng.below(80), rng.below(80));
        let by_rows = Array2::from_shape_simple_fn(shape, || rng.range(0..=9));
        let by_columns = Array2::from_shape_simple_fn(shape.f(), || rng.range(0..=9));
        let row = Array2::from_shape_simple_fn((1, shape.1), || rng.range(0..=9));
        let repeated = row.broadcast(shape).unwrap();
        let views = [
            repeated,
            repeated.t(),
            repeated.slice(s![.., ..;-1]),
            repeated.slice(s![.., ..;2]),
            by_rows.view(),
            by_rows.t(),
            by_columns.view(),
            by_rows.slice(s![..;-1, ..;2]),
            by_columns.slice(s![..;3, ..;-1]),
        ];
        for view in views {
            let entries: Vec<i64> = view.iter().copied().collect();
            let plain = CostMatrix::new(view.nrows(), view.ncols(), &entries).unwrap();
            let expected = linear_sum_assignment(&plain);
            assert_eq!(linear_sum_assignment(&view), expected);
            assert_eq!(linear_sum_assignment(&view.to_owned()), expected);
            assert_eq!(linear_sum_assignment(&*view), expected);
        }
    });
}

#[test]
fn errors_speak_of_the_array_as_it_is_seen() {
    let costs = array![[1.0, 2.0, f64::NAN], [3.0, 4.0, 5.0]];
    let nan = GraphError::NanEntry { row: 2, column: 0 };
    assert_eq!(linear_sum_assignment(&costs.t()), Err(nan.into()));

    let one = array![[1.0]];
    let vast = linear_sum_assignment(&one.broadcast((1 << 20, 1 << 20)).unwrap());
    assert_eq!(vast, Err(Error::Graph(GraphError::TooManyEdges { count: 1 << 40 })));
}

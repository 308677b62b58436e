use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use mw_points::{Control, Error, Metric, PointSets, Stop};
use mw_testkit::Rng;

use crate::{cloud, proven};

#[test]
fn a_stop_at_any_time_gives_a_valid_bound_or_says_so() {
    let rng = &mut Rng::new(0);
    let [even, odd, more] =
        [2100, 2101, 2500].map(|count| cloud("many-clusters", [count, 2], 0.0, rng));
    let metric = Metric::Euclidean;
    let all = [
        PointSets::one(&even, metric),
        PointSets::one(&odd, metric),
        PointSets::two(&more, &odd, metric),
    ];
    let mut bounds = 0;
    for sets in all.map(Result::unwrap) {
        let counted = Control::new().with_step_budget(usize::MAX);
        let best = proven(sets, &counted).weight();
        let mut errors = 0;
        for tenth in 0..10 {
            let control = Control::new().with_step_budget(counted.steps() * tenth / 10);
            match mw_points::solve(sets, &control) {
                Ok(solution) => {
                    let pairs = solution.matching().pairs();
                    mw_verify::verify_points(sets, pairs, solution.certificate()).unwrap();
                    assert!(solution.is_optimal() || solution.stopped() == Some(Stop::OutOfTime));
                    assert!((0.0..=best).contains(&solution.bound()));
                    bounds += usize::from(!solution.is_optimal() && solution.bound() > 0.0);
                }
                Err(error) => {
                    assert!(matches!(error, Error::Stopped(Stop::OutOfTime)));
                    errors += 1;
                }
            }
        }
        assert!(errors > 0);
    }
    assert!(bounds > 0);
}

#[test]
fn progress_is_reported() {
    let points = cloud("uniform", [3000, 2], 0.0, &mut Rng::new(0));
    let reports = Arc::new(AtomicUsize::new(0));
    let counter = reports.clone();
    let control = Control::new().with_progress(move |progress| {
        counter.fetch_add(usize::from(progress.stage() == "pricing"), Ordering::Relaxed);
    });
    proven(PointSets::one(&points, Metric::Euclidean).unwrap(), &control);
    assert!(reports.load(Ordering::Relaxed) > 0);
}

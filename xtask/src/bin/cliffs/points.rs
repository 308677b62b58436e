//! Points: every layout in several dimensions, as one set and as two, under every kind of metric.

use mw_exact::{Control, Error};
use mw_testkit::{Clouds, LAYOUTS, Layout, Rng};
use mw_verify::{Metric, Points, Question};

use crate::Case;

/// A point counts as this many edges: about as many looks as it takes to find its neighbours.
const EDGES_PER_POINT: usize = 32;
/// There are this many points for each edge of a graph, so that near neighbours do not suffice.
const POINTS_PER_EDGE: f64 = 0.25;
/// So that rounded costs keep a few digits.
const SIDE: f64 = 1e4;

const METRICS: [Metric; 5] = [
    Metric::Euclidean,
    Metric::SquaredEuclidean,
    Metric::Cityblock,
    Metric::Chebyshev,
    Metric::RoundedEuclidean,
];

#[derive(Clone, Copy)]
enum Sets {
    One {
        is_odd: bool,
    },
    /// The first set's share of the points, and how far the second is moved along each axis.
    Two {
        share: f64,
        shift: f64,
    },
}

const SETS: [(&str, Sets); 6] = [
    ("even", Sets::One { is_odd: false }),
    ("odd", Sets::One { is_odd: true }),
    ("alike", Sets::Two { share: 0.5, shift: 0.0 }),
    ("apart", Sets::Two { share: 0.5, shift: 2.0 }),
    ("unequal", Sets::Two { share: 0.45, shift: 0.0 }),
    ("unequal-apart", Sets::Two { share: 0.25, shift: 2.0 }),
];

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (sets_name, sets) in SETS {
        for &(layout_name, layout) in LAYOUTS {
            for dimension in [2, 3] {
                for metric in METRICS {
                    let name = format!("points/{sets_name}/{layout_name}/{dimension}d/{metric}");
                    cases.push(Case::new(name, move |size, rng, control| {
                        let count = ((POINTS_PER_EDGE * size as f64) as usize).next_multiple_of(2);
                        let clouds = clouds((sets, layout, metric), count, dimension, rng);
                        (EDGES_PER_POINT * count, checked(&clouds, control))
                    }));
                }
            }
        }
    }
    cases
}

fn clouds(
    (sets, layout, metric): (Sets, Layout, Metric),
    count: usize,
    dimension: usize,
    rng: &mut Rng,
) -> Clouds {
    let mut set = |count, shift: f64| {
        let places = layout(count, dimension, rng).into_iter().map(|each| SIDE * (each + shift));
        Points::new(dimension, places.collect()).expect("finite coordinates")
    };
    match sets {
        Sets::One { is_odd } => {
            Clouds { first: set(count + usize::from(is_odd), 0.0), second: None, metric }
        }
        Sets::Two { share, shift } => {
            let rows = (share * count as f64) as usize;
            Clouds { first: set(rows, 0.0), second: Some(set(count - rows, shift)), metric }
        }
    }
}

fn checked(clouds: &Clouds, control: &Control) -> Result<(), Error> {
    let sets = clouds.sets();
    let best = mw_points::solve(sets, control)?;
    control.check("checking", 1.0)?;
    let question = Question::new(sets.problem());
    question.check_points(sets, best.matching().pairs(), best.certificate())?;
    Ok(())
}

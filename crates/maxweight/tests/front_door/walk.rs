//! Every kind of input with every kind of question: brute force agrees, or the question is refused.

use maxweight::{
    Algorithm, BipartiteGraph, Cardinality, CostMatrix, Error, Graph, Input, Instance, Metric,
    Objective, Outcome, PointSets, Points, Question, Solver, StridedMatrix, confirm,
};
use mw_testkit::{Rng, for_seeds};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Loading {
    None,
    Capacities,
    Minimums,
    WholeMasses,
    /// In quarters, which floats hold exactly.
    FloatMasses,
    MassesAndCapacities,
}

/// A question, in terms that brute force can use.
#[derive(Clone, Debug)]
struct Asked {
    objective: Objective,
    cardinality: Option<Cardinality>,
    limit: Option<i64>,
    loading: Loading,
    total: Option<u64>,
    /// The least and the greatest load of each vertex.
    ranges: Vec<[u64; 2]>,
}

/// An input, likewise.
#[derive(Debug)]
struct Listed {
    vertices: usize,
    rows: Option<usize>,
    edges: Vec<(usize, usize, i64)>,
    are_points: bool,
}

impl Listed {
    fn of(instance: &impl Instance) -> Self {
        let whole = |weight| maxweight::Weight::to_number(weight).to_f64() as i64;
        let edges = instance.edges().filter(|edge| edge.u != edge.v);
        let edges = edges.map(|edge| (edge.u, edge.v, whole(edge.weight))).collect();
        let rows = instance.sides().map(|(rows, _)| rows);
        Listed { vertices: instance.vertex_count(), rows, edges, are_points: false }
    }

    fn of_points(sets: PointSets) -> Self {
        let (vertices, rows) = (sets.vertex_count(), sets.sides().map(|(rows, _)| rows));
        let pairs = (0..vertices).flat_map(|u| (u + 1..vertices).map(move |v| (u, v)));
        let edges = pairs.filter_map(|(u, v)| Some((u, v, sets.cost(u, v)? as i64))).collect();
        Listed { vertices, rows, edges, are_points: true }
    }
}

impl Asked {
    fn all(rng: &mut Rng, input: &Listed) -> Vec<Asked> {
        use Cardinality::{Any, Full, Max, Perfect};
        use Loading::*;
        let mut all = Vec::new();
        for objective in [Objective::Maximize, Objective::Minimize] {
            for cardinality in [Option::None, Some(Any), Some(Max), Some(Perfect), Some(Full)] {
                for loading in
                    [None, Capacities, Minimums, WholeMasses, FloatMasses, MassesAndCapacities]
                {
                    for parts in 0..4 {
                        let range = |_| {
                            let high =
                                if loading == None { 1 } else { rng.pick(&[0, 1, 1, 2, 2, 3]) };
                            [
                                if loading == Minimums {
                                    rng.pick(&[0, 0, 1, 2]).min(high)
                                } else {
                                    0
                                },
                                high,
                            ]
                        };
                        let ranges = (0..input.vertices).map(range).collect();
                        let limit = (parts & 1 != 0).then(|| rng.range(-2..=7));
                        let total = (parts & 2 != 0).then(|| rng.below(4) as u64);
                        all.push(Asked { objective, cardinality, limit, loading, total, ranges });
                    }
                }
            }
        }
        all
    }

    fn has_masses(&self) -> bool {
        matches!(self.loading, Loading::WholeMasses | Loading::FloatMasses)
    }

    /// What a load of 1 stands for.
    fn unit(&self) -> f64 {
        if self.loading == Loading::FloatMasses { 0.25 } else { 1.0 }
    }

    fn question(&self, input: &Listed) -> Question {
        let question = match self.objective {
            Objective::Maximize => Question::maximize(),
            Objective::Minimize => Question::minimize(),
        };
        let question = self.cardinality.into_iter().fold(question, Question::with_cardinality);
        let question = self.limit.into_iter().fold(question, Question::with_limit);
        let question = (self.total.map(|total| total as f64 * self.unit()).into_iter())
            .fold(question, Question::with_total);
        let (rows, columns) = self.ranges.split_at(input.rows.unwrap_or(0));
        let ends = |end: usize| [rows, columns].map(|side| side.iter().map(|it| it[end]).collect());
        let ([low_rows, low_columns], [rows, columns]): ([Vec<u64>; 2], [Vec<u64>; 2]) =
            (ends(0), ends(1));
        let floats = |side: &[u64]| side.iter().map(|&it| it as f64 / 4.0).collect::<Vec<_>>();
        match self.loading {
            Loading::None => question,
            Loading::Capacities => {
                question.with_row_capacities(rows).with_column_capacities(columns)
            }
            Loading::Minimums => {
                (question.with_row_capacities(rows).with_column_capacities(columns))
                    .with_row_minimums(low_rows)
                    .with_column_minimums(low_columns)
            }
            Loading::WholeMasses => question.with_row_masses(rows).with_column_masses(columns),
            Loading::FloatMasses => {
                question.with_row_masses(floats(&rows)).with_column_masses(floats(&columns))
            }
            Loading::MassesAndCapacities => {
                question.with_row_masses(rows).with_column_capacities(columns)
            }
        }
    }

    fn chosen_cardinality(&self) -> Cardinality {
        let is_free = self.limit.is_some() || self.total.is_some();
        self.cardinality.unwrap_or(match self.objective {
            Objective::Minimize if !is_free && self.has_masses() => Cardinality::Full,
            Objective::Minimize if !is_free => Cardinality::Max,
            _ => Cardinality::Any,
        })
    }

    /// Words of the refusal, if the question makes no sense on this input.
    fn refusal(&self, input: &Listed) -> Option<&'static str> {
        let (cardinality, is_loaded) = (self.chosen_cardinality(), self.loading != Loading::None);
        let are_ones = self.ranges.iter().all(|range| range[1] == 1);
        let is_plain =
            self.total.is_none() && (!is_loaded || self.loading == Loading::Capacities && are_ones);
        let is_even =
            input.rows.map_or(input.vertices.is_multiple_of(2), |rows| 2 * rows == input.vertices);
        let misses_pairs =
            cardinality == Cardinality::Any || cardinality == Cardinality::Perfect && !is_even;
        let cases = [
            (input.are_points && self.objective == Objective::Maximize, "at least cost"),
            (input.are_points && is_plain && self.limit.is_none() && misses_pairs, "as many pairs"),
            (
                self.limit.is_some() && cardinality != Cardinality::Any,
                "needs the cardinality `any`",
            ),
            (self.total.is_some() && cardinality != Cardinality::Any, "place of a cardinality"),
            (input.rows.is_none() && (is_loaded || self.total.is_some()), "two-sided input"),
            (input.rows.is_none() && cardinality == Cardinality::Full, "two-sided input"),
            (self.loading == Loading::MassesAndCapacities, "use masses if"),
        ];
        cases.into_iter().find(|case| case.0).map(|case| case.1)
    }

    /// What is compared: the amount moved if that is to be greatest, then the gain less the limit's.
    fn score(&self, moved: i64, weight: i64) -> (i64, i64) {
        let sign = if self.objective == Objective::Maximize { 1 } else { -1 };
        let counts = self.chosen_cardinality() == Cardinality::Max;
        (if counts { moved } else { 0 }, sign * (weight - moved * self.limit.unwrap_or(0)))
    }

    /// The best score of all ways to put amounts on the edges.
    fn brute_force(&self, input: &Listed) -> Option<(i64, i64)> {
        // The loads, the pairs in use, and the weight.
        let mut ways = vec![(vec![0; input.vertices], Vec::new(), 0)];
        for &(u, v, weight) in &input.edges {
            if self.limit.is_some() && self.score(1, weight).1 <= 0 {
                continue;
            }
            for (loads, used, sum) in
                ways.clone().into_iter().filter(|way| !way.1.contains(&(u, v)))
            {
                let room = (self.ranges[u][1] - loads[u]).min(self.ranges[v][1] - loads[v]);
                for amount in 1..=room.min(if self.has_masses() { room } else { 1 }) {
                    let mut loads = loads.clone();
                    (loads[u], loads[v]) = (loads[u] + amount, loads[v] + amount);
                    ways.push((
                        loads,
                        [&used[..], &[(u, v)]].concat(),
                        sum + amount as i64 * weight,
                    ));
                }
            }
        }
        let (rows, columns) = self.ranges.split_at(input.rows.unwrap_or(0));
        let [rows, columns] = [rows, columns].map(|side| side.iter().map(|it| it[1]).sum::<u64>());
        let allowed = ways.into_iter().filter_map(|(loads, _, weight)| {
            let ends: u64 = loads.iter().sum();
            let fills = match self.chosen_cardinality() {
                Cardinality::Perfect => ends == rows + columns,
                Cardinality::Full => ends == 2 * rows.min(columns),
                _ => self.total.is_none_or(|total| ends == 2 * total),
            };
            let is_met = loads.iter().zip(&self.ranges).all(|(load, range)| *load >= range[0]);
            (fills && is_met).then(|| self.score(ends as i64 / 2, weight))
        });
        allowed.max()
    }
}

/// The amounts, the unmatched and the prices say what the pairs and the certificate do.
fn assert_consistent(best: &Outcome, listed: &Listed) {
    let ends: Vec<_> = best.edges().flat_map(|pair| [pair.u, pair.v]).collect();
    let free: Vec<_> = (0..listed.vertices).filter(|vertex| !ends.contains(vertex)).collect();
    assert_eq!((best.unmatched(), best.amounts().len()), (free.clone(), best.pairs().count()));
    let Some(rows) = listed.rows else {
        return assert!(best.unmatched_rows().is_empty() && best.column_prices().len() == 0);
    };
    let columns = best.unmatched_columns().into_iter().map(|column| rows + column);
    assert_eq!(best.unmatched_rows().into_iter().chain(columns).collect::<Vec<_>>(), free);
    assert_eq!(
        [best.row_prices().len(), best.column_prices().len()],
        [rows, listed.vertices - rows]
    );
}

/// Counts the answers, the proofs of infeasibility and the refusals.
fn walk<I: Input + ?Sized>(rng: &mut Rng, input: &I, listed: &Listed, counts: &mut [usize; 3]) {
    for asked in Asked::all(rng, listed) {
        let (question, context) = (asked.question(listed), format!("{asked:?} on {listed:?}"));
        let seed = (rng.below(3) == 0).then(|| rng.below(1000) as u64);
        let question = seed.into_iter().fold(question, Question::with_seed);
        let result = maxweight::solve(input, &question);
        let found = match (result, asked.refusal(listed)) {
            (Err(error), Some(words)) if error.to_string().contains(words) => {
                counts[2] += 1;
                continue;
            }
            (Err(Error::Infeasible(obstacle)), None) => {
                assert_eq!(confirm(input, &question, &obstacle), Ok(()), "{obstacle:?}, {context}");
                None
            }
            (Ok(best), None) => {
                assert_eq!(confirm(input, &question, &best), Ok(()), "{best:?}, {context}");
                assert_consistent(&best, listed);
                let moved: f64 = best.amounts().map(|amount| amount.to_f64()).sum();
                let units = |value: f64| (value / asked.unit()).round() as i64;
                Some(asked.score(units(moved), units(best.weight().to_f64())))
            }
            (result, refusal) => panic!("{result:?} in place of {refusal:?}: {context}"),
        };
        assert_eq!(found, asked.brute_force(listed), "{context}");
        counts[usize::from(found.is_none())] += 1;

        // The paper's algorithms take a plain matching, and say what to use for all else.
        match Solver::new().with_algorithm(Algorithm::Scaling).answer(input, &question) {
            Ok(best) => assert_eq!(confirm(input, &question, &best), Ok(()), "{context}"),
            Err(Error::Infeasible(_)) => assert_eq!(found, None, "{context}"),
            Err(error) => assert!(error.to_string().contains("`auto`"), "{error}: {context}"),
        }
    }
}

#[test]
fn every_input_and_question_agrees_with_brute_force_or_is_refused() {
    let mut counts = [0; 3];
    for_seeds(25, |rng| {
        let (rows, columns, counts) = (rng.below(4), rng.below(4), &mut counts);
        let weights =
            |rng: &mut Rng, count| (0..count).map(|_| rng.range(-3..=9)).collect::<Vec<_>>();
        let general: Graph<i64> = mw_testkit::random_graph(rng, 6, weights);
        walk(rng, &general, &Listed::of(&general), counts);
        let sparse: BipartiteGraph<i64> = mw_testkit::random_bipartite(rng, 3, weights);
        walk(rng, &sparse, &Listed::of(&sparse), counts);

        let entries = weights(rng, rows * columns);
        let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
        walk(rng, &matrix, &Listed::of(&matrix), counts);
        let floats: Vec<f32> = entries.iter().map(|&entry| entry as f32).collect();
        let turned = StridedMatrix::column_major(rows, columns, &floats).unwrap();
        walk(rng, &turned, &Listed::of(&turned), counts);

        let [one, first, second] = [rows + columns, rows, columns].map(|count| {
            Points::new(2, (0..2 * count).map(|_| rng.below(5) as f64).collect()).unwrap()
        });
        let one = PointSets::one(&one, Metric::Cityblock).unwrap();
        for sets in [one, PointSets::two(&first, &second, Metric::Cityblock).unwrap()] {
            walk(rng, &sets, &Listed::of_points(sets), counts);
        }
    });
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

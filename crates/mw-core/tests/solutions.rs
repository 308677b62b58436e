//! Totals, prices, run control and the answers of stopped solvers.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use mw_core::engine::{Adjacency, Watch, complete_greedily, filled};
use mw_core::{Assignment, Control, Error, Method, Solution, Stop};
use mw_graph::{
    Cardinality, Certificate, CostMatrix, Graph, Instance, Matching, Objective, Problem, Weight,
};
use mw_testkit::{
    Rng, assert_sound, brute_force, extreme_floats, extreme_integers, for_seeds, random_graph,
    small_integers, with_forbidden,
};

fn check_completion<W: Weight>(rng: &mut Rng, graph: &Graph<W>, objective: Objective) {
    let problem = Problem::new(objective, Cardinality::Any);
    let best = rng.chance(0.5).then(|| brute_force(graph, problem)).flatten();
    let hint: Vec<i128> = extreme_integers(rng, 8).into_iter().map(i128::from).collect();
    let hint = (&hint[..], rng.range(-70..=5) as i32);
    let result =
        complete_greedily(graph, problem, Stop::Cancelled, &best.unwrap_or_default(), hint);
    assert_sound(graph, problem, &result);
    assert_eq!(result.unwrap().stopped(), Some(Stop::Cancelled));
}

#[test]
fn a_greedy_completion_is_proven_whatever_the_hint() {
    for_seeds(1000, |rng| {
        let objective = rng.pick(&[Objective::Maximize, Objective::Minimize]);
        let kind = rng.pick(&[small_integers, extreme_integers]);
        let graph = random_graph(rng, 9, kind);
        check_completion(rng, &graph, objective);
        let graph = random_graph(rng, 9, with_forbidden(objective, extreme_floats));
        check_completion(rng, &graph, objective);
    });
}

#[test]
fn only_the_cardinality_any_has_partial_answers() {
    let graph = Graph::from_edges([(0, 1, 1)]).unwrap();
    let stop = Stop::OutOfTime;
    let result =
        complete_greedily(&graph, Problem::minimize(), stop, &Matching::default(), (&[], 0));
    assert_eq!(result, Err(Error::Stopped(stop)));
}

fn solution<G: Instance>(instance: &G, edges: &[usize], proof: Certificate) -> Solution<G::Weight> {
    let matching = Matching::from_edge_ids(instance, edges.iter().copied()).unwrap();
    Solution::new(instance, matching, proof, Method::Greedy)
}

#[test]
fn a_bound_survives_a_weight_that_dwarfs_it() {
    let problem = Problem::maximize();
    let graph = Graph::from_edges([(0, 1, -1e18), (0, 1, 0.25)]).unwrap();
    let poor = solution(&graph, &[0], Certificate::new(problem, -2, vec![1, 0]));
    assert_eq!((poor.weight(), poor.bound(), poor.ratio()), (-1e18, 0.25, 0.0));
}

#[test]
fn the_tolerance_does_not_round_up_among_subnormals() {
    let units = 600_000_000_000;
    let graph = Graph::from_edges([(0, 1, f64::from_bits(units))]).unwrap();
    let proof = Certificate::new(Problem::maximize(), -1074, vec![units.into(), 1]);
    assert!(!solution(&graph, &[0], proof).is_optimal());
}

#[test]
fn prices_are_in_the_users_terms() {
    let costs = CostMatrix::from_rows(&[[4.0, 1.5, 3.0], [2.0, 0.5, 5.0]]).unwrap();
    let problem = Problem::new(Objective::Minimize, Cardinality::Full);
    let proof = Certificate::new(problem, -1, vec![-6, -4, 0, 3, 0]);
    let assignment = Assignment::new(solution(&costs, &[1, 3], proof), 2);
    assert_eq!(assignment.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
    assert_eq!([0, 1, 2].map(|column| assignment.row_of(column)), [Some(1), Some(0), None]);
    assert_eq!((assignment.column_of(2), assignment.row_of(usize::MAX)), (None, None));
    assert_eq!(assignment.row_prices().collect::<Vec<_>>(), [3.0, 2.0]);
    assert_eq!(assignment.column_prices().collect::<Vec<_>>(), [0.0, -1.5, 0.0]);
    assert!(assert_sound(&costs, problem, &Ok(assignment)).unwrap().is_optimal());
}

#[test]
fn a_watch_checks_at_once_and_then_now_and_again() {
    let (reports, flag) = (Arc::new(Mutex::new(Vec::new())), Arc::new(AtomicBool::new(false)));
    let log = Arc::clone(&reports);
    let control = Control::new()
        .with_cancel_flag(Arc::clone(&flag))
        .with_progress(move |at| log.lock().unwrap().push((at.stage(), at.fraction())));
    let mut watch = Watch::new(&control, "stage");
    assert_eq!(watch.step(0, || f64::NAN), Ok(()));
    flag.store(true, Ordering::Relaxed);
    assert_eq!(watch.step(1, || 0.5), Ok(()));
    assert_eq!(watch.step(1 << 20, || 7.0), Err(Stop::Cancelled));
    assert_eq!(watch.step(0, || 1.0), Err(Stop::Cancelled), "a stop must last");
    assert_eq!(*reports.lock().unwrap(), [("stage", 0.0), ("stage", 1.0), ("stage", 1.0)]);

    let late = Control::new().with_deadline(Instant::now());
    assert_eq!(late.check("stage", 0.0), Err(Stop::OutOfTime));
}

#[test]
fn a_step_budget_counts_every_watch_and_charges_the_outer_budget() {
    let whole = Control::new().with_step_budget(usize::MAX);
    let part = whole.clone().with_step_budget(100_000);
    let mut watch = Watch::new(&part, "first");
    assert_eq!([3, 4].map(|steps| watch.step(steps, || 0.0)), [Ok(()); 2]);
    drop(watch);
    assert_eq!(Watch::new(&whole, "second").step(10, || 0.0), Ok(()));
    assert_eq!((part.steps(), whole.steps()), (7, 17));
    assert_eq!(Watch::new(&part, "third").step(100_000, || 0.0), Err(Stop::OutOfTime));
    assert_eq!(whole.check("fourth", 0.0), Ok(()));
    assert_eq!(part.with_step_budget(usize::MAX).check("fifth", 0.0), Err(Stop::OutOfTime));
}

#[test]
fn adjacency_keeps_the_order_of_arcs() {
    let adjacency = Adjacency::new(4, [(2, 'a'), (0, 'b'), (2, 'c')].into_iter());
    assert_eq!(adjacency.starts(), [0, 1, 1, 3, 3]);
    assert_eq!((adjacency.of(2), adjacency.vertex_count()), (&['a', 'c'][..], 4));
    assert!(filled(5 << 20, 7_u8).iter().all(|&byte| byte == 7));
}

#[test]
fn adjacency_keeps_the_order_among_many_vertices() {
    for count in [16_384, 16_385, 65_536, 100_001] {
        let tail = |arc: u32| (u64::from(arc).pow(2) % u64::from(count)) as u32;
        let arcs = (0..200_000).map(|arc| (tail(arc), arc)).chain([(count - 1, 0)]);
        let mut expected = vec![Vec::new(); count as usize];
        arcs.clone().for_each(|(tail, arc)| expected[tail as usize].push(arc));
        let adjacency = Adjacency::new(count as usize, arcs);
        assert!((0..count).all(|vertex| adjacency.of(vertex) == expected[vertex as usize]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn huge_pages_can_be_turned_off() {
    let is_advised = |allowed| {
        mw_core::set_huge_pages(allowed);
        // So large that it gets a mapping of its own.
        let memory = mw_core::engine::reserved::<u8>(256 << 20);
        let middle = memory.as_ptr().addr() + (128 << 20);
        let holds_it = |line: &str| {
            let mut ends = line.split([' ', '-']).map(|end| usize::from_str_radix(end, 16).ok());
            Some((ends.next()??..ends.next()??).contains(&middle))
        };
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut lines = maps.lines().skip_while(|line| holds_it(line) != Some(true));
        lines.find(|line| line.starts_with("VmFlags")).unwrap().contains(" hg")
    };
    assert!(!is_advised(false));
    assert_eq!(is_advised(true), std::fs::exists("/sys/kernel/mm/transparent_hugepage").unwrap());
}

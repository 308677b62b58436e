//! Random questions with capacities, minimums, masses or a total, and a plain solver for them.

use std::collections::BTreeMap;

use mw_graph::{
    Capacities, Cardinality, Instance, Loads, Number, Objective, Problem, Total, Weight,
};

use crate::{Rng, TWO_SIDED_PROBLEMS, random_capacities};

/// Any question with whole amounts. About a third are infeasible on a sparse graph.
pub fn random_loads(rng: &mut Rng, rows: usize, columns: usize) -> (Loads, Problem) {
    let mut loads = Loads::default();
    if rng.chance(0.4) {
        let top = rng.pick(&[1, 3, 20, 1 << 40, u64::MAX]);
        let mut masses = [rows, columns].map(|count| {
            let mut mass = |_| if rng.chance(0.1) { 0 } else { top - rng.bits() % top };
            (0..count).map(&mut mass).collect::<Vec<u64>>()
        });
        if rng.chance(0.5) && columns > 0 && top < u64::MAX {
            // The rows' masses, dealt out to the columns.
            masses[1].fill(0);
            (0..rows).for_each(|row| masses[1][rng.below(columns)] += masses[0][row]);
        }
        loads.masses = Some(masses.map(Into::into));
    } else {
        loads.capacities = Some(random_capacities(rng, rows, columns));
        if rng.chance(0.5) {
            let [of_rows, of_columns] = [(0, rows), (1, columns)].map(|(side, count)| {
                let (chance, most) = (rng.pick(&[0.0, 0.2, 1.0]), rng.pick(&[1, 1, 2, 4]));
                let high = |at| i128::from_number(loads.high(side, at)) as u64;
                let lows =
                    (0..count).map(|at| if rng.chance(chance) { high(at).min(most) } else { 0 });
                lows.collect::<Vec<_>>()
            });
            loads.minimums = Some(Capacities::new().with_rows(of_rows).with_columns(of_columns));
        }
    }
    let problem = rng.pick(&TWO_SIDED_PROBLEMS);
    if rng.chance(0.7) {
        return (loads, problem);
    }
    let most = if loads.masses.is_some() { i128::MAX } else { (rows * columns) as i128 };
    let most = sums(&loads, [rows, columns]).into_iter().fold(most, i128::min);
    loads.total = Some(Number::Integer(most * i128::from(rng.range(0..=17)) / 16));
    (loads, problem.with_cardinality(Cardinality::Any))
}

fn sums(loads: &Loads, sides: [usize; 2]) -> [i128; 2] {
    [0, 1].map(|side| (0..sides[side]).map(|at| i128::from_number(loads.high(side, at))).sum())
}

struct Arc {
    head: usize,
    room: i128,
    /// −1 if it serves a minimum, which outweighs any weight, and then the weight to be minimized.
    cost: [i128; 2],
}

/// The sum of the amounts and the weight of an optimum, or `None` if the question is infeasible.
/// Under the cardinality `Any` without a total, the sum is the least that an optimum has.
///
/// This is successive shortest paths with Bellman and Ford's search, for small problems. Weights
/// and amounts must be integers, and the optimum must fit.
///
/// # Panics
///
/// If the instance is not two-sided.
pub fn best_flow<G: Instance>(instance: &G, loads: &Loads, problem: Problem) -> Option<[i128; 2]> {
    let (rows, columns) = instance.sides().expect("two sides");
    let sums = sums(loads, [rows, columns]);
    let is_required = |side: usize| match problem.cardinality() {
        Cardinality::Perfect => true,
        Cardinality::Full => sums[side] <= sums[1 - side],
        _ => false,
    };
    let (source, sink) = (rows + columns, rows + columns + 1);
    // The reverse of arc `a` is `a ^ 1`.
    let mut arcs = Vec::new();
    let mut join = |[tail, head]: [usize; 2], room: i128, cost: [i128; 2]| {
        arcs.extend([
            Arc { head, room, cost },
            Arc { head: tail, room: 0, cost: cost.map(|it| -it) },
        ]);
    };
    for vertex in 0..rows + columns {
        let (side, at) = if vertex < rows { (0, vertex) } else { (1, vertex - rows) };
        let high = i128::from_number(loads.high(side, at));
        let low = if is_required(side) { high } else { loads.low(side, at).into() };
        let ends = if side == 0 { [source, vertex] } else { [vertex, sink] };
        join(ends, low, [-1, 0]);
        join(ends, high - low, [0, 0]);
    }
    let sign = if problem.objective() == Objective::Minimize { 1 } else { -1 };
    let mut pairs = BTreeMap::new();
    for edge in instance.edges() {
        let cost = sign * i128::from_number(edge.weight.to_number());
        let best = pairs.entry([edge.u, edge.v]).or_insert(cost);
        *best = cost.min(*best);
    }
    let room = if loads.masses.is_some() { i128::MAX } else { 1 };
    pairs.into_iter().for_each(|(ends, cost)| join(ends, room, [0, cost]));

    let total = loads.total.map(i128::from_number);
    let is_free = problem.cardinality() == Cardinality::Any && total.is_none();
    let (mut moved, mut weight) = (0, 0);
    while total != Some(moved)
        && let Some((cost, path)) = shortest_path(&arcs, [source, sink])
        && (!is_free || cost < [0, 0])
    {
        let most = total.map_or(i128::MAX, |total| total - moved);
        let amount = path.iter().map(|&arc| arcs[arc].room).fold(most, i128::min);
        for arc in path {
            arcs[arc].room -= amount;
            arcs[arc ^ 1].room += amount;
        }
        (moved, weight) = (moved + amount, weight + sign * amount * cost[1]);
    }
    let meets_minimums = arcs.iter().all(|arc| arc.cost[0] >= 0 || arc.room == 0);
    (meets_minimums && total.is_none_or(|total| total == moved)).then_some([moved, weight])
}

/// The cost and the arcs of a cheapest path. The sink is the last vertex.
fn shortest_path(arcs: &[Arc], [source, sink]: [usize; 2]) -> Option<([i128; 2], Vec<usize>)> {
    let mut labels = vec![None; sink + 1];
    labels[source] = Some(([0, 0], usize::MAX));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, arc) in arcs.iter().enumerate().filter(|arc| arc.1.room > 0) {
            let Some((before, _)) = labels[arcs[id ^ 1].head] else { continue };
            let cost = [before[0] + arc.cost[0], before[1] + arc.cost[1]];
            if labels[arc.head].is_none_or(|(old, _)| cost < old) {
                (labels[arc.head], has_changed) = (Some((cost, id)), true);
            }
        }
    }
    let (mut path, mut at) = (Vec::new(), sink);
    while at != source {
        path.push(labels[at]?.1);
        at = arcs[labels[at]?.1 ^ 1].head;
    }
    Some((labels[sink]?.0, path))
}

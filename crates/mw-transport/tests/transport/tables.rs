use mw_core::Control;
use mw_core::engine::Watch;
use mw_graph::{BipartiteGraph, Loads, Problem};
use mw_testkit::{Rng, best_flow, for_seeds};
use mw_transport::{Table, Transported};

/// Checks feasibility and complementary slackness, which together prove the flow optimal.
fn assert_optimal(table: &Table<i64>, found: &Transported<i64>) {
    let (rows, columns) = (table.supplies.len(), table.capacities.len());
    let (mut sent, mut taken) = (vec![0; rows], vec![0; columns]);
    let mut amounts = vec![0; rows * columns];
    for flow in &found.flows {
        sent[flow.row] += flow.amount;
        taken[flow.column] += flow.amount;
        amounts[flow.row * columns + flow.column] += flow.amount;
    }
    assert_eq!(sent, table.supplies);
    for (column, &dual) in found.duals[1].iter().enumerate() {
        assert!(taken[column] <= table.capacities[column] && dual >= 0);
        assert!(taken[column] == table.capacities[column] || dual == 0);
    }
    for (entry, (&gain, &amount)) in table.gains.iter().zip(&amounts).enumerate() {
        let cover = found.duals[0][entry / columns] + found.duals[1][entry % columns];
        assert!(cover >= gain && (amount == 0 || cover == gain));
    }
}

fn is_feasible(table: &Table<i64>) -> bool {
    let (rows, columns) = (table.supplies.len(), table.capacities.len());
    let allowed = (0..rows * columns).filter(|&at| table.gains[at] != i64::MIN);
    let graph =
        BipartiteGraph::new(rows, columns, allowed.map(|at| (at / columns, at % columns, 0)))
            .unwrap();
    let masses = [table.supplies, table.capacities]
        .map(|side| side.iter().map(|&it| u64::from(it)).collect::<Vec<_>>().into());
    let total = Some(table.supplies.iter().map(|&it| i128::from(it)).sum::<i128>().into());
    let loads = Loads { masses: Some(masses), total, ..Loads::default() };
    best_flow(&graph, &loads, Problem::maximize()).is_some()
}

fn gains(rng: &mut Rng, rows: usize, columns: usize) -> Vec<i64> {
    let top = rng.pick(&[0, 1, 5, 100, 1 << 20, 1 << 45]);
    let (forbidden, is_product) = (rng.pick(&[0.0, 0.0, 0.2, 0.7]), rng.chance(0.3));
    let mut gain = |entry: usize| match (rng.chance(forbidden), is_product) {
        (true, _) => i64::MIN,
        (_, true) => ((entry / columns) * (entry % columns)) as i64 * (top >> 8) + rng.range(0..=2),
        _ => rng.range(-top..=top),
    };
    (0..rows * columns).map(&mut gain).collect()
}

#[test]
fn tables_are_solved_unless_they_are_infeasible() {
    let control = Control::new();
    let mut outcomes = [0; 2];
    for_seeds(2000, |rng| {
        let size = rng.pick(&[3, 8, 40]);
        let (rows, columns, most) =
            (rng.below(size), rng.below(size), rng.pick(&[2, 4, 9, 1 << 20]));
        // Many rows for each column get a warm start.
        let (rows, columns) =
            if rng.chance(0.01) { (3000, 2 + columns % 4) } else { (rows, columns) };
        let most = if rows == 3000 { most.min(3) } else { most };
        let gains = gains(rng, rows, columns);
        let supplies: Vec<u32> = (0..rows).map(|_| rng.below(most) as u32).collect();
        let mut capacities: Vec<u32> = (0..columns).map(|_| rng.below(most) as u32).collect();
        let missing = supplies.iter().sum::<u32>().saturating_sub(capacities.iter().sum());
        if rng.chance(0.8) && columns > 0 {
            let count = columns as u32;
            (0..)
                .zip(&mut capacities)
                .for_each(|(index, seats)| *seats += (missing + index) / count);
        }
        let table = Table { gains: &gains, supplies: &supplies, capacities: &capacities };
        let found = table.solve(&mut Watch::new(&control, "test")).unwrap();
        outcomes[usize::from(found.is_some())] += 1;
        match found {
            Some(found) => assert_optimal(&table, &found),
            None => assert!(rows == 3000 || !is_feasible(&table)),
        }
    });
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

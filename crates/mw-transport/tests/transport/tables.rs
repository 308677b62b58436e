use mw_core::Control;
use mw_core::engine::Watch;
use mw_testkit::{Rng, for_seeds};
use mw_transport::{Failure, Table, Transporter};

/// Checks feasibility and complementary slackness, which together prove the flow optimal.
fn assert_optimal(table: &Table<i64>, solver: &Transporter<i64>) {
    let (rows, columns) = (table.supplies.len(), table.capacities.len());
    let (mut sent, mut taken) = (vec![0; rows], vec![0; columns]);
    let mut amounts = vec![0; rows * columns];
    for flow in solver.flows() {
        sent[flow.row] += flow.amount;
        taken[flow.column] += flow.amount;
        amounts[flow.row * columns + flow.column] += flow.amount;
    }
    assert_eq!(sent, table.supplies);
    for (column, &dual) in solver.column_duals().iter().enumerate() {
        assert!(taken[column] <= table.capacities[column] && dual >= 0);
        assert!(taken[column] == table.capacities[column] || dual == 0);
    }
    for (entry, (&gain, &amount)) in table.gains.iter().zip(&amounts).enumerate() {
        let cover = solver.row_duals()[entry / columns] + solver.column_duals()[entry % columns];
        match amount {
            0 => assert!(cover >= gain),
            _ if table.reuse_pairs => assert_eq!(cover, gain),
            _ => assert!(amount == 1 && cover <= gain),
        }
    }
}

fn assert_short(table: &Table<i64>, rows: &[usize]) {
    let columns = table.capacities.len();
    let demand: u64 = rows.iter().map(|&row| u64::from(table.supplies[row])).sum();
    let available = table.capacities.iter().enumerate().map(|(column, &capacity)| {
        let edges = rows.iter().filter(|&&row| table.gains[row * columns + column] != i64::MIN);
        let each = if table.reuse_pairs { capacity } else { 1 };
        (edges.count() as u64 * u64::from(each)).min(capacity.into())
    });
    assert!(demand > available.sum());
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
fn tables_are_solved_or_shown_infeasible() {
    let (mut solver, control) = (Transporter::default(), Control::new());
    let mut outcomes = [0; 2];
    for_seeds(6000, |rng| {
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
        let reuse_pairs = rng.chance(0.5);
        let table =
            Table { gains: &gains, supplies: &supplies, capacities: &capacities, reuse_pairs };
        let outcome = solver.solve(&table, &mut Watch::new(&control, "test"));
        outcomes[usize::from(outcome.is_ok())] += 1;
        match outcome {
            Ok(()) => assert_optimal(&table, &solver),
            Err(Failure::Infeasible) => {
                assert_short(&table, &solver.hall_rows().collect::<Vec<_>>())
            }
            Err(failure) => panic!("{failure:?}"),
        }
    });
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

//! Gives each paper two reviewers who know its topic, and no reviewer more than they have offered.

use maxweight::{Capacities, Cardinality, Error, Question, Solver};

/// A conflict of interest.
const NEVER: f64 = f64::NEG_INFINITY;

/// How well each of three reviewers knows each of four papers.
const EXPERTISE: [[f64; 3]; 4] =
    [[0.9, 0.6, 0.1], [0.8, NEVER, 0.4], [0.7, 0.8, 0.3], [0.9, 0.5, 0.45]];

fn main() -> Result<(), Error> {
    let solver = Solver::new().with_cardinality(Cardinality::Full);
    let offers = Capacities::new().with_rows(2).with_columns([3, 3, 4]);
    let best = solver.solve_with_capacities(&EXPERTISE, &offers)?;
    maxweight::check_allocation(
        &EXPERTISE,
        Question::from(&solver).with_capacities(offers),
        &best,
    )?;

    for paper in 0..best.rows() {
        println!("paper {paper}: reviewers {:?}", best.columns_of(paper).collect::<Vec<_>>());
    }
    for (reviewer, (load, price)) in
        best.column_loads().iter().zip(best.column_prices()).enumerate()
    {
        println!("reviewer {reviewer}: {load} papers, and one more would add at most {price:.2}");
    }

    let three_each = Capacities::new().with_rows(3).with_columns(5);
    if let Err(error) = solver.solve_with_capacities(&EXPERTISE, &three_each) {
        println!("with three reviews each, {error}");
    }
    Ok(())
}

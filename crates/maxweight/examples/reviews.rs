//! Gives each paper two reviewers who know its topic, and no reviewer more than they have offered.

use maxweight::{Error, Question};

/// A conflict of interest.
const NEVER: f64 = f64::NEG_INFINITY;

/// How well each of three reviewers knows each of four papers.
const EXPERTISE: [[f64; 3]; 4] =
    [[0.9, 0.6, 0.1], [0.8, NEVER, 0.4], [0.7, 0.8, 0.3], [0.9, 0.5, 0.45]];

fn main() -> Result<(), Error> {
    let offers = Question::maximize().with_column_capacities([3, 3, 4]);
    let question = offers.clone().with_row_minimums(2).with_row_capacities(2);
    let best = maxweight::solve(&EXPERTISE, &question)?;
    maxweight::confirm(&EXPERTISE, &question, &best)?;

    for (paper, reviewer) in best.pairs() {
        println!("paper {paper} goes to reviewer {reviewer}");
    }
    for (reviewer, price) in best.column_prices().enumerate() {
        println!("one more paper for reviewer {reviewer} would add at most {:.2}", price.to_f64());
    }

    let three_each = offers.with_row_minimums(3).with_row_capacities(3);
    if let Err(error) = maxweight::solve(&EXPERTISE, three_each) {
        println!("with three reviews each, {error}");
    }
    Ok(())
}

//! Each large allocation on the way to an answer and its check may be refused.

use maxweight::{CostMatrix, Error, Graph, GraphError, Input, Question, Violation, confirm};
use mw_testkit::{Rng, Scarce, with_each_refusal};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

fn assert_survives<I: Input>(input: &I, question: &Question) {
    let expected = maxweight::solve(input, question).map(|best| best.weight());
    let solve_and_check = || {
        let found = maxweight::solve(input, question);
        let checked = match &found {
            Ok(best) => confirm(input, question, best),
            Err(Error::Infeasible(obstacle)) => confirm(input, question, obstacle),
            Err(_) => Ok(()),
        };
        match checked {
            Err(Error::Violation(Violation::OutOfMemory { vertices })) => {
                Err(GraphError::OutOfMemory { vertices }.into())
            }
            checked => checked.and(found).map(|best| best.weight()),
        }
    };
    with_each_refusal(solve_and_check, |found| assert_eq!(found, expected));
}

#[test]
fn a_limit_and_the_checker_report_a_refusal_of_memory() {
    let rng = &mut Rng::new(1);
    let edges: Vec<_> = (0..900).map(|_| (rng.below(300), rng.below(300), rng.unit())).collect();
    let graph = Graph::new(300, edges).unwrap();
    let costs: Vec<f64> = (0..2000).map(|_| rng.unit()).collect();
    let matrix = CostMatrix::new(200, 10, &costs).unwrap();
    for limit in [0.4, 1e30] {
        let question = Question::minimize().with_limit(limit);
        assert_survives(&graph, &question);
        assert_survives(&graph, &question.clone().with_seed(1));
        assert_survives(&matrix, &question.clone().with_column_capacities(15));
        assert_survives(&matrix, &question.clone().with_column_masses(0.3).with_total(2));
        assert_survives(&matrix, &question.with_column_capacities(15).with_row_minimums(1));
    }
}

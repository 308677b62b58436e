//! The maximum weight of a graph or a matrix, by every solver that applies.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use maxweight::Cardinality::{Any, Full, Max, Perfect};
use maxweight::io::{self, Data, Shape, Weights};
use maxweight::{Algorithm, Cardinality, Instance, Solution, Solver, Weight};

use super::optimum::Optimum;

pub(super) const HEADER: &str = "file\tweights\tsides\tcardinality\toptimum";
const EPSILON: f64 = 0.01;

struct Row<'a> {
    file: &'a str,
    weights: Weights,
    two_sided: bool,
    cardinality: Cardinality,
    optimum: Optimum,
}

pub(super) fn check(directory: &Path, line: &str) -> Result<String> {
    Ok(format!("solvers: {}", Row::parse(line)?.check(directory)?))
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Result<Self> {
        let cells: Vec<_> = line.split('\t').collect();
        let [file, weights, sides, cardinality, optimum] = cells[..] else {
            bail!("it has {} cells, not 5", cells.len());
        };
        ensure!(sides == "one" || sides == "two", "`sides` must be `one` or `two`");
        Ok(Row {
            file,
            weights: weights.parse().map_err(|error| anyhow!("`weights`: {error}"))?,
            two_sided: sides == "two",
            cardinality: [Any, Max, Perfect, Full]
                .into_iter()
                .find(|known| known.to_string() == cardinality)
                .context("`cardinality` must be `any`, `max`, `perfect` or `full`")?,
            optimum: Optimum::parse(optimum)?,
        })
    }

    /// Returns the number of solvers that reproduce the row.
    fn check(&self, directory: &Path) -> Result<usize> {
        let file = File::open(directory.join(self.file)).context("cannot open the file")?;
        let options = io::Options::new().with_weights(self.weights).with_bipartite(self.two_sided);
        let input = options.read(file)?;
        ensure!(input.sides().is_some() == self.two_sided, "the file has two sides");
        match input.data() {
            Data::I64(shape) => self.check_shape(shape),
            Data::U64(shape) => self.check_shape(shape),
            Data::F64(shape) => self.check_shape(shape),
        }
    }

    fn check_shape<W: Weight>(&self, shape: &Shape<W>) -> Result<usize> {
        let mut ways = vec![(Algorithm::Auto, None)];
        if self.two_sided {
            ways.push((Algorithm::Scaling, None));
        }
        if self.cardinality == Any {
            ways.extend([(Algorithm::Auto, Some(EPSILON)), (Algorithm::Scaling, Some(EPSILON))]);
        }
        for &(algorithm, epsilon) in &ways {
            let solver = Solver::new().with_cardinality(self.cardinality).with_algorithm(algorithm);
            let solver = epsilon.into_iter().fold(solver, Solver::with_epsilon);
            let check = || match shape {
                Shape::General(graph) => self.judge(graph, &solver.solve(graph)?, epsilon),
                Shape::Bipartite(graph) => self.judge(graph, &*solver.solve(graph)?, epsilon),
                Shape::Dense(matrix) => {
                    self.judge(&matrix.costs(), &*solver.solve(&matrix.costs())?, epsilon)
                }
            };
            let goal = epsilon.map_or("exact".to_owned(), |epsilon| format!("ε = {epsilon}"));
            check().context(format!("`{algorithm}`, {goal}"))?;
        }
        Ok(ways.len())
    }

    fn judge<G: Instance>(
        &self,
        instance: &G,
        solution: &Solution<G::Weight>,
        epsilon: Option<f64>,
    ) -> Result<()> {
        let verdict = maxweight::verify(instance, solution.matching(), solution.certificate())?;
        let problem = maxweight::Problem::maximize().with_cardinality(self.cardinality);
        ensure!(verdict.problem() == problem, "the proof is for {:?}", verdict.problem());
        let is_near = epsilon.is_some_and(|epsilon| verdict.ratio() >= 1.0 - epsilon);
        ensure!(verdict.is_optimal() || is_near, "only {} is proven", verdict.ratio());
        self.optimum.check(&verdict)
    }
}

//! Rows and columns that may be in several pairs.

use mw_core::engine::AnySolution;
use mw_core::{Allocation, Error, Outcome};
use mw_graph::{
    AnyGraph, Capacities, Cardinality, CostMatrix, Instance, Obstacle, StridedMatrix, Weight,
};
use mw_transport::{Request, TwoSided};

use crate::input::WeightOf;
use crate::route::Job;
use crate::{Algorithm, Input, Solver};

impl Solver {
    /// Pairs rows with columns, each in as many pairs as its capacity allows, and no two twice.
    ///
    /// The answer is exact, whatever the ε. Time and memory follow the edges, not the capacities.
    ///
    /// ```
    /// use maxweight::{Capacities, Objective, Question, Solver};
    ///
    /// // How three students rank two courses. The first has one seat, the second two.
    /// let ranks = [[1, 2], [1, 4], [1, 3]];
    /// let seats = Capacities::new().with_columns([1, 2]);
    /// let solver = Solver::new().with_objective(Objective::Minimize);
    /// let best = solver.solve_with_capacities(&ranks, &seats)?;
    /// assert_eq!(best.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 1)]);
    ///
    /// let question = Question::from(&solver).with_capacities(seats);
    /// assert_eq!(maxweight::check_allocation(&ranks, question, &best)?.weight(), 6);
    /// # Ok::<(), maxweight::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Solver::solve`]. The proof in [`Error::Infeasible`] is a
    /// [`Shortage`](crate::Shortage). [`Error::Graph`] also reports a list of capacities of the wrong
    /// length, and [`Error::Unsupported`] a general graph or the algorithm `Scaling`.
    pub fn solve_with_capacities<I: Input + ?Sized>(
        &self,
        input: &I,
        capacities: &Capacities,
    ) -> Result<Allocation<WeightOf<I>>, Error> {
        Ok(Allocation::new(input.allocate_by(self, capacities)?, capacities.clone()))
    }

    pub(crate) fn allocate_graph<'a>(
        &self,
        graph: impl Into<AnyGraph<'a>>,
        capacities: &Capacities,
    ) -> Result<Outcome, Error> {
        let graph = graph.into();
        let input = TwoSided::of_graph(graph)?;
        self.run(|job| job.allocate(input, capacities, &|job| job.graph(graph)))
    }

    pub(crate) fn allocate_costs<W: Weight>(
        &self,
        matrix: &CostMatrix<W>,
        capacities: &Capacities,
    ) -> Result<Outcome, Error> {
        self.allocate_matrix(&(*matrix).into(), capacities)
    }

    pub(crate) fn allocate_matrix<W: Weight>(
        &self,
        matrix: &StridedMatrix<W>,
        capacities: &Capacities,
    ) -> Result<Outcome, Error> {
        let (rows, columns) = (matrix.rows(), matrix.columns());
        self.run(|job| {
            let input = TwoSided::of_matrix(rows, columns, W::erase(matrix.weights()));
            job.allocate(input, capacities, &|job| Ok(job.strided(matrix)?.into_solution().into()))
        })
    }
}

impl Job {
    /// Capacities that are all 1 go to `plain`, which solves the same input without any.
    fn allocate(
        &self,
        input: TwoSided,
        capacities: &Capacities,
        plain: &dyn Fn(&Job) -> Result<AnySolution, Error>,
    ) -> Result<Outcome, Error> {
        capacities.by_vertex(input.rows, input.columns).map(drop)?;
        let request = self.request(input, capacities)?;
        if !capacities.are_one() {
            if self.algorithm != Algorithm::Auto {
                return Err(Error::Unsupported(
                    "the algorithm `scaling` knows no capacities: use `auto`",
                ));
            }
            return mw_transport::solve_any(&request, &self.control);
        }
        // An approximation may have odd sets in its proof.
        match plain(&Job { epsilon: None, control: self.control.clone(), ..*self }) {
            Ok(solution) => Ok(Outcome::of_solution(solution, Some(input.rows))),
            Err(Error::Infeasible(Obstacle::HallRows(rows))) => {
                Err(mw_transport::shortage(&request, false, rows))
            }
            Err(Error::Infeasible(Obstacle::HallColumns(columns))) => {
                Err(mw_transport::shortage(&request, true, columns))
            }
            Err(error) => Err(error),
        }
    }

    /// This job as one with capacities. An infinite limit becomes the cardinality `Max`.
    pub(crate) fn request<'a>(
        &self,
        input: TwoSided<'a>,
        capacities: &'a Capacities,
    ) -> Result<Request<'a>, Error> {
        let request = Request { input, capacities, problem: self.problem, limit: None };
        let Some(limit) = self.limit else { return Ok(request) };
        Ok(
            match mw_transport::checked_limit(
                limit,
                self.problem.objective(),
                input.has_integers(),
            )? {
                None => {
                    Request { problem: self.problem.with_cardinality(Cardinality::Max), ..request }
                }
                limit => Request { limit, ..request },
            },
        )
    }
}

use crate::memory::Gather;
use crate::{Capacities, Capacity, GraphError, Masses, Number, Total};

/// The parts of a question that say how much rows and columns carry. The default is a matching.
///
/// A vertex's *load* is the sum of its pairs' amounts. It lies between its [`low`](Self::low) and
/// its [`high`](Self::high). A `side` is 0 for the rows and 1 for the columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Loads {
    /// The most pairs of each row and column, or else 1.
    pub capacities: Option<Capacities>,
    /// The fewest pairs of each row and column, or else 0.
    pub minimums: Option<Capacities>,
    /// Those of the rows and of the columns. A pair may then carry any amount.
    pub masses: Option<[Masses; 2]>,
    /// The sum of all amounts. The problem's cardinality is then `Any`, and means nothing.
    pub total: Option<Number>,
}

const SIDES: [&str; 2] = ["row", "column"];

impl Loads {
    /// With floats, a load may miss its mass by this share of the lighter side's sum, or of the
    /// total if that is less.
    pub const FLOAT_TOLERANCE: f64 = 1e-12;

    /// Whether nothing at all is stated.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.capacities.is_none() && self.are_only_capacities()
    }

    /// Whether there are no minimums, masses or total.
    #[inline]
    pub fn are_only_capacities(&self) -> bool {
        self.minimums.is_none() && self.masses.is_none() && self.total.is_none()
    }

    /// Whether the answer is a matching of the cardinality asked for.
    pub fn are_plain(&self) -> bool {
        self.are_only_capacities() && self.capacities.as_ref().is_none_or(Capacities::are_one)
    }

    /// Whether the amounts are floats: a mass is, or the total of the masses has a fraction.
    pub fn have_float_amounts(&self) -> bool {
        let has_fraction = self.total.is_some_and(|total| total.to_f64().fract() != 0.0);
        (self.masses.as_ref())
            .is_some_and(|masses| has_fraction || !masses.iter().all(Masses::are_integers))
    }

    /// The minimum of a row or column.
    #[inline]
    pub fn low(&self, side: usize, index: usize) -> u64 {
        self.minimums.as_ref().and_then(|minimums| minimums.side(side).get(index)).unwrap_or(0)
    }

    /// The mass or the capacity of a row or column.
    #[inline]
    pub fn high(&self, side: usize, index: usize) -> Number {
        let high = match (&self.masses, &self.capacities) {
            (Some(masses), _) => masses[side].get(index),
            (None, Some(seats)) => seats.side(side).get(index).map(|it| i128::from(it).into()),
            (None, None) => None,
        };
        high.unwrap_or(Number::Integer(1))
    }

    /// The same loads in another order: `order(side)` gives the old index of each new row or
    /// column. The loads must have passed their [check](Self::check).
    #[must_use]
    pub fn reordered<O: Iterator<Item = usize>>(&self, order: impl Fn(usize) -> O) -> Self {
        let counts = |both: &Capacities| {
            let [rows, columns] = [0, 1].map(|side| match both.side(side) {
                Capacity::Each(each) => order(side).map(|at| each[at]).gather().into(),
                same => same.clone(),
            });
            Capacities::new().with_rows(rows).with_columns(columns)
        };
        let masses = |side: usize, masses: &Masses| {
            let each = order(side).filter_map(|at| masses.get(at));
            match masses.are_integers() {
                true => Masses::from(each.map(|mass| i128::from_number(mass) as u64).gather()),
                false => each.map(Number::to_f64).gather().into(),
            }
        };
        Loads {
            capacities: self.capacities.as_ref().map(counts),
            minimums: self.minimums.as_ref().map(counts),
            masses: self.masses.as_ref().map(|both| [0, 1].map(|side| masses(side, &both[side]))),
            total: self.total,
        }
    }

    /// Checks that the parts fit each other and the numbers of rows and columns.
    ///
    /// # Errors
    ///
    /// The first part that does not, with its place.
    pub fn check(&self, rows: usize, columns: usize) -> Result<(), GraphError> {
        if self.masses.is_some() && (self.capacities.is_some() || self.minimums.is_some()) {
            return Err(GraphError::InvalidLoads(
                "masses do not go with capacities or minimums: use masses if a pair may carry any \
                 amount, and capacities if it is used once",
            ));
        }
        if let Some(capacities) = &self.capacities {
            capacities.by_vertex(rows, columns).map(drop)?;
        }
        self.check_side(0, rows)?;
        self.check_side(1, columns)?;
        match self.total.map(Number::to_f64) {
            Some(total) if !is_mass(total) => {
                Err(GraphError::InvalidLoads("the total is negative, infinite or NaN"))
            }
            Some(total) if self.masses.is_none() && total.fract() != 0.0 => {
                Err(GraphError::InvalidLoads(
                    "the total counts pairs, so it must be a whole number: to move a fraction, \
                     give masses",
                ))
            }
            Some(total) if !self.have_float_amounts() && total >= 2_f64.powi(100) => {
                Err(GraphError::InvalidLoads("the total of whole amounts must be below 2^100"))
            }
            _ => Ok(()),
        }
    }

    fn check_side(&self, at: usize, expected: usize) -> Result<(), GraphError> {
        let side = SIDES[at];
        let minimums = self.minimums.as_ref().map(|minimums| minimums.side(at));
        let masses = self.masses.as_ref().map(|masses| &masses[at]);
        let lists = [
            ("minimums", minimums.and_then(|minimums| minimums.listed())),
            ("masses", masses.and_then(Masses::listed)),
        ];
        for (what, found) in lists {
            if let Some(found) = found.filter(|&found| found != expected) {
                return Err(GraphError::LoadCount { what, side, expected, found });
            }
        }
        for index in 0..if minimums.is_some() || masses.is_some() { expected } else { 0 } {
            match (self.low(at, index), self.high(at, index)) {
                (_, Number::Float(mass)) if !is_mass(mass) => {
                    return Err(GraphError::InvalidMass { side, index });
                }
                (minimum, Number::Integer(capacity)) if i128::from(minimum) > capacity => {
                    let capacity = capacity as u64;
                    return Err(GraphError::MinimumAboveCapacity {
                        side,
                        index,
                        minimum,
                        capacity,
                    });
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn is_mass(value: f64) -> bool {
    (0.0..f64::INFINITY).contains(&value)
}

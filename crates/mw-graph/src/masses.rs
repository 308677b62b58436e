use crate::memory::Gather;
use crate::{Capacity, Number};

/// How much each row has, or each column takes, in a transport problem.
///
/// Make it with `into()` from one number for all, or from a list with one number each. The numbers
/// are `u64`, which are exact, or `f64`. A mass of 0 is allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Masses(pub(crate) Values);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Values {
    Integers(Capacity),
    Float(f64),
    Floats(Vec<f64>),
}

impl Masses {
    /// The mass of one row or column, or `None` past the end of a list.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Number> {
        match &self.0 {
            Values::Integers(masses) => masses.get(index).map(|mass| i128::from(mass).into()),
            Values::Float(mass) => Some((*mass).into()),
            Values::Floats(masses) => masses.get(index).map(|&mass| mass.into()),
        }
    }

    /// The length of the list, if there is one.
    #[doc(hidden)]
    pub fn listed(&self) -> Option<usize> {
        match &self.0 {
            Values::Integers(masses) => masses.listed(),
            Values::Float(_) => None,
            Values::Floats(masses) => Some(masses.len()),
        }
    }

    /// Whether the masses are of an integer type.
    #[doc(hidden)]
    pub fn are_integers(&self) -> bool {
        matches!(self.0, Values::Integers(_))
    }
}

/// A mass of 1 for all.
impl Default for Masses {
    fn default() -> Self {
        1.into()
    }
}

impl From<Capacity> for Masses {
    fn from(masses: Capacity) -> Self {
        Masses(Values::Integers(masses))
    }
}

impl From<u64> for Masses {
    fn from(mass: u64) -> Self {
        Capacity::All(mass).into()
    }
}

impl From<Vec<u64>> for Masses {
    fn from(masses: Vec<u64>) -> Self {
        Capacity::Each(masses).into()
    }
}

impl From<f64> for Masses {
    fn from(mass: f64) -> Self {
        Masses(Values::Float(mass))
    }
}

impl From<Vec<f64>> for Masses {
    fn from(masses: Vec<f64>) -> Self {
        Masses(Values::Floats(masses))
    }
}

impl<T: Clone> From<&[T]> for Masses
where
    Vec<T>: Into<Masses>,
{
    fn from(masses: &[T]) -> Self {
        masses.to_vec().into()
    }
}

impl<T, const N: usize> From<[T; N]> for Masses
where
    Vec<T>: Into<Masses>,
{
    fn from(masses: [T; N]) -> Self {
        Vec::from(masses).into()
    }
}

/// What each pair of an answer carries, in the order of the pairs.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Amounts {
    /// There are no masses.
    #[default]
    Ones,
    /// The masses and any total are integers.
    Integers(Vec<u64>),
    /// Some are not.
    Floats(Vec<f64>),
}

impl Amounts {
    /// The amount of a pair, which must be in range.
    #[inline]
    pub fn at(&self, pair: usize) -> Number {
        match self {
            Amounts::Ones => Number::Integer(1),
            Amounts::Integers(amounts) => Number::Integer(amounts[pair].into()),
            Amounts::Floats(amounts) => Number::Float(amounts[pair]),
        }
    }

    /// The amounts of the pairs at these places, which must be in range.
    #[must_use]
    pub fn reordered(&self, places: impl Iterator<Item = usize>) -> Self {
        match self {
            Amounts::Ones => Amounts::Ones,
            Amounts::Integers(each) => Amounts::Integers(places.map(|at| each[at]).gather()),
            Amounts::Floats(each) => Amounts::Floats(places.map(|at| each[at]).gather()),
        }
    }

    /// Whether there is no list.
    pub fn are_ones(&self) -> bool {
        *self == Amounts::Ones
    }

    /// The length of the list, if there is one.
    pub fn listed(&self) -> Option<usize> {
        match self {
            Amounts::Ones => None,
            Amounts::Integers(amounts) => Some(amounts.len()),
            Amounts::Floats(amounts) => Some(amounts.len()),
        }
    }
}

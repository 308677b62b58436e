//! The stored forms of capacities, masses and amounts.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Exact, Version, exact_list, plain_list};
use crate::masses::Values;
use crate::{Amounts, Capacities, Capacity, Masses};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Capacities", deny_unknown_fields)]
struct CapacitiesForm<List> {
    version: Version,
    rows: CapacityForm<List>,
    columns: CapacityForm<List>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Capacity", rename_all = "kebab-case")]
enum CapacityForm<List> {
    All(Exact<u64>),
    Each(List),
}

impl Serialize for Capacities {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [rows, columns] = [self.rows(), self.columns()].map(|capacity| match capacity {
            Capacity::All(capacity) => CapacityForm::All(Exact(*capacity)),
            Capacity::Each(capacities) => CapacityForm::Each(exact_list(capacities)),
        });
        CapacitiesForm { version: Version, rows, columns }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Capacities {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let CapacitiesForm { rows, columns, .. } = CapacitiesForm::deserialize(deserializer)?;
        let [rows, columns] = [rows, columns].map(|form| match form {
            CapacityForm::All(capacity) => Capacity::All(capacity.0),
            CapacityForm::Each(capacities) => Capacity::Each(plain_list(capacities)),
        });
        Ok(Capacities::new().with_rows(rows).with_columns(columns))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Amounts", rename_all = "kebab-case")]
enum AmountsForm<Integers, Floats> {
    Ones,
    Integers(Integers),
    Floats(Floats),
}

impl Serialize for Amounts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = match self {
            Amounts::Ones => AmountsForm::Ones,
            Amounts::Integers(amounts) => AmountsForm::Integers(exact_list(amounts)),
            Amounts::Floats(amounts) => AmountsForm::Floats(exact_list(amounts)),
        };
        form.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Amounts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match AmountsForm::deserialize(deserializer)? {
            AmountsForm::Ones => Amounts::Ones,
            AmountsForm::Integers(amounts) => Amounts::Integers(plain_list(amounts)),
            AmountsForm::Floats(amounts) => Amounts::Floats(plain_list(amounts)),
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Masses", deny_unknown_fields)]
struct MassesForm<Integers, Floats> {
    version: Version,
    values: ValuesForm<Integers, Floats>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "MassValues", rename_all = "kebab-case")]
enum ValuesForm<Integers, Floats> {
    Integer(Exact<u64>),
    Integers(Integers),
    Float(Exact<f64>),
    Floats(Floats),
}

impl Serialize for Masses {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = match &self.0 {
            Values::Integers(Capacity::All(mass)) => ValuesForm::Integer(Exact(*mass)),
            Values::Integers(Capacity::Each(masses)) => ValuesForm::Integers(exact_list(masses)),
            Values::Float(mass) => ValuesForm::Float(Exact(*mass)),
            Values::Floats(masses) => ValuesForm::Floats(exact_list(masses)),
        };
        MassesForm { version: Version, values }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Masses {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match MassesForm::deserialize(deserializer)?.values {
            ValuesForm::Integer(mass) => mass.0.into(),
            ValuesForm::Integers(masses) => plain_list::<u64>(masses).into(),
            ValuesForm::Float(mass) => mass.0.into(),
            ValuesForm::Floats(masses) => plain_list::<f64>(masses).into(),
        })
    }
}

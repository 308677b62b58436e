//! The stored forms of capacities and amounts.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Exact, Version, exact_list, plain_list};
use crate::{Amounts, Capacities, Capacity};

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

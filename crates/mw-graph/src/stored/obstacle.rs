//! The stored form of obstacles. Shortages have version 2, conflicts version 3, and the others 1.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Exact;
use crate::{Conflict, Number, Obstacle, Shortage};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Obstacle", deny_unknown_fields)]
struct ObstacleForm<Ids> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    kind: Kind,
    members: Ids,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "ObstacleKind", rename_all = "kebab-case", deny_unknown_fields)]
enum Kind {
    HallRows,
    HallColumns,
    TutteSet,
    RowShortage { demand: Exact<u128>, available: Exact<u128> },
    ColumnShortage { demand: Exact<u128>, available: Exact<u128> },
    RowMassShortage(ConflictForm),
    ColumnMassShortage(ConflictForm),
    TotalTooHigh(ConflictForm),
    TotalTooLow(ConflictForm),
}

/// The members are the conflict's rows.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Conflict", deny_unknown_fields)]
struct ConflictForm {
    columns: Vec<u32>,
    needed: Number,
    possible: Number,
}

impl ConflictForm {
    fn of(conflict: &Conflict) -> Self {
        let Conflict { needed, possible, .. } = *conflict;
        ConflictForm { columns: conflict.columns.clone(), needed, possible }
    }

    fn with(self, rows: Vec<u32>) -> Box<Conflict> {
        let ConflictForm { columns, needed, possible } = self;
        Box::new(Conflict { rows, columns, needed, possible })
    }
}

impl Kind {
    fn version(&self) -> u32 {
        match self {
            Kind::HallRows | Kind::HallColumns | Kind::TutteSet => 1,
            Kind::RowShortage { .. } | Kind::ColumnShortage { .. } => 2,
            Kind::RowMassShortage(_)
            | Kind::ColumnMassShortage(_)
            | Kind::TotalTooHigh(_)
            | Kind::TotalTooLow(_) => 3,
        }
    }
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        version @ 1..=3 => Ok(version),
        found => Err(D::Error::custom(format_args!(
            "the data has format version {found}, but this release reads only versions 1 to 3"
        ))),
    }
}

impl Serialize for Obstacle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (kind, members) = match self {
            Obstacle::HallRows(rows) => (Kind::HallRows, rows),
            Obstacle::HallColumns(columns) => (Kind::HallColumns, columns),
            Obstacle::TutteSet(vertices) => (Kind::TutteSet, vertices),
            &Obstacle::RowShortage(Shortage { ref members, demand, available }) => {
                (Kind::RowShortage { demand: Exact(demand), available: Exact(available) }, members)
            }
            &Obstacle::ColumnShortage(Shortage { ref members, demand, available }) => {
                let (demand, available) = (Exact(demand), Exact(available));
                (Kind::ColumnShortage { demand, available }, members)
            }
            Obstacle::RowMassShortage(it) => {
                (Kind::RowMassShortage(ConflictForm::of(it)), &it.rows)
            }
            Obstacle::ColumnMassShortage(it) => {
                (Kind::ColumnMassShortage(ConflictForm::of(it)), &it.rows)
            }
            Obstacle::TotalTooHigh(it) => (Kind::TotalTooHigh(ConflictForm::of(it)), &it.rows),
            Obstacle::TotalTooLow(it) => (Kind::TotalTooLow(ConflictForm::of(it)), &it.rows),
        };
        ObstacleForm { version: kind.version(), kind, members }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Obstacle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ObstacleForm { version, kind, members } = ObstacleForm::deserialize(deserializer)?;
        if version != kind.version() {
            let message = format!("format version {version} has no obstacle of this kind");
            return Err(D::Error::custom(message));
        }
        Ok(match kind {
            Kind::HallRows => Obstacle::HallRows(members),
            Kind::HallColumns => Obstacle::HallColumns(members),
            Kind::TutteSet => Obstacle::TutteSet(members),
            Kind::RowShortage { demand: Exact(demand), available: Exact(available) } => {
                Obstacle::RowShortage(Shortage { members, demand, available })
            }
            Kind::ColumnShortage { demand: Exact(demand), available: Exact(available) } => {
                Obstacle::ColumnShortage(Shortage { members, demand, available })
            }
            Kind::RowMassShortage(form) => Obstacle::RowMassShortage(form.with(members)),
            Kind::ColumnMassShortage(form) => Obstacle::ColumnMassShortage(form.with(members)),
            Kind::TotalTooHigh(form) => Obstacle::TotalTooHigh(form.with(members)),
            Kind::TotalTooLow(form) => Obstacle::TotalTooLow(form.with(members)),
        })
    }
}

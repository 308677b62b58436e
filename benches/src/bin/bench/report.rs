//! Markdown tables, their cells, and targets.

use std::fmt::{self, Display};

use crate::peers::Outcome;

/// A table that is printed row by row, and not at all if it has no row.
pub(crate) struct Table {
    title: String,
    columns: Vec<&'static str>,
    printed: usize,
    skipped: usize,
}

impl Table {
    pub(crate) fn new(title: impl Into<String>, columns: &[&'static str]) -> Self {
        Table { title: title.into(), columns: columns.to_vec(), printed: 0, skipped: 0 }
    }

    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    /// The number of rows that the table has without a filter.
    pub(crate) fn row_count(&self) -> usize {
        self.printed + self.skipped
    }

    pub(crate) fn skip_row(&mut self) {
        self.skipped += 1;
    }

    /// The text of the next row, after the table's head if it is the first.
    pub(crate) fn next_row(&mut self, name: &str, cells: &[String]) -> String {
        let row = format!("| {name} | {} |", cells.join(" | "));
        self.printed += 1;
        if self.printed > 1 {
            return row;
        }
        let rule = " ---: |".repeat(self.columns.len() - 1);
        format!("\n### {}\n\n| {} |\n| --- |{rule}\n{row}", self.title, self.columns.join(" | "))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    /// At least 1 if `value` meets the target, and the greater the better.
    pub(crate) fn margin(self, value: f64) -> f64 {
        match self {
            Target::AtLeast(least) => value / least,
            Target::AtMost(most) => most / value,
        }
    }

    pub(crate) fn is_met_by(self, value: f64) -> bool {
        self.margin(value) >= 1.0
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Target::AtLeast(least) => write!(f, "at least {least}"),
            Target::AtMost(most) => write!(f, "at most {most}"),
        }
    }
}

pub(crate) fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| (values.map(f64::ln).sum::<f64>() / count as f64).exp())
}

/// The cell of something that was not measured.
pub(crate) fn blank() -> String {
    "–".to_owned()
}

/// Three significant digits.
pub(crate) fn factor(value: f64) -> String {
    // What rounds up to a power of ten gets the decimals of that power.
    let decimals = (2.0 - (value * 1.0005).log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

pub(crate) fn time(seconds: f64) -> String {
    if seconds < 0.9995e-3 {
        format!("{} µs", factor(seconds * 1e6))
    } else if seconds < 0.9995 {
        format!("{} ms", factor(seconds * 1e3))
    } else {
        format!("{} s", factor(seconds))
    }
}

/// Rounded down, so that it never claims too much.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.2}%", (share * 1e4).floor() / 100.0)
}

pub(crate) fn peer_time(outcome: Option<Outcome>) -> String {
    outcome.map_or_else(blank, |outcome| {
        format!(
            "{}{}{}",
            over(outcome),
            time(outcome.seconds),
            if outcome.reused { " †" } else { "" }
        )
    })
}

fn over(outcome: Outcome) -> &'static str {
    if outcome.value.is_none() { "> " } else { "" }
}

/// How many times as fast as a peer we are, by family.
#[derive(Default)]
pub(crate) struct Speedups(pub(crate) Vec<(&'static str, f64)>);

impl Speedups {
    /// Notes one family, and returns its cell. A stopped peer counts with its time limit.
    pub(crate) fn add(
        &mut self,
        name: &'static str,
        peer: Option<Outcome>,
        seconds: f64,
    ) -> String {
        peer.map_or_else(blank, |peer| {
            self.0.push((name, peer.seconds / seconds));
            format!("{}{}×", over(peer), factor(peer.seconds / seconds))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_keep_three_digits_and_never_round_a_share_up() {
        assert_eq!(
            [2.5e-5, 0.004_567, 0.25, 0.9999, 12.34].map(time),
            ["25.0 µs", "4.57 ms", "250 ms", "1.00 s", "12.3 s"]
        );
        assert_eq!([0.989_999, 1.0].map(percent), ["98.99%", "100.00%"]);
    }

    #[test]
    fn a_stopped_peer_gives_a_lower_bound() {
        let stopped = Some(Outcome { seconds: 8.0, value: None, reused: true });
        let mut speedups = Speedups::default();
        assert_eq!(peer_time(stopped), "> 8.00 s †");
        assert_eq!(speedups.add("a", stopped, 0.5), "> 16.0×");
        assert_eq!(speedups.add("b", None, 0.5), blank());
        assert_eq!(speedups.0, [("a", 16.0)]);
    }

    #[test]
    fn targets_include_their_limit() {
        assert!(Target::AtLeast(3.0).is_met_by(3.0) && !Target::AtLeast(3.0).is_met_by(2.99));
        assert!(Target::AtMost(20.0).is_met_by(20.0) && !Target::AtMost(20.0).is_met_by(20.1));
        assert!((geometric_mean([2.0, 8.0].into_iter()).unwrap() - 4.0).abs() < 1e-12);
    }
}

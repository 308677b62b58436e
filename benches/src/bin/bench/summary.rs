//! The README's table: the mean and the least speed-up for each problem and peer.
//!
//! A suite leaves its speed-ups in its section of the manual, as comments. The table is made from
//! all such comments, so one row can cover several suites, which need not have run together.

use anyhow::{Context, Result};

use crate::report::{Speedups, factor, geometric_mean};

const OPEN: &str = "<!-- speed-ups: ";
const CLOSE: &str = " -->";

/// What a row of the table compares. Speed-ups with the same headline share a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Headline<'a> {
    pub(crate) problem: &'a str,
    pub(crate) against: &'a str,
}

/// The comment that holds `speedups`.
pub(crate) fn record(Headline { problem, against }: Headline, speedups: &Speedups) -> String {
    let cells = speedups.0.iter().map(|(family, speedup)| format!(" | {family} {speedup:.4}"));
    format!("{OPEN}{problem} | {against}{}{CLOSE}", cells.collect::<String>())
}

/// The table of all records in `page`, in the order of their first appearance.
pub(crate) fn table(page: &str) -> Result<String> {
    let mut rows: Vec<(Headline, Vec<(&str, f64)>)> = Vec::new();
    for line in page.lines().filter_map(|line| line.strip_prefix(OPEN)) {
        let (headline, speedups) = parse(line).context(format!("{OPEN}{line} is damaged"))?;
        match rows.iter_mut().find(|row| row.0 == headline) {
            Some(row) => row.1.extend(speedups),
            None => rows.push((headline, speedups)),
        }
    }
    let mut text = "| problem | against | families | speed-up | least |\n".to_owned();
    text += "| --- | --- | ---: | ---: | ---: |\n";
    for (Headline { problem, against }, speedups) in rows {
        let mean = geometric_mean(speedups.iter().map(|&(_, speedup)| speedup));
        let least = speedups.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((mean, &(family, least))) = mean.zip(least) {
            let (count, mean, least) = (speedups.len(), factor(mean), factor(least));
            text +=
                &format!("| {problem} | {against} | {count} | {mean}× | {least}× ({family}) |\n");
        }
    }
    Ok(text)
}

fn parse(line: &str) -> Option<(Headline<'_>, Vec<(&str, f64)>)> {
    let mut cells = line.strip_suffix(CLOSE)?.split(" | ");
    let headline = Headline { problem: cells.next()?, against: cells.next()? };
    let speedups = cells.map(|cell| {
        let (family, speedup) = cell.rsplit_once(' ')?;
        Some((family, speedup.parse().ok()?))
    });
    Some((headline, speedups.collect::<Option<_>>()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_covers_every_suite_with_its_headline() {
        let [exact, dense] =
            ["exact", "dense"].map(|problem| Headline { problem, against: "a peer" });
        let page = [
            record(exact, &Speedups(vec![("easy", 32.0), ("plain", 4.0)])),
            "text".to_owned(),
            record(dense, &Speedups(vec![("uniform", 3.0)])),
            record(exact, &Speedups(vec![("very hard", 0.5)])),
        ];
        assert_eq!(
            table(&page.join("\n")).unwrap().lines().skip(2).collect::<Vec<_>>(),
            [
                "| exact | a peer | 3 | 4.00× | 0.500× (very hard) |",
                "| dense | a peer | 1 | 3.00× | 3.00× (uniform) |"
            ]
        );
        assert!(table(&page[0].replace("32", "many")).is_err());
    }
}

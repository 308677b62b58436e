//! Puts a suite's tables into `docs/benchmarks.md`, between the comments that name the suite, and
//! the summary of that page into the README.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::summary;

pub(crate) fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("docs").join(name)
}

pub(crate) fn publish(suite: &str, tables: &str) -> Result<()> {
    let page = replace(&file("benchmarks.md"), suite, tables)?;
    replace(&file("../README.md"), "summary", &summary::table(&page)?).map(drop)
}

/// Replaces a section of a file, and returns the file's new text.
fn replace(path: &Path, section: &str, text: &str) -> Result<String> {
    let update = || -> Result<String> {
        let page = splice(&fs::read_to_string(path)?, section, text)?;
        fs::write(path, &page)?;
        Ok(page)
    };
    update().context(format!("cannot update {}", path.display()))
}

fn splice(page: &str, suite: &str, tables: &str) -> Result<String> {
    let (open, close) = (format!("<!-- {suite} -->"), format!("<!-- /{suite} -->"));
    let (before, rest) = page.split_once(&open).context(format!("it has no {open}"))?;
    let (_, after) = rest.split_once(&close).context(format!("it has no {close}"))?;
    Ok(format!("{before}{open}\n\n{}\n\n{close}{after}", tables.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_section_changes() {
        let page = "<!-- a -->1<!-- /a --> text <!-- b -->2<!-- /b -->";
        let spliced = "<!-- a -->1<!-- /a --> text <!-- b -->\n\n3\n\n<!-- /b -->";
        assert_eq!(splice(page, "b", "\n3\n").unwrap(), spliced);
        assert!(splice(page, "c", "3").is_err());
    }
}

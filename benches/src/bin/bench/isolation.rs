//! Measurements in a process that does nothing else, for a clean peak of memory.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::session::system_field;

/// Starts this program again with `arguments`, and reads the numbers that it prints.
pub(crate) fn measure<const N: usize>(arguments: [&str; 3]) -> Result<[f64; N]> {
    let output =
        Command::new(env::current_exe()?).args(arguments).stderr(Stdio::piped()).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr).replace('\n', " ");
    ensure!(output.status.success(), "{complaint}({})", output.status);
    let line = String::from_utf8(output.stdout)?;
    let numbers = line.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    numbers.try_into().ok().context(line)
}

/// The most memory that this process has held.
pub(crate) fn peak_bytes() -> Result<u64> {
    let peak = system_field("/proc/self/status", "VmHWM").context("the peak memory needs Linux")?;
    Ok(1024 * peak.trim_end_matches(" kB").parse::<u64>()?)
}

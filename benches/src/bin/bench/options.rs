//! The flags that apply to every suite.

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Use instances of a fiftieth of the size, and judge no target
    #[arg(long)]
    pub(crate) quick: bool,
    /// Run only the families whose name contains one of these
    #[arg(long, value_name = "TEXT,...", value_delimiter = ',')]
    pub(crate) filter: Vec<String>,
    /// Take a peer's time from the latest run that measured it on the same instance
    #[arg(long)]
    pub(crate) reuse_peers: bool,
    /// Put the tables into docs/benchmarks.md, the chart into docs/chart.svg and the summary into
    /// README.md
    #[arg(long, conflicts_with_all = ["quick", "filter"])]
    pub(crate) publish: bool,
}

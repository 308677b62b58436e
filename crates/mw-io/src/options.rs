use std::fmt::{self, Display};
use std::str::FromStr;

use mw_graph::Objective;

use crate::error::quote;
use crate::{Error, ErrorKind};

/// Declares an enum whose variants are written and parsed as the given words.
macro_rules! choices {
    ($(#[$meta:meta])* $kind:ident { $($(#[$note:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$note])* $variant,)*
        }

        impl $kind {
            /// The words that [`FromStr`] reads and [`Display`] writes.
            pub const NAMES: &[&str] = &[$($word),*];
        }

        impl Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $word),* })
            }
        }

        impl FromStr for $kind {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self, Error> {
                match word {
                    $($word => Ok(Self::$variant),)*
                    _ => Err(ErrorKind::Options
                        .because(format!(
                            "{} is not one of {}",
                            quote(word.as_bytes()),
                            Self::NAMES.join(", ")
                        ))),
                }
            }
        }
    };
}

choices! {
    /// A file format.
    Format {
        /// DIMACS `p edge`, `p asn`, `p mat` or `p sp`.
        Dimacs = "dimacs",
        /// Matrix Market, coordinate or array.
        MatrixMarket = "mtx",
        /// A METIS graph.
        Metis = "metis",
        /// A table with one edge in each row.
        Edges = "edges",
        /// A table with one weight in each cell. It is never detected.
        Matrix = "matrix",
        /// The numbers of vertices and edges, then `U V WEIGHT` on each line, as Blossom V reads.
        BlossomV = "blossom5",
        /// An assignment problem of OR-Library: its size, then all costs or `ROW COLUMN COST`.
        OrLibrary = "orlib",
        /// Two labels and a Python dictionary on each line, as NetworkX's `write_edgelist` saves.
        NetworkX = "networkx",
        /// A table with a point in each row, for [`Options::read_points`].
        Points = "points",
        /// TSPLIB's `EUC_2D` or `CEIL_2D`, for [`Options::read_points`].
        Tsplib = "tsplib",
        /// A table with a row for each person: a name, then a first, a second and further choices.
        /// People are the rows, and a choice weighs its rank, from 1. It is never detected.
        Choices = "choices",
    }
}

impl Format {
    /// Whether its files have cells, and perhaps a header.
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Format::Edges | Format::Matrix | Format::Points | Format::Choices)
    }

    /// Whether its files hold points, rather than a graph or a matrix.
    pub(crate) fn has_points(self) -> bool {
        matches!(self, Format::Points | Format::Tsplib)
    }
}

choices! {
    /// What becomes of the file's numbers. An infinity stays as it is, to keep meaning "no edge".
    #[derive(Default)]
    Weights {
        /// They are the weights.
        #[default]
        Given = "given",
        /// Their magnitudes are.
        Abs = "abs",
        /// The natural logarithms of their magnitudes are. Zeros are left out.
        LogAbs = "log-abs",
        /// Every edge weighs 1.
        Unit = "unit",
    }
}

choices! {
    /// What becomes of entries with the same two ends.
    Duplicates {
        /// They are parallel edges.
        Keep = "keep",
        /// They are one edge, in the place of the first. The sum comes before [`Weights`].
        Sum = "sum",
    }
}

choices! {
    /// What separates the cells of a table.
    Delimiter {
        /// A tab.
        Tab = "tab",
        /// `;`
        Semicolon = "semicolon",
        /// `,`
        Comma = "comma",
        /// `|`
        Pipe = "pipe",
        /// Any run of spaces and tabs.
        Space = "space",
    }
}

choices! {
    /// The decimal mark of a table's numbers. The other mark may group thousands.
    Decimal {
        /// `1,234.5`
        Point = "point",
        /// `1.234,5`
        Comma = "comma",
    }
}

/// How to read a file. Whatever is not set is detected.
///
/// ```
/// use mw_io::{Format, Options, Weights};
///
/// let options = Options::new().with_format(Format::Edges).with_weights(Weights::Abs);
/// let input = options.with_columns(["pilot", "plane", "hours"]).read(
///     "hours,pilot,plane\n-12,Ann,glider\n".as_bytes(),
/// )?;
/// assert_eq!(input.name(0).unwrap().to_string(), "Ann");
/// # Ok::<(), mw_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) bipartite: bool,
    pub(crate) weights: Weights,
    pub(crate) columns: Vec<String>,
    pub(crate) header: Option<bool>,
    pub(crate) row_names: Option<bool>,
    pub(crate) keep_empty: Option<bool>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) encoding: Option<String>,
    pub(crate) skip_lines: u64,
    pub(crate) duplicates: Option<Duplicates>,
    pub(crate) objective: Option<Objective>,
    pub(crate) parallel: bool,
    pub(crate) has_first_rules: bool,
    /// Rows and columns without edges, which only a table beside the file names.
    pub(crate) added: [Vec<String>; 2],
}

/// How a table's layout is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    /// What the file states comes before the guesses, and a doubtful guess is refused.
    Current,
    /// By the guesses alone. Certificates that leave options open were made so, and therefore the
    /// guesses never change: better detection goes into the current rules.
    First,
    /// Every option is set, as in a certificate of today. The table begins with its first row.
    Settled,
}

impl Options {
    /// Detects everything, takes the weights as given, and uses one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the format.
    #[must_use]
    pub fn with_format(self, format: impl Into<Option<Format>>) -> Self {
        Options { format: format.into(), ..self }
    }

    /// Reads rows against columns: an edge list's two ends get separate name spaces, and a
    /// symmetric Matrix Market file is mirrored.
    #[must_use]
    pub fn with_bipartite(self, bipartite: bool) -> Self {
        Options { bipartite, ..self }
    }

    /// Says what becomes of the file's numbers.
    #[must_use]
    pub fn with_weights(self, weights: Weights) -> Self {
        Options { weights, ..self }
    }

    /// Chooses an edge list's columns, by name or by number from 1: the two ends, and the weight
    /// if there is one. For points they are the coordinates, and for choices the person and
    /// then the choices by rank; there, `2-5` is a range.
    #[must_use]
    pub fn with_columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Options { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Says whether a table's first row names its columns.
    #[must_use]
    pub fn with_header(self, header: impl Into<Option<bool>>) -> Self {
        Options { header: header.into(), ..self }
    }

    /// Says whether the first column of a dense matrix, or of a table of points, names the rows.
    #[must_use]
    pub fn with_row_names(self, row_names: impl Into<Option<bool>>) -> Self {
        Options { row_names: row_names.into(), ..self }
    }

    /// Says whether a dense matrix's nameless rows, and last columns, of only empty cells belong
    /// to it.
    #[must_use]
    pub fn with_keep_empty(self, keep_empty: impl Into<Option<bool>>) -> Self {
        Options { keep_empty: keep_empty.into(), ..self }
    }

    /// Names what separates a table's cells.
    #[must_use]
    pub fn with_delimiter(self, delimiter: impl Into<Option<Delimiter>>) -> Self {
        Options { delimiter: delimiter.into(), ..self }
    }

    /// Names a table's decimal mark.
    #[must_use]
    pub fn with_decimal(self, decimal: impl Into<Option<Decimal>>) -> Self {
        Options { decimal: decimal.into(), ..self }
    }

    /// Names the text encoding as WHATWG or Python does, such as `windows-1251` or `latin-1`. A
    /// byte-order mark overrides it.
    #[must_use]
    pub fn with_encoding(self, label: impl Into<Option<String>>) -> Self {
        Options { encoding: label.into(), ..self }
    }

    /// Passes over the first `lines` lines.
    #[must_use]
    pub fn with_skip_lines(self, lines: u64) -> Self {
        Options { skip_lines: lines, ..self }
    }

    /// Says what becomes of entries with the same two ends. Unless it is set they are kept, and
    /// those of a Matrix Market file get a note.
    #[must_use]
    pub fn with_duplicates(self, duplicates: impl Into<Option<Duplicates>>) -> Self {
        Options { duplicates: duplicates.into(), ..self }
    }

    /// Says which infinity means "no edge": `inf` when minimizing, `-inf` when maximizing. A file of
    /// integers then stays exact, without those edges. Otherwise one infinity makes all floats.
    ///
    /// ```
    /// use mw_io::{Data, Format, Objective, Options};
    ///
    /// let options = Options::new().with_format(Format::Matrix).with_objective(Objective::Minimize);
    /// let input = options.read("inf,9007199254740993\n2,inf\n".as_bytes())?;
    /// assert!(matches!(input.data(), Data::I64(_)) && input.edge_count() == 2);
    /// # Ok::<(), mw_io::Error>(())
    /// ```
    #[must_use]
    pub fn with_objective(self, objective: impl Into<Option<Objective>>) -> Self {
        Options { objective: objective.into(), ..self }
    }

    /// Lets the `rayon` feature use the current thread pool. The result is the same either way.
    #[must_use]
    pub fn with_parallel(self, parallel: bool) -> Self {
        Options { parallel, ..self }
    }

    pub(crate) fn rules(&self) -> Rules {
        let has_layout = match self.format {
            Some(Format::Edges | Format::Choices) => !self.columns.is_empty(),
            Some(Format::Matrix) => self.row_names.is_some() && self.keep_empty.is_some(),
            Some(Format::Points) => !self.columns.is_empty() && self.row_names.is_some(),
            _ => false,
        };
        let has_spelling =
            self.delimiter.is_some() && self.decimal.is_some() && self.encoding.is_some();
        match (self.has_first_rules, has_layout && has_spelling && self.header.is_some()) {
            (true, _) => Rules::First,
            (false, true) => Rules::Settled,
            (false, false) => Rules::Current,
        }
    }

    /// Refuses an option that would have no effect on a file of this format.
    pub(crate) fn check(&self, format: Format) -> Result<(), Error> {
        let is_table = format.is_table();
        let has_columns =
            matches!(format, Format::Edges | Format::NetworkX | Format::Points | Format::Choices);
        let has_weights = !format.has_points() && format != Format::Choices;
        let has_row_names = matches!(format, Format::Matrix | Format::Points);
        let is_one_sided =
            format.has_points() || matches!(format, Format::Metis | Format::BlossomV);
        let misfits = [
            ("--bipartite", self.bipartite && is_one_sided),
            ("--weights", self.weights != Weights::Given && !has_weights),
            ("--duplicates", self.duplicates.is_some() && !has_weights),
            ("--columns", !self.columns.is_empty() && !has_columns),
            ("--header", self.header.is_some() && !is_table),
            ("--row-names", self.row_names.is_some() && !has_row_names),
            ("--keep-empty", self.keep_empty.is_some() && format != Format::Matrix),
            ("--delimiter", self.delimiter.is_some() && !is_table),
            ("--decimal", self.decimal.is_some() && !is_table),
        ];
        match misfits.iter().find(|(_, misfit)| *misfit) {
            Some((flag, _)) => {
                Err(ErrorKind::Options
                    .because(format!("{flag} does not apply to --format {format}")))
            }
            None => Ok(()),
        }
    }
}

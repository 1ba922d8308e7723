//! The text around and between the names in a row of composition, for each format.

use crate::Format;

pub(super) struct Style {
    pub(super) before_ab: &'static str,
    pub(super) before_bc: &'static str,
    pub(super) before_results: &'static str,
    /// On both sides of the results, if there are any.
    pub(super) quote: &'static str,
    pub(super) between_results: &'static str,
    pub(super) after_results: &'static str,
    pub(super) between_rows: &'static str,
    /// After the last row.
    pub(super) tail: &'static str,
}

impl Style {
    pub(super) fn of(format: Format) -> Self {
        match format {
            Format::Csv => CSV,
            Format::Gqr => GQR,
            Format::Sparq => SPARQ,
            Format::Json => JSON,
        }
    }
}

/// `a,b,(c d)`
const CSV: Style = Style {
    before_ab: "",
    before_bc: ",",
    before_results: ",(",
    quote: "",
    between_results: " ",
    after_results: ")",
    between_rows: "\n",
    tail: "\n",
};

/// `a : b :: ( c d )`
const GQR: Style = Style { before_bc: " : ", before_results: " :: ( ", after_results: " )", ..CSV };

/// `(a b (c d))`
const SPARQ: Style =
    Style { before_ab: "  (", before_bc: " ", before_results: " (", after_results: "))", tail: "))\n", ..CSV };

/// `{"ab":"a","bc":"b","ac":["c","d"]}`
const JSON: Style = Style {
    before_ab: r#"{"ab":""#,
    before_bc: r#"","bc":""#,
    before_results: r#"","ac":["#,
    quote: "\"",
    between_results: r#"",""#,
    after_results: "]}",
    between_rows: ",\n",
    tail: "\n]}\n",
};

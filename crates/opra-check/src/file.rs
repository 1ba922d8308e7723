//! A file of certificates: one for each network of a file of networks, in their order.

use crate::format::{Certificate, Claim};
use opra_relation::{Granularity, excerpt};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

const FORMAT: &str = "opra-certificates";
const FIRST_VERSION: u32 = 1;
/// The second adds the claims `objects` and `cases`, and the third `inference`. A file is written in the
/// earliest version that can hold it, which more checkers read.
const LATEST_VERSION: u32 = 3;

/// The certificates for a file of networks.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    /// The granularity of the networks.
    pub m: Granularity,
    /// The calculus of the networks, unless it is OPRA. The certificates are then for their translations.
    pub calculus: Option<String>,
    /// One for each network.
    pub certificates: Vec<Certificate>,
}

/// Why a text is not a file of certificates.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

/// The file as JSON has it. Its certificates are skipped, owned or borrowed.
#[derive(Serialize, Deserialize)]
struct Json<Certificates> {
    format: String,
    version: u32,
    m: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    calculus: Option<String>,
    certificates: Certificates,
}

impl File {
    /// The longest text that is read, in MiB.
    pub const LARGEST_MIB: u64 = 1024;

    /// As [`read`](Self::read), but a text is refused if it may take more than so many bytes once read.
    pub fn read_within(text: &str, memory: u64) -> Result<Self, ReadError> {
        /// A string has two of them, and takes an allocation; a step has a name, and takes a place in a list.
        const BYTES_A_QUOTE: usize = 40;
        /// A number in a list takes a word, and the list has room to grow.
        const BYTES_A_COMMA: usize = 16;
        let count = |wanted: u8| text.bytes().filter(|&byte| byte == wanted).count();
        let needed = (text.len() + BYTES_A_QUOTE * count(b'"') + BYTES_A_COMMA * count(b',')) as u64;
        if needed > memory {
            let [needed, memory] = [needed >> 20, memory >> 20];
            return Err(ReadError(format!("it may take {needed} MiB of memory, past the limit of {memory} MiB")));
        }
        Self::read(text)
    }

    /// Reads JSON. It checks the form, and none of the claims.
    pub fn read(text: &str) -> Result<Self, ReadError> {
        if text.len() as u64 > Self::LARGEST_MIB << 20 {
            return Err(ReadError(format!("larger than the limit of {} MiB", Self::LARGEST_MIB)));
        }
        let unreadable = |error: serde_json::Error| ReadError(format!("not a file of certificates: {error}"));
        // The header goes first, so that a later version is not reported as a syntax error.
        let header: Json<IgnoredAny> = serde_json::from_str(text).map_err(unreadable)?;
        if header.format != FORMAT || !(FIRST_VERSION..=LATEST_VERSION).contains(&header.version) {
            let found = format!("{}, version {}", excerpt(&header.format), header.version);
            return Err(ReadError(format!(
                "expected {FORMAT}, version {FIRST_VERSION} to {LATEST_VERSION}, and found {found}"
            )));
        }
        let m = Granularity::new(header.m).map_err(|error| ReadError(error.to_string()))?;
        let whole: Json<Vec<Certificate>> = serde_json::from_str(text).map_err(unreadable)?;
        Ok(Self { m, calculus: whole.calculus, certificates: whole.certificates })
    }

    /// Writes JSON.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let version = |certificate: &Certificate| match certificate.claim {
            Claim::Inference(_) => 3,
            Claim::Objects(_) | Claim::Cases(_) => 2,
            _ => FIRST_VERSION,
        };
        let json = Json {
            format: FORMAT.into(),
            version: self.certificates.iter().map(version).max().unwrap_or(FIRST_VERSION),
            m: self.m.get(),
            calculus: self.calculus.clone(),
            certificates: &self.certificates,
        };
        serde_json::to_writer(&mut *output, &json)?;
        writeln!(output)
    }
}

//! From poses to networks: measured ones in OPRA, and exact ones in the other calculi.

mod exact;
mod measured;
mod options;
mod snapshot;

use crate::answer::Answer;
use crate::error::Error;
pub(crate) use exact::qualify_exactly;
pub use measured::{Qualification, qualify};
use opra_calculi::AnyCalculus;
use opra_formats::log::{Remarks, Source};
use opra_formats::network::Writer;
pub use options::QualifyOptions;
pub(crate) use snapshot::Row;
pub use snapshot::Snapshot;
use std::io::{self, Write};

/// The networks of an input's scenes, in any calculus.
pub struct Scenes {
    /// What the user should be told about the reading.
    pub remarks: Remarks,
    networks: Box<dyn Iterator<Item = Result<Qualified, Error>> + Send>,
}

/// The network of one scene.
#[derive(Clone, Debug)]
pub enum Qualified {
    /// In OPRA, where a pair may have several relations.
    Measured(Snapshot),
    /// In another calculus: one relation for each two or three objects, in the order of the file.
    Exact(Box<Answer>),
}

/// The networks of the objects in a file or in columns: one for each scene, or for each time.
/// Errors and tolerances apply to OPRA alone, and are refused for another calculus.
pub fn qualify_any(
    source: impl Into<Source>,
    calculus: &AnyCalculus,
    options: &QualifyOptions,
) -> Result<Scenes, Error> {
    match calculus {
        AnyCalculus::Opra(m) => {
            let qualification = qualify(source, *m, options)?;
            let remarks = qualification.remarks.clone();
            Ok(Scenes { remarks, networks: Box::new(qualification.map(|snapshot| snapshot.map(Qualified::Measured))) })
        }
        AnyCalculus::Other(calculus) => {
            let (answers, remarks) = qualify_exactly(source.into(), calculus, options)?;
            let networks = answers.into_iter().map(|answer| Ok(Qualified::Exact(Box::new(answer))));
            Ok(Scenes { remarks, networks: Box::new(networks) })
        }
    }
}

impl Iterator for Scenes {
    type Item = Result<Qualified, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.networks.next()
    }
}

impl Qualified {
    /// What the user should be told about this scene alone.
    pub fn warnings(&self) -> &[String] {
        if let Self::Measured(snapshot) = self { &snapshot.warnings } else { &[] }
    }

    /// Writes the verdict, the notes and the constraints.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        match self {
            Self::Measured(snapshot) => snapshot.write(writer),
            Self::Exact(answer) => answer.write(writer),
        }
    }
}

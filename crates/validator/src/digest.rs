//! The hashes by which reports identify tables and statements.

use sha2::{Digest, Sha256};

/// The hash of all that was put in, in hexadecimal.
pub(crate) fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

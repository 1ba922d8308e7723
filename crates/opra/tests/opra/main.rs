//! One test binary, since each takes its own time to build.

mod answers;
mod infer;

//! Delimited text, scenes and logs.

mod delimited;

//! Other calculi: their definitions and tables, closure and search, and realization by cases.

mod cases;
mod closure;
mod common;
mod definitions;
mod planted;

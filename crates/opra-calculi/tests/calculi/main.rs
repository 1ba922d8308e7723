//! Other calculi: their definitions and tables, closure and search, and realization by cases and by the direct search.

mod cases;
mod closure;
mod common;
mod definitions;
mod direct;
mod planted;

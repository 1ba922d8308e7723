//! The tests of the library and the command. They are one binary, as each would cost a link and
//! compile the generic code again.

mod audit;
mod command;
#[cfg(unix)]
mod exec;
mod other_calculi;
mod trusted;
mod watch;
mod wrong_predicates;

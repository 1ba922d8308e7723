//! Both commands, run from a shell: the manual's examples, and what released versions wrote.
#![cfg(unix)]

mod calculi;
mod certificates;
mod every_calculus;
mod infer;
mod manual;
mod meaning;
mod released;
mod run;
mod trusted;

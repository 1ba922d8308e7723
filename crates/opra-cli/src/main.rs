//! The `opra` command. The Python package installs the same one.

fn main() -> std::process::ExitCode {
    opra_cli::main(std::env::args_os()).into()
}

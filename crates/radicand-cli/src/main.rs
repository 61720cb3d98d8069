//! The `radicand` command.

fn main() -> std::process::ExitCode {
    radicand_cli::main()
}

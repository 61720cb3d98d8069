//! The `radicand` command.

#[global_allocator]
static ALLOCATOR: radicand::memory::LastResort =
    radicand::memory::LastResort(radicand_cli::end_without_memory);

fn main() -> std::process::ExitCode {
    radicand_cli::main()
}

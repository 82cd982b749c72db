//! The `cfg` binary.

fn main() -> std::process::ExitCode {
    cfg_toolkit::run_command_line()
}

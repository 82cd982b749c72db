//! The command line: the only place that prints, exits or uses `anyhow`. Each family of commands
//! has a file with its arguments and its code.

mod batch;
mod commands;
mod decide;
mod explore;
mod grade;
mod input;
mod options;
mod output;
mod progress;
mod search;
mod session;
mod setup;
mod transform;
mod word;

use std::io::Write;
use std::process::ExitCode;

use anstyle::AnsiColor;

use commands::Cli;
use session::Session;

use crate::budget::Verdict;

/// What a command ends with: the answer to its question, or yes for "done".
type Outcome = anyhow::Result<Verdict>;

/// Runs `cfg` with the arguments of this process. It is public only for the binary's sake.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::from_arguments();
    let (exit_zero, color) = (cli.options.exit_zero, cli.options.color.is_on(&std::io::stderr()));
    match Session::new(cli.options).and_then(|session| cli.command.run(&session)) {
        Ok(_) if exit_zero => ExitCode::SUCCESS,
        Ok(Verdict::Yes) => ExitCode::SUCCESS,
        Ok(Verdict::No) => ExitCode::from(1),
        Ok(Verdict::Unknown) => ExitCode::from(3),
        Err(error) => {
            if !error.is::<input::Reported>() {
                let lines: Vec<_> =
                    format!("{error:#}").lines().map(|line| crate::render::visible(line).into_owned()).collect();
                let _ = writeln!(
                    std::io::stderr(),
                    "{}: {}",
                    crate::render::paint("error", AnsiColor::Red, color),
                    lines.join("\n")
                );
            }
            ExitCode::from(2)
        }
    }
}

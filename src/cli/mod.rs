//! The command line: the only place that prints, exits, or uses `clap` and `anyhow`.

mod choices;
mod commands;
mod input;
mod interface;
mod options;
mod output;
mod progress;
mod session;
mod sink;
mod word_lines;

use std::process::ExitCode;

use crate::verdict::Verdict;
use interface::Cli;
use session::Session;

/// What a command ends with: the answer to its question, or [`DONE`] if it asks none.
type Outcome = anyhow::Result<Verdict>;
const DONE: Outcome = Ok(Verdict::Yes);

const NO: u8 = 1;
const ERROR: u8 = 2;
const UNDECIDED: u8 = 3;

/// Runs `cfg` with the arguments of this process. It is public only for the binary's sake.
pub fn run_command_line() -> ExitCode {
    let Cli { command, options } = match Cli::from_arguments() {
        Ok(cli) => cli,
        Err(reply) => return print_reply(&reply),
    };
    let session = Session::new(options);
    match command.run(&session) {
        Ok(_) if session.options.output.exit_zero => ExitCode::SUCCESS,
        Ok(Verdict::Yes) => ExitCode::SUCCESS,
        Ok(Verdict::No) => NO.into(),
        Ok(Verdict::Unknown) => UNDECIDED.into(),
        Err(error) => {
            session.report(&error);
            ERROR.into()
        }
    }
}

/// Prints the help, the version, or what is wrong with the arguments.
fn print_reply(reply: &clap::Error) -> ExitCode {
    match reply.print() {
        _ if reply.use_stderr() => ERROR.into(),
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            let message = format!("cannot write to standard output: {error}\n");
            print_reply(&clap::Error::raw(clap::error::ErrorKind::Io, message))
        }
        _ => ExitCode::SUCCESS,
    }
}

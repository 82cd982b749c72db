//! The flags that commands share.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::budget::{Budget, DEFAULT_MAX_RULES, DEFAULT_WORK};
use crate::read::{self, Spacing};
use crate::render::Format;

#[derive(Args, Debug)]
pub struct Options {
    /// Short for --format json
    #[arg(long, global = true, conflicts_with = "format", help_heading = "Output")]
    pub json: bool,
    /// The format of the result
    #[arg(long, global = true, help_heading = "Output")]
    pub format: Option<Format>,
    /// Write to this file; its extension picks the format
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// With LaTeX, write a whole document
    #[arg(long, global = true, help_heading = "Output")]
    pub standalone: bool,
    /// Give only the exit code, and errors
    #[arg(short, long, global = true, help_heading = "Output")]
    pub quiet: bool,
    /// Use colour; auto honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    pub color: Color,
    /// Write eps for ε, and plain borders
    #[arg(long, global = true, help_heading = "Output")]
    pub ascii: bool,
    /// Exit with 0 for any answer
    #[arg(long, global = true, help_heading = "Output")]
    pub exit_zero: bool,

    /// The start symbol
    #[arg(long, global = true, value_name = "S", help_heading = "Reading")]
    start: Option<String>,
    /// How the file writes the empty word
    #[arg(long, global = true, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Reading")]
    epsilon: Option<String>,
    /// Whether symbols run together
    #[arg(long, global = true, value_name = "HOW", help_heading = "Reading")]
    symbols: Option<Spacing>,
    /// The format of the file
    #[arg(long, global = true, value_name = "FORMAT", help_heading = "Reading")]
    from: Option<read::Format>,
    /// The encoding of the files, such as latin1
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    pub encoding: Option<&'static encoding_rs::Encoding>,

    /// The most rules that a result may have
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_MAX_RULES, help_heading = "Limits")]
    pub max_rules: usize,
    /// The most memory for a chart or a search
    #[arg(long, global = true, value_name = "SIZE", default_value = "2GiB", value_parser = size, help_heading = "Limits")]
    pub max_memory: u64,
    /// The largest grammar file [default: 64MiB; 4MiB for a submission]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    pub max_file_size: Option<u64>,
    /// The deepest nesting in a file [default: 200]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000), help_heading = "Limits")]
    max_nesting: Option<u16>,
    /// The threads for a batch [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024), help_heading = "Limits")]
    pub threads: Option<u16>,
}

impl Options {
    pub fn for_reading(&self) -> read::Options {
        read::Options {
            start: self.start.clone(),
            epsilon: self.epsilon.clone(),
            spacing: self.symbols,
            format: self.from,
            encoding: self.encoding,
            max_nesting: self.max_nesting.map(usize::from),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn is_on(self, stream: &impl IsTerminal) -> bool {
        let is_unwanted = || {
            std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
                || std::env::var_os("TERM").is_some_and(|name| name == "dumb")
        };
        self == Self::Always || (self == Self::Auto && stream.is_terminal() && !is_unwanted())
    }
}

#[derive(Args, Debug)]
pub struct SearchBounds {
    /// Search up to this length
    #[arg(long, value_name = "N")]
    pub max_length: Option<usize>,
    /// Search for this long, not for a fixed amount of work
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl SearchBounds {
    /// With neither bound, a search stops after a fixed amount of work.
    pub fn budget(&self, limits: &Budget) -> Budget {
        match self.max_length {
            Some(_) if self.timeout.is_none() => limits.renewed(),
            _ => timed(limits, self.timeout),
        }
    }
}

/// The timeout, or else the fixed amount of work.
pub fn timed(limits: &Budget, timeout: Option<Duration>) -> Budget {
    timeout.map_or_else(|| limits.with_work(DEFAULT_WORK), |timeout| limits.with_timeout(timeout))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    text.trim_end_matches('s')
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give seconds, such as 10 or 0.5".into())
}

fn size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power =
        ["", "k", "m", "g", "t"].iter().position(|&known| known == unit.to_lowercase().trim_end_matches(['i', 'b']));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| *number >= 0.0)
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes.map(|bytes| bytes as u64).ok_or("give bytes, or a size such as 500M or 4GiB".into())
}

fn encoding(name: &str) -> Result<&'static encoding_rs::Encoding, String> {
    let known = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    known(name)
        .or_else(|| known(&name.replace('-', "")))
        .or_else(|| known(&name.replace("utf", "utf-")))
        .ok_or("try utf-8, utf-16le, latin1 or windows-1251".into())
}

//! The arguments that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;

use crate::budget::{Budget, DEFAULT_WORK};
use crate::cli::session::Session;
use crate::grammar::{Speller, Word};
use crate::language::Bounds;

#[derive(Args)]
pub struct File {
    /// A grammar or an automaton, or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
}

#[derive(Args)]
pub struct TwoFiles {
    /// A grammar or an automaton, or - for standard input
    #[arg(value_name = "A")]
    pub first: PathBuf,
    /// Another one
    #[arg(value_name = "B")]
    pub second: PathBuf,
}

#[derive(Args)]
pub struct Pass {
    #[command(flatten)]
    pub file: File,
    /// Show the work
    #[arg(long)]
    pub steps: bool,
}

#[derive(Args)]
pub struct WordSource {
    /// The word; '' and ε are the empty word
    #[arg(allow_negative_numbers = true)]
    word: Option<String>,
    /// Read one long word from this file
    #[arg(long, value_name = "FILE", conflicts_with = "word")]
    input: Option<PathBuf>,
}

impl WordSource {
    pub fn optional<'a>(&self, speller: &Speller<'a>, session: &Session) -> Result<Option<Word<'a>>> {
        let word = match (&self.input, &self.word) {
            (Some(path), _) => session.word_in_file(path, speller)?,
            (None, Some(text)) => speller.read_argument(text),
            (None, None) => return Ok(None),
        };
        if let Some(note) = note_on(&word) {
            session.note(&note);
        }
        Ok(Some(word))
    }

    pub fn required<'a>(&self, speller: &Speller<'a>, session: &Session) -> Result<Word<'a>> {
        self.optional(speller, session)?.context("give a word after the file ('' for the empty word), or --input FILE")
    }
}

/// What the user should know about how a word was read.
pub fn note_on(word: &Word) -> Option<String> {
    if word.was_cut {
        return Some(format!("a word with no blanks is read as {}", word.brief()));
    }
    word.look_alike().map(|name| format!("the terminal {name:?} only looks like what was typed; copy it from the file"))
}

#[derive(Args)]
pub struct Timeout {
    /// Give up after this long; a search otherwise stops after a fixed amount of work
    #[arg(id = "timeout", long, value_name = "SECONDS", value_parser = seconds)]
    pub duration: Option<Duration>,
}

impl Timeout {
    /// For a search, which must stop somewhere. The clock starts now.
    pub fn or_default_work(&self, limits: &Budget) -> Budget {
        self.duration.map_or_else(|| limits.with_work(DEFAULT_WORK), |timeout| limits.with_timeout(timeout))
    }

    /// For an algorithm, which ends by itself.
    pub fn or_none(&self, limits: &Budget) -> Budget {
        self.duration.map_or_else(|| limits.untimed(), |timeout| limits.with_timeout(timeout))
    }
}

#[derive(Args)]
pub struct SearchBounds {
    /// Search up to this length
    #[arg(long, value_name = "N")]
    pub max_length: Option<usize>,
    #[command(flatten)]
    pub timeout: Timeout,
}

impl SearchBounds {
    /// With neither bound, a search stops after a fixed amount of work. The clock starts now.
    pub fn start(&self, limits: &Budget) -> Bounds {
        let budget =
            if self.max_length.is_some() { self.timeout.or_none(limits) } else { self.timeout.or_default_work(limits) };
        Bounds { max_length: self.max_length, budget }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok();
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("give seconds, such as 10 or 0.5")
}

//! The commands that list words and combine languages.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::Args;
use schemars::JsonSchema;
use serde::Serialize;

use super::Outcome;
use super::commands::{File, TwoFiles};
use super::options::{SearchBounds, timed};
use super::output::Sink;
use super::session::{PAGES, Session};
use crate::automata::Language;
use crate::budget::{Bounded, Verdict};
use crate::grammar::{Big, Grammar, WordText};
use crate::language::{self, AnyGrammar, Bounds, Regex, intersect, intersect_regex, sample};
use crate::render::{Format, Page, present, visible};

/// How many words of an infinite language are listed where no bound is given.
const FIRST_WORDS: usize = 100;

#[derive(Args)]
pub struct Words {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    bounds: SearchBounds,
    /// Stop after this many words
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Count the distinct words of each length
    #[arg(long, requires = "max_length", conflicts_with_all = ["limit", "random"])]
    count: bool,
    /// Draw this many random words
    #[arg(long, value_name = "N", requires = "length", conflicts_with_all = ["limit", "max_length"])]
    random: Option<usize>,
    /// The length of the random words
    #[arg(long, value_name = "L", requires = "random")]
    length: Option<usize>,
    /// Draw uniformly among parse trees, which gives more varied test inputs
    #[arg(long, requires = "random")]
    by_trees: bool,
    /// The same seed gives the same words
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

/// What follows the words, or stands beside the counts.
#[derive(Default, Serialize, JsonSchema)]
pub struct Coverage {
    /// Every word up to this length was covered.
    checked_length: Option<usize>,
    /// Why the search stopped before its bounds.
    stopped: Option<String>,
    /// For random words: true if uniform among the words, false if only among the parse trees.
    uniform: Option<bool>,
}

#[derive(Serialize, JsonSchema)]
pub struct WordsReport {
    /// Null with `--count`.
    words: Option<Vec<WordText>>,
    /// With `--count`: for each length from 0.
    counts: Option<Vec<Big>>,
    #[serde(flatten)]
    coverage: Coverage,
}

/// Writes words as they come, where the format allows that.
struct WordStream<'a> {
    session: &'a Session,
    sink: Sink<'a>,
    format: Format,
    count: usize,
    kept: Vec<WordText>,
    has_noted_escapes: bool,
    error: Option<anyhow::Error>,
}

impl WordStream<'_> {
    /// Returns whether more are wanted.
    fn add(&mut self, word: WordText) -> bool {
        self.error = self.write(word).err();
        self.count += 1;
        self.error.is_none() && !self.sink.is_closed
    }

    fn write(&mut self, word: WordText) -> Result<()> {
        match self.format {
            Format::Json => self.sink.write(
                &[if self.count == 0 { &b"{\"words\":["[..] } else { b"," }, &serde_json::to_vec(&word)?].concat(),
            )?,
            Format::Text if word.len() == 0 && self.session.options.ascii => self.sink.write(b"eps\n")?,
            Format::Text => {
                let text = word.to_string();
                if visible(&text) != text && !std::mem::replace(&mut self.has_noted_escapes, true) {
                    self.session.note("control characters are written as escapes; --json has the words as they are");
                }
                self.sink.write(format!("{}\n", visible(&text)).as_bytes())?;
            }
            _ => {
                self.session.limits.check_memory(self.kept.len() * 64 * (word.len() + 2))?;
                self.kept.push(word);
            }
        }
        // The first words can be slow to come, and someone may be watching.
        if self.count < FIRST_WORDS { self.sink.flush() } else { Ok(()) }
    }

    fn finish(mut self, coverage: Coverage) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)?;
        match self.format {
            Format::Text => {}
            Format::Json => {
                let whole =
                    super::session::json_line(&WordsReport { words: Some(Vec::new()), counts: None, coverage })?;
                self.sink.write(&whole[if self.count == 0 { 0 } else { "{\"words\":[".len() }..])?;
            }
            format => {
                let mut page = Page::default();
                present::words(&mut page, &self.kept);
                self.sink.write(
                    crate::render::render(&page, format, self.session.style()).map_err(|why| anyhow!(why))?.as_bytes(),
                )?;
            }
        }
        self.sink.finish()
    }
}

impl Words {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let grammar = session.any_grammar(&self.source.file)?;
        let stream = || {
            Ok::<_, anyhow::Error>(WordStream {
                session,
                sink: session.sink()?,
                format,
                count: 0,
                kept: Vec::new(),
                has_noted_escapes: false,
                error: None,
            })
        };
        match (self.random.zip(self.length), self.bounds.max_length.filter(|_| self.count)) {
            (Some((count, length)), _) => self.draw(&grammar, count, length, stream()?),
            (_, Some(max_length)) => {
                let bounds = Bounds { max_length: Some(max_length), budget: &self.bounds.budget(&session.limits) };
                let (mut words, mut counts) = (language::Words::new(&grammar, &bounds), Vec::new());
                let outcome = words.count(max_length, &mut counts);
                let (coverage, verdict) = coverage(outcome, words.checked_length, session);
                let report = WordsReport { words: None, counts: Some(counts), coverage };
                session
                    .emit(format, &report, |page| present::counts(page, report.counts.as_deref().unwrap_or_default()))
                    .map(|()| verdict)
            }
            _ => self.list(&grammar, stream()?),
        }
    }

    fn list(&self, grammar: &AnyGrammar, mut stream: WordStream) -> Outcome {
        let session = stream.session;
        let bounds = Bounds { max_length: self.bounds.max_length, budget: &self.bounds.budget(&session.limits) };
        let mut words = language::Words::new(grammar, &bounds);
        let is_unbounded =
            self.limit.or(self.bounds.max_length).or(words.longest).is_none() && self.bounds.timeout.is_none();
        let limit = self.limit.unwrap_or(if is_unbounded { FIRST_WORDS } else { usize::MAX });
        let outcome = if limit == 0 { Ok(()) } else { words.list(|word| stream.add(word) && stream.count < limit) };
        if is_unbounded && stream.count == limit {
            session.note(&format!("these are the first {limit} words; --max-length or --limit gives more"));
        } else if stream.count == 0 && limit > 0 && outcome.is_ok() {
            session.note(if words.longest == Some(0) { "the language is empty" } else { "there are no such words" });
        }
        let (coverage, verdict) = coverage(outcome, words.checked_length, session);
        stream.finish(coverage).map(|()| verdict)
    }

    fn draw(&self, grammar: &AnyGrammar, count: usize, length: usize, mut stream: WordStream) -> Outcome {
        let session = stream.session;
        let (budget, mut clock) = (timed(&session.limits, self.bounds.timeout), Ok(()));
        let outcome = sample(grammar, length, self.seed, self.by_trees, &budget, |word| {
            clock = budget.check_clock();
            count > 0 && clock.is_ok() && stream.add(word) && stream.count < count
        });
        let outcome = clock.and(outcome);
        match outcome {
            Ok(_) if stream.count < count && !stream.sink.is_closed => {
                session.note(&format!("the language has no word of length {length}"))
            }
            Ok(false) if !self.by_trees => session
                .note("the set of words is out of reach, so these are uniform among parse trees, not among words"),
            _ => {}
        }
        let (coverage, verdict) = coverage(outcome.map(|_| ()), None, session);
        stream.finish(Coverage { uniform: outcome.ok(), ..coverage }).map(|()| verdict)
    }
}

fn coverage(outcome: Bounded<()>, checked_length: Option<usize>, session: &Session) -> (Coverage, Verdict) {
    let stopped = outcome.err().map(|limit| limit.to_string());
    if let Some(why) = &stopped {
        session.note(&checked_length.map_or_else(
            || format!("the result is not complete: {why}"),
            |length| format!("the result is complete only up to length {length}: {why}"),
        ));
    }
    (Coverage { checked_length, stopped, uniform: None }, if outcome.is_ok() { Verdict::Yes } else { Verdict::Unknown })
}

pub fn combine(files: &TwoFiles, session: &Session, operation: fn(&Grammar, &Grammar) -> Grammar) -> Outcome {
    let result = operation(&session.context_free(&files.first)?, &session.context_free(&files.second)?);
    session.emit_language(Language::Grammar(result.tidy()))
}

pub fn change(source: &File, session: &Session, operation: fn(&Grammar) -> Grammar) -> Outcome {
    session.emit_language(Language::Grammar(operation(&session.context_free(&source.file)?).tidy()))
}

#[derive(Args)]
pub struct Intersect {
    /// A grammar or an automaton, or - for standard input
    #[arg(value_name = "A")]
    first: PathBuf,
    /// Another one
    #[arg(value_name = "B", required_unless_present = "regex")]
    second: Option<PathBuf>,
    /// A regular expression for the whole word, in the syntax of Rust's regex crate
    #[arg(long, value_name = "R", conflicts_with = "second", allow_hyphen_values = true)]
    regex: Option<String>,
}

impl Intersect {
    pub fn run(self, session: &Session) -> Outcome {
        let first = session.context_free(&self.first)?;
        let result = match self.second {
            Some(second) => intersect(&first, &session.context_free(&second)?, &session.limits)?,
            None => Ok(intersect_regex(
                &first,
                &Regex::new(&self.regex.unwrap_or_default()).map_err(|why| anyhow!(why))?,
                &session.limits,
            )?),
        };
        if result.is_err() {
            session.note(
                "neither side is known to be regular, and the intersection of two \
                          context-free languages need not be context-free, so the result is a noncontracting grammar",
            );
        }
        session.emit_language(
            result.map_or_else(|grammar| grammar.tidy().into(), |grammar| Language::Grammar(grammar.tidy())),
        )
    }
}

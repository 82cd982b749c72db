//! `accepts`: any number of words, answered in order, in constant memory, on all cores.

use std::cell::OnceCell;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anstyle::AnsiColor;
use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use rayon::prelude::*;

use super::Outcome;
use super::commands::File;
use super::input::{display, open};
use super::options::SearchBounds;
use super::output::Sink;
use super::session::{Session, json_line};
use crate::budget::{Budget, Verdict};
use crate::grammar::{Speller, Word};
use crate::language::{Answer, Membership};
use crate::parse::{Engine, Vectors};
use crate::read::{decode, wide_encoding};
use crate::render::{Format, Style, paint, visible};

/// A file of words is taken in pieces of this many bytes.
const PIECE: usize = 1 << 16;
/// For fewer bytes of words than this, starting threads costs more than it saves.
const WORTH_THREADS: usize = 1 << 10;

#[derive(Args)]
pub struct Accepts {
    #[command(flatten)]
    source: File,
    /// The words; '' and ε are the empty word
    #[arg(value_name = "WORD", allow_negative_numbers = true, required_unless_present_any = ["words", "input"])]
    arguments: Vec<String>,
    /// Read a word from each line of this file; an empty line is the empty word
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// Read one long word from this file
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The algorithm for a context-free grammar
    #[arg(long, default_value = "auto")]
    engine: Engine,
    /// The vector instructions to use
    #[arg(long, default_value = "auto", hide_short_help = true)]
    vectors: Vectors,
    #[command(flatten, next_help_heading = "For types 0 and 1, for each word")]
    bounds: SearchBounds,
}

struct Judge<'a> {
    speller: Speller<'a>,
    membership: Membership<'a>,
    budget: Budget,
    format: Format,
    style: Style,
}

/// An answer, ready to be written.
struct Line {
    accepted: Option<bool>,
    bytes: Vec<u8>,
    /// How the word was cut, if the user should be told.
    cut: Option<String>,
    remark: Option<String>,
}

impl Judge<'_> {
    fn line(&self, word: Word) -> Result<Line> {
        let cut = word.was_cut.then(|| word.brief());
        let answer = self.membership.answer(word, &self.budget.renewed());
        let bytes = if self.format == Format::Json { json_line(&answer)? } else { self.text(&answer).into_bytes() };
        Ok(Line { accepted: answer.accepted, bytes, cut, remark: answer.remark })
    }

    fn text(&self, answer: &Answer) -> String {
        let (label, hue) = match answer.accepted {
            Some(true) => ("yes", AnsiColor::Green),
            Some(false) => ("no ", AnsiColor::Red),
            None => ("undecided", AnsiColor::Yellow),
        };
        let word = if answer.word.len() == 0 && self.style.ascii { "eps".into() } else { answer.word.brief() };
        let remark = answer.remark.as_ref().map_or_else(String::new, |remark| format!("  ({remark})"));
        format!("{}  {}{}\n", paint(label, hue, self.style.color), visible(&word), visible(&remark))
    }
}

struct Batch<'a> {
    session: &'a Session,
    judge: &'a Judge<'a>,
    sink: Sink<'a>,
    pool: OnceCell<rayon::ThreadPool>,
    verdict: Verdict,
    has_noted_cut: bool,
}

impl Accepts {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(&[Format::Text, Format::Json])?;
        let language = session.language(&self.source.file)?;
        let membership = Membership::new(&language, self.engine, self.vectors, self.bounds.max_length);
        let is_bounded = membership.is_search() || self.bounds.timeout.is_some();
        let budget = if is_bounded { self.bounds.budget(&session.limits) } else { session.limits.renewed() };
        let is_single = self.words.is_none() && self.arguments.len() + self.input.iter().count() == 1;
        // In a batch the bar follows the file, not each word.
        let budget = if self.words.is_some() { budget.without_progress() } else { budget };
        let judge =
            Judge { speller: Speller::new(language.symbols()), membership, budget, format, style: session.style() };
        let long_word = self.input.as_deref().map(|path| session.word_in_file(path, &judge.speller)).transpose()?;
        let word_file = self.words.as_deref().map(|path| open(path).map(|file| (path, file))).transpose()?;

        let mut batch = Batch {
            session,
            judge: &judge,
            sink: session.sink()?,
            pool: OnceCell::new(),
            verdict: Verdict::Yes,
            has_noted_cut: false,
        };
        let mut lines = batch.answer(&self.arguments.iter().map(String::as_str).collect::<Vec<_>>())?;
        lines.extend(long_word.map(|word| judge.line(word)).transpose()?);
        if let [Line { accepted: None, remark: Some(limit), .. }] = &lines[..]
            && is_single
            && !is_bounded
        {
            bail!("{limit}");
        }
        batch.write(lines)?;
        word_file.map(|(path, (file, size))| batch.answer_file(path, file, size)).transpose()?;
        batch.sink.finish().map(|()| batch.verdict)
    }
}

impl Batch<'_> {
    fn answer(&self, texts: &[&str]) -> Result<Vec<Line>> {
        let judge = self.judge;
        let line = |text: &&str| judge.line(judge.speller.read_argument(text));
        let is_small =
            !judge.membership.is_search() && texts.iter().map(|text| text.len()).sum::<usize>() < WORTH_THREADS;
        if texts.len() < 2 || is_small || self.session.options.threads == Some(1) {
            return texts.iter().map(line).collect();
        }
        if self.pool.get().is_none() {
            let _ = self.pool.set(self.session.thread_pool()?);
        }
        self.pool.get().expect("it was just set").install(|| texts.par_iter().map(line).collect())
    }

    fn write(&mut self, lines: Vec<Line>) -> Result<()> {
        for line in lines {
            if let Some(cut) = line.cut.filter(|_| !std::mem::replace(&mut self.has_noted_cut, true)) {
                self.session.note(&format!("a word with no blanks is read as {cut}"));
            }
            if self.verdict != Verdict::No && line.accepted != Some(true) {
                self.verdict = line.accepted.into();
            }
            self.sink.write(&line.bytes)?;
        }
        self.sink.flush()
    }

    /// Answers whatever whole lines have come, so that a pipe gets its answers as it goes.
    fn answer_file(&mut self, path: &Path, file: Box<dyn Read>, size: u64) -> Result<()> {
        let (options, cannot_read) = (&self.session.options, || format!("cannot read {}", display(path)));
        let mut file = BufReader::with_capacity(PIECE, file);
        let encoding = options.encoding.or(wide_encoding(file.fill_buf().with_context(cannot_read)?));
        let mut file = encoding_rs_io::DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(file);
        let (mut waiting, mut piece, mut done, mut follows_return) = (Vec::new(), vec![0; PIECE], 0, false);
        while !self.sink.is_closed {
            let count = file.read(&mut piece).with_context(cannot_read)?;
            let last_end =
                piece[..count].iter().rposition(|byte| b"\r\n".contains(byte)).map(|place| waiting.len() + place + 1);
            waiting.extend(&piece[..count]);
            self.session
                .limits
                .check_memory(8 * waiting.len().saturating_sub(2 * PIECE))
                .context("a line of the file of words is too long")?;
            let whole: Vec<_> =
                waiting.drain(..if count == 0 { waiting.len() } else { last_end.unwrap_or(0) }).collect();
            let text = decode(&whole, encoding.map(|_| encoding_rs::UTF_8))
                .map_err(|why| anyhow!("{}: {why}", display(path)))?;
            let lines = text.strip_prefix('\n').filter(|_| follows_return).unwrap_or(&text).replace("\r\n", "\n");
            follows_return = text.ends_with('\r') || (text.is_empty() && follows_return);
            let answers = self.answer(&lines.split_terminator(['\n', '\r']).collect::<Vec<_>>())?;
            self.write(answers)?;
            done += count;
            self.session.limits.report_progress(done, size as usize);
            if count == 0 {
                break;
            }
        }
        Ok(())
    }
}

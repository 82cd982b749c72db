//! Files and words on their way in.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::Args;

use super::session::Session;
use crate::automata::Language;
use crate::grammar::{Grammar, Speller, Word};
use crate::language::AnyGrammar;
use crate::read::{self, Reading, decode};
use crate::render::describe;

const LARGEST_FILE: u64 = 64 << 20;

/// An error that is on standard error already.
#[derive(Debug, thiserror::Error)]
#[error("the file cannot be read")]
pub struct Reported;

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn display(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The file, and its size if that is known.
pub fn open(path: &Path) -> Result<(Box<dyn Read>, u64)> {
    static STANDARD_INPUT_IS_TAKEN: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
    if is_standard_input(path) {
        if STANDARD_INPUT_IS_TAKEN.swap(true, std::sync::atomic::Ordering::Relaxed) {
            bail!("standard input can be read only once; give the other as a file");
        }
        return Ok((Box::new(std::io::stdin()), 0));
    }
    let name = path.display();
    if path.is_dir() {
        bail!("{name} is a folder (a directory), not a file; name a file in it");
    }
    let file = std::fs::File::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound if name.to_string().contains("->") => anyhow!(
            "there is no such file as {name}; to give the grammar itself, pipe it in: echo 'S -> a' | cfg show -"
        ),
        ErrorKind::NotFound => anyhow!("there is no such file as {name}; check the path, or give - for standard input"),
        _ => anyhow!("cannot open {name}: {error}"),
    })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((Box::new(file), size))
}

fn read_whole(path: &Path, limit: u64, flag: &str) -> Result<Vec<u8>> {
    let (file, size) = open(path)?;
    let mut bytes = Vec::with_capacity(if size <= limit { size as usize + 1 } else { 0 });
    if size > limit
        || file
            .take(limit.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| anyhow!("cannot read {}: {error}", display(path)))? as u64
            > limit
    {
        bail!("{} is larger than the limit of {}; raise {flag}", display(path), crate::budget::bytes(limit));
    }
    Ok(bytes)
}

impl Session {
    /// Reads a file, and leaves its diagnostics to the caller.
    pub fn read_file(options: &super::options::Options, path: &Path, usual_limit: u64) -> Result<Reading> {
        // Places in a file are 32-bit numbers.
        let bytes = read_whole(path, options.max_file_size.unwrap_or(usual_limit).min(1 << 30), "--max-file-size")?;
        Ok(read::read(&bytes, &extension(path), &options.for_reading()))
    }

    pub fn language(&self, path: &Path) -> Result<Language> {
        let reading = Self::read_file(&self.options, path, LARGEST_FILE)?;
        for diagnostic in reading.diagnostics.iter().filter(|_| !self.options.quiet || reading.language.is_none()) {
            self.to_stderr(&describe(diagnostic, &display(path), self.options.color.is_on(&std::io::stderr())));
        }
        Ok(reading.language.ok_or(Reported)?)
    }

    pub fn any_grammar(&self, path: &Path) -> Result<AnyGrammar> {
        Ok(self.language(path)?.into_grammar(&self.limits)?)
    }

    pub fn context_free(&self, path: &Path) -> Result<Grammar> {
        self.as_context_free(self.language(path)?, path)
    }

    /// For a command whose answer is about the rules, and not only about the language.
    pub fn rules_of(&self, path: &Path) -> Result<Grammar> {
        let language = self.language(path)?;
        self.note_conversion(&language);
        self.as_context_free(language, path)
    }

    pub fn note_conversion(&self, language: &Language) {
        if matches!(language, Language::Pda(_)) {
            self.note("this is an automaton, so the answer is about the grammar that `cfg to-grammar` makes of it");
        }
    }

    pub fn as_context_free(&self, language: Language, path: &Path) -> Result<Grammar> {
        const OTHERS: &str = "The commands for types 0 and 1 are show, info, accepts, parse, words, \
                            csg, equiv, subset, disjoint, universal and grade.";
        let name = display(path);
        match language {
            Language::Grammar(grammar) => Ok(grammar),
            Language::Pda(pda) => Ok(pda.to_grammar(&self.limits, &mut None)?),
            Language::Lba(_) => bail!(
                "this command needs a context-free language, and {name} is a linear \
                            bounded automaton.\n{OTHERS} So are run and to-grammar."
            ),
            Language::Unrestricted(grammar) => grammar.to_context_free().map_err(|rule| {
                anyhow!(
                    "this command needs a context-free grammar, and in {name} the rule {} is \
                         not context-free.\n{OTHERS}",
                    grammar.show_rule(rule)
                )
            }),
        }
    }

    /// One long word.
    pub fn word_in_file<'a>(&self, path: &Path, speller: &'a Speller) -> Result<Word<'a>> {
        let bytes = read_whole(path, (self.options.max_memory / 8).clamp(1 << 20, 1 << 30), "--max-memory")?;
        let text = decode(&bytes, self.options.encoding).map_err(|why| anyhow!("{}: {why}", display(path)))?;
        Ok(speller.read_argument(&text))
    }

    pub fn note_cut(&self, word: &Word) {
        if word.was_cut {
            self.note(&format!("the word is read as {}", word.brief()));
        }
    }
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
    pub fn optional<'a>(&self, speller: &'a Speller, session: &Session) -> Result<Option<Word<'a>>> {
        let in_file = self.input.as_deref().map(|path| session.word_in_file(path, speller)).transpose()?;
        Ok(in_file
            .or_else(|| self.word.as_deref().map(|text| speller.read_argument(text)))
            .inspect(|word| session.note_cut(word)))
    }

    pub fn required<'a>(&self, speller: &'a Speller, session: &Session) -> Result<Word<'a>> {
        self.optional(speller, session)?
            .ok_or_else(|| anyhow!("give a word after the file ('' for the empty word), or --input FILE"))
    }
}

//! Whether a word is in a language, however the language is given.

use schemars::JsonSchema;
use serde::Serialize;

use super::AnyGrammar;
use crate::automata::{Language, Lba, PdaRunner};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Terminal, Word, WordText};
use crate::parse::{Engine, Recognizer, Rewriter, Vectors};

pub enum Membership<'a> {
    Grammar(Box<Recognizer<'a>>),
    Unrestricted(Rewriter<'a>),
    Pda(Box<PdaRunner<'a>>),
    Lba(&'a Lba),
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Answer<'a> {
    #[schemars(with = "WordText")]
    pub word: Word<'a>,
    /// Null where undecided.
    pub accepted: Option<bool>,
    #[serde(skip)]
    pub remark: Option<String>,
}

impl<'a> Membership<'a> {
    pub fn new(language: &'a Language, engine: Engine, vectors: Vectors, longest_form: Option<usize>) -> Self {
        match language {
            Language::Grammar(grammar) => Self::Grammar(Recognizer::new(grammar, engine, vectors).into()),
            Language::Unrestricted(grammar) => Self::Unrestricted(Rewriter::new(grammar).up_to(longest_form)),
            Language::Pda(pda) => Self::Pda(PdaRunner::new(pda).into()),
            Language::Lba(lba) => Self::Lba(lba),
        }
    }

    pub(super) fn of_grammar(grammar: &'a AnyGrammar) -> Self {
        match grammar {
            Ok(grammar) => Self::Grammar(Recognizer::new(grammar, Engine::Earley, Vectors::Auto).into()),
            Err(grammar) => Self::Unrestricted(Rewriter::new(grammar)),
        }
    }

    /// Whether it answers by a search, which needs a bound, and not by an algorithm that ends in good time.
    pub fn is_search(&self) -> bool {
        matches!(self, Self::Unrestricted(_) | Self::Lba(_))
    }

    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Bounded<bool> {
        match self {
            Self::Grammar(recognizer) => recognizer.accepts(word, budget),
            Self::Unrestricted(rewriter) => Ok(rewriter.derive(word, budget)?.is_some()),
            Self::Pda(runner) => runner.accepts(word, budget),
            Self::Lba(lba) => lba.accepts(word, budget),
        }
    }

    pub fn answer<'w>(&self, word: Word<'w>, budget: &Budget) -> Answer<'w> {
        if let Some(position) = word.first_foreign() {
            let remark = self.line_end_remark(&word, budget).unwrap_or_else(|| {
                format!("symbol {}, {:?}, is not in the alphabet", position + 1, word.symbol(position))
            });
            return Answer { word, accepted: Some(false), remark: Some(remark) };
        }
        match self.accepts(&word.terminals, budget) {
            Ok(true) => Answer { word, accepted: Some(true), remark: None },
            Ok(false) => Answer { remark: self.line_end_remark(&word, budget), word, accepted: Some(false) },
            Err(limit) => Answer { word, accepted: None, remark: Some(limit.to_string()) },
        }
    }

    fn line_end_remark(&self, word: &Word, budget: &Budget) -> Option<String> {
        let line = &word.terminals[..word.length_before_line_end()?];
        self.accepts(line, budget).ok()?.then(|| "only the last line end spoils it".into())
    }
}

//! All words at once: list, count, sample, combine and compare.

mod align;
mod ambiguity;
mod bisimulation;
mod combine;
mod compare;
mod dfa;
mod grade;
mod intersect;
mod layers;
mod listing;
mod membership;
mod pcp;
mod proofs;
mod regex;
mod regular;
mod sampler;
mod uniform;
mod word_sets;

use schemars::JsonSchema;
use serde::Serialize;

pub use ambiguity::{Ambiguity, ambiguity};
pub use combine::{concat, reverse, star, union};
pub use compare::{Comparison, Question, Which, all_words, compare};
pub use grade::{Grade, Requirement, Status, grade};
pub use intersect::{intersect, intersect_regex};
pub use listing::Words;
pub use membership::{Answer, Membership};
pub use pcp::{Emit, Pcp, PcpAnswer};
pub use regex::Regex;
pub use regular::{Regularity, regularity};
pub use uniform::sample;

use crate::budget::{Budget, Verdict};
use crate::grammar::{Grammar, Symbols, Unrestricted, WordText};

/// A grammar of any type: `Err` holds one that is not context-free.
pub type AnyGrammar = Result<Grammar, Unrestricted>;

pub fn symbols_of(grammar: &AnyGrammar) -> &Symbols {
    grammar.as_ref().map_or_else(|other| &other.symbols, |grammar| &grammar.symbols)
}

/// How far a search may go.
pub struct Bounds<'a> {
    pub max_length: Option<usize>,
    pub budget: &'a Budget,
}

/// What every search reports.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Finding {
    pub verdict: Verdict,
    /// The proof, the kind of witness, or why the question stays open.
    pub reason: String,
    /// Every word up to this length was covered.
    pub checked_length: Option<usize>,
    pub witness: Option<WordText>,
}

impl Finding {
    fn new(verdict: Verdict, reason: impl Into<String>, checked_length: Option<usize>) -> Self {
        Self { verdict, reason: reason.into(), checked_length, witness: None }
    }
}

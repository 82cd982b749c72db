//! Deterministic parsing: FIRST and FOLLOW, LL(k) and LR(k).
//!
//! Classes and tables are those of the reduced grammar, where every item leads to a word.

mod automaton;
mod classes;
mod conflict;
mod first_follow;
mod lalr;
mod ll;
mod lr;
mod parser;
mod strings;
mod trace;

pub use classes::{Class, Classes};
pub use conflict::Conflict;
pub use first_follow::{FirstFollow, first_follow};
pub use ll::{LlReport, analyse_ll};
pub use lr::{LrMethod, LrReport, analyse_lr, conflicting_rules};
pub use parser::LrParser;
pub use trace::{ParseTable, TableRow, Trace};

use crate::grammar::{Grammar, Word};

/// What to report beside the verdict.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    pub table: bool,
    pub automaton: bool,
    pub word: Option<&'a Word<'a>>,
}

fn useless(grammar: &Grammar) -> Vec<String> {
    let useful = crate::analysis::useful(grammar);
    grammar.symbols.labels(grammar.variables().filter(|&variable| !useful.contains(variable)))
}

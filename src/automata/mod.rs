//! Pushdown and linear bounded automata. A finite automaton is a pushdown one that leaves its
//! stack alone.

mod lba;
mod lba_grammar;
mod normal;
mod pda;
mod run;
mod to_grammar;
mod to_pda;

use schemars::JsonSchema;
use serde::Serialize;

pub use lba::{Cell, Direction, LEFT_END, Lba, LbaJson, LbaTransition, RIGHT_END};
pub use pda::{Acceptance, Determinism, Pda, PdaJson, StackSymbol, State, Transition, TransitionJson};
pub use run::{Configuration, PdaRunner, Run};

use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Rule, Symbols, Unrestricted};

/// Anything that defines a language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Language {
    Grammar(Grammar),
    Unrestricted(Unrestricted),
    Pda(Pda),
    Lba(Lba),
}

impl Language {
    pub fn symbols(&self) -> &Symbols {
        match self {
            Self::Grammar(grammar) => &grammar.symbols,
            Self::Unrestricted(grammar) => &grammar.symbols,
            Self::Pda(pda) => &pda.input,
            Self::Lba(lba) => &lba.input,
        }
    }

    /// A grammar for the same language, with the same terminals, context-free if it can be.
    pub fn into_grammar(self, budget: &Budget) -> Bounded<Result<Grammar, Unrestricted>> {
        Ok(match self {
            Self::Grammar(grammar) => Ok(grammar),
            Self::Unrestricted(grammar) => Err(grammar),
            Self::Pda(pda) => Ok(pda.to_grammar(budget, &mut None)?),
            Self::Lba(lba) => Err(lba.to_grammar(budget, &mut None)?),
        })
    }
}

impl From<Unrestricted> for Language {
    fn from(grammar: Unrestricted) -> Self {
        if grammar.rules.iter().any(|rule| rule.context_free_lhs().is_none()) {
            return Self::Unrestricted(grammar);
        }
        let rules =
            grammar.rules.into_iter().filter_map(|rule| Some(Rule { lhs: rule.context_free_lhs()?, rhs: rule.rhs }));
        Self::Grammar(Grammar { symbols: grammar.symbols, start: grammar.start, rules: rules.collect() })
    }
}

/// One step of a conversion, which leaves an automaton or a grammar.
#[derive(Debug, Serialize, JsonSchema)]
pub struct ConversionStep {
    pub name: &'static str,
    pub title: &'static str,
    pub why: &'static str,
    pub pda: Option<Pda>,
    pub grammar: Option<Language>,
}

/// The steps so far, or `None` if nobody asked for them.
pub type ConversionSteps = Option<Vec<ConversionStep>>;

pub fn record(steps: &mut ConversionSteps, [name, title, why]: [&'static str; 3], result: impl FnOnce() -> Language) {
    if let Some(steps) = steps {
        let (pda, grammar) = match result() {
            Language::Pda(pda) => (Some(pda), None),
            grammar => (None, Some(grammar)),
        };
        steps.push(ConversionStep { name, title, why, pda, grammar });
    }
}

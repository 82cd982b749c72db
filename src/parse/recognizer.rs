//! Membership alone, by whichever engine suits the grammar and the word.

use std::sync::OnceLock;

use super::cyk::{Cyk, Vectors};
use super::earley::Earley;
use crate::budget::{Bounded, Budget, DEFAULT_WORK};
use crate::grammar::{Grammar, Terminal};
use crate::lookahead::LrParser;
use crate::transform::{Cnf, Method};

/// Up to here a row of the chart is one machine word, and nothing beats CYK.
const SHORT_WORD: usize = 63;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// CYK for short words; else an LALR(1) table, or Earley while it stays linear, or CYK
    #[default]
    Auto,
    Cyk,
    Earley,
}

/// Prepares each engine when it is first needed, and then keeps it.
pub struct Recognizer<'a> {
    grammar: &'a Grammar,
    engine: Engine,
    vectors: Vectors,
    cyk: OnceLock<Bounded<Cyk>>,
    earley: OnceLock<Earley>,
    lr: OnceLock<Option<LrParser>>,
}

impl<'a> Recognizer<'a> {
    pub fn new(grammar: &'a Grammar, engine: Engine, vectors: Vectors) -> Self {
        Self { grammar, engine, vectors, cyk: OnceLock::new(), earley: OnceLock::new(), lr: OnceLock::new() }
    }

    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Bounded<bool> {
        if word.iter().any(|terminal| terminal.index() >= self.grammar.terminal_count()) {
            return Ok(false);
        }
        let earley = || self.earley.get_or_init(|| Earley::new(self.grammar));
        match self.engine {
            Engine::Cyk => return self.cyk(budget)?.accepts(word, budget),
            Engine::Earley => {}
            Engine::Auto => {
                if word.len() > SHORT_WORD {
                    if let Some(lr) = self.lr(budget) {
                        return Ok(lr.accepts(word));
                    }
                    // A set that holds the grammar's items many times over will keep on growing.
                    let patience = 2 * earley().size() + word.len() / 256;
                    if let Some(accepted) = earley().accepts(word, patience, budget)? {
                        return Ok(accepted);
                    }
                }
                if let Some(cyk) =
                    self.cyk(budget).ok().filter(|cyk| budget.check_memory(cyk.chart_size(word.len())).is_ok())
                {
                    return cyk.accepts(word, budget);
                }
            }
        }
        Ok(earley().accepts(word, usize::MAX, budget)? == Some(true))
    }

    /// Preparing is not charged to the word that happens to come first.
    fn cyk(&self, budget: &Budget) -> Bounded<&Cyk> {
        let prepare = || {
            // Left to choose, the recognizer does not wait for a normal form that blows up.
            let most_rules = if self.engine == Engine::Auto { 200_000 + 4 * self.grammar.size() } else { usize::MAX };
            let budget = budget.with_work(u64::MAX).with_max_rules(most_rules);
            Ok(Cyk::new(&Cnf::of(self.grammar, Method::Polynomial, &budget)?, self.vectors))
        };
        self.cyk.get_or_init(prepare).as_ref().map_err(|limit| *limit)
    }

    fn lr(&self, budget: &Budget) -> Option<&LrParser> {
        self.lr.get_or_init(|| LrParser::new(self.grammar, &budget.with_work(DEFAULT_WORK / 100))).as_ref()
    }
}

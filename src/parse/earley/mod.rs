//! Earley's algorithm on the grammar as it was written, with three refinements: nullable
//! variables are stepped over (Aycock and Horspool), an item is kept only if it can go on with the
//! next symbol, and a row of right-recursive completions is taken in one step (Leo). That makes it
//! linear on LR grammars, quadratic on unambiguous ones, and cubic at worst.

mod lookahead;
mod sets;

use std::sync::OnceLock;

use lookahead::Filter;
use sets::Sets;

use super::forest::{Forest, NoForest};
use crate::analysis::{VariableSet, nullable};
use crate::budget::{Bounded, Budget, Limit};
use crate::grammar::{Dots, Grammar, Terminal};
use crate::transform::reduced;

/// Filters are kept for later words while all of them together stay within this many bytes.
const FILTER_MEMORY: usize = 256 << 20;

/// A grammar, prepared for any number of words.
pub struct Earley {
    /// Reduced, so that every item leads to a word.
    grammar: Grammar,
    dots: Dots,
    nullable: VariableSet,
    /// One for each terminal and one for the end of the input, made when first needed.
    filters: Vec<OnceLock<Filter>>,
    no_filter: Filter,
}

/// Where a word goes wrong.
pub struct Failure {
    /// The first symbol with which no word of the language can go on, or the length of the word.
    pub position: usize,
    pub expected: Vec<Terminal>,
    pub could_end: bool,
}

impl Earley {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = reduced(grammar);
        let (dots, nullable) = (Dots::new(&grammar), nullable(&grammar));
        let is_affordable = (grammar.terminal_count() + 1) * (dots.len() + 8 * dots.variable_count()) <= FILTER_MEMORY;
        let filters = (0..=grammar.terminal_count()).filter(|_| is_affordable).map(|_| OnceLock::new()).collect();
        Self { no_filter: Filter::passing_all(&dots), grammar, dots, nullable, filters }
    }

    /// The number of dotted rules.
    pub fn size(&self) -> usize {
        self.dots.len()
    }

    fn filter(&self, next: Option<Terminal>) -> &Filter {
        let index = next.map_or(self.filters.len().wrapping_sub(1), |terminal| terminal.index());
        match self
            .filters
            .get(index)
            .filter(|_| next.is_none_or(|terminal| terminal.index() < self.grammar.terminal_count()))
        {
            Some(filter) => filter.get_or_init(|| Filter::new(&self.dots, &self.nullable, next)),
            None => &self.no_filter,
        }
    }

    /// Gives up, with `None`, once it has spent more than `patience` items for each symbol so far.
    pub fn accepts(&self, word: &[Terminal], patience: usize, budget: &Budget) -> Bounded<Option<bool>> {
        Ok(Sets::new(self, NoForest, budget).run(word, patience)?.map(|outcome| outcome.is_ok()))
    }

    /// All trees of the word, or where it goes wrong.
    pub fn parse(&self, word: &[Terminal], budget: &Budget) -> Bounded<Result<Forest, Failure>> {
        let mut sets = Sets::new(self, Forest::of_empty_words(&self.grammar, &self.nullable), budget);
        match sets.run(word, usize::MAX)?.ok_or(Limit::Work)? {
            Ok(root) => sets.into_forest(root).map(Ok),
            Err(position) => sets.failure(position).map(Err),
        }
    }
}

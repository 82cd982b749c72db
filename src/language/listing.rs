//! The words of a language in order, and their numbers.

use num_traits::ToPrimitive;

use super::layers::Lengths;
use super::word_sets::{Counts, Edge, WordSet, WordSets};
use super::{AnyGrammar, Bounds, symbols_of};
use crate::analysis::finiteness;
use crate::budget::{Bounded, Budget};
use crate::grammar::{Big, Symbols, WordText};
use crate::parse::Rewriter;

/// With no bound on the length, a grammar of type 0 is searched this far past the lengths that are whole.
const TYPE_0_REACH: usize = 12;

/// Goes through a language length by length.
pub struct Words<'a> {
    grammar: &'a AnyGrammar,
    bounds: &'a Bounds<'a>,
    /// The length of the longest word, if the language is known to be finite.
    pub longest: Option<usize>,
    /// Every word up to this length has been dealt with.
    pub checked_length: Option<usize>,
}

pub(super) fn longest_length(grammar: &AnyGrammar, bounds: &Bounds) -> Option<usize> {
    let finiteness = finiteness(grammar.as_ref().ok()?, bounds.budget).ok().filter(|result| result.finite)?;
    Some(finiteness.longest_length.map_or(0, |length| length.0.to_usize().unwrap_or(usize::MAX)))
}

/// A class of characters counts once for each of them.
pub(super) fn weights(symbols: &Symbols) -> Vec<u32> {
    symbols.all_terminals().map(|terminal| symbols.class(terminal).map_or(1, |class| class.size())).collect()
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a AnyGrammar, bounds: &'a Bounds<'a>) -> Self {
        Self { grammar, bounds, longest: longest_length(grammar, bounds), checked_length: None }
    }

    /// Hands over each word, shortest first and then in alphabetical order, until `visit` says false.
    pub fn list(&mut self, mut visit: impl FnMut(WordText) -> bool) -> Bounded<()> {
        let (symbols, budget) = (symbols_of(self.grammar), self.bounds.budget);
        let Some(rewriter) =
            self.grammar.as_ref().err().map(Rewriter::new).filter(|rewriter| !rewriter.is_noncontracting)
        else {
            return self.list_whole_lengths(&mut visit, budget);
        };
        // For type 0 the search of a length may never end. What it finds of the rest is still worth having.
        let outcome = self.list_whole_lengths(&mut visit, &budget.share(50));
        if outcome.is_err() {
            let first = self.checked_length.map_or(0, |length| length + 1);
            let (words, _) = rewriter.words(self.bounds.max_length.unwrap_or(first + TYPE_0_REACH), &budget.share(50));
            let mut words: Vec<_> =
                words.iter().filter(|word| word.len() >= first).map(|word| symbols.spell(word)).collect();
            words.sort_by(|a, b| (a.len(), &a.symbols).cmp(&(b.len(), &b.symbols)));
            words.into_iter().all(visit);
        }
        outcome
    }

    fn list_whole_lengths(&mut self, visit: &mut impl FnMut(WordText) -> bool, budget: &Budget) -> Bounded<()> {
        let symbols = symbols_of(self.grammar);
        let (mut lengths, mut sets, blank) =
            (Lengths::new(self.grammar), WordSets::new(), symbols.word_text(Vec::new()));
        for length in 0..=self.longest.into_iter().chain(self.bounds.max_length).min().unwrap_or(usize::MAX) {
            let set = lengths.advance(&mut sets, budget)?;
            for symbols in sets.words(set, |edges| alphabetical(edges, symbols)) {
                budget.spend(20 + 4 * length)?;
                if !visit(WordText { symbols, ..blank }) {
                    return Ok(());
                }
            }
            self.checked_length = Some(length);
            budget.report_progress(length, self.bounds.max_length.unwrap_or(0));
        }
        Ok(())
    }

    /// Adds the number of distinct words of each length from 0 on.
    pub fn count(&mut self, max_length: usize, counts: &mut Vec<Big>) -> Bounded<()> {
        let (mut lengths, mut sets) = (Lengths::new(self.grammar), WordSets::new());
        let (mut counter, budget) = (Counts::new(weights(symbols_of(self.grammar))), self.bounds.budget);
        budget.check_memory(max_length.saturating_mul(64))?;
        for length in 0..=max_length {
            let is_past_the_end = self.longest.is_some_and(|longest| length > longest);
            let set = if is_past_the_end { WordSet::NONE } else { lengths.advance(&mut sets, budget)? };
            counts.push(Big(counter.of(set, &sets, budget)?));
            self.checked_length = Some(length);
            budget.report_progress(length, max_length);
        }
        Ok(())
    }
}

/// The edges by the names of their symbols, with each class written out character by character.
fn alphabetical(edges: &[Edge], symbols: &Symbols) -> impl Iterator<Item = (String, WordSet)> + use<> {
    let mut branches = Vec::new();
    for &(terminal, rest) in edges {
        match symbols.class(terminal) {
            Some(class) => {
                branches.extend(class.ranges().iter().map(|&(low, high)| (low.to_string(), Some(low..=high), rest)))
            }
            None => branches.push((symbols.name(terminal.into()).to_owned(), None, rest)),
        }
    }
    branches.sort_by(|a, b| a.0.cmp(&b.0));
    branches.into_iter().flat_map(|(first, range, rest)| {
        [first].into_iter().chain(range.into_iter().flatten().skip(1).map(String::from)).map(move |name| (name, rest))
    })
}

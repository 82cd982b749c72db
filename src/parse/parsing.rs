//! The full answer about one word: its trees, their number, a derivation, or where it goes wrong.

use std::ops::Range;

use schemars::JsonSchema;
use serde::Serialize;

use super::earley::Earley;
use super::ranking::Ranking;
use super::tree::{Order, Tree};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Big, Grammar, Symbols, Terminal, Word, WordText};

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Parse {
    /// Null if a search in a grammar of type 0 or 1 was cut short, which `reason` then says.
    pub accepted: Option<bool>,
    pub word: WordText,
    /// The number of trees; null for types 0 and 1.
    pub count: Option<Count>,
    /// The smallest first.
    pub trees: Vec<Tree>,
    pub derivation: Option<Derivation>,
    pub error: Option<ParseError>,
    pub reason: Option<String>,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Count {
    Infinite,
    #[serde(untagged)]
    Finite(Big),
}

#[derive(Debug, Default, Serialize, JsonSchema)]
#[serde(transparent)]
pub struct Derivation {
    pub forms: Vec<Vec<String>>,
    /// In each form but the last, the part that is rewritten next.
    #[serde(skip)]
    pub rewritten: Vec<Range<usize>>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct ParseError {
    /// The first symbol with which no word of the language can go on, from 0.
    pub position: usize,
    pub expected: Vec<String>,
    /// Whether the word could have ended there.
    pub could_end: bool,
    /// Whether the grammar lacks that symbol altogether.
    pub unknown_symbol: bool,
}

pub struct Parser<'a> {
    symbols: &'a Symbols,
    earley: Earley,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { symbols: &grammar.symbols, earley: Earley::new(grammar) }
    }

    pub fn parse(&self, word: &Word, limit: usize, order: Option<Order>, budget: &Budget) -> Bounded<Parse> {
        let mut parse = Parse { word: word.text(), ..Parse::default() };
        let forest = match self.earley.parse(&word.terminals, budget)? {
            Ok(forest) => forest,
            Err(failure) => {
                let (position, could_end) = (failure.position, failure.could_end);
                let (expected, unknown_symbol) =
                    (self.symbols.labels(failure.expected), word.first_foreign() == Some(position));
                let error = Some(ParseError { position, expected, could_end, unknown_symbol });
                let reason = (could_end && word.length_before_line_end() == Some(position))
                    .then(|| "only the last line end spoils it".into());
                return Ok(Parse {
                    accepted: Some(false),
                    count: Some(Count::Finite(Big(0u32.into()))),
                    error,
                    reason,
                    ..parse
                });
            }
        };
        parse.count = Some(forest.count(budget)?.map_or(Count::Infinite, |count| Count::Finite(Big(count))));
        let wanted = limit.max(order.iter().count());
        parse.trees =
            Ranking::new(&forest).trees(wanted, self.symbols, &|position| word.symbol(position).into(), budget)?;
        if let Some(order) = order {
            let (forms, places): (_, Vec<_>) = parse.trees[0].derivation(order, budget)?.into_iter().unzip();
            parse.derivation = Some(Derivation {
                forms,
                rewritten: places.into_iter().flatten().map(|place| place..place + 1).collect(),
            });
        }
        parse.trees.truncate(limit);
        Ok(Parse { accepted: Some(true), ..parse })
    }

    pub fn is_ambiguous(&self, word: &[Terminal], budget: &Budget) -> Bounded<bool> {
        Ok(self.earley.parse(word, budget)?.is_ok_and(|forest| forest.is_ambiguous()))
    }

    /// The first trees of a word; none if it is not in the language.
    pub fn trees(&self, word: &[Terminal], limit: usize, budget: &Budget) -> Bounded<Vec<Tree>> {
        let Ok(forest) = self.earley.parse(word, budget)? else { return Ok(Vec::new()) };
        let text = self.symbols.spell(word);
        Ranking::new(&forest).trees(limit, self.symbols, &|position| text.symbols[position].clone(), budget)
    }
}

//! Ambiguity, which is undecidable. A deterministic parser proves its absence. A witness is sought
//! among all short words of each variable, and among samples around the LALR(1) conflicts.

use schemars::JsonSchema;
use serde::Serialize;

use super::layers::Layers;
use super::listing::longest_length;
use super::sampler::Sampler;
use super::word_sets::WordSets;
use super::{Bounds, Finding};
use crate::budget::{Bounded, Budget, Verdict};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::lookahead::{Class, LrMethod, conflicting_rules};
use crate::parse::{Parser, Tree};
use crate::transform::reduced;

const SHORT: usize = 6;
/// After the first ambiguous sample, this many more are tried for a shorter one.
const SAMPLES_FOR_SHORTER: usize = 3_000;
const MOST_SAMPLES: usize = 200_000;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Ambiguity {
    #[serde(flatten)]
    pub finding: Finding,
    /// Two trees of the witness.
    pub trees: Option<Vec<Tree>>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    parser: Parser<'a>,
    /// The lengths below this are covered.
    covered: usize,
    witness: Option<Vec<Terminal>>,
}

pub fn ambiguity(grammar: &Grammar, bounds: &Bounds) -> Bounded<Ambiguity> {
    let (grammar, budget) = (&reduced(grammar), bounds.budget);
    let mut search = Search { grammar, parser: Parser::new(grammar), covered: 0, witness: None };
    let longest = longest_length(&Ok(grammar.clone()), bounds);
    let last = longest.into_iter().chain(bounds.max_length).min().unwrap_or(usize::MAX);
    let conflicts = conflicting_rules(grammar, &budget.share(20));
    let mut proof = conflicts.as_ref().is_ok_and(Vec::is_empty).then(|| "the grammar is LALR(1)".to_owned());

    if proof.is_none() {
        let _ = search.cover(last.min(SHORT), &budget.share(5));
    }
    if proof.is_none() && search.witness.is_none() && conflicts.is_ok() {
        let stage = budget.share(15);
        let mut classes = (1..=4)
            .map(|k| Class::Lr(LrMethod::Lr, k))
            .map_while(|class| Some((class, class.contains(grammar, &stage).ok()?)));
        proof = classes.find(|(_, holds)| *holds).map(|(class, _)| format!("the grammar is {}", class.name()));
    }
    if proof.is_none() && search.witness.is_none() {
        let every_rule = || (0..grammar.rules.len()).map(RuleId::new).collect();
        let _ = search.sample(&conflicts.unwrap_or_else(|_| every_rule()), last, &budget.share(35));
        match search.witness.as_ref().map(Vec::len) {
            Some(length) => _ = search.cover(length.saturating_sub(1), &budget.share(10)),
            None => _ = search.cover(last, &budget.main_share(40)),
        }
        let is_exhausted = search.witness.is_none() && longest.is_some_and(|longest| search.covered > longest);
        proof = is_exhausted.then(|| "the language is finite, and was searched to its end".into());
    }

    let checked_length = search.covered.checked_sub(1);
    let trees = search
        .witness
        .as_ref()
        .map(|word| search.parser.trees(word, 2, &budget.with_work(u64::MAX)))
        .transpose()?
        .filter(|trees| trees.len() == 2);
    let finding = match (proof, search.witness.filter(|_| trees.is_some())) {
        (_, Some(word)) => {
            let reason = if word.len() <= search.covered {
                "a shortest word with two trees was found"
            } else {
                "a word with two trees was found, which is perhaps not a shortest one"
            };
            Finding {
                witness: Some(grammar.symbols.spell(&word)),
                ..Finding::new(Verdict::Yes, reason, checked_length)
            }
        }
        (Some(proof), None) => Finding::new(Verdict::No, proof, checked_length),
        (None, None) => {
            Finding::new(Verdict::Unknown, "the search found no word with two trees, and no proof", checked_length)
        }
    };
    Ok(Ambiguity { finding, trees })
}

impl Search<'_> {
    /// Goes through all words up to a length, and stops at the first with two trees.
    fn cover(&mut self, last: usize, budget: &Budget) -> Bounded<()> {
        let (mut layers, mut sets) = (Layers::for_start(self.grammar), WordSets::new());
        layers.overlaps = Some(Vec::new());
        for length in 0..=last {
            layers.advance(&mut sets, budget)?;
            if let Some(&(variable, overlap)) = layers.overlaps.iter().flatten().next() {
                let piece: Vec<_> = sets.plain_words(overlap).take(1).flatten().map(Symbol::from).collect();
                self.witness = Sampler::new(&layers.grammar, &[]).in_context(variable, &piece);
                break;
            }
            self.covered = self.covered.max(length + 1);
        }
        Ok(())
    }

    fn sample(&mut self, rules: &[RuleId], mut last: usize, budget: &Budget) -> Bounded<()> {
        let (mut sampler, mut tried) = (Sampler::new(self.grammar, rules), rustc_hash::FxHashSet::default());
        let mut end = MOST_SAMPLES;
        for (count, &rule) in rules.iter().cycle().enumerate() {
            if count == end {
                break;
            }
            budget.spend(300)?;
            let round = (count / rules.len()) as u32;
            let word = sampler.word_through(rule, round.min(3 + round % 8));
            let Some(word) =
                word.filter(|word| (self.covered..=last).contains(&word.len()) && tried.insert(word.clone()))
            else {
                continue;
            };
            budget.spend(self.grammar.size() / 2)?;
            if self.parser.is_ambiguous(&word, budget)? {
                (last, end) = (word.len().saturating_sub(1), end.min(count + SAMPLES_FOR_SHORTER));
                self.witness = Some(word);
            }
        }
        Ok(())
    }
}

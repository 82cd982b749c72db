//! Equivalence, inclusion and disjointness, which are undecidable. The search goes through all
//! short words, tries the proofs, goes through longer words, and ends with samples.

use schemars::JsonSchema;
use serde::Serialize;

use super::align::align_any;
use super::layers::Lengths;
use super::listing::longest_length;
use super::membership::Membership;
use super::proofs::{Outcome, settle};
use super::sampler::Sampler;
use super::word_sets::{Operation, WordSet, WordSets};
use super::{AnyGrammar, Bounds, Finding, symbols_of};
use crate::budget::{Bounded, Budget, Verdict};
use crate::grammar::{Grammar, Rule, RuleId, Symbols, Terminal, WordText};
use crate::parse::Rewriter;
use crate::transform::reduced;

/// Most differences show by this length, before a proof is worth trying.
const SHORT: usize = 6;
/// For more than one witness, the search goes on this far past the first.
const FURTHER: usize = 12;
const MOST_SAMPLE_ROUNDS: u32 = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Equivalent,
    Subset,
    Disjoint,
}

/// The language that has the witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Which {
    First,
    Second,
    Both,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Comparison {
    #[serde(flatten)]
    pub finding: Finding,
    pub witness_in: Option<Which>,
    /// Whether the witness is known to be a shortest one.
    pub shortest: Option<bool>,
    /// All witnesses that were found, shortest first.
    #[serde(skip)]
    pub witnesses: Vec<(WordText, Which)>,
}

impl Comparison {
    /// Restates whether [`all_words`] is a subset of a language, without speaking of two grammars.
    pub fn about_universality(mut self) -> Self {
        if self.finding.verdict == Verdict::Yes {
            self.finding.reason =
                format!("it was compared with a grammar of all words, taken as the first, and {}", self.finding.reason);
        }
        Self { witness_in: None, ..self }
    }
}

/// The grammar of all words over some terminals.
pub fn all_words(terminals: &Symbols) -> Grammar {
    let mut symbols = terminals.only_terminals();
    let start = symbols.fresh_variable("S");
    let rules = symbols.all_terminals().map(|terminal| Rule::new(start, [terminal.into(), start.into()]));
    let rules = rules.chain([Rule::new(start, [])]).collect();
    Grammar::new(symbols, start, rules)
}

struct Search<'a> {
    question: Question,
    grammars: &'a [AnyGrammar; 2],
    members: [Membership<'a>; 2],
    lengths: Option<[Lengths<'a>; 2]>,
    sets: WordSets,
    /// The lengths below this are covered.
    covered: usize,
    /// How many witnesses are wanted from each side.
    wanted: usize,
    witnesses: Vec<(Vec<Terminal>, Which)>,
}

/// Looks for up to `wanted` witnesses in each language.
pub fn compare(question: Question, grammars: [&AnyGrammar; 2], wanted: usize, bounds: &Bounds) -> Comparison {
    let (grammars, budget) =
        (align_any(grammars).map(|grammar| grammar.map(|grammar| reduced(&grammar))), bounds.budget);
    let (members, lengths) =
        (grammars.each_ref().map(Membership::of_grammar), Some(grammars.each_ref().map(Lengths::new)));
    let mut search = Search {
        question,
        grammars: &grammars,
        members,
        lengths,
        sets: WordSets::new(),
        covered: 0,
        wanted,
        witnesses: Vec::new(),
    };
    let longest = grammars.each_ref().map(|grammar| longest_length(grammar, bounds));
    // Past this length there can be no witness.
    let end = match question {
        Question::Equivalent => longest[0].zip(longest[1]).map(|(first, second)| first.max(second)),
        Question::Subset => longest[0],
        Question::Disjoint => longest.into_iter().flatten().min(),
    };
    let last = end.into_iter().chain(bounds.max_length).min().unwrap_or(usize::MAX);

    if search.cover(last.min(SHORT), &budget.share(5)).is_err() {
        (search.lengths, search.covered) = (Some(grammars.each_ref().map(Lengths::new)), 0);
        search.witnesses.clear();
    }
    let (mut proof, mut refutation) = (None, None);
    if let ([Ok(first), Ok(second)], true) = (&grammars, search.witnesses.is_empty()) {
        match settle(question, [first, second], &budget.share(30)) {
            Some(Outcome::Proved(reason)) => proof = Some(reason),
            Some(Outcome::Refuted(word, which)) => refutation = Some((word, which)),
            None => {}
        }
    }
    if proof.is_none() {
        let has_search = grammars.iter().any(Result::is_err);
        let last = refutation.as_ref().map_or(last, |(word, _)| last.min(word.len() + FURTHER));
        let _ = search.cover(last, &if has_search { budget.share(70) } else { budget.main_share(70) });
        if search.witnesses.is_empty() && end.is_some_and(|end| search.covered > end) {
            proof = Some("a finite language was searched to its end".into());
        } else if search.witnesses.is_empty() && refutation.is_some() {
            search.witnesses.extend(refutation);
        } else if search.witnesses.is_empty() && search.covered <= last {
            let _ = search.sample(last, &budget.share(20));
        }
    }
    search.conclude(proof, budget)
}

impl Search<'_> {
    /// Goes on through all words up to a length, or until it has its witnesses.
    fn cover(&mut self, last: usize, budget: &Budget) -> Bounded<()> {
        while self.covered <= last && !self.has_enough() {
            // A round that is cut short leaves the layers unfit to go on with.
            let Some(mut lengths) = self.lengths.take() else { break };
            let (first, second) =
                (lengths[0].advance(&mut self.sets, budget)?, lengths[1].advance(&mut self.sets, budget)?);
            let tests: &[_] = match self.question {
                Question::Equivalent => &[
                    (Operation::Difference, first, second, Which::First),
                    (Operation::Difference, second, first, Which::Second),
                ],
                Question::Subset => &[(Operation::Difference, first, second, Which::First)],
                Question::Disjoint => &[(Operation::Intersection, first, second, Which::Both)],
            };
            for &(operation, a, b, which) in tests {
                let found: WordSet = self.sets.apply(operation, a, b, budget)?;
                let missing = self.wanted - self.count(which);
                self.witnesses.extend(self.sets.plain_words(found).take(missing).map(|word| (word, which)));
            }
            self.lengths = Some(lengths);
            self.covered += 1;
            budget.report_progress(self.covered, if last == usize::MAX { 0 } else { last });
        }
        Ok(())
    }

    fn count(&self, which: Which) -> usize {
        self.witnesses.iter().filter(|witness| witness.1 == which).count()
    }

    fn has_enough(&self) -> bool {
        self.witnesses.first().is_some_and(|(first, _)| {
            self.wanted == 1 || self.covered > first.len() + FURTHER || self.witnesses.len() == 2 * self.wanted
        })
    }

    /// Tries words that use each rule in turn, ever more elaborate ones.
    fn sample(&mut self, last: usize, budget: &Budget) -> Bounded<()> {
        let sides = if self.question == Question::Subset { 0..1 } else { 0..2 };
        let mut samplers =
            self.grammars.each_ref().map(|grammar| grammar.as_ref().ok().map(|grammar| Sampler::new(grammar, &[])));
        for round in 0..MOST_SAMPLE_ROUNDS {
            for side in sides.clone() {
                let words: Box<dyn Iterator<Item = Option<Vec<Terminal>>>> =
                    match (&self.grammars[side], &mut samplers[side]) {
                        (Ok(grammar), Some(sampler)) => Box::new(
                            (0..grammar.rules.len()).map(|rule| sampler.word_through(RuleId::new(rule), round)),
                        ),
                        (Err(grammar), _) if round == 0 => Box::new(
                            Rewriter::new(grammar)
                                .words(last.min(self.covered + FURTHER), &budget.share(25))
                                .0
                                .into_iter()
                                .map(Some),
                        ),
                        _ => continue,
                    };
                for word in words {
                    budget.spend(300 + 10 * round as usize)?;
                    let Some(word) = word.filter(|word| (self.covered..=last).contains(&word.len())) else { continue };
                    if self.members[1 - side].accepts(&word, budget)? == (self.question == Question::Disjoint) {
                        let which = if self.question == Question::Disjoint {
                            Which::Both
                        } else {
                            [Which::First, Which::Second][side]
                        };
                        self.witnesses.push((word, which));
                    }
                }
            }
            if !self.witnesses.is_empty() {
                break;
            }
        }
        Ok(())
    }

    fn conclude(mut self, proof: Option<String>, budget: &Budget) -> Comparison {
        self.witnesses.sort_by_key(|(word, _)| word.len());
        // A search may not get through again, but no recognizer may contradict a witness.
        let stands = |(word, which): &&(Vec<Terminal>, Which)| {
            let expected = [*which != Which::Second, *which != Which::First];
            self.members
                .iter()
                .zip(expected)
                .all(|(member, expected)| member.accepts(word, &budget.share(10)) != Ok(!expected))
        };
        let checked = self.witnesses.iter().filter(stands).take(2 * self.wanted);
        let witnesses: Vec<_> =
            checked.map(|(word, which)| (symbols_of(&self.grammars[0]).spell(word), *which)).collect();
        let shortest = witnesses.first().map(|(word, _)| word.len() <= self.covered);
        let (verdict, reason) = match (proof, shortest) {
            (_, Some(true)) => (Verdict::No, "a shortest witness was found".into()),
            (_, Some(false)) => (Verdict::No, "a witness was found, which is perhaps not a shortest one".into()),
            (Some(proof), None) => (Verdict::Yes, proof),
            (None, None) => (Verdict::Unknown, "the search found no witness and no proof".into()),
        };
        let finding = Finding {
            verdict,
            reason,
            checked_length: self.covered.checked_sub(1),
            witness: witnesses.first().map(|witness| witness.0.clone()),
        };
        Comparison { finding, witness_in: witnesses.first().map(|witness| witness.1), shortest, witnesses }
    }
}

//! Random words of one length: uniform among the words where their set is within reach, and else
//! uniform among the parse trees, which is the same thing for an unambiguous grammar. In a tree a
//! class of characters is one terminal, however wide.

use num_bigint::{BigUint, RandBigInt};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::layers::Lengths;
use super::listing::weights;
use super::word_sets::{Counts, WordSet, WordSets};
use super::{AnyGrammar, symbols_of};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Groups, RuleId, Symbol, Terminal, Variable, WordText};
use crate::transform::{Cnf, Method};

/// Hands `visit` the words, none if there is no word of that length, until it says false.
/// Returns whether they were uniform among the words.
pub fn sample(
    grammar: &AnyGrammar,
    length: usize,
    seed: u64,
    by_trees: bool,
    budget: &Budget,
    mut visit: impl FnMut(WordText) -> bool,
) -> Bounded<bool> {
    let (symbols, mut rng) = (symbols_of(grammar), ChaCha8Rng::seed_from_u64(seed));
    let blank = symbols.word_text(Vec::new());
    let mut draw = |word: &mut dyn FnMut(&mut ChaCha8Rng) -> Option<Vec<Terminal>>| {
        while let Some(word) = word(&mut rng) {
            let spell = |&terminal: &Terminal| match symbols.class(terminal) {
                Some(class) => class.characters().nth(rng.gen_range(0..class.size()) as usize).into_iter().collect(),
                None => symbols.name(terminal.into()).to_owned(),
            };
            if !visit(WordText { symbols: word.iter().map(spell).collect(), ..blank }) {
                break;
            }
        }
    };
    let percent = match grammar {
        Ok(_) if by_trees => 0,
        Ok(_) => 60,
        Err(_) => 100,
    };
    match (
        ExactSampler::new(grammar, length, &if percent == 0 { budget.with_work(0) } else { budget.share(percent) }),
        grammar,
    ) {
        (Ok(sampler), _) => {
            draw(&mut |rng| sampler.word(rng));
            Ok(true)
        }
        (Err(limit), Err(_)) => Err(limit),
        (Err(_), Ok(grammar)) => {
            let sampler = TreeSampler::new(grammar, length, budget)?;
            draw(&mut |rng| sampler.word(length, rng));
            Ok(false)
        }
    }
}

struct ExactSampler {
    sets: WordSets,
    counts: Counts,
    set: WordSet,
}

impl ExactSampler {
    fn new(grammar: &AnyGrammar, length: usize, budget: &Budget) -> Bounded<Self> {
        let (mut lengths, mut sets, mut counts) =
            (Lengths::new(grammar), WordSets::new(), Counts::new(weights(symbols_of(grammar))));
        let set = (0..=length).try_fold(WordSet::NONE, |_, _| lengths.advance(&mut sets, budget))?;
        counts.of(set, &sets, budget)?;
        Ok(Self { sets, counts, set })
    }

    fn word(&self, rng: &mut impl Rng) -> Option<Vec<Terminal>> {
        let (mut word, mut set) = (Vec::new(), self.set);
        while set != WordSet::EMPTY_WORD {
            let edges = Some(self.sets.edges(set)).filter(|edges| !edges.is_empty())?;
            let mut total = BigUint::ZERO;
            let running_totals: Vec<_> = edges
                .iter()
                .map(|&edge| {
                    total += self.counts.through(edge);
                    total.clone()
                })
                .collect();
            let drawn = rng.gen_biguint_below(&total);
            let (terminal, rest) = edges[running_totals.partition_point(|sum| *sum <= drawn)];
            word.push(terminal);
            set = rest;
        }
        Some(word)
    }
}

/// A count as a float with an exponent of its own, since a count can pass 10^308.
#[derive(Clone, Copy, Default)]
struct Weight {
    fraction: f64,
    exponent: i64,
}

impl Weight {
    fn times(self, other: Self) -> Self {
        Self { fraction: self.fraction * other.fraction, exponent: self.exponent + other.exponent }
    }

    fn in_units_of(self, exponent: i64) -> f64 {
        self.fraction * f64::from_bits(((self.exponent - exponent).clamp(-1023, 1023) + 1023).cast_unsigned() << 52)
    }

    fn plus(self, other: Self) -> Self {
        let exponent = if self.fraction == 0.0 { other.exponent } else { self.exponent.max(other.exponent) };
        let sum = self.in_units_of(exponent) + other.in_units_of(exponent);
        let shift = (sum.to_bits() >> 52).cast_signed() - 1023;
        Self { fraction: Self { fraction: sum, exponent: 0 }.in_units_of(shift), exponent: exponent + shift }
    }
}

struct TreeSampler {
    cnf: Grammar,
    rules: Groups<RuleId>,
    /// The number of trees of each variable by length, and the lengths where that is not zero.
    trees: Vec<Vec<Weight>>,
    lengths: Vec<Vec<usize>>,
}

impl TreeSampler {
    fn new(grammar: &Grammar, length: usize, budget: &Budget) -> Bounded<Self> {
        let cnf = Cnf::of(grammar, Method::Polynomial, &budget.with_work(u64::MAX))?.into_grammar();
        let variables = cnf.variable_count();
        budget.check_memory(variables.saturating_mul(length).saturating_mul(24))?;
        let (trees, lengths) = (vec![vec![Weight::default(); length + 1]; variables], vec![Vec::new(); variables]);
        let mut sampler = Self { rules: cnf.rules_by_lhs(), cnf, trees, lengths };
        for (now, variable) in (0..=length).flat_map(|now| (0..variables).map(move |index| (now, Variable::new(index))))
        {
            let (ways, total) = sampler
                .ways(variable, now)
                .fold((0, Weight::default()), |(ways, total), way| (ways + 1, total.plus(way.2)));
            sampler.trees[variable.index()][now] = total;
            sampler.lengths[variable.index()].extend((ways > 0).then_some(now));
            budget.spend(1 + ways / 2)?;
            budget.report_progress(now, length);
        }
        Ok(sampler)
    }

    /// Each rule and split by which a variable derives words of a length, with its number of trees.
    fn ways(&self, variable: Variable, length: usize) -> impl Iterator<Item = (&[Symbol], usize, Weight)> {
        self.rules[variable.index()].iter().map(|&id| &self.cnf.rule(id).rhs[..]).flat_map(move |rhs| {
            let (leaf, pair) = match *rhs {
                [Symbol::Variable(left), Symbol::Variable(right)] => (false, Some((left.index(), right.index()))),
                _ => (length == rhs.len(), None),
            };
            let splits = pair.into_iter().flat_map(move |(left, right)| {
                let from_left = self.lengths[left].len() <= self.lengths[right].len();
                let known =
                    self.lengths[if from_left { left } else { right }].iter().take_while(move |&&part| part < length);
                let splits = known.map(move |&part| if from_left { part } else { length - part });
                splits.map(move |split| (rhs, split, self.trees[left][split].times(self.trees[right][length - split])))
            });
            leaf.then_some((rhs, 0, Weight { fraction: 1.0, exponent: 0 }))
                .into_iter()
                .chain(splits.filter(|way| way.2.fraction > 0.0))
        })
    }

    fn word(&self, length: usize, rng: &mut impl Rng) -> Option<Vec<Terminal>> {
        let (mut word, mut pending) = (Vec::new(), vec![(self.cnf.start, length)]);
        while let Some((variable, length)) = pending.pop() {
            let total = self.trees[variable.index()][length];
            let (mut left_to_pass, mut chosen) = (rng.gen_range(0.0..1.0) * total.fraction, None);
            for way in self.ways(variable, length) {
                chosen = Some(way);
                left_to_pass -= way.2.in_units_of(total.exponent);
                if left_to_pass < 0.0 {
                    break;
                }
            }
            match chosen? {
                (&[Symbol::Variable(left), Symbol::Variable(right)], split, _) => {
                    pending.extend([(right, length - split), (left, split)])
                }
                (rhs, ..) => word.extend(rhs.iter().filter_map(|symbol| symbol.terminal())),
            }
        }
        Some(word)
    }
}

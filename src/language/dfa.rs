//! Deterministic finite automata over a grammar's terminals, and their product with a grammar.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::{Bounded, Budget};
use crate::grammar::{Dots, Grammar, Rule, Symbol, Terminal, Variable};
use crate::transform::{Steps, factor_long_rules, reduced};

/// Complete and minimal. State 0 is the start.
#[derive(Clone)]
pub struct Dfa {
    next: Vec<Vec<u32>>,
    is_final: Vec<bool>,
}

impl Dfa {
    /// Numbers the states that `start` leads to. `successors` gives one for each terminal.
    pub fn explore<S: Hash + Eq>(
        start: S,
        is_final: impl Fn(&S) -> bool,
        successors: impl Fn(&S) -> Bounded<Vec<S>>,
        size: impl Fn(&S) -> usize,
        budget: &Budget,
    ) -> Bounded<Self> {
        let (mut states, mut next, mut bytes) = (IndexSet::<S, FxBuildHasher>::from_iter([start]), Vec::new(), 0);
        while let Some(state) = states.get_index(next.len()) {
            bytes += 200 + size(state);
            let row: Vec<u32> =
                successors(state)?.into_iter().map(|successor| states.insert_full(successor).0 as u32).collect();
            bytes += 12 * row.len();
            budget.spend(20 + 10 * row.len()).and_then(|()| budget.check_memory(2 * bytes))?;
            next.push(row);
        }
        Self { is_final: states.iter().map(is_final).collect(), next }.minimal(budget)
    }

    /// Moore's algorithm.
    fn minimal(self, budget: &Budget) -> Bounded<Self> {
        let (mut class, mut count) = (vec![0; self.next.len()], 0);
        loop {
            let mut signatures = IndexSet::<(bool, Vec<u32>), FxBuildHasher>::default();
            let signature =
                |(row, &is_final): (&Vec<u32>, &bool)| (is_final, row.iter().map(|&to| class[to as usize]).collect());
            let finer: Vec<_> = self
                .next
                .iter()
                .zip(&self.is_final)
                .map(|state| signatures.insert_full(signature(state)).0 as u32)
                .collect();
            budget.spend(self.next.len() * (10 + self.next[0].len()))?;
            if finer == class && signatures.len() == count {
                let (is_final, next) = signatures.into_iter().unzip();
                return Ok(Self { next, is_final });
            }
            (class, count) = (finer, signatures.len());
        }
    }

    pub fn complement(&self) -> Self {
        Self { next: self.next.clone(), is_final: self.is_final.iter().map(|is_final| !is_final).collect() }
    }

    /// `None` for the state from which no word is accepted.
    fn step(&self, state: u32, terminal: Terminal) -> Option<u32> {
        let to = self.next[state as usize][terminal.index()];
        (self.is_final[to as usize] || self.next[to as usize].iter().any(|&further| further != to)).then_some(to)
    }

    /// For each variable and state that can meet, the states that its words lead to from there.
    /// This is Earley's algorithm with states for positions.
    fn spans(&self, grammar: &Grammar, budget: &Budget) -> Bounded<FxHashMap<(Variable, u32), IndexSet<u32>>> {
        let dots = Dots::new(grammar);
        let mut ends = FxHashMap::<_, IndexSet<u32>>::default();
        let mut waiting = FxHashMap::<_, Vec<_>>::default();
        let (mut items, mut next) = (IndexSet::<_, FxBuildHasher>::from_iter([(dots.goal(), 0, 0)]), 0);
        while let Some(&(dot, origin, state)) = items.get_index(next) {
            match dots.next(dot) {
                Some(Symbol::Terminal(terminal)) => {
                    items.extend(self.step(state, terminal).map(|to| (dot.advanced(), origin, to)))
                }
                Some(Symbol::Variable(variable)) => {
                    let others = waiting.entry((variable, state)).or_default();
                    others.push((dot.advanced(), origin));
                    items.extend(
                        dots.predictions(variable)
                            .iter()
                            .take(if others.len() == 1 { usize::MAX } else { 0 })
                            .map(|&first| (first, state, state)),
                    );
                    let known = ends.entry((variable, state)).or_default();
                    budget.spend(3 * known.len())?;
                    items.extend(known.iter().map(|&to| (dot.advanced(), origin, to)));
                }
                None if ends.entry((dots.lhs(dot), origin)).or_default().insert(state) => {
                    let parents = waiting.get(&(dots.lhs(dot), origin)).map_or(&[][..], Vec::as_slice);
                    budget.spend(3 * parents.len())?;
                    items.extend(parents.iter().map(|&(dot, origin)| (dot, origin, state)));
                }
                None => {}
            }
            budget.spend(12).and_then(|()| budget.check_memory(items.len() * 120))?;
            next += 1;
        }
        Ok(ends)
    }

    /// A grammar for the words of both (Bar-Hillel, Perles and Shamir). `A_p_q` derives the words
    /// of `A` that lead from `p` to `q`. Only the useful ones are made.
    pub fn intersect(&self, grammar: &Grammar, budget: &Budget) -> Bounded<Grammar> {
        let grammar = factor_long_rules(&reduced(grammar), &mut Steps::off());
        let (spans, rules) = (self.spans(&grammar, budget)?, grammar.rules_by_lhs());
        let ends = |symbol: Symbol, from: u32| {
            let of_variable =
                symbol.variable().and_then(|variable| spans.get(&(variable, from))).into_iter().flatten().copied();
            of_variable.chain(symbol.terminal().and_then(|terminal| self.step(from, terminal)))
        };
        let leads = |symbol: Symbol, from: u32, to: u32| match symbol {
            Symbol::Terminal(terminal) => self.step(from, terminal) == Some(to),
            Symbol::Variable(variable) => spans.get(&(variable, from)).is_some_and(|ends| ends.contains(&to)),
        };
        // The start is variable 0, and the triples follow in their order.
        let mut triples = IndexSet::<(Variable, u32, u32), FxBuildHasher>::default();
        let piece = |triples: &mut IndexSet<_, _>, symbol: Symbol, from, to| {
            symbol
                .variable()
                .map_or(symbol, |variable| Variable::new(1 + triples.insert_full((variable, from, to)).0).into())
        };
        let accepted = ends(grammar.start.into(), 0).filter(|&to| self.is_final[to as usize]);
        let mut result: Vec<_> = accepted
            .map(|to| Rule::new(Variable::new(0), [piece(&mut triples, grammar.start.into(), 0, to)]))
            .collect();
        let mut next = 0;
        while let Some(&(variable, from, to)) = triples.get_index(next) {
            next += 1;
            for &id in &rules[variable.index()] {
                let mut add = |parts: &[(Symbol, u32, u32)]| {
                    if parts.iter().all(|&(symbol, from, to)| leads(symbol, from, to)) {
                        result.push(Rule::new(
                            Variable::new(next),
                            parts.iter().map(|&(symbol, from, to)| piece(&mut triples, symbol, from, to)),
                        ));
                    }
                    budget.spend(20)
                };
                match grammar.rule(id).rhs[..] {
                    [left, right] => {
                        ends(left, from).try_for_each(|middle| add(&[(left, from, middle), (right, middle, to)]))?
                    }
                    [only] => add(&[(only, from, to)])?,
                    _ if from == to => add(&[])?,
                    _ => {}
                }
            }
            budget.check_grammar(result.len(), 2 * result.len())?;
        }
        let mut symbols = grammar.symbols.only_terminals();
        let start = symbols.fresh_variable(grammar.name(grammar.start));
        triples.iter().for_each(|&(variable, from, to)| {
            _ = symbols.fresh_variable(&format!("{}_{from}_{to}", grammar.name(variable)))
        });
        Ok(Grammar::new(symbols, start, result))
    }
}

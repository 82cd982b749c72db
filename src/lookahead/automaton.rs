//! Knuth's automaton of LR(k) items. With k = 0 it is also the base of SLR(1) and LALR(1).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::first_follow::Firsts;
use super::strings::{Set, Strings, shared};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Dot, Dots, Grammar, Symbol, Variable};

/// A dotted rule, and the number of the set of strings that may follow it.
pub type Item = (Dot, u32);

pub struct State {
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, u32)>,
    /// The lookaheads on which the parser shifts.
    pub shifts: Set,
    /// The complete items, each with the lookaheads on which it is reduced.
    pub reductions: Vec<(Dot, Set)>,
}

impl State {
    pub fn place_of(&self, symbol: Symbol) -> Option<usize> {
        let key = |symbol: Symbol| symbol.slot(usize::MAX / 2);
        self.transitions.binary_search_by_key(&key(symbol), |transition| key(transition.0)).ok()
    }

    pub fn after(&self, symbol: Symbol) -> Option<usize> {
        self.place_of(symbol).map(|place| self.transitions[place].1 as usize)
    }

    /// The lookaheads with more than one action.
    pub fn clashes(&self) -> fixedbitset::FixedBitSet {
        shared(self.reductions.iter().map(|reduction| &reduction.1).chain([&self.shifts]))
    }

    pub fn reductions_on(&self, lookahead: usize) -> impl Iterator<Item = Dot> {
        self.reductions
            .iter()
            .filter(move |reduction| reduction.1.full.contains(lookahead))
            .map(|reduction| reduction.0)
    }
}

pub struct Automaton {
    pub dots: Dots,
    pub strings: Strings,
    pub kernels: IndexSet<Box<[Item]>, FxBuildHasher>,
    pub states: Vec<State>,
    pub sets: IndexSet<Set, FxBuildHasher>,
}

/// Works out closures. All items that a variable adds to a state share one set of lookaheads.
struct Closure<'a> {
    dots: &'a Dots,
    /// `None` for k = 0.
    firsts: Option<Firsts>,
    follows: Vec<Option<Set>>,
    /// The variables that the rules of each variable open with, each with the dot after it.
    corners: Vec<Vec<(Variable, Dot)>>,
}

impl Closure<'_> {
    fn items(
        &mut self,
        kernel: &[Item],
        sets: &mut IndexSet<Set, FxBuildHasher>,
        budget: &Budget,
    ) -> Bounded<Vec<Item>> {
        let (mut order, mut pending) = (Vec::new(), Vec::new());
        let mut reach = |follows: &mut [Option<Set>],
                         pending: &mut Vec<Variable>,
                         variable: Variable,
                         after: Dot,
                         follow: &Set| {
            let seen =
                self.firsts.as_mut().map(|firsts| firsts.at(after, follow, budget)).transpose()?.unwrap_or_default();
            let is_new = follows[variable.index()].is_none();
            order.extend(is_new.then_some(variable));
            pending.extend(
                (follows[variable.index()].get_or_insert_default().absorb(&seen) || is_new).then_some(variable),
            );
            Ok(())
        };
        for &(dot, set) in kernel {
            if let Some(variable) = self.dots.next_variable(dot) {
                reach(&mut self.follows, &mut pending, variable, dot.advanced(), &sets[set as usize])?;
            }
        }
        while let Some(variable) = pending.pop() {
            let follow = self.follows[variable.index()].clone().unwrap_or_default();
            for &(corner, after) in &self.corners[variable.index()] {
                reach(&mut self.follows, &mut pending, corner, after, &follow)?;
            }
        }
        let mut items = kernel.to_vec();
        for variable in order {
            let follow = self.follows[variable.index()].take().filter(|_| self.firsts.is_some());
            let set = follow.map_or(0, |follow| sets.insert_full(follow).0 as u32);
            items.extend(self.dots.predictions(variable).iter().map(|&dot| (dot, set)));
        }
        Ok(items)
    }
}

impl Automaton {
    /// The grammar must be reduced.
    pub fn new(grammar: &Grammar, k: usize, budget: &Budget) -> Bounded<Self> {
        let dots = Dots::new(grammar);
        let corners = |lhs| {
            dots.predictions(lhs).iter().filter_map(|&dot| Some((dots.next_variable(dot)?, dot.advanced()))).collect()
        };
        let firsts = (k > 0).then(|| Firsts::new(grammar, &dots, k, budget)).transpose()?;
        let follows = vec![None; grammar.variable_count()];
        let mut closure = Closure { dots: &dots, firsts, follows, corners: grammar.variables().map(corners).collect() };
        let mut strings = Strings::new(grammar.terminal_count(), k);
        let mut sets = IndexSet::from_iter([strings.end()]);
        let mut kernels = IndexSet::<Box<[Item]>, _>::from_iter([[(dots.goal(), 0)].into()]);

        let slot = |symbol: Symbol| symbol.slot(grammar.terminal_count());
        let mut successors = vec![Vec::new(); grammar.terminal_count() + grammar.variable_count()];
        let (mut states, mut bytes) = (Vec::new(), 0);
        while let Some(kernel) = kernels.get_index(states.len()) {
            let mut state = State { transitions: Vec::new(), shifts: Set::default(), reductions: Vec::new() };
            let items = closure.items(kernel, &mut sets, budget)?;
            for &(dot, set) in &items {
                let Some(symbol) = dots.next(dot) else {
                    state.reductions.push((dot, sets[set as usize].clone()));
                    continue;
                };
                if successors[slot(symbol)].is_empty() {
                    state.transitions.push((symbol, 0));
                }
                successors[slot(symbol)].push((dot.advanced(), set));
                match (symbol, &mut closure.firsts) {
                    (Symbol::Variable(_), _) => {}
                    (Symbol::Terminal(terminal), _) if k == 1 => state.shifts.full.grow_and_insert(terminal.index()),
                    (_, Some(firsts)) => _ = state.shifts.absorb(&firsts.at(dot, &sets[set as usize], budget)?),
                    (_, None) if state.shifts.full.is_empty() => state.shifts = sets[0].clone(),
                    (_, None) => {}
                }
            }
            for (symbol, target) in &mut state.transitions {
                let kernel = &mut successors[slot(*symbol)];
                kernel.sort_unstable();
                *target = kernels.get_index_of(&kernel[..]).unwrap_or_else(|| {
                    bytes += 40 + 8 * kernel.len();
                    kernels.insert_full(kernel[..].into()).0
                }) as u32;
                kernel.clear();
            }
            state.transitions.sort_by_key(|transition| slot(transition.0));
            state.transitions.shrink_to_fit();
            bytes += 100
                + 12 * state.transitions.len()
                + state.shifts.bytes()
                + state.reductions.iter().map(|r| 2 * r.1.bytes()).sum::<usize>();
            budget.check_memory(bytes)?;
            budget.spend(30 + 2 * items.len() + 6 * state.transitions.len())?;
            budget.report_progress(states.len(), kernels.len());
            states.push(state);
        }
        let strings = closure.firsts.map_or(strings, |firsts| firsts.strings);
        Ok(Self { dots, strings, kernels, states, sets })
    }

    /// Gives an LR(0) automaton one symbol of lookahead for shifting; the caller sees to reducing.
    pub fn look_one_ahead(&mut self, terminals: usize) {
        self.strings = Strings::new(terminals, 1);
        for state in &mut self.states {
            let shifted = state.transitions.iter().filter_map(|transition| transition.0.terminal());
            state.shifts = Set { full: shifted.map(|terminal| terminal.index()).collect(), ..Set::default() };
        }
    }

    pub fn has_conflicts(&self) -> bool {
        self.states.iter().any(|state| !state.reductions.is_empty() && !state.clashes().is_clear())
    }

    /// The dotted rules of a state: its kernel, then those that it predicts.
    pub fn dots_of(&self, state: usize) -> Vec<Dot> {
        let kernel = self.kernels[state].iter().map(|item| item.0);
        let predicted = self.states[state].transitions.iter().filter_map(|transition| transition.0.variable());
        kernel.chain(predicted.flat_map(|variable| self.dots.predictions(variable)).copied()).collect()
    }
}

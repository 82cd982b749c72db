//! LALR(1) lookaheads on the LR(0) automaton, after DeRemer and Pennello: sets flow along two
//! relations between the transitions on variables, *reads* and then *includes*.

use fixedbitset::FixedBitSet;

use super::automaton::Automaton;
use super::strings::Set;
use crate::analysis::{Graph, nullable};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Symbol};

pub fn add_lalr_lookaheads(automaton: &mut Automaton, grammar: &Grammar, budget: &Budget) -> Bounded<()> {
    automaton.look_one_ahead(grammar.terminal_count());
    let end = automaton.strings.end();
    let (dots, states, nullable) = (&automaton.dots, &automaton.states, nullable(grammar));

    // The transitions on variables, numbered state by state. They end each state's sorted list.
    let (mut gotos, mut numbers_end) = (Vec::new(), Vec::new());
    for (from, state) in states.iter().enumerate() {
        gotos
            .extend(state.transitions.iter().filter_map(|&(symbol, to)| Some((from, symbol.variable()?, to as usize))));
        numbers_end.push(gotos.len());
    }
    budget.check_memory(gotos.len() * (200 + grammar.terminal_count() / 8))?;
    let number = |from: usize, place: usize| numbers_end[from] - (states[from].transitions.len() - place);

    let mut follows: Vec<FixedBitSet> = gotos.iter().map(|&(_, _, to)| states[to].shifts.full.clone()).collect();
    if let Some(place) = states[0].place_of(grammar.start.into()) {
        follows[number(0, place)].union_with(&end.full);
    }
    let mut reads = Vec::new();
    for (index, &(_, _, to)) in gotos.iter().enumerate() {
        let onward = numbers_end[to - 1]..numbers_end[to];
        reads.extend(onward.filter(|&next| nullable.contains(gotos[next].1)).map(|next| (index, next)));
        budget.check_memory(reads.len() * 64)?;
    }
    spread(&mut follows, reads);

    let (mut includes, mut lookbacks) = (Vec::new(), Vec::new());
    // Most rules are one symbol long, so the places in the state that they begin in are worth a table.
    let (mut places, mut tabled) = (vec![0; grammar.terminal_count() + grammar.variable_count()], None);
    let slot = |symbol: Symbol| symbol.slot(grammar.terminal_count());
    for (index, &(from, variable, _)) in gotos.iter().enumerate() {
        if tabled.replace(from) != Some(from) {
            states[from].transitions.iter().enumerate().for_each(|(place, step)| places[slot(step.0)] = place);
        }
        for &first in dots.predictions(variable) {
            let rhs = &grammar.rule(dots.rule(first)).rhs;
            let vanishing_from = rhs.iter().rposition(|&symbol| !nullable.has(symbol)).unwrap_or(0);
            let mut state = from;
            for (offset, &symbol) in rhs.iter().enumerate() {
                let place = if offset == 0 { Some(places[slot(symbol)]) } else { states[state].place_of(symbol) };
                let place = place.expect("a predicted rule can be read to its end");
                if matches!(symbol, Symbol::Variable(_)) && offset >= vanishing_from {
                    includes.push((number(state, place), index));
                }
                state = states[state].transitions[place].1 as usize;
            }
            lookbacks.push((state as u32, dots.rule(first), index as u32));
            budget.spend(4 + 3 * rhs.len())?;
        }
        budget.check_memory(includes.len() * 64 + lookbacks.len() * 24)?;
    }
    spread(&mut follows, includes);

    for (dot, lookaheads) in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
        *lookaheads = if dots.is_goal_rule(dots.rule(*dot)) { end.clone() } else { Set::default() };
    }
    for (state, rule, index) in lookbacks {
        let reductions = automaton.states[state as usize].reductions.iter_mut();
        reductions
            .filter(|(dot, _)| dots.rule(*dot) == rule)
            .for_each(|(_, set)| set.full.union_with(&follows[index as usize]));
    }
    Ok(())
}

/// Adds to each set all those that it leads to.
fn spread(sets: &mut [FixedBitSet], edges: Vec<(usize, usize)>) {
    let graph = Graph::new(sets.len(), edges);
    for component in &graph.components {
        let mut union = std::mem::take(&mut sets[component[0]]);
        for member in component {
            graph.successors[*member].iter().chain([member]).for_each(|&other| union.union_with(&sets[other]));
        }
        component.iter().for_each(|&member| sets[member].clone_from(&union));
    }
}

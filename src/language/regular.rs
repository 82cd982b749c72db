//! Regular languages among the context-free ones. Whether a language is regular is undecidable,
//! but a grammar can be turned into an automaton if no variable embeds itself (Chomsky; Nederhof),
//! or if it has only one terminal (Parikh).

use std::collections::BTreeSet;

use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::Serialize;

use super::Finding;
use super::dfa::Dfa;
use crate::analysis::{Graph, finiteness, self_embedding_variable};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Groups, Symbol, Terminal, Variable};
use crate::transform::{Cnf, Method, reduced};
use crate::verdict::Verdict;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Regularity {
    #[serde(flatten)]
    pub finding: Finding,
    /// A self-embedding variable, where the verdict is unknown.
    pub variable: Option<String>,
}

pub fn regularity(grammar: &Grammar, budget: &Budget) -> Bounded<Regularity> {
    let grammar = reduced(grammar).tidy();
    let embedding = self_embedding_variable(&grammar).map(|variable| grammar.symbols.label(variable).into_owned());
    let has_one_letter = grammar.terminal_count() <= 1;
    let (verdict, reason) = match &embedding {
        _ if finiteness(&grammar, budget)?.finite => (Verdict::Yes, "the language is finite".into()),
        None => (Verdict::Yes, "no variable is self-embedding".into()),
        Some(_) if has_one_letter => (Verdict::Yes, "every context-free language over one letter is regular".into()),
        Some(name) => {
            (Verdict::Unknown, format!("{name} is self-embedding: it derives itself with symbols on both sides"))
        }
    };
    Ok(Regularity {
        finding: Finding::new(verdict, reason, None),
        variable: embedding.filter(|_| verdict == Verdict::Unknown),
    })
}

/// `None` for a self-embedding grammar with several terminals.
pub fn automaton_of(grammar: &Grammar, budget: &Budget) -> Bounded<Option<Dfa>> {
    let grammar = reduced(grammar);
    let build = match self_embedding_variable(&grammar) {
        None => by_components,
        Some(_) if grammar.tidy().terminal_count() == 1 => by_counting,
        Some(_) => return Ok(None),
    };
    let cnf = Cnf::of(&grammar, Method::Polynomial, budget)?.into_grammar();
    let (states, edges) = build(&cnf, budget)?;
    let edges = Groups::new(states, edges);
    let closed = |mut pending: Vec<usize>| {
        let mut set = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if set.insert(state) {
                pending.extend(edges[state].iter().filter(|edge| edge.0.is_none()).map(|edge| edge.1));
            }
        }
        budget.spend(8 * set.len()).map(|()| Vec::from_iter(set))
    };
    let successors = |set: &Vec<usize>| {
        let mut targets = vec![Vec::new(); cnf.terminal_count()];
        for &(read, to) in set.iter().flat_map(|&state| &edges[state]) {
            read.into_iter().for_each(|terminal| targets[terminal.index()].push(to));
        }
        targets.into_iter().map(closed).collect()
    };
    Dfa::explore(closed(vec![START])?, |set| set.contains(&END), successors, |set| 8 * set.len(), budget).map(Some)
}

const START: usize = 0;
const END: usize = 1;

type Edge = (usize, (Option<Terminal>, usize));

/// Each task is to join two states by the words of a form. The variables of a component that
/// recurses get a state each: the one before them, or, if it recurses on the left, the one after.
fn by_components(cnf: &Grammar, budget: &Budget) -> Bounded<(usize, Vec<Edge>)> {
    let (graph, rules, start) = (Graph::of_uses(cnf), cnf.rules_by_lhs(), [cnf.start.into()]);
    let (mut states, mut edges, mut tasks) = (2, Vec::new(), vec![(START, &start[..], END)]);
    while let Some((from, form, to)) = tasks.pop() {
        match *form {
            [] => edges.push((from, (None, to))),
            [Symbol::Terminal(terminal)] => edges.push((from, (Some(terminal), to))),
            [Symbol::Variable(variable)] => {
                let members = &graph.components[graph.component_of[variable.index()]];
                let base = states;
                states += members.len();
                let state = |symbol: &Symbol| Some(base + members.binary_search(&symbol.variable()?.index()).ok()?);
                let bodies_of = |member: usize| rules[member].iter().map(|&id| &cnf.rule(id).rhs[..]);
                let bodies = || {
                    members.iter().zip(base..).flat_map(|(&member, own)| bodies_of(member).map(move |rhs| (own, rhs)))
                };
                let on_left = bodies().any(|(_, rhs)| rhs.first().and_then(state).is_some());
                let own = state(&form[0]).unwrap_or(base);
                edges.push(if on_left { (own, (None, to)) } else { (from, (None, own)) });
                tasks.extend(bodies().map(|(own, rhs)| {
                    match (rhs.first().and_then(state), rhs.last().and_then(state)) {
                        (Some(before), _) => (before, &rhs[1..], own),
                        (_, Some(after)) => (own, &rhs[..1], after),
                        _ if on_left => (from, rhs, own),
                        _ => (own, rhs, to),
                    }
                }));
            }
            _ => {
                tasks.extend([(from, &form[..1], states), (states, &form[1..], to)]);
                states += 1;
            }
        }
        budget.spend(5)?;
        budget.check_memory((states + edges.len() + tasks.len()) * 100)?;
    }
    Ok((states, edges))
}

/// With one terminal, the order within a sentential form does not matter, so a state is a bag of
/// variables. Each word has a derivation with at most one more of them at a time than the grammar
/// has (Esparza, Ganty, Kiefer and Luttenberger).
fn by_counting(cnf: &Grammar, budget: &Budget) -> Bounded<(usize, Vec<Edge>)> {
    let (rules, most) = (cnf.rules_by_lhs(), cnf.tidy().variable_count() + 1);
    let mut bags = IndexSet::<Vec<Variable>>::from([vec![cnf.start], Vec::new()]);
    let (mut edges, mut from) = (Vec::new(), START);
    while let Some(bag) = bags.get_index(from).cloned() {
        for (place, variable) in bag.iter().enumerate().filter(|&(place, own)| !bag[..place].ends_with(&[*own])) {
            for rule in rules[variable.index()].iter().map(|&id| cnf.rule(id)) {
                let mut next = bag.clone();
                next.splice(place..=place, rule.variables());
                next.sort_unstable();
                if next.len() <= most {
                    edges.push((from, (rule.rhs.first().and_then(|first| first.terminal()), bags.insert_full(next).0)));
                }
                budget.spend(15 + bag.len())?;
            }
        }
        budget.check_memory(bags.len() * (100 + 4 * most) + edges.len() * 100)?;
        from += 1;
    }
    Ok((bags.len(), edges))
}

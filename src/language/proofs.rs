//! The ways in which a question about two context-free grammars can be settled for good.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::bisimulation::{self, State};
use super::combine::side_by_side;
use super::compare::{Question, Which};
use super::dfa::Dfa;
use super::regular::automaton_of;
use crate::analysis::Shortest;
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Symbol, Terminal, Variable};
use crate::transform::{Cnf, EmptyWord, Method, Steps, keep_generating, reduced, remove_left_recursion};

pub enum Outcome {
    Proved(String),
    Refuted(Vec<Terminal>, Which),
}

/// The grammars must be reduced, and have the same terminals.
pub fn settle(question: Question, grammars: [&Grammar; 2], budget: &Budget) -> Option<Outcome> {
    let attempts = [by_renaming, by_regular_side, by_bisimulation];
    attempts.into_iter().find_map(|attempt| attempt(question, grammars, &budget.share(33)).ok().flatten())
}

fn by_renaming(question: Question, grammars: [&Grammar; 2], budget: &Budget) -> Bounded<Option<Outcome>> {
    if question == Question::Disjoint {
        return Ok(None);
    }
    let named = |grammar: &Grammar| {
        let name = |symbol: &Symbol| (symbol.variable().is_some(), grammar.symbols.name(*symbol).to_owned());
        grammar
            .rules
            .iter()
            .map(|rule| [&[rule.lhs.into()], &rule.rhs[..]].concat().iter().map(name).collect())
            .collect::<FxHashSet<Vec<_>>>()
    };
    let [first, second] = grammars;
    if question == Question::Subset
        && first.name(first.start) == second.name(second.start)
        && named(first).is_subset(&named(second))
    {
        return Ok(Some(Outcome::Proved("every useful rule of the first grammar is a rule of the second".into())));
    }
    if have_one_shape(grammars, budget)? {
        return Ok(Some(Outcome::Proved("the grammars are equal up to renaming after clean-up".into())));
    }
    for method in [Method::Auto, Method::Polynomial, Method::Textbook] {
        let small = budget.with_max_rules(1_000 + 40 * (first.size() + second.size()));
        let normal =
            |grammar| Cnf::convert(grammar, method, EmptyWord::Keep, &small, &mut Steps::off()).map(Cnf::into_grammar);
        budget.spend(100 * (first.size() + second.size()))?;
        if have_one_shape([&normal(first)?, &normal(second)?], budget)? {
            return Ok(Some(Outcome::Proved("the grammars are equal up to renaming in Chomsky normal form".into())));
        }
    }
    Ok(None)
}

/// Splits the variables of both into classes until those of a class have the same rules, class for class.
fn have_one_shape(grammars: [&Grammar; 2], budget: &Budget) -> Bounded<bool> {
    let (both, starts) = side_by_side(grammars);
    let (rules, mut class, mut count) = (both.rules_by_lhs(), vec![Variable::new(0); both.variable_count()], 1);
    while class[starts[0].index()] == class[starts[1].index()] {
        let mut signatures = IndexSet::<_, FxBuildHasher>::default();
        let signature = |variable: Variable| {
            let in_classes =
                |symbol: &Symbol| symbol.variable().map_or(*symbol, |variable| class[variable.index()].into());
            rules[variable.index()]
                .iter()
                .map(|&id| both.rule(id).rhs.iter().map(in_classes).collect())
                .collect::<State>()
        };
        class = both.variables().map(|variable| Variable::new(signatures.insert_full(signature(variable)).0)).collect();
        budget.spend(6 * both.size())?;
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            break;
        }
    }
    Ok(class[starts[0].index()] == class[starts[1].index()])
}

/// Whether a context-free language meets a regular one, or lies within it, comes down to emptiness.
fn by_regular_side(question: Question, [first, second]: [&Grammar; 2], budget: &Budget) -> Bounded<Option<Outcome>> {
    let automaton = |grammar| automaton_of(grammar, &budget.share(30)).ok().flatten();
    // `None` if the two have no word in common, else a shortest one, unless it is too long to print.
    let common = |automaton: &Dfa, grammar: &Grammar| {
        let product = automaton.intersect(grammar, budget)?;
        Ok((!product.rules.is_empty()).then(|| Shortest::new(&product).word(&[product.start.into()])))
    };
    let (of_first, of_second) = (std::cell::LazyCell::new(|| automaton(first)), automaton(second));
    let tests = match question {
        Question::Disjoint if of_second.is_some() => vec![(of_second, first, Which::Both)],
        Question::Disjoint => vec![(of_first.clone(), second, Which::Both)],
        Question::Subset => vec![(of_second.as_ref().map(Dfa::complement), first, Which::First)],
        Question::Equivalent => {
            vec![
                (of_second.as_ref().map(Dfa::complement), first, Which::First),
                (of_first.as_ref().map(Dfa::complement), second, Which::Second),
            ]
        }
    };
    let (mut is_settled, mut witnesses) = (true, Vec::new());
    for (automaton, grammar, which) in tests {
        match automaton.map(|automaton| common(&automaton, grammar)).transpose()? {
            Some(None) => {}
            Some(Some(Some(word))) => witnesses.push((word, which)),
            None | Some(Some(None)) => is_settled = false,
        }
    }
    let reason = if question == Question::Equivalent {
        "both sides are regular, and their automata agree"
    } else {
        "one side is regular, which decides it"
    };
    let witness = witnesses.into_iter().min_by_key(|(word, _)| word.len());
    Ok(witness
        .map(|(word, which)| Outcome::Refuted(word, which))
        .or(is_settled.then(|| Outcome::Proved(reason.into()))))
}

fn by_bisimulation(question: Question, grammars: [&Grammar; 2], budget: &Budget) -> Bounded<Option<Outcome>> {
    if question == Question::Disjoint || grammars.iter().any(|grammar| grammar.rules.is_empty()) {
        return Ok(None);
    }
    let prepare = |grammar| {
        remove_left_recursion(grammar, &budget.with_max_rules(100_000), &mut Steps::off())
            .map(|grammar| reduced(&grammar))
    };
    let (both, starts) = side_by_side([&prepare(grammars[0])?, &prepare(grammars[1])?]);
    let both = keep_generating(&both, &mut Steps::off());
    let [first, second] = starts.map(|start| State::from([vec![start.into()]]));
    // A language lies within another just when their union is that other one.
    let goals = [Some(first.clone()), (question == Question::Subset).then(|| &first | &second)];
    let pairs = goals
        .into_iter()
        .flatten()
        .find_map(|left| bisimulation::prove(&both, (left, second.clone()), &budget.share(50)).ok().flatten());
    Ok(pairs.map(|pairs| {
        Outcome::Proved(format!(
            "a bisimulation on the Greibach forms proves it, with {pairs} {}",
            if pairs == 1 { "pair" } else { "pairs" }
        ))
    }))
}

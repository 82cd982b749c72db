//! Intersection. With a regular language it is context-free; otherwise it need not be.

use indexmap::IndexSet;

use super::AnyGrammar;
use super::align::{align, refine};
use super::regex::Regex;
use super::regular::automaton_of;
use crate::analysis::{is_left_linear, is_right_linear};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Rewrite, Symbol, Terminal, Unrestricted, Variable};
use crate::transform::{Cnf, Method};

pub fn intersect_regex(grammar: &Grammar, regex: &Regex, budget: &Budget) -> Bounded<Grammar> {
    let grammar = refine(grammar, &regex.classes);
    regex.automaton(&grammar.symbols, budget)?.intersect(&grammar, budget)
}

pub fn intersect(first: &Grammar, second: &Grammar, budget: &Budget) -> Bounded<AnyGrammar> {
    let [first, second] = align([first, second]);
    for (regular, other) in [(&second, &first), (&first, &second)] {
        // A grammar that merely happens not to embed itself gets a fixed amount of work to show it.
        let is_plainly_regular = is_right_linear(regular) || is_left_linear(regular);
        let automaton = if is_plainly_regular {
            automaton_of(regular, budget)?
        } else {
            automaton_of(regular, &budget.share(50)).ok().flatten()
        };
        if let Some(automaton) = automaton {
            return automaton.intersect(other, budget).map(Ok);
        }
    }
    let cnf = |grammar| Cnf::of(grammar, Method::Auto, budget).map(Cnf::into_grammar);
    on_two_tracks(&cnf(&first)?, &cnf(&second)?, budget).map(Err)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// A variable of the first grammar, and whether it stands at the left end.
    Upper(Variable, bool),
    /// A symbol of the word, and a variable of the second grammar that sits on it.
    Cell(Terminal, Option<Variable>),
}

/// The first grammar writes its word as cells. The second starts on the leftmost cell, spreads its
/// variables to the right, one to a cell, and frees each terminal that it derives at its place.
fn on_two_tracks(first: &Grammar, second: &Grammar, budget: &Budget) -> Bounded<Unrestricted> {
    let terminals: Vec<_> = first.symbols.all_terminals().collect();
    let count = (terminals.len() * terminals.len()).saturating_mul(second.rules.len() + second.variable_count());
    budget.check_grammar(count.saturating_add(2 * first.rules.len()), count.saturating_mul(8))?;
    let mut parts = IndexSet::new();
    let mut variable = |part: Part| Symbol::from(Variable::new(parts.insert_full(part).0));
    let start = variable(Part::Upper(first.start, true));
    let has_empty_word = |grammar: &Grammar| grammar.rules.iter().any(|rule| rule.rhs.is_empty());
    let mut rules =
        Vec::from_iter((has_empty_word(first) && has_empty_word(second)).then(|| Rewrite::new([start], [])));
    let mut add = |lhs: &[Part], rhs: &[Part], freed: Option<Terminal>| {
        let [lhs, rhs] = [lhs, rhs].map(|side| side.iter().copied().map(&mut variable).collect::<Vec<_>>());
        rules.push(Rewrite::new(lhs, rhs.into_iter().chain(freed.map(Symbol::from))));
    };
    for (rule, is_first) in
        [true, false].into_iter().flat_map(|is_first| first.rules.iter().map(move |rule| (rule, is_first)))
    {
        let lhs = [Part::Upper(rule.lhs, is_first)];
        match rule.rhs[..] {
            [Symbol::Variable(left), Symbol::Variable(right)] => {
                add(&lhs, &[Part::Upper(left, is_first), Part::Upper(right, false)], None)
            }
            [Symbol::Terminal(terminal)] => add(&lhs, &[Part::Cell(terminal, is_first.then_some(second.start))], None),
            _ => {}
        }
    }
    let pairs = || terminals.iter().flat_map(|&a| terminals.iter().map(move |&b| (a, b)));
    let mut movers = IndexSet::new();
    for rule in &second.rules {
        match rule.rhs[..] {
            [Symbol::Variable(left), Symbol::Variable(right)] => {
                movers.insert(right);
                for (a, b) in pairs() {
                    add(
                        &[Part::Cell(a, Some(rule.lhs)), Part::Cell(b, None)],
                        &[Part::Cell(a, Some(left)), Part::Cell(b, Some(right))],
                        None,
                    );
                }
            }
            [Symbol::Terminal(terminal)] => add(&[Part::Cell(terminal, Some(rule.lhs))], &[], Some(terminal)),
            _ => {}
        }
    }
    for (mover, (a, b)) in movers.into_iter().flat_map(|mover| pairs().map(move |pair| (Some(mover), pair))) {
        add(&[Part::Cell(a, mover), Part::Cell(b, None)], &[Part::Cell(a, None), Part::Cell(b, mover)], None);
    }
    let mut symbols = first.symbols.only_terminals();
    for part in parts {
        symbols.fresh_variable(&match part {
            Part::Upper(variable, is_first) => {
                format!("{}{}", first.name(variable), if is_first { "_first" } else { "" })
            }
            Part::Cell(terminal, sitter) => {
                format!("[{}:{}]", first.symbols.name(terminal.into()), sitter.map_or("", |sitter| second.name(sitter)))
            }
        });
    }
    Ok(Unrestricted::new(symbols, Variable::new(0), rules))
}

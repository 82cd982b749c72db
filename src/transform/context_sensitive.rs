//! From a noncontracting grammar to one with rules `α A β -> α γ β` only.
//!
//! A rule `X1 ... Xm -> Y1 ... Yn` first turns each `Xi`, left to right, into a marker of its own,
//! and then each marker into its `Yi`. As no other rule knows these markers, two rewrites cannot
//! interleave.

use super::terminals::stand_in;
use crate::analysis::is_strictly_context_sensitive;
use crate::budget::{Bounded, Budget};
use crate::grammar::{Rewrite, Symbol, Symbols, Unrestricted};

/// The grammar must be noncontracting.
pub fn to_context_sensitive(grammar: &Unrestricted, budget: &Budget) -> Bounded<Unrestricted> {
    let loose = || grammar.rules.iter().filter(|rule| !is_strictly_context_sensitive(rule));
    let added: usize = loose().map(|rule| 2 * rule.lhs.len()).sum();
    let symbols: usize = loose().map(|rule| 4 * rule.lhs.len() * rule.rhs.len()).sum();
    budget.check_grammar(grammar.rules.len() + added, symbols)?;

    // Only a variable can be rewritten, so a terminal that such a rule needs gets a stand-in.
    let mut symbols = Symbols::clone(&grammar.symbols);
    let mut stand_ins = indexmap::IndexMap::new();
    for terminal in loose().flat_map(|rule| &rule.lhs).filter_map(|symbol| symbol.terminal()) {
        stand_ins.entry(Symbol::from(terminal)).or_insert_with(|| Symbol::from(stand_in(&mut symbols, terminal)));
    }
    let lifted = |side: &[Symbol]| side.iter().map(|symbol| *stand_ins.get(symbol).unwrap_or(symbol)).collect();

    let mut rules = Vec::new();
    for rule in &grammar.rules {
        let rule = Rewrite { lhs: lifted(&rule.lhs), rhs: lifted(&rule.rhs) };
        if is_strictly_context_sensitive(&rule) {
            rules.push(rule);
            continue;
        }
        let last = rule.lhs.len() - 1;
        let mut form = rule.lhs.clone();
        let mut rewrite = |place: usize, replacement: &[Symbol]| {
            let before = form.clone();
            form.splice(place..=place, replacement.iter().copied());
            rules.push(Rewrite { lhs: before, rhs: form.clone() });
        };
        (0..=last).for_each(|place| rewrite(place, &[symbols.numbered_variable("M").into()]));
        (0..last).for_each(|place| rewrite(place, &rule.rhs[place..=place]));
        rewrite(last, &rule.rhs[last..]);
    }
    rules.extend(stand_ins.into_iter().map(|(terminal, variable)| Rewrite::new([variable], [terminal])));
    Ok(Unrestricted::new(symbols, grammar.start, rules))
}

//! The warnings about the symbols of a grammar. Each function is one reason to doubt the reading.

use rustc_hash::{FxHashMap, FxHashSet};

use super::headers::Declarations;
use super::resolve::Draft;
use super::shapes::{PRIVATE_EPSILONS, folded, is_empty_word, is_one_character, is_wordlike};
use crate::grammar::{Symbol, Terminal, Variable};
use crate::read::diagnostic::{Log, cite};

/// Comparing every name with every other is worth this many comparisons at most.
const MOST_COMPARISONS: usize = 1_000_000;

pub fn check(draft: &Draft, declared: &Declarations, epsilon_is_named: bool, log: &mut Log) {
    let mut has_rules = vec![false; draft.symbols.variables.len()];
    draft
        .rules
        .iter()
        .flat_map(|rule| &rule.lhs)
        .filter_map(|symbol| symbol.variable())
        .for_each(|v| has_rules[v.index()] = true);
    let suspects = if epsilon_is_named { Vec::new() } else { private_epsilons(draft, declared, &has_rules) };
    for &(symbol, at) in &suspects {
        let name = draft.symbols.name(symbol);
        log.warn(
            at,
            format!("{} is read as an ordinary symbol", cite(name)),
            format!("if it means the empty word, say --epsilon '{name}'; if not, quote it"),
        );
    }
    let is_reported = |symbol: Symbol| suspects.iter().any(|suspect| suspect.0 == symbol);
    variables_without_rules(draft, declared, &has_rules, &is_reported, log);
    undeclared(draft, declared, &has_rules, &is_reported, log);
    if declared.terminals.is_none() {
        slips(draft, log);
    }
}

fn bare_terminals(draft: &Draft) -> impl Iterator<Item = (Symbol, &str, usize)> {
    let all = draft.symbols.all_terminals().map(Symbol::from);
    all.filter_map(|symbol| Some((symbol, draft.symbols.name(symbol), *draft.bare_places.get(&symbol)?)))
}

/// In a file with no other ε: one of its usual stand-ins, if it is missing from the declared
/// terminals, or only ever stands as a whole alternative beside unlike ones.
fn private_epsilons(draft: &Draft, declared: &Declarations, has_rules: &[bool]) -> Vec<(Symbol, usize)> {
    if draft.rules.iter().any(|rule| rule.rhs.is_empty()) {
        return Vec::new();
    }
    let symbols = &draft.symbols;
    let candidate = |name: &&str| {
        let terminal = symbols.terminals.find(name).map(|index| Symbol::from(Terminal::new(index)));
        let bare = terminal.and_then(|symbol| Some((symbol, *draft.bare_places.get(&symbol)?)));
        let ruleless = symbols.variables.find(name).filter(|&index| !has_rules[index]);
        bare.or(ruleless.map(|index| (Variable::new(index).into(), draft.variable_places[index])))
    };
    let is_alike = |symbol: Symbol, rhs: &[Symbol]| {
        let kind = |name: &str| {
            (name.starts_with(char::is_alphanumeric), is_one_character(name) && name.starts_with(char::is_alphanumeric))
        };
        matches!(rhs, [only @ Symbol::Terminal(_)] if kind(symbols.name(*only)) == kind(symbols.name(symbol)))
    };
    let is_suspect = |&(symbol, _): &(Symbol, usize)| {
        let name = symbols.name(symbol);
        let uses: Vec<_> = draft.rules.iter().filter(|rule| rule.rhs.contains(&symbol)).collect();
        let owners: FxHashSet<_> = uses.iter().map(|rule| &rule.lhs).collect();
        let siblings = || draft.rules.iter().filter(|rule| owners.contains(&rule.lhs) && rule.rhs != [symbol]);
        let alike = siblings().filter(|rule| is_alike(symbol, &rule.rhs)).count();
        // `A -> a | e` is no list of letters, as `L -> c | d | e` is.
        let is_in_list = if name == "e" {
            (alike > 1 && alike == siblings().count())
                || siblings()
                    .any(|rule| matches!(rule.rhs[..], [only] if matches!(symbols.name(only), "d" | "f" | "E" | "i")))
        } else {
            alike > 0
        };
        let stands_out = siblings().count() > 0 && !is_in_list;
        let is_declared = |list: &Option<Vec<super::atoms::Atom>>| {
            list.as_ref().map(|list| list.iter().any(|atom| atom.name() == name))
        };
        let is_listed =
            is_declared(if symbol.variable().is_some() { &declared.variables } else { &declared.terminals });
        !uses.is_empty()
            && uses.iter().all(|rule| rule.rhs.len() == 1)
            && is_listed.map_or(stands_out || symbol.variable().is_some(), |is_listed| !is_listed)
    };
    PRIVATE_EPSILONS.iter().filter_map(candidate).filter(is_suspect).collect()
}

fn variables_without_rules(
    draft: &Draft,
    declared: &Declarations,
    has_rules: &[bool],
    is_reported: &dyn Fn(Symbol) -> bool,
    log: &mut Log,
) {
    let with_rules = || draft.symbols.variables.iter().zip(has_rules).filter(|pair| *pair.1);
    let look_alikes =
        std::cell::LazyCell::new(|| with_rules().map(|(name, _)| (folded(name), name)).collect::<FxHashMap<_, _>>());
    let listed = declared
        .variables
        .as_ref()
        .map_or(0, |list| list.iter().map(|atom| atom.name()).collect::<FxHashSet<_>>().len());
    for index in (listed..has_rules.len())
        .filter(|&index| !has_rules[index] && !draft.rules.is_empty() && !is_reported(Variable::new(index).into()))
    {
        let message =
            format!("the variable {} has no rules, so it generates nothing", cite(draft.symbols.variables.name(index)));
        let name = draft.symbols.variables.name(index);
        let fix = match look_alikes.get(&folded(name)) {
            Some(other) => format!("did you mean {}? Write it the same way throughout", cite(other)),
            None if is_empty_word(name) || PRIVATE_EPSILONS.contains(&name) => {
                format!("if it means the empty word, say --epsilon '{name}'")
            }
            None => "give it a rule, or quote it if it is a terminal".into(),
        };
        log.warn(draft.variable_places[index], message, fix);
    }
}

fn undeclared(
    draft: &Draft,
    declared: &Declarations,
    has_rules: &[bool],
    is_reported: &dyn Fn(Symbol) -> bool,
    log: &mut Log,
) {
    if let Some(list) = &declared.variables {
        let listed: FxHashSet<_> = list.iter().map(|atom| atom.name()).collect();
        for (index, name) in draft
            .symbols
            .variables
            .iter()
            .enumerate()
            .filter(|&(index, name)| has_rules[index] && !listed.contains(name))
        {
            log.warn(
                draft.variable_places[index],
                format!("{} is not among the declared variables, but is read as one", cite(name)),
                "declare it",
            );
        }
    }
    if let Some(list) = &declared.terminals {
        let listed: FxHashSet<_> = list.iter().map(|atom| atom.name()).collect();
        for (_, name, at) in
            bare_terminals(draft).filter(|&(symbol, name, _)| !listed.contains(name) && !is_reported(symbol))
        {
            log.warn(
                at,
                format!("{} is not among the declared terminals, but is read as one", cite(name)),
                "declare it",
            );
        }
    }
}

/// A bare terminal that looks like a variable: nearly the same name, or the same style in a file
/// that quotes its words.
fn slips(draft: &Draft, log: &mut Log) {
    let symbols = &draft.symbols;
    let is_name = |name: &str| !is_one_character(name) && name.starts_with(char::is_alphabetic);
    let bare: Vec<_> = bare_terminals(draft).filter(|(_, name, _)| is_name(name)).collect();
    if bare.is_empty() {
        return;
    }
    let style = |name: &str| (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase));
    let styles: FxHashSet<_> = symbols.variables.iter().filter(|name| is_name(name)).map(style).collect();
    let quotes_words = draft.quoted.iter().any(|&symbol| is_wordlike(symbols.name(symbol)));
    let by_lower_case: FxHashMap<_, _> = symbols.variables.iter().map(|name| (name.to_lowercase(), name)).collect();
    // `Number -> NUMBER` and `While -> while C do S` name a variable after its token.
    let mut bodies = FxHashMap::<_, Vec<_>>::default();
    draft.rules.iter().for_each(|rule| bodies.entry(symbols.name(rule.lhs[0])).or_default().push(&rule.rhs[..]));
    let is_named_after = |variable: &str, token: Symbol| {
        bodies.get(variable).is_some_and(|bodies| {
            bodies.contains(&&[token][..]) || bodies.iter().all(|body| body.starts_with(&[token]))
        })
    };
    let can_compare = bare.len() * symbols.variables.len() <= MOST_COMPARISONS;
    for (symbol, name, at) in bare {
        let is_near = |other: &&str| {
            let is_long = (4..40).contains(&name.len().min(other.len())) && name.len().abs_diff(other.len()) <= 1;
            is_long && style(name) == style(other) && strsim::osa_distance(name, other) == 1
        };
        let near = by_lower_case
            .get(&name.to_lowercase())
            .copied()
            .or_else(|| symbols.variables.iter().take_while(|_| can_compare).find(is_near));
        match near
            .filter(|&variable| !is_named_after(variable, symbol) || style(variable) == style(name) && variable != name)
        {
            Some(variable) => log.warn(
                at,
                format!("{} has no rules, and is read as a terminal", cite(name)),
                format!("did you mean the variable {}? If not, quote it", cite(variable)),
            ),
            None if near.is_none() && quotes_words && styles.contains(&style(name)) => {
                log.warn(
                    at,
                    format!("{} has no rules, and is read as a terminal", cite(name)),
                    "give it a rule, or quote it like the others",
                );
            }
            None => {}
        }
    }
}

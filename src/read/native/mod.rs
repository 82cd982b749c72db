//! The native notation, which is whatever people type. Each stage is one file, in this order:
//! `markup` and `headers` take away what is no rule, `atoms` and `layout` find the rules,
//! `left_sides` and `cutting` learn the file's symbols, `resolve` applies that, and `doubts`
//! and `misfits` warn where another reading is plausible.

pub(super) mod atoms;
pub(super) mod comments;
mod cutting;
mod doubts;
mod headers;
mod layout;
mod left_sides;
pub(super) mod markup;
mod misfits;
mod operators;
mod resolve;
pub mod shapes;

use super::diagnostic::{Log, Refused, cite};
use super::{Options, extended, json, note_repeats};
use crate::analysis::reachable;
use crate::automata::Language;
use crate::grammar::{Grammar, Unrestricted, Variable};
use resolve::{Draft, Resolver};

pub fn read<'a>(text: &'a str, options: &Options, log: &mut Log<'a>) -> Result<Language, Refused> {
    if options.format.is_none() && text.trim_start().starts_with("(*") {
        return extended::read_ebnf(text, options, log);
    }
    let plain = markup::strip(text);
    let (declared, only_rules) = headers::extract(&plain);
    let mut layout_log = Log::new(text);
    let rules = layout::find_rules(&only_rules, atoms::lines(&only_rules, 0).collect(), &mut layout_log);
    let may_be_ebnf = options.format.is_none() && declared.terminals.is_none();
    if may_be_ebnf && operators::are_operators(&rules, log) {
        return extended::read_ebnf(text, options, log);
    }
    log.absorb(layout_log);
    log.check()?;
    if rules.is_empty() && declared.start.is_none() {
        return Err(log.no_rules("S -> a S b | ε"));
    }
    let (lexicon, is_unrestricted) = left_sides::study(&rules, &declared, options.spacing, log);
    let epsilon = options.epsilon.as_deref();
    let mut draft = Resolver::new(&lexicon, &rules, epsilon, log).resolve(&rules, &declared);
    log.check()?;
    json::check_classes(&draft.symbols, log)?;
    doubts::check(&draft, &declared, epsilon.is_some(), log);
    misfits::check(&draft, &rules, lexicon.lettered, log);
    let first_place = rules.first().map_or(0, |rule| rule.lhs[0].at());
    drop(rules);

    let start = match declared.start {
        Some(start) => draft.symbols.variable(&start.name()),
        None => first_left_side(&draft).ok_or_else(|| {
            log.error(
                first_place,
                "no left side is a single variable",
                "check the arrow; write a name with blanks as <noun phrase>, and open an automaton with %pda",
            )
        })?,
    };
    let count = draft.rules.len();
    let mut grammar = Unrestricted::new(draft.symbols, start, draft.rules);
    note_repeats(count - grammar.rules.len(), log);
    if is_unrestricted && declared.variables.is_none() && declared.terminals.is_none() {
        grammar = grammar.tidy();
    }
    let mut language = Language::from(grammar);
    if let (Language::Grammar(grammar), None, None) = (&mut language, declared.start, &options.start) {
        prefer_s(grammar, first_place, log);
    }
    Ok(language)
}

/// Whether the text opens as the output of `cfg` does.
pub fn opens_like_output(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or("");
    let is_rule = first.split_once(" -> ").is_some_and(|(lhs, _)| !lhs.contains([':', ';', '=', '/']));
    is_rule
        || ["%variables", "%terminals", "%characters", "%pda", "%lba"]
            .iter()
            .any(|directive| first.starts_with(directive))
        || (first.starts_with("%start") && text.contains(" -> "))
}

fn first_left_side(draft: &Draft) -> Option<Variable> {
    draft.rules.iter().find_map(|rule| rule.context_free_lhs())
}

/// The start symbol is the first left side, unless there is an `S` that it cannot reach and that reaches it.
fn prefer_s(grammar: &mut Grammar, first_place: usize, log: &mut Log) {
    let first = grammar.start;
    let Some(s) = grammar.symbols.variables.find("S").map(Variable::new).filter(|&s| s != first) else { return };
    if reachable(grammar, |_| true).contains(s) {
        return;
    }
    grammar.start = s;
    if reachable(grammar, |_| true).contains(first) {
        log.note(
            first_place,
            format!("the start symbol is S, which leads to {}; --start names another", cite(grammar.name(first))),
        );
    } else {
        grammar.start = first;
        log.note(
            first_place,
            format!(
                "the start symbol is the first left side, {}, not S; --start names another",
                cite(grammar.name(first))
            ),
        );
    }
}

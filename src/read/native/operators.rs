//! Decides whether `* + ? ( ) [ ] { }` are terminals, as on a slide, or the operators of EBNF.

use rustc_hash::FxHashSet;

use super::atoms::{Atom, Kind};
use super::layout::RawRule;
use crate::read::diagnostic::Log;
use crate::read::lexer::inside;

const MARKS: [char; 9] = ['*', '+', '?', '(', ')', '[', ']', '{', '}'];

/// They are operators where some are quoted and others bare. Where only other terminals are
/// quoted, the way they stand decides, with a warning.
pub fn are_operators(rules: &[RawRule], log: &mut Log) -> bool {
    let atoms = || rules.iter().flat_map(|rule| &rule.body);
    // A variable may have such a mark in its name, as `A_+` has.
    let left_sides = rules.iter().flat_map(|rule| &rule.lhs).map(|atom| atom.text);
    let names: FxHashSet<_> = left_sides.filter(|name| name.contains(MARKS)).collect();
    let Some(bare) = atoms().find(|atom| atom.is_bare() && atom.text.contains(MARKS) && !names.contains(atom.text))
    else {
        return false;
    };
    let at = bare.at() + bare.text.find(MARKS).unwrap_or(0);
    let quoted = || {
        atoms().filter(|atom| atom.kind == Kind::quoted).map(|atom| inside(atom.text)).filter(|text| !text.is_empty())
    };
    let has_postfix = rules.iter().any(|rule| {
        let ends_piece =
            |at: usize| rule.body.get(at + 1).is_none_or(|next| !next.is_glued() || next.kind == Kind::bar);
        let is_operator = |(at, atom): (usize, &Atom)| {
            ends_piece(at) && (ends_in_postfix(atom) || (at > 0 && is_postfix(atom) && atom.is_glued()))
        };
        rule.body.iter().enumerate().any(is_operator)
    });
    let is_likely = has_postfix
        || rules.iter().any(has_bar_in_brackets)
        || rules.iter().any(|rule| {
            rule.arrow.text.ends_with('=')
                && rule.body.iter().any(|atom| atom.is_bare() && atom.text.contains(['{', '[']))
        });
    let quotes_marks = quoted().any(|text| text.len() == 1 && text.contains(MARKS));
    let is_infix = |rule: &RawRule| {
        rule.body.windows(3).any(|three| is_postfix(&three[1]) && !three[1].is_glued() && three[2].kind != Kind::bar)
    };
    if quotes_marks && !is_likely && rules.iter().any(is_infix)
        || !quotes_marks && is_likely && quoted().next().is_some()
    {
        log.warn(
            at,
            "the bare marks * + ? ( ) [ ] { } are read as the operators of EBNF",
            "say --from ebnf, or --from native if they are terminals",
        );
        return true;
    }
    let is_bnf = rules[0].lhs[0].kind == Kind::bracketed || rules[0].lhs[0].text.len() > 2;
    if !quotes_marks && (quoted().next().is_some() || is_bnf && is_likely) {
        log.warn(
            at,
            "the bare marks * + ? ( ) [ ] { } are read as terminals",
            "quote them, or say --from ebnf if they are operators",
        );
    }
    quotes_marks
}

fn is_postfix(atom: &Atom) -> bool {
    atom.is_one_of(&["*", "+", "?"])
}

fn ends_in_postfix(atom: &Atom) -> bool {
    atom.is_bare()
        && atom
            .text
            .strip_suffix(['*', '+', '?'])
            .is_some_and(|front| front.ends_with(|c: char| c.is_alphanumeric() || c == ')'))
}

fn has_bar_in_brackets(rule: &RawRule) -> bool {
    let balance = |alternative: &[Atom]| {
        let bare = alternative.iter().filter(|atom| atom.is_bare());
        bare.map(|atom| {
            atom.text.matches(['(', '[', '{']).count() as isize - atom.text.matches([')', ']', '}']).count() as isize
        })
        .sum::<isize>()
    };
    balance(&rule.body) == 0 && rule.alternatives().any(|alternative| balance(alternative) > 0)
}

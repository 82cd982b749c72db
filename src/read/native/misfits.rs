//! The warnings about text that was read as symbols, but may have been meant as something else: a
//! separator, a label, a remark or a shorthand.

use rustc_hash::FxHashMap;

use super::atoms::{Atom, Kind};
use super::comments::is_prose_word;
use super::layout::RawRule;
use super::resolve::Draft;
use super::shapes::is_textbook_variable;
use crate::read::diagnostic::{Log, cite};

/// `lettered` says that the variables are single capitals, as on a slide.
pub fn check(draft: &Draft, rules: &[RawRule], lettered: bool, log: &mut Log) {
    let is_terminal = |atom: &Atom| atom.is_bare() && !draft.symbols.variables.contains(atom.text);
    for rule in rules {
        if let Some(atom) = rule.body.iter().find(|atom| is_shorthand(atom.text) && is_terminal(atom)) {
            log.warn(
                atom.at(),
                format!("{} is read as terminals, not as a shorthand", cite(atom.text)),
                "write it out, or quote it",
            );
        }
        if let Some(atom) = remark(rule, lettered) {
            log.warn(atom.at(), "this is read as part of the rule", "open a comment with #, or quote the terminals");
        }
        if let Some(bar) = odd_bar(rule) {
            log.warn(bar.at(), "this bar, too, is read as separating alternatives", "quote it if it is a terminal");
        }
        if rule.lhs.len() > 1
            && rule
                .lhs
                .iter()
                .any(|atom| atom.is_bare() && (is_prose_word(atom) || atom.text.len() > 1 && atom.text.ends_with(',')))
        {
            let fix = "write a name with blanks as <noun phrase>, and give each variable a rule of its own";
            log.warn(
                rule.lhs[0].at(),
                "this left side is read as several symbols, so the grammar is not context-free",
                fix,
            );
        }
    }
    if rules.iter().flat_map(|rule| &rule.body).all(|atom| atom.kind != Kind::bar) {
        other_separator(draft, rules, lettered, &is_terminal, log);
    }
}

/// `...`, `[0-9]`, or a weight such as `[0.5]`.
fn is_shorthand(text: &str) -> bool {
    let inside =
        text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(&[][..], |(inside, _)| inside.as_bytes());
    matches!(inside, [b'0' | b'1', b'-' | b'.', b'0'..=b'9', ..] | [b'a' | b'A', b'-', b'A'..=b'z', ..])
        || (text.len() > 1 && (text.contains("..") || text.contains('…')))
}

/// A bracket that is set off at the end of a rule, a condition, or prose after a mark.
fn remark<'a>(rule: &'a RawRule, lettered: bool) -> Option<&'a Atom<'a>> {
    let last = rule.alternatives().last()?;
    let is_closed = last.last()?.is_bare() && last.last()?.text.ends_with([')', ']']);
    let is_condition = || last.iter().any(|atom| atom.is_bare() && atom.text.contains(['≥', '≤', '∈']));
    let opens_label = |atom: &&Atom| {
        atom.is_bare() && atom.text.starts_with(['(', '[']) && (atom.gap > 1 || atom.text == "(*" || is_condition())
    };
    let prose = || {
        let (mark, words) = last[last.iter().rposition(|atom| atom.is_one_of(&[";", "--", "%"]))?..].split_first()?;
        (lettered
            && words.iter().filter(|word| is_prose_word(word)).count() > 1
            && words.iter().all(|word| !is_textbook_variable(word.text)))
        .then_some(mark)
    };
    last.iter().skip(1).filter(|_| is_closed).take(32).find(opens_label).or_else(prose)
}

/// A bar with no blanks around it, in a rule whose other bars have them: `R -> R|R | a`.
fn odd_bar<'a>(rule: &'a RawRule) -> Option<&'a Atom<'a>> {
    let bars = |is_tight: bool| {
        rule.body
            .windows(2)
            .filter(move |pair| pair[0].kind == Kind::bar && pair.iter().all(|atom| atom.is_glued() == is_tight))
    };
    let is_first_on_line = |bar: &Atom| bar.gap > 1;
    let is_odd = bars(true).count() == 1 && bars(false).any(|pair| !is_first_on_line(&pair[0]));
    bars(true).next().filter(|_| is_odd).map(|pair| &pair[0])
}

/// In a file with no bar: a comma, a slash or an `or` that may stand for one.
fn other_separator(
    draft: &Draft,
    rules: &[RawRule],
    lettered: bool,
    is_terminal: &dyn Fn(&Atom) -> bool,
    log: &mut Log,
) {
    const MARKS: [char; 3] = [',', '/', ';'];
    let rule_counts = std::cell::LazyCell::new(|| {
        let mut counts = FxHashMap::<_, usize>::default();
        draft.rules.iter().for_each(|rule| *counts.entry(&rule.lhs).or_default() += 1);
        counts
    });
    let separates = |atom: &&Atom| {
        let is_word = lettered && matches!(atom.text, "or" | "and" | "oder" | "und" | "ou");
        (is_word || atom.text.contains('/') || atom.text.trim_start_matches(MARKS).contains(MARKS)) && is_terminal(atom)
    };
    for (rule, resolved) in rules.iter().zip(&draft.rules) {
        let Some(atom) = rule.body.iter().find(separates) else { continue };
        let bare = || rule.body.iter().filter(|atom| atom.is_bare());
        let is_between = resolved.rhs.last().is_some_and(|&last| !draft.symbols.name(last).ends_with(MARKS));
        let is_only_choice =
            rule_counts[&resolved.lhs] == 1 || bare().flat_map(|atom| atom.text.matches(MARKS)).count() > 1;
        if is_between && is_only_choice && !bare().any(|atom| atom.text.contains(['(', '[', '{'])) {
            let (offset, mark) = atom.text.match_indices(MARKS).next().unwrap_or((0, atom.text));
            let fix = "separate alternatives with | and symbols with blanks, or quote it";
            return log.warn(atom.at() + offset, format!("this {} is read as a terminal", cite(mark)), fix);
        }
    }
}

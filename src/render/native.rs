//! Writes a grammar so that it reads back the same, and with no warning.
//!
//! What the reader would make of plain text depends on the whole file, so the writer does not
//! second-guess it: it tries ever more careful spellings until one reads back. A big grammar gets
//! a spelling that is safe without the trial.

use unicode_normalization::char::is_combining_mark;

use super::native_automaton::{lba_text, pda_text};
use super::page::{RuleGroup, rule_groups};
use super::{escape_code, is_hidden, width};
use crate::analysis::reachable;
use crate::automata::Language;
use crate::grammar::{Symbol, Symbols, Variable};
use crate::read::shapes::{PRIVATE_EPSILONS, is_empty_word, is_letter, is_one_character};
use crate::read::{Options, read};
use crate::transform::Change;

const MOST_RULES_FOR_TRIAL: usize = 1_000;
const LINE_WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Care {
    /// Only what cannot stand bare anywhere is quoted.
    Plain,
    /// So are capitals, marks, and what some use for ε.
    Marks,
    AllTerminals,
    /// Every variable is bracketed too.
    Everything,
}

const CARES: [Care; 4] = [Care::Plain, Care::Marks, Care::AllTerminals, Care::Everything];

pub fn to_native(language: &Language, ascii: bool) -> String {
    let (size, safe) = match language {
        Language::Grammar(grammar) => (grammar.size() / 4, Care::AllTerminals),
        Language::Unrestricted(grammar) => (grammar.rules.len(), Care::Everything),
        Language::Pda(pda) => (pda.transitions.len(), Care::AllTerminals),
        Language::Lba(lba) => (lba.transitions.len(), Care::AllTerminals),
    };
    let epsilon = if ascii { "eps" } else { "ε" };
    let write = |care| match language {
        Language::Pda(pda) => pda_text(pda, care, epsilon),
        Language::Lba(lba) => lba_text(lba, care),
        grammar => grammar_text(grammar, care, epsilon),
    };
    if size > MOST_RULES_FOR_TRIAL {
        return write(safe);
    }
    let json = |language: &Language| serde_json::to_string(language).ok();
    let reads_back = |text: &String| {
        let reading = read(text.as_bytes(), "", &Options::default());
        reading.diagnostics.is_empty() && reading.language.as_ref().and_then(json) == json(language)
    };
    CARES.into_iter().map(write).find(reads_back).unwrap_or_else(|| write(Care::Everything))
}

/// The rules alone, each line marked with what a step did to it.
pub fn marked_lines(language: &Language, changes: &[Change], ascii: bool) -> Vec<(Change, String)> {
    if changes.is_empty() {
        return to_native(language, ascii).lines().map(|line| (Change::Kept, line.to_owned())).collect();
    }
    let spelling = Spelling::new(language.symbols(), Care::Plain, if ascii { "eps" } else { "ε" });
    let lines = |group: &RuleGroup| {
        let mut text = String::new();
        spelling.write_group(&mut text, group, "->");
        let sign = ["  ", "- ", "+ "][group.change as usize];
        text.lines().map(|line| (group.change, format!("{sign}{line}"))).collect::<Vec<_>>()
    };
    rule_groups(language, changes).iter().flat_map(lines).collect()
}

/// Escapes what the reader would drop, join or take for an end.
fn escaped(name: &str, is_special: impl Fn(char) -> bool) -> String {
    if name.chars().all(|c| c.is_ascii_graphic() && !is_special(c)) {
        return name.into();
    }
    let is_composed = name.is_ascii() || unicode_normalization::is_nfc(name);
    let last = name.chars().count() - 1;
    let escape = |(index, c): (usize, char)| {
        let is_loose_blank = c.is_whitespace() && (c != ' ' || (last > 0 && (index == 0 || index == last)));
        let would_change = !c.is_ascii() && (!is_composed || (index == 0 && is_combining_mark(c)));
        if is_hidden(c) || is_loose_blank || would_change || is_special(c) { escape_code(c) } else { c.into() }
    };
    name.chars().enumerate().map(escape).collect()
}

pub(super) fn quoted(name: &str) -> String {
    let quote = if name.contains('"') && !name.contains('\'') { '\'' } else { '"' };
    format!("{quote}{}{quote}", escaped(&name.replace('\\', "\\\\"), |c| c == quote))
}

pub(super) fn bracketed(name: &str) -> String {
    let has_bad_edge = name.starts_with(['=', '-', ' ']) || name.ends_with(['=', '-']);
    format!("<{}>", escaped(name, |c| "<>⟨⟩〈〉|\\".contains(c) || (has_bad_edge && "=- ".contains(c))))
}

/// Whether a name is one chunk of bare text, whatever stands around it.
pub(super) fn can_stand_bare(name: &str, marks: &str) -> bool {
    let is_plain = |c: char| (is_letter(c) && c != 'ǀ') || marks.contains(c);
    name.chars().all(is_plain)
        && !name.starts_with(['\'', '’'])
        && !is_empty_word(name)
        && !name.contains(['ε', 'ϵ'])
        && escaped(name, |_| false) == name
}

pub(super) struct Spelling {
    /// By slot.
    names: Vec<String>,
    terminals: usize,
    epsilon: &'static str,
}

impl Spelling {
    pub(super) fn new(symbols: &Symbols, care: Care, epsilon: &'static str) -> Self {
        let terminal = |name: &str| {
            let is_suspect =
                !name.starts_with(|c: char| c.is_lowercase() || c.is_numeric()) || PRIVATE_EPSILONS.contains(&name);
            let is_mark = is_one_character(name)
                && !name.contains(|c: char| c.is_whitespace() || is_hidden(c) || "|\"'εϵλΛ".contains(c));
            let is_careless = care == Care::Plain || (care == Care::Marks && !is_suspect);
            if is_careless
                && (is_mark
                    || can_stand_bare(name, "-.")
                    || name.chars().all(|c| "+-*/=<>!&:".contains(c)) && !name.contains("->"))
                && !symbols.variables.contains(name)
            {
                name.into()
            } else {
                quoted(name)
            }
        };
        let variable = |name: &str| {
            let marks = if name.starts_with("A_") && name.len() == 3 { "+-*/()[]{}=!^&@~" } else { "-/+" };
            let is_plain = name.starts_with(char::is_alphabetic)
                && can_stand_bare(name, marks)
                && name.split(|c| !is_letter(c)).all(|part| !part.starts_with(['\'', '’']));
            if care < Care::Everything && is_plain { name.into() } else { bracketed(name) }
        };
        let names = symbols.terminals.iter().map(terminal).chain(symbols.variables.iter().map(variable)).collect();
        Self::from_names(names, symbols.terminals.len(), epsilon)
    }

    pub(super) fn from_names(names: Vec<String>, terminals: usize, epsilon: &'static str) -> Self {
        Self { names, terminals, epsilon }
    }

    pub(super) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        &self.names[symbol.into().slot(self.terminals)]
    }

    fn write_form(&self, text: &mut String, form: &[Symbol]) {
        text.extend(form.is_empty().then_some(self.epsilon));
        for (index, &symbol) in form.iter().enumerate() {
            text.extend((index > 0).then_some(' '));
            text.push_str(self.name(symbol));
        }
    }

    /// One line; or, if that is too long, more that open with a bar.
    pub(super) fn write_group(&self, text: &mut String, group: &RuleGroup, arrow: &str) {
        let mut line_start = text.len();
        self.write_form(text, &group.lhs);
        let indent = " ".repeat((width(&text[line_start..]) + arrow.len()).min(16));
        text.extend([" ", arrow]);
        for (index, alternative) in group.alternatives.iter().enumerate() {
            let length: usize = alternative.iter().map(|&symbol| self.name(symbol).len() + 1).sum();
            if index > 0 && text.len() - line_start + length > LINE_WIDTH {
                text.push('\n');
                line_start = text.len();
                text.extend([&indent, "| "]);
            } else {
                text.push_str(if index > 0 { " | " } else { " " });
            }
            self.write_form(text, alternative);
        }
        text.push('\n');
    }
}

pub(super) fn start_of(language: &Language) -> Option<Variable> {
    match language {
        Language::Grammar(grammar) => Some(grammar.start),
        Language::Unrestricted(grammar) => Some(grammar.start),
        Language::Pda(_) | Language::Lba(_) => None,
    }
}

/// Whether the indices first come up in the order 0, 1, 2, ..., `count - 1`.
pub(super) fn is_in_order(indices: impl Iterator<Item = usize>, count: usize) -> bool {
    indices.into_iter().try_fold(0, |seen, index| (index <= seen).then_some(seen.max(index + 1))) == Some(count)
}

fn grammar_text(language: &Language, care: Care, epsilon: &'static str) -> String {
    let (symbols, groups, start) =
        (language.symbols(), rule_groups(language, &[]), start_of(language).unwrap_or_default());
    let spelling = Spelling::new(symbols, care, epsilon);
    let lefts = || groups.iter().flat_map(|group| &group.lhs).filter_map(|symbol| symbol.variable());
    let all = groups.iter().flat_map(|group| group.lhs.iter().chain(group.alternatives.iter().copied().flatten()));
    let would_prefer_s = || match (language, symbols.variables.find("S").map(Variable::new)) {
        (Language::Grammar(grammar), Some(s)) => s != start && !reachable(grammar, |_| true).contains(s),
        _ => false,
    };
    let is_unrestricted = matches!(language, Language::Unrestricted(_));
    let only_start = groups.is_empty().then_some(start);

    let mut text = String::from(if symbols.character_level { "%characters\n" } else { "" });
    let mut declare = |directive: &str, names: &[String]| text.extend([directive, " ", &names.join(" "), "\n"]);
    if groups.first().is_none_or(|first| first.lhs != [start.into()]) || would_prefer_s() {
        declare("%start", &[spelling.name(start).into()]);
    }
    if !is_in_order(lefts().chain(only_start).map(Variable::index), symbols.variables.len())
        || (is_unrestricted && care > Care::Plain)
    {
        declare("%variables", &spelling.names[spelling.terminals..]);
    }
    if !is_in_order(all.filter_map(|symbol| Some(symbol.terminal()?.index())), symbols.terminals.len())
        || (is_unrestricted && care > Care::Plain && spelling.terminals > 0)
    {
        declare("%terminals", &spelling.names[..spelling.terminals]);
    }
    groups.iter().for_each(|group| spelling.write_group(&mut text, group, "->"));
    text
}

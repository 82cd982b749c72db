//! Grammars in other tools' notations. A name that the target cannot hold is changed, with a note.

use rustc_hash::FxHashSet;

use super::native::to_native;
use super::page::rule_groups;
use super::present::cut_short;
use super::spelling::{Care, Spelling};
use super::{Style, Unfit, is_hidden, jflap};
use crate::analysis::generating;
use crate::automata::Language;
use crate::grammar::{Grammar, Names, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Native,
    Bnf,
    Yacc,
    Nltk,
    Jflap,
}

const MOST_RENAMES_LISTED: usize = 30;

pub struct Exported {
    pub text: String,
    pub notes: Vec<String>,
}

/// The changes of name so far.
#[derive(Default)]
pub(super) struct Renames(Vec<String>);

impl Renames {
    /// Keeps each name that `fits` and is not `taken`, and gives the others the first free one of their `candidates`.
    pub(super) fn apply<C: Iterator<Item = String>>(
        &mut self,
        names: &Names,
        taken: &[String],
        fits: impl Fn(&str) -> bool,
        candidates: impl Fn(&str) -> C,
    ) -> Option<Vec<String>> {
        let taken: FxHashSet<_> = taken.iter().map(String::as_str).collect();
        let stays = |name: &str| fits(name) && !taken.contains(name);
        let mut given = FxHashSet::default();
        let mut rename = |name: &str| {
            let new = candidates(name).find(|new| stays(new) && !names.contains(new) && given.insert(new.clone()))?;
            self.0.push(format!("{name} is now {new}"));
            Some(new)
        };
        names.iter().map(|name| if stays(name) { Some(name.to_owned()) } else { rename(name) }).collect()
    }

    fn note(&self) -> Option<String> {
        let listed = cut_short(&self.0, MOST_RENAMES_LISTED, String::clone);
        (!listed.is_empty()).then(|| format!("the target cannot hold every name: {}", listed.join(", ")))
    }

    fn identifiers(&mut self, names: &Names, taken: &[String], fits: impl Fn(&str) -> bool) -> Vec<String> {
        let candidates = |name: &str| {
            let letters: String =
                name.replace('\'', "_prime").chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
            let stem =
                if letters.starts_with(|c: char| c.is_ascii_alphabetic()) { letters } else { format!("v{letters}") };
            [stem.clone()].into_iter().chain((2..).map(move |number| format!("{stem}_{number}")))
        };
        self.apply(names, taken, fits, candidates).expect("there is no end to the candidates")
    }
}

pub fn export(language: &Language, target: Target, style: Style) -> Result<Exported, Unfit> {
    const ONLY_GRAMMARS: &str =
        "this notation holds only context-free grammars; for an automaton, use `cfg to-grammar` first";
    const NO_CLASSES: &str = "the target has no classes of characters, so each becomes one terminal";
    let mut renames = Renames::default();
    let text = match (target, language) {
        (Target::Native, _) => return Ok(Exported { text: to_native(language, style), notes: Vec::new() }),
        (Target::Jflap, _) => jflap::write(language, &mut renames)?,
        (Target::Bnf, Language::Grammar(grammar)) => bnf(grammar),
        (Target::Yacc, Language::Grammar(grammar)) => yacc(grammar, &mut renames)?,
        (Target::Nltk, Language::Grammar(grammar)) => nltk(grammar, &mut renames),
        _ => return Err(Unfit(ONLY_GRAMMARS.into())),
    };
    let notes =
        renames.note().into_iter().chain(language.symbols().character_level.then(|| NO_CLASSES.into())).collect();
    Ok(Exported { text, notes })
}

/// Other tools want rules for every variable, and some take the first left side for the start.
/// `A -> A` gives a variable a rule and no word.
pub(super) fn complete(grammar: &Grammar) -> Language {
    let by_lhs = grammar.rules_by_lhs();
    let idle = grammar.variables().filter(|variable| by_lhs[variable.index()].is_empty());
    let mut rules: Vec<_> =
        grammar.rules.iter().cloned().chain(idle.map(|idle| Rule::new(idle, [idle.into()]))).collect();
    if rules[0].lhs != grammar.start {
        rules.sort_by_key(|rule| rule.lhs != grammar.start);
    }
    Language::Grammar(grammar.with_rules(rules))
}

fn bnf(grammar: &Grammar) -> String {
    let spelling = Spelling::new(&grammar.symbols, Care::Everything, Style::default()).with_epsilon("\"\"");
    let mut text = String::new();
    rule_groups(&complete(grammar), &[]).iter().for_each(|group| spelling.write_group(&mut text, group, "::="));
    text
}

fn yacc(grammar: &Grammar, renames: &mut Renames) -> Result<String, Unfit> {
    if !generating(grammar).contains(grammar.start) {
        return Err(Unfit("the language is empty, and yacc refuses such a grammar".into()));
    }
    let names = renames.identifiers(&grammar.symbols.terminals, &[], |name| !name.contains('\0'));
    let tokens = names.iter().filter(|name| is_yacc_token(name) && *name != "error");
    let mut text: String = tokens.map(|name| format!("%token {name}\n")).collect();
    let terminals: Vec<_> =
        names.into_iter().map(|name| if is_yacc_token(&name) { name } else { yacc_literal(&name) }).collect();
    let variables =
        renames.identifiers(&grammar.symbols.variables, &terminals, |name| is_yacc_name(name) && name != "error");
    let spelling = Spelling::from_names(terminals, variables, "%empty");
    text += &format!("%start {}\n%%\n", spelling.name(grammar.start));
    for group in rule_groups(&complete(grammar), &[]) {
        spelling.write_group(&mut text, &group, ":");
        text.insert_str(text.len() - 1, " ;");
    }
    Ok(text)
}

fn is_yacc_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !matches!(name, "YYEOF" | "YYUNDEF" | "YYerror")
}

fn is_yacc_token(name: &str) -> bool {
    name.len() > 1 && is_yacc_name(name) && (name == "error" || name.starts_with(char::is_uppercase))
}

fn yacc_literal(name: &str) -> String {
    let quote = if name.len() == 1 { '\'' } else { '"' };
    let escape = |c: char| match c {
        _ if c == quote || c == '\\' => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        _ => c.into(),
    };
    format!("{quote}{}{quote}", name.chars().map(escape).collect::<String>())
}

fn nltk(grammar: &Grammar, renames: &mut Renames) -> String {
    let can_be_quoted = |name: &str| !(name.contains(is_hidden) || (name.contains('"') && name.contains('\'')));
    let quote = |name: &String| if name.contains('\'') { format!("\"{name}\"") } else { format!("'{name}'") };
    let terminals = renames.identifiers(&grammar.symbols.terminals, &[], can_be_quoted).iter().map(quote).collect();
    let is_name = |name: &str| {
        name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "_/^-".contains(c))
    };
    let variables = renames.identifiers(&grammar.symbols.variables, &[], is_name);
    let (spelling, language) = (Spelling::from_names(terminals, variables, ""), complete(grammar));
    let mut text = format!("%start {}\n", spelling.name(grammar.start));
    // NLTK has no lines that open with a bar.
    for group in rule_groups(&language, &[]) {
        let mut lines = String::new();
        spelling.write_group(&mut lines, &group, "->");
        let opening = format!("{} ->", spelling.name(group.lhs[0]));
        text.extend(lines.lines().map(|line| {
            line.trim().strip_prefix('|').map_or(format!("{}\n", line.trim_end()), |rest| format!("{opening}{rest}\n"))
        }));
    }
    text
}

//! Grammars in other tools' notations. A name that the target cannot hold is changed, with a note.

use rustc_hash::FxHashSet;

use super::native::{Care, Spelling, start_of, to_native};
use super::page::rule_groups;
use super::{is_hidden, jflap};
use crate::analysis::generating;
use crate::automata::Language;
use crate::grammar::{Grammar, Names, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    Native,
    Bnf,
    Yacc,
    Nltk,
    Jflap,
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

/// The text and the notes that go with it, or why there can be none.
pub fn export(language: &Language, target: Target, ascii: bool) -> Result<(String, Vec<String>), String> {
    let mut renames = Renames::default();
    let text = match (target, language) {
        (Target::Native, _) => return Ok((to_native(language, ascii), Vec::new())),
        (Target::Jflap, _) => jflap::write(language, &mut renames)?,
        (Target::Bnf, Language::Grammar(grammar)) => bnf(grammar),
        (Target::Yacc, Language::Grammar(grammar)) => yacc(grammar, &mut renames)?,
        (Target::Nltk, Language::Grammar(grammar)) => nltk(grammar, &mut renames),
        _ => {
            return Err(
                "this notation holds only context-free grammars; for an automaton, use `cfg to-grammar` first".into()
            );
        }
    };
    let more = renames.0.len().checked_sub(30).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    let listed: Vec<_> = renames.0.into_iter().take(30).chain(more).collect();
    let notes = [
        (!listed.is_empty()).then(|| format!("the target cannot hold every name: {}", listed.join(", "))),
        language
            .symbols()
            .character_level
            .then(|| "the target has no classes of characters, so each becomes one terminal".into()),
    ];
    Ok((text, notes.into_iter().flatten().collect()))
}

/// Other tools want rules for every variable, and some take the first left side for the start.
/// `A -> A` gives a variable a rule and no word.
pub(super) fn complete(grammar: &Grammar) -> Language {
    let by_lhs = grammar.rules_by_lhs();
    let idle = grammar
        .variables()
        .filter(|variable| by_lhs[variable.index()].is_empty())
        .map(|variable| Rule::new(variable, [variable.into()]));
    let mut rules: Vec<_> = grammar.rules.iter().cloned().chain(idle).collect();
    if rules[0].lhs != grammar.start {
        rules.sort_by_key(|rule| rule.lhs != grammar.start);
    }
    Language::Grammar(grammar.with_rules(rules))
}

fn bnf(grammar: &Grammar) -> String {
    let (spelling, mut text) = (Spelling::new(&grammar.symbols, Care::Everything, "\"\""), String::new());
    rule_groups(&complete(grammar), &[]).iter().for_each(|group| spelling.write_group(&mut text, group, "::="));
    text
}

fn yacc(grammar: &Grammar, renames: &mut Renames) -> Result<String, String> {
    if !generating(grammar).contains(grammar.start) {
        return Err("the language is empty, and yacc refuses such a grammar".into());
    }
    let is_identifier = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !matches!(name, "YYEOF" | "YYUNDEF" | "YYerror")
    };
    let is_token_name =
        |name: &str| name.len() > 1 && is_identifier(name) && (name == "error" || name.starts_with(char::is_uppercase));
    let literal = |name: &String| {
        let quote = if name.len() == 1 { '\'' } else { '"' };
        let escape = |c: char| match c {
            _ if c == quote || c == '\\' => format!("\\{c}"),
            _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
            _ => c.into(),
        };
        if is_token_name(name) {
            name.clone()
        } else {
            format!("{quote}{}{quote}", name.chars().map(escape).collect::<String>())
        }
    };
    let terminals: Vec<_> =
        renames.identifiers(&grammar.symbols.terminals, &[], |name| !name.contains('\0')).iter().map(literal).collect();
    let variables =
        renames.identifiers(&grammar.symbols.variables, &terminals, |name| is_identifier(name) && name != "error");
    let mut text: String = terminals
        .iter()
        .filter(|name| is_token_name(name) && *name != "error")
        .map(|name| format!("%token {name}\n"))
        .collect();
    let spelling = Spelling::from_names([terminals, variables].concat(), grammar.terminal_count(), "%empty");
    text += &format!("%start {}\n%%\n", spelling.name(grammar.start));
    for group in rule_groups(&complete(grammar), &[]) {
        spelling.write_group(&mut text, &group, ":");
        text.insert_str(text.len() - 1, " ;");
    }
    Ok(text)
}

fn nltk(grammar: &Grammar, renames: &mut Renames) -> String {
    let can_be_quoted = |name: &str| !(name.contains(is_hidden) || (name.contains('"') && name.contains('\'')));
    let quote = |name: &String| if name.contains('\'') { format!("\"{name}\"") } else { format!("'{name}'") };
    let terminals = renames.identifiers(&grammar.symbols.terminals, &[], can_be_quoted).iter().map(quote).collect();
    let is_name = |name: &str| {
        name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "_/^-".contains(c))
    };
    let variables = renames.identifiers(&grammar.symbols.variables, &[], is_name);
    let (spelling, language) =
        (Spelling::from_names([terminals, variables].concat(), grammar.terminal_count(), ""), complete(grammar));
    let mut text = format!("%start {}\n", spelling.name(start_of(&language).unwrap_or_default()));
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

//! Decides which names are variables, and whether a left side such as `CB` is one symbol or two.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::atoms::{Atom, Kind};
use super::cutting::{Lexicon, characters};
use super::headers::Declarations;
use super::layout::RawRule;
use super::shapes::{is_one_character, is_textbook_variable, is_wordlike};
use crate::read::Spacing;
use crate::read::diagnostic::{Log, cite};
use crate::read::lexer::inside;

/// The distinct bare chunks of the right sides.
pub type Chunks<'a> = IndexSet<&'a str, FxBuildHasher>;

/// What the whole file says about its symbols, and whether it is of type 0 or 1.
pub fn study<'a>(
    rules: &[RawRule<'a>],
    declared: &Declarations<'a>,
    forced: Option<Spacing>,
    log: &mut Log,
) -> (Lexicon<'a>, bool) {
    let bodies = || rules.iter().flat_map(|rule| &rule.body);
    let mut chunks: Chunks = bodies().filter(|atom| atom.is_bare()).map(|atom| atom.text).collect();
    let bare = |list: &Option<Vec<Atom<'a>>>| {
        list.iter().flatten().filter(|atom| atom.is_bare()).map(|atom| atom.text).collect::<FxHashSet<_>>()
    };
    let mut lexicon = Lexicon::default();
    (lexicon.variables, lexicon.declared_terminals, lexicon.forced) =
        (bare(&declared.variables), bare(&declared.terminals), forced);
    lexicon.spaced = rules
        .iter()
        .flat_map(RawRule::alternatives)
        .any(|alternative| alternative.iter().skip(1).any(|atom| !atom.is_glued()));
    lexicon.variables.extend(declared.start.filter(Atom::is_bare).map(|start| start.text));

    let singles = || rules.iter().filter_map(|rule| if let [only] = rule.lhs[..] { Some(only) } else { None });
    let bracketed: Vec<_> = singles().filter(|lhs| lhs.kind == Kind::bracketed).map(|lhs| inside(lhs.text)).collect();
    // `<S> -> aSb` drops the brackets on the right; `<digit> ::= digit` means a terminal.
    if !bodies().any(|atom| atom.kind == Kind::bracketed) {
        lexicon.variables.extend(bracketed.iter().filter(|name| is_textbook_variable(name)));
    }
    let sure = |name: &str| is_textbook_variable(name) || is_one_character(name) || lexicon.variables.contains(name);
    let (plain, long): (Vec<_>, Vec<_>) = singles().filter(Atom::is_bare).partition(|lhs| sure(lhs.text));
    lexicon.variables.extend(
        plain
            .iter()
            .map(|lhs| lhs.text)
            .filter(|name| !lexicon.declared_terminals.contains(name) || declared.variables.is_none())
            .collect::<Vec<_>>(),
    );

    let has_spaced_sequence = rules.iter().any(|rule| rule.lhs.len() > 1);
    let are_sequences = !long.is_empty()
        && forced != Some(Spacing::Spaced)
        && are_sequences(&long, rules, &chunks, &lexicon, declared.variables.is_some(), log);
    if !are_sequences {
        lexicon.variables.extend(long.iter().map(|lhs| lhs.text));
    }
    let is_unrestricted = has_spaced_sequence || are_sequences;
    if is_unrestricted {
        chunks.extend(rules.iter().flat_map(|rule| &rule.lhs).filter(|atom| atom.is_bare()).map(|atom| atom.text));
        if declared.variables.is_none() {
            lexicon.variables.retain(|name| !is_one_character(name) || is_textbook_variable(name));
            let pieces = chunks
                .iter()
                .filter(|chunk| !lexicon.is_name(chunk))
                .flat_map(|&chunk| if are_sequences { characters(chunk).collect() } else { vec![chunk] });
            let capitals: Vec<_> =
                pieces.filter(|piece| is_textbook_variable(piece) && !lexicon.is_name(piece)).collect();
            lexicon.variables.extend(capitals);
        }
    }
    let is_short = |name: &&str| is_textbook_variable(name) || is_one_character(name);
    lexicon.lettered = lexicon.variables.iter().chain(&bracketed).all(is_short);
    lexicon.study(chunks.iter().copied());
    (lexicon, is_unrestricted)
}

/// Long left sides are rows of symbols if the file never uses one as a unit, and has the letters
/// of one of them as symbols in their own right.
fn are_sequences<'a>(
    long: &[Atom<'a>],
    rules: &[RawRule<'a>],
    chunks: &Chunks<'a>,
    known: &Lexicon<'a>,
    is_declared: bool,
    log: &mut Log,
) -> bool {
    let names: FxHashSet<&str> = long.iter().map(|lhs| lhs.text).collect();
    let stands_beside_others = |alternative: &[Atom]| {
        alternative.len() > 1 && alternative.iter().any(|atom| atom.is_bare() && names.contains(atom.text))
    };
    let opens_file = rules[0].lhs[0].at() == long[0].at() && known.variables.is_empty();
    if opens_file || rules.iter().flat_map(RawRule::alternatives).any(stands_beside_others) {
        return false;
    }
    let mut as_names = Lexicon::default();
    as_names.variables = known.variables.union(&names).copied().collect();
    as_names.study(std::iter::empty());
    let own_right: FxHashSet<&str> =
        chunks.iter().flat_map(|chunk| as_names.cut(chunk)).chain(known.variables.iter().copied()).collect();
    let mut as_rows = Lexicon::default();
    as_rows.variables = known.variables.clone();
    as_rows.study(std::iter::empty());
    let is_short = |lhs: &Atom| !known.spaced && lhs.text.chars().count() <= 3 && !is_wordlike(lhs.text);
    let is_row = |lhs: &&Atom| {
        let pieces = as_rows.cut(lhs.text);
        let is_variable =
            |piece: &&str| known.variables.contains(piece) || (!is_declared && is_textbook_variable(piece));
        // Nobody calls a variable `aB` where symbols run together.
        let opens_with_context = is_short(lhs) && lhs.text.starts_with(char::is_lowercase);
        pieces.iter().any(is_variable)
            && (is_declared || opens_with_context || pieces.iter().all(|piece| own_right.contains(piece)))
    };
    let mut warn = |lhs: &Atom| {
        let fix =
            "put blanks between the symbols if they are several, or between the variables on the right if it is one";
        log.warn(lhs.at(), format!("{} is read as one variable", cite(lhs.text)), fix);
    };
    let Some(row) = long.iter().find(is_row) else {
        // `Bc` beside a `B` can be a name, or that `B` before a `c`.
        let opens_with_variable =
            |lhs: &&Atom| known.variables.contains(as_rows.cut(lhs.text)[0]) && lhs.text.ends_with(char::is_lowercase);
        long.iter().filter(|lhs| is_short(lhs)).find(opens_with_variable).into_iter().for_each(warn);
        return false;
    };
    // With every chunk a name already, nothing in the file runs together.
    let runs_together = is_declared
        || known.forced.is_some()
        || chunks.iter().any(|chunk| as_names.cut(chunk).len() > 1 && !is_wordy(chunk));
    let has_only_letters = chunks.iter().all(|chunk| as_names.is_name(chunk) || is_one_character(chunk));
    if !runs_together
        && has_only_letters
        && chunks.iter().any(|chunk| !as_names.is_name(chunk))
        && long.iter().all(|lhs| is_row(&lhs))
    {
        warn(row);
    }
    runs_together
}

fn is_wordy(chunk: &str) -> bool {
    chunk.chars().all(char::is_lowercase) && is_wordlike(chunk)
}

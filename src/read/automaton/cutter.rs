//! Decides what symbols the text of a field stands for.

use rustc_hash::FxHashSet;

use super::lines::Field;
use crate::read::diagnostic::{Log, cite};
use crate::read::native::atoms::Atom;
use crate::read::native::shapes::{is_empty_word, is_textbook_variable, is_wordlike, variable_length};
use crate::read::{Options, Spacing};

/// Cuts `AZ0` into the symbols that the automaton is seen to take one at a time.
pub struct Cutter<'a> {
    singles: FxHashSet<&'a str>,
    declared: FxHashSet<&'a str>,
    options: &'a Options,
    warned: FxHashSet<String>,
}

impl<'a> Cutter<'a> {
    pub fn new<'f>(taken: impl Iterator<Item = &'f Field<'a>>, options: &'a Options, declared: &[Atom<'a>]) -> Self
    where
        'a: 'f,
    {
        let singles = taken.flatten().filter(|atom| atom.is_bare()).map(|atom| atom.text).collect();
        Self {
            singles,
            declared: declared.iter().map(|atom| atom.text).collect(),
            options,
            warned: FxHashSet::default(),
        }
    }

    pub fn cut(&mut self, field: &[Atom], is_taken: bool, log: &mut Log) -> Vec<String> {
        let mut symbols = Vec::new();
        for atom in field {
            let chunk = atom.text;
            if atom.is_bare() && (is_empty_word(chunk) || Some(chunk) == self.options.epsilon.as_deref()) {
                continue;
            }
            let stays_whole =
                !atom.is_bare() || self.declared.contains(chunk) || self.options.spacing == Some(Spacing::Spaced);
            let pieces = if stays_whole { Vec::new() } else { self.pieces(chunk) };
            let is_word = self.singles.contains(chunk)
                && (is_wordlike(chunk)
                    || pieces.iter().any(|piece| !self.singles.contains(piece))
                        && chunk.contains(|c: char| !c.is_alphabetic()));
            let is_cut = pieces.len() > 1 && (self.options.spacing.is_some() || !is_word);
            let is_private_epsilon = (matches!(chunk, "∈" | "є")
                || (!is_taken && matches!(chunk, "e" | "_" | "~" | "&" | "^")))
                && atom.is_bare()
                && self.options.epsilon.is_none()
                && field.len() == 1;
            if is_private_epsilon && self.warned.insert(chunk.into()) {
                log.warn(
                    atom.at(),
                    format!("{} is read as an ordinary symbol", cite(chunk)),
                    format!("if it means nothing, say --epsilon '{chunk}'; if not, quote it"),
                );
            }
            if is_cut && is_taken && self.options.spacing.is_none() && self.warned.insert(chunk.into()) {
                log.warn(
                    atom.at(),
                    format!("{} is read as {}", cite(chunk), cite(&pieces.join(" "))),
                    "put blanks between the symbols, or quote it if it is one",
                );
            }
            symbols.extend(if is_cut {
                pieces.into_iter().map(String::from).collect()
            } else {
                vec![atom.name().into()]
            });
        }
        symbols
    }

    fn pieces<'c>(&self, chunk: &'c str) -> Vec<&'c str> {
        let (mut pieces, mut rest) = (Vec::new(), chunk);
        while let Some(first) = rest.chars().next() {
            let is_known = |&length: &usize| {
                rest.get(..length).is_some_and(|piece| {
                    self.singles.contains(piece) && (length < chunk.len() || is_textbook_variable(piece))
                })
            };
            let length = (1..=rest.len().min(32))
                .rev()
                .find(is_known)
                .or(variable_length(rest, true))
                .unwrap_or(first.len_utf8());
            pieces.push(&rest[..length]);
            rest = &rest[length..];
        }
        pieces
    }
}

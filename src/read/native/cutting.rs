//! Decides what symbols a chunk of bare text stands for: is `ab` one terminal or two?
//!
//! One principle covers it: a chunk is cut where the file has shown its pieces to be symbols, and
//! stays whole where it reads as a word. Where the file shows neither, there is a [`Doubt`].

use rustc_hash::FxHashSet;

use super::shapes::{
    is_empty_word, is_letter, is_one_character, is_prime, is_textbook_variable, is_wordlike, variable_length,
};
use crate::read::Spacing;

/// A reading that was chosen over another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt<'a> {
    KeptWhole(&'a str),
    WasCut,
    /// This variable could be a shorter one and a terminal.
    LongestName(&'a str),
}

/// What the file as a whole says about its symbols.
#[derive(Default)]
pub struct Lexicon<'a> {
    pub variables: FxHashSet<&'a str>,
    pub declared_terminals: FxHashSet<&'a str>,
    /// Blanks separate symbols somewhere.
    pub spaced: bool,
    /// The variables are single capitals, perhaps with an index, as on a slide.
    pub lettered: bool,
    pub forced: Option<Spacing>,
    /// What stands as a terminal where there is no doubt.
    seen: FxHashSet<&'a str>,
    /// Symbols run together somewhere.
    glued: bool,
    has_words: bool,
    has_indexed_variables: bool,
    /// The lengths of the names, longest first.
    lengths: Vec<usize>,
}

impl<'a> Lexicon<'a> {
    /// Learns from all the chunks of the right sides. The names must have been filled in.
    pub fn study(&mut self, chunks: impl Iterator<Item = &'a str> + Clone) {
        self.lengths = self.variables.iter().chain(&self.declared_terminals).map(|name| name.len()).collect();
        self.lengths.sort_unstable_by(|a, b| b.cmp(a));
        self.lengths.dedup();
        self.has_indexed_variables = self.variables.iter().any(|name| name.ends_with(|c: char| c.is_ascii_digit()));
        self.seen = self.declared_terminals.clone();
        let unknown: Vec<_> = chunks.filter(|chunk| !self.is_name(chunk) && !is_empty_word(chunk)).collect();
        for &chunk in &unknown {
            // A digit that follows no capital cannot be an index.
            let leading_digits = chunk.split(char::is_uppercase).enumerate().map(|(index, part)| {
                if index == 0 { part } else { part.trim_start_matches(|c: char| c.is_ascii_digit()) }
            });
            let digits = leading_digits.flat_map(characters).filter(|c| c.as_bytes()[0].is_ascii_digit());
            self.seen.extend(
                digits
                    .filter(|_| !self.spaced || !chunk.contains(char::is_lowercase))
                    .filter(|_| chunk.contains(char::is_uppercase) || !self.spaced),
            );
            self.seen.extend(is_one_character(chunk).then_some(chunk));
        }
        for &chunk in &unknown {
            let pieces = self.pieces(chunk);
            if self.is_run_together(chunk, &pieces) {
                self.glued = true;
                self.seen.extend(
                    pieces
                        .into_iter()
                        .filter(|piece| is_one_character(piece) && !piece.starts_with(char::is_uppercase)),
                );
            }
        }
        let words = unknown.iter().filter(|chunk| is_wordlike(chunk) && self.pieces(chunk).len() == 1).count();
        self.has_words = words > 0;
        // Several words, and no row of letters, show as much as blanks would.
        self.spaced |=
            words > 1 && !self.glued && words == unknown.iter().filter(|chunk| !is_one_character(chunk)).count();
    }

    pub fn has_words(&self) -> bool {
        self.has_words
    }

    pub fn is_name(&self, text: &str) -> bool {
        self.variables.contains(text) || self.declared_terminals.contains(text)
    }

    fn is_known(&self, piece: &str) -> bool {
        self.variables.contains(piece) || self.seen.contains(piece)
    }

    /// The symbols of a chunk.
    pub fn read(&self, chunk: &'a str) -> (Vec<&'a str>, Option<Doubt<'a>>) {
        let (pieces, doubt) = match self.forced {
            Some(Spacing::Spaced) => return (vec![chunk], None),
            Some(Spacing::Compact) if !self.is_name(chunk) => return (self.cut(chunk), None),
            _ if self.is_name(chunk) || is_one_character(chunk) => (vec![chunk], None),
            _ => self.guess(chunk),
        };
        let has_shorter_reading = |name: &&&str| {
            let (front, last) = name.split_at(name.len() - name.chars().next_back().map_or(0, char::len_utf8));
            self.variables.contains(**name)
                && self.variables.contains(front)
                && self.seen.contains(last)
                && self.lettered
        };
        let may_be_cut = pieces.len() > 1 || (self.glued && !self.spaced);
        let shorter = pieces
            .iter()
            .filter(|_| may_be_cut && self.forced.is_none())
            .find(has_shorter_reading)
            .map(|name| Doubt::LongestName(name));
        (pieces, doubt.or(shorter))
    }

    fn guess(&self, chunk: &'a str) -> (Vec<&'a str>, Option<Doubt<'a>>) {
        let pieces = self.pieces(chunk);
        let all_known = pieces.iter().all(|piece| self.is_known(piece));
        let is_compact = self.lettered && !self.spaced;
        let whole = |is_doubtful: bool| (vec![chunk], is_doubtful.then_some(Doubt::KeptWhole(chunk)));
        if pieces.len() == 1 {
            return whole(is_compact && !is_textbook_variable(chunk));
        }
        if is_compact && self.has_words && !self.glued && !all_known && chunk.chars().all(char::is_lowercase) {
            return whole(true);
        }
        if is_compact || self.is_run_together(chunk, &pieces) {
            let word = pieces
                .iter()
                .find(|piece| !is_one_character(piece) && !self.is_name(piece) && !is_textbook_variable(piece));
            let is_letter_soup = !self.lettered && !all_known && self.at_punctuation(chunk).len() == 1;
            let doubt = word
                .filter(|_| is_compact)
                .map(|word| Doubt::KeptWhole(word))
                .or(is_letter_soup.then_some(Doubt::WasCut));
            return (pieces, doubt);
        }
        let has_bracket = chunk.contains(['(', ')', '[', ']', '{', '}']);
        let coarse = self.at_punctuation(chunk);
        if !chunk.contains(char::is_alphanumeric) {
            // `<=` and `++` are operators, but `()` is two brackets.
            let is_half_pair = chunk.contains(['(', '[', '{']) != chunk.contains([')', ']', '}']);
            return if is_half_pair || all_known && has_bracket || self.glued && !self.spaced {
                (pieces, None)
            } else {
                whole(false)
            };
        }
        if coarse.len() > 1 {
            let known = coarse.iter().filter(|piece| self.is_known(piece)).count();
            return if has_bracket || chunk.ends_with([',', ';']) || known == coarse.len() || self.glued && !self.spaced
            {
                (coarse, None)
            } else {
                whole(known > 0 || chunk.contains([',', ';', '+', '*', '=']))
            };
        }
        let variables = pieces.iter().filter(|piece| self.variables.contains(*piece)).count();
        let is_row = chunk.chars().all(char::is_lowercase) || chunk.chars().all(|c| c.is_ascii_digit());
        if variables > 0 {
            return whole(
                self.lettered && (2 * variables >= pieces.len() || pieces.len() <= 3) && !is_wordlike(chunk)
                    || variables == pieces.len(),
            );
        }
        if is_row
            && !is_wordlike(chunk)
            && (self.lettered || !self.spaced)
            && (self.glued || all_known && !self.has_words)
        {
            return (pieces, None);
        }
        let has_letter_terminals = || self.seen.iter().any(|piece| piece.starts_with(char::is_alphanumeric));
        whole(
            is_row
                && self.lettered
                && (all_known || !is_wordlike(chunk) && (!self.has_words || has_letter_terminals() && self.glued)),
        )
    }

    /// Whether a chunk plainly holds a variable beside other symbols, like `aSb` or `(Expr)`.
    fn is_run_together(&self, chunk: &str, pieces: &[&str]) -> bool {
        let is_variable = |piece: &&str| self.variables.contains(piece);
        if pieces.len() < 2 || !pieces.iter().any(is_variable) {
            return false;
        }
        let has_punctuation = self.at_punctuation(chunk).iter().any(is_variable) && !is_hyphenated(chunk);
        let capital_follows = !chunk.starts_with(char::is_uppercase)
            && pieces.iter().filter(|piece| is_variable(piece)).all(|piece| piece.starts_with(char::is_uppercase));
        let are_letters =
            pieces.iter().all(|piece| is_one_character(piece) || is_variable(piece) || is_textbook_variable(piece));
        let all_known = pieces.iter().all(|piece| self.is_known(piece));
        has_punctuation
            || (self.lettered && !self.spaced)
            || (capital_follows && are_letters)
            || (all_known && (self.lettered || !self.spaced))
    }

    /// The finest sensible cut: [`Self::cut`], but with words left whole.
    fn pieces(&self, chunk: &'a str) -> Vec<&'a str> {
        let coarse = self.at_punctuation(chunk);
        if !self.lettered && coarse.len() > 1 {
            let refined = |word: &'a str| {
                let finer = self.cut(word);
                let holds_variables = !self.spaced && finer.iter().any(|piece| self.variables.contains(piece));
                if holds_variables && finer.iter().all(|piece| self.is_known(piece)) { finer } else { vec![word] }
            };
            return coarse.into_iter().flat_map(refined).collect();
        }
        let is_unknown_word = |run: &str| is_wordlike(run) && !characters(run).all(|letter| self.is_known(letter));
        let is_capitalised_word =
            self.spaced && chunk.chars().skip(1).all(char::is_lowercase) && is_unknown_word(chunk);
        if is_capitalised_word
            || (chunk.chars().all(char::is_uppercase)
                && (self.spaced || chunk.len() > 2)
                && is_unknown_word(chunk)
                && (self.spaced || !characters(chunk).any(|c| self.is_known(c))))
        {
            return vec![chunk];
        }
        let is_small = |piece: &&str| {
            is_one_character(piece)
                && piece.starts_with(char::is_lowercase)
                && !self.is_name(piece)
                && !is_empty_word(piece)
        };
        let (mut pieces, mut at) = (Vec::new(), 0);
        for run in self.cut(chunk).chunk_by(|a, b| is_small(a) && is_small(b)) {
            let text = &chunk[at..at + run.iter().map(|piece| piece.len()).sum::<usize>()];
            if is_unknown_word(text) {
                pieces.push(text)
            } else {
                pieces.extend(run)
            }
            at += text.len();
        }
        pieces
    }

    /// Run-together text: the longest name wins, and what is no name is a single character.
    pub fn cut(&self, chunk: &'a str) -> Vec<&'a str> {
        split(chunk, |rest| {
            let name = self.names_at(rest).next();
            let digit = variable_length(rest, false).and_then(|length| characters(&rest[length..]).next());
            let is_index =
                digit.is_some_and(|digit| !self.seen.contains(digit)) && (self.has_indexed_variables || name.is_none());
            name.max(variable_length(rest, is_index))
        })
    }

    /// Words and names stay whole, and every other character is a piece.
    fn at_punctuation(&self, chunk: &'a str) -> Vec<&'a str> {
        split(chunk, |rest| {
            let word = rest.len() - rest.trim_start_matches(is_letter).len();
            self.names_at(rest)
                .find(|&length| {
                    length >= word && !(rest[..length].ends_with(is_letter) && rest[length..].starts_with(is_letter))
                })
                .or((word > 0).then_some(word))
        })
    }

    fn names_at(&self, text: &str) -> impl Iterator<Item = usize> {
        let is_name = move |&length: &usize| {
            text.split_at_checked(length).is_some_and(|(name, rest)| {
                self.is_name(name) && !(rest.starts_with(is_prime) && name.ends_with(char::is_uppercase))
            })
        };
        self.lengths.iter().copied().filter(is_name)
    }
}

/// Cuts text into pieces of the lengths given, or of one character.
fn split(mut rest: &str, length: impl Fn(&str) -> Option<usize>) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (piece, after) = rest.split_at(length(rest).unwrap_or(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

pub fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

/// `noun-phrase`, which is a name and not a difference.
fn is_hyphenated(chunk: &str) -> bool {
    chunk.contains('-') && chunk.split('-').all(|part| part.len() > 1 && part.chars().all(char::is_lowercase))
}

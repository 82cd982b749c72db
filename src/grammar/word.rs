//! Words: from typed text to terminals, and back.

use std::borrow::Cow;
use std::fmt;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};
use unicode_normalization::UnicodeNormalization;

use super::{Names, Symbols, Terminal};

/// A word by the names of its terminals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(transparent)]
pub struct WordText {
    pub symbols: Vec<String>,
    #[serde(skip)]
    pub run_together: bool,
}

impl WordText {
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn separator(&self) -> &'static str {
        if self.run_together { "" } else { " " }
    }

    /// The word for use in a sentence: a long one loses its middle.
    pub fn brief(&self) -> String {
        let text = abridged(self.len(), self.separator(), self.symbols.iter().map(Cow::from));
        let has_blanks = self.run_together && self.symbols.iter().any(|symbol| symbol.trim().is_empty());
        if has_blanks { format!("\"{text}\"") } else { text }
    }
}

impl fmt::Display for WordText {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.symbols.is_empty() { f.write_str("ε") } else { f.write_str(&self.symbols.join(self.separator())) }
    }
}

fn abridged<'a>(length: usize, separator: &str, symbols: impl DoubleEndedIterator<Item = Cow<'a, str>>) -> String {
    const WHOLE: usize = 200;
    const END: usize = 20;
    let mut symbols = symbols;
    match length {
        0 => "ε".into(),
        1..=WHOLE => symbols.collect::<Vec<_>>().join(separator),
        _ => {
            let front: Vec<_> = symbols.by_ref().take(END).collect();
            let mut back: Vec<_> = symbols.rev().take(END).collect();
            back.reverse();
            format!("{} ... {} ({length} symbols)", front.join(separator), back.join(separator))
        }
    }
}

/// A word to be tested against a grammar. What the grammar lacks gets an index past its terminals.
#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub terminals: Vec<Terminal>,
    /// The text had no blanks and was cut between letters, which the user should be told.
    pub was_cut: bool,
    speller: &'a Speller<'a>,
    foreign: Names,
    /// The text itself under a character-level grammar, where a terminal does not tell it.
    raw: Option<Vec<char>>,
}

impl Word<'_> {
    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    pub fn symbol(&self, position: usize) -> Cow<'_, str> {
        let known = &self.speller.symbols.terminals;
        match (&self.raw, self.terminals[position].index()) {
            (Some(raw), _) => raw[position].to_string().into(),
            (None, index) if index < known.len() => known.name(index).into(),
            (None, index) => self.foreign.name(index - known.len()).into(),
        }
    }

    /// The place of the first symbol that the grammar lacks.
    pub fn first_foreign(&self) -> Option<usize> {
        let known = self.speller.symbols.terminals.len();
        (self.foreign.len() > 0).then(|| self.terminals.iter().position(|t| t.index() >= known)).flatten()
    }

    /// The length without the last line end, if this is raw text that has one.
    pub fn length_before_line_end(&self) -> Option<usize> {
        let line = self.raw.as_ref()?.strip_suffix(&['\n'])?;
        Some(line.strip_suffix(&['\r']).unwrap_or(line).len())
    }

    fn symbols(&self) -> impl DoubleEndedIterator<Item = Cow<'_, str>> {
        (0..self.len()).map(|position| self.symbol(position))
    }

    pub fn text(&self) -> WordText {
        WordText { symbols: self.symbols().map(Cow::into_owned).collect(), run_together: self.speller.by_character }
    }

    pub fn brief(&self) -> String {
        abridged(self.len(), if self.speller.by_character { "" } else { " " }, self.symbols())
    }

    fn push(&mut self, piece: &str) {
        let known = &self.speller.symbols.terminals;
        let index = known.find(piece).unwrap_or_else(|| known.len() + self.foreign.intern(piece));
        self.terminals.push(Terminal::new(index));
    }
}

impl Serialize for Word<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.symbols())
    }
}

/// Cuts text into the terminals of one grammar.
#[derive(Debug)]
pub struct Speller<'a> {
    symbols: &'a Symbols,
    by_character: bool,
    ascii: [Option<Terminal>; 128],
    /// Sorted ranges of characters with their terminal.
    ranges: Vec<(char, char, Terminal)>,
    /// The lengths of the terminals' names, longest first.
    lengths: Vec<usize>,
    some_terminal_has_blanks: bool,
}

impl<'a> Speller<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        let by_character = symbols.words_run_together();
        let mut ranges = Vec::new();
        for terminal in symbols.all_terminals().filter(|_| by_character) {
            let class = super::CharacterClass::named(symbols.name(terminal.into())).unwrap_or_default();
            ranges.extend(class.ranges().iter().map(|&(low, high)| (low, high, terminal)));
        }
        ranges.sort_unstable();
        let mut lengths: Vec<_> = symbols.terminals.iter().map(str::len).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let some_terminal_has_blanks = symbols.terminals.iter().any(|name| name.contains(char::is_whitespace));
        let mut speller = Self { symbols, by_character, ascii: [None; 128], ranges, lengths, some_terminal_has_blanks };
        speller.ascii = std::array::from_fn(|code| speller.terminal_of(char::from(code as u8)));
        speller
    }

    fn terminal_of(&self, c: char) -> Option<Terminal> {
        let &(low, _, terminal) = self.ranges.get(self.ranges.partition_point(|&(_, high, _)| high < c))?;
        (low <= c).then_some(terminal)
    }

    /// Reads a word that was typed as an argument or a line, where `ε` is the empty word.
    pub fn read_argument(&self, text: &str) -> Word<'_> {
        let mark = if self.symbols.character_level { text } else { text.trim() };
        let is_terminal = self.symbols.terminals.contains(mark);
        let is_empty = mark == "ε" || (!self.symbols.character_level && matches!(mark, "ϵ" | "λ"));
        self.read(if is_empty && !is_terminal { "" } else { text })
    }

    pub fn read(&self, text: &str) -> Word<'_> {
        let mut word =
            Word { terminals: Vec::new(), was_cut: false, speller: self, foreign: Names::default(), raw: None };
        if self.symbols.character_level {
            word.raw = Some(text.chars().collect());
            self.read_characters(text, &mut word);
            return word;
        }
        let text: Cow<str> = if text.is_ascii() { text.into() } else { text.nfc().filter(is_visible).collect() };
        if self.by_character {
            self.read_characters(&text, &mut word);
        } else {
            self.read_pieces(text.trim(), &mut word);
        }
        word
    }

    fn read_characters(&self, text: &str, word: &mut Word) {
        word.terminals.reserve(text.len() / 2 + 1);
        for c in text.chars() {
            match self.ascii.get(c as usize).copied().unwrap_or_else(|| self.terminal_of(c)) {
                Some(terminal) => word.terminals.push(terminal),
                None if c.is_whitespace() && !self.symbols.character_level => {}
                None => word.push(c.encode_utf8(&mut [0; 4])),
            }
        }
    }

    /// Blanks separate symbols, and a piece that is no terminal is cut at punctuation.
    fn read_pieces(&self, text: &str, word: &mut Word) {
        let (mut rest, mut after_piece) = (text, text.len());
        while !rest.is_empty() {
            if rest.len() <= after_piece {
                after_piece = rest.len() - rest.find(char::is_whitespace).unwrap_or(rest.len());
            }
            let piece = &rest[..rest.len() - after_piece];
            let reach = if self.some_terminal_has_blanks { rest } else { piece };
            let known = self.terminal_prefixes(reach).find(|&length| is_border(rest, length));
            let length =
                known.unwrap_or_else(|| (1..piece.len()).find(|&at| is_border(piece, at)).unwrap_or(piece.len()));
            word.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
        if word.foreign.len() > 0
            && !text.contains(char::is_whitespace)
            && let Some(terminals) = self.cut_anywhere(text)
        {
            (word.terminals, word.foreign, word.was_cut) = (terminals, Names::default(), true);
        }
    }

    /// The lengths of the terminals that `text` opens with, longest first.
    fn terminal_prefixes(&self, text: &str) -> impl Iterator<Item = usize> {
        let is_terminal = move |&length: &usize| text.get(..length).is_some_and(|p| self.symbols.terminals.contains(p));
        self.lengths.iter().copied().filter(is_terminal)
    }

    /// Takes the longest terminal each time that leaves a rest which can be cut too.
    fn cut_anywhere(&self, text: &str) -> Option<Vec<Terminal>> {
        let mut step = vec![None; text.len() + 1];
        step[text.len()] = Some(0);
        for (at, _) in text.char_indices().rev() {
            step[at] = self.terminal_prefixes(&text[at..]).find(|length| step[at + length].is_some());
        }
        let (mut terminals, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let end = at + step[at]?;
            terminals.push(Terminal::new(self.symbols.terminals.find(&text[at..end])?));
            at = end;
        }
        Some(terminals)
    }
}

fn is_visible(c: &char) -> bool {
    !matches!(c, '\u{200B}' | '\u{FEFF}' | '\u{2060}')
}

/// Whether a cut at this byte does not fall between two letters.
fn is_border(text: &str, at: usize) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    text.split_at_checked(at)
        .is_some_and(|(before, after)| !(before.ends_with(is_letter) && after.starts_with(is_letter)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(terminals: &[&str], text: &str) -> Vec<String> {
        let mut symbols = Symbols::default();
        terminals.iter().for_each(|name| _ = symbols.terminal(name));
        Speller::new(&symbols).read_argument(text).text().symbols
    }

    #[test]
    fn words_are_cut_as_the_terminals_suggest() {
        assert_eq!(cut(&["a", "b"], "a bx"), ["a", "b", "x"]);
        assert_eq!(cut(&["id", "+", "++"], "id+id ++"), ["id", "+", "id", "++"]);
        assert_eq!(cut(&["to", "b", "o", "s", "t", "n"], "to bostn"), ["to", "bostn"]);
        assert_eq!(cut(&["ab", "abc", "cd"], "abcd"), ["ab", "cd"]);
        assert_eq!(cut(&["new york", "in"], "in new york"), ["in", "new york"]);
        assert!(cut(&["a"], "ε").is_empty());
    }
}

//! From typed text to the terminals of a grammar.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::{CharacterClass, Names, Symbols, Terminal, Word};

/// Cuts text into the terminals of one grammar.
#[derive(Debug)]
pub struct Speller<'a> {
    symbols: &'a Symbols,
    by_character: bool,
    run_together: bool,
    ascii: [Option<Terminal>; 128],
    /// Sorted ranges of characters with their terminal.
    ranges: Vec<(char, char, Terminal)>,
    /// The lengths of the terminals' names, longest first.
    lengths: Vec<usize>,
    some_terminal_has_blanks: bool,
}

impl<'a> Speller<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        let (by_character, run_together) = (symbols.has_only_letters(), symbols.words_run_together());
        let mut ranges = Vec::new();
        for terminal in symbols.all_terminals().filter(|_| by_character) {
            let class = CharacterClass::named(symbols.name(terminal.into())).unwrap_or_default();
            ranges.extend(class.ranges().iter().map(|&(low, high)| (low, high, terminal)));
        }
        ranges.sort_unstable();
        let mut lengths: Vec<_> = symbols.terminals.iter().map(str::len).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let some_terminal_has_blanks = symbols.terminals.iter().any(|name| name.contains(char::is_whitespace));
        let mut speller =
            Self { symbols, by_character, run_together, ascii: [None; 128], ranges, lengths, some_terminal_has_blanks };
        speller.ascii = std::array::from_fn(|code| speller.terminal_of(char::from(code as u8)));
        speller
    }

    fn terminal_of(&self, c: char) -> Option<Terminal> {
        let &(low, _, terminal) = self.ranges.get(self.ranges.partition_point(|&(_, high, _)| high < c))?;
        (low <= c).then_some(terminal)
    }

    /// Reads a word that was typed as an argument or a line, where `ε` is the empty word.
    pub fn read_argument(&self, text: &str) -> Word<'a> {
        let (word, is_raw) = (self.read(text), self.symbols.character_level);
        let is_empty_word = match if is_raw { text } else { text.trim() } {
            "ε" => !self.symbols.terminals.contains("ε"),
            "ϵ" | "λ" | "eps" => !is_raw && word.first_foreign().is_some(),
            _ => false,
        };
        if is_empty_word { self.read("") } else { word }
    }

    /// A word that comes cut into its symbols already.
    pub fn read_names(&self, names: &[impl AsRef<str>]) -> Word<'a> {
        let names = names.iter().map(AsRef::as_ref);
        if self.symbols.character_level {
            return self.read(&names.collect::<String>());
        }
        let mut word = self.read("");
        names.for_each(|name| word.push(name));
        word
    }

    pub fn read(&self, text: &str) -> Word<'a> {
        let mut word = Word::for_text(text, self.symbols, self.run_together);
        if self.symbols.character_level {
            self.read_characters(text, &mut word);
            return word;
        }
        let text: Cow<str> = if text.is_ascii() { text.into() } else { text.nfc().filter(is_visible).collect() };
        if self.by_character {
            self.read_characters(&text, &mut word);
        } else {
            self.read_pieces(&text, &mut word);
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

    /// Blanks that are no terminals separate symbols, and a piece that is no terminal is cut at punctuation.
    fn read_pieces(&self, text: &str, word: &mut Word) {
        let (mut rest, mut after_piece) = (self.skip_blanks(text), text.len());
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
            rest = self.skip_blanks(&rest[length..]);
        }
        let text = if self.run_together { text } else { text.trim() };
        if word.foreign.len() > 0
            && (self.run_together || !text.contains(char::is_whitespace))
            && let Some(terminals) = self.cut_anywhere(text)
        {
            (word.terminals, word.foreign, word.was_cut) = (terminals, Names::default(), !self.run_together);
        }
    }

    fn skip_blanks<'text>(&self, mut text: &'text str) -> &'text str {
        let opens_terminal = |text: &str| {
            self.some_terminal_has_blanks && self.terminal_prefixes(text).any(|length| is_border(text, length))
        };
        while let Some(rest) = text.strip_prefix(char::is_whitespace).filter(|_| !opens_terminal(text)) {
            text = rest;
        }
        text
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
        assert!(cut(&["a"], "ε").is_empty() && cut(&["a"], "eps").is_empty());
        assert_eq!(cut(&["e", "p", "s"], "eps"), ["e", "p", "s"]);
    }

    #[test]
    fn a_blank_that_is_a_terminal_counts() {
        assert_eq!(cut(&["a", " "], "a a\n"), ["a", " ", "a"]);
        assert_eq!(cut(&["if", "x", "y", " "], "if xy"), ["if", " ", "x", "y"]);
        assert_eq!(cut(&["NUM", "\n"], " NUM \n"), ["NUM", "\n"]);
    }
}

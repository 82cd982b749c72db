//! Runs a pest grammar as a lexer, a few tokens at a time, so that memory stays flat and nesting
//! never reaches the call stack.

use std::collections::VecDeque;

use pest::{Parser, RuleType};

#[derive(Clone, Copy, Debug)]
pub struct Token<'a, R> {
    pub kind: R,
    pub text: &'a str,
    /// The byte offset in the file.
    pub at: usize,
}

impl<R> Token<'_, R> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// The text without its first and last character: its quotes or brackets.
    pub fn inside(&self) -> &str {
        inside(self.text)
    }
}

pub fn inside(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// The tokens from `at` on. `batch` is a silent rule that matches some tokens, until only blanks are left.
pub fn tokens<P: Parser<R>, R: RuleType>(batch: R, text: &str, mut at: usize) -> impl Iterator<Item = Token<'_, R>> {
    let mut ready = VecDeque::new();
    std::iter::from_fn(move || {
        if ready.is_empty() {
            for pair in P::parse(batch, &text[at..]).ok()? {
                let span = pair.as_span();
                ready.push_back(Token { kind: pair.as_rule(), text: span.as_str(), at: at + span.start() });
            }
            at = ready.back()?.end();
        }
        ready.pop_front()
    })
}

/// Resolves `\n`, `\t`, `\r`, `\u{..}` and an escaped mark. Any other backslash is itself.
pub fn unescape(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        plain.push_str(before);
        let coded = || {
            let digits = after.strip_prefix("u{")?;
            let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
        };
        let (c, length) = match after.chars().next() {
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some('r') => ('\r', 1),
            Some(c @ ('\\' | '"' | '\'')) => (c, 1),
            _ => coded().unwrap_or(('\\', 0)),
        };
        plain.push(c);
        rest = &after[length..];
    }
    (plain + rest).into()
}

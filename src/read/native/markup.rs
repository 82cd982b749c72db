//! Takes pasted markup away: LaTeX, Markdown fences and block comments. The text keeps its
//! length, so that every place in it is still a place in the file.

use std::ops::Range;

/// Text that can be overwritten in place.
pub struct Canvas(Vec<u8>);

impl Canvas {
    pub fn new(text: &str) -> Self {
        Self(text.into())
    }

    /// Blanks a range out, but for its line ends, and writes something no longer at its start.
    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        let start = range.start;
        self.0[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        self.0[start..start + with.len()].copy_from_slice(with.as_bytes());
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.0).expect("only whole characters are replaced")
    }
}

const COMMANDS: [(&str, &str); 36] = [
    ("to", "->"),
    ("rightarrow", "->"),
    ("longrightarrow", "->"),
    ("Rightarrow", "->"),
    ("Longrightarrow", "->"),
    ("mid", "|"),
    ("vert", "|"),
    ("textbar", "|"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("Sigma", "Σ"),
    ("Gamma", "Γ"),
    ("times", "×"),
    ("cdot", "·"),
    ("ast", "*"),
    ("star", "*"),
    ("land", "∧"),
    ("wedge", "∧"),
    ("lor", "∨"),
    ("vee", "∨"),
    ("neg", "¬"),
    ("lnot", "¬"),
    ("cup", "∪"),
    ("emptyset", "∅"),
    ("prime", "'"),
    ("quad", ""),
    ("qquad", ""),
    ("left", ""),
    ("right", ""),
    ("item", ""),
];
const FONTS: [&str; 11] =
    ["text", "texttt", "textbf", "textit", "textrm", "mathrm", "mathit", "mathtt", "mathbf", "mathsf", "mbox"];

/// The lines of a text with their offsets.
pub fn placed_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line)))
}

pub fn strip(text: &str) -> String {
    let mut canvas = Canvas::new(text);
    let (is_latex, is_fenced) = (is_latex(text), text.starts_with("```") || text.contains("\n```"));
    let (mut comment_end, mut in_fence) = (0, false);
    for (at, line) in placed_lines(text) {
        let opening = line.trim_start();
        if opening.starts_with("/*") && !opening.contains("->") && at >= comment_end {
            comment_end = text[at..].find("*/").map_or(usize::MAX, |found| at + found + 2);
            if comment_end < usize::MAX {
                canvas.replace(at..comment_end, "");
            }
        }
        let is_fence = opening.starts_with("```") || opening.starts_with("~~~");
        in_fence ^= is_fence;
        // Below a fenced grammar, Markdown goes on with prose.
        let is_prose = is_fenced && !in_fence && !line.contains(['>', '→', '=', '|']);
        if is_fence || is_prose || (is_latex && opening.starts_with('%') && !opening.starts_with("%start")) {
            canvas.replace(at..at + line.len(), "");
        } else if (at >= comment_end || comment_end == usize::MAX) && line.contains(['\\', '{', '$', '&', '`', '/']) {
            strip_line(line, is_latex, |range, with| canvas.replace(at + range.start..at + range.end, with));
        }
    }
    canvas.finish()
}

/// `$` and `&` are markup only where LaTeX shows otherwise, or where `$` encloses every rule.
fn is_latex(text: &str) -> bool {
    let has_command = |line: &str| {
        let names = line.split('\\').skip(1).map(|rest| &rest[..command_length(rest)]);
        !line.contains('"')
            && names
                .into_iter()
                .any(|name| matches!(name, "begin" | "delta") || COMMANDS[..5].iter().any(|arrow| arrow.0 == name))
    };
    let mut rules = text.lines().map(str::trim).filter(|line| line.contains("->") || line.contains('→')).peekable();
    (text.contains('\\') && text.lines().any(has_command))
        || (rules.peek().is_some()
            && rules.all(|line| line.starts_with('$') && line.ends_with('$') && !line.starts_with("$@")))
}

fn command_length(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_alphabetic).count()
}

/// The content of the braces that `text` opens with, if they are short and hold no others.
fn braced(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let length = inner.bytes().take(80).position(|byte| matches!(byte, b'{' | b'}'))?;
    inner[length..].starts_with('}').then(|| &inner[..length])
}

fn strip_line(line: &str, is_latex: bool, mut replace: impl FnMut(Range<usize>, &str)) {
    let code = line.trim().trim_start_matches(['-', '*', ' ']);
    let is_code_span = code.len() > 2 && code.starts_with('`') && code.ends_with('`');
    let (mut at, mut quote) = (0, None);
    while let Some(c) = line[at..].chars().next() {
        let (before, rest) = line.split_at(at);
        let edit = match c {
            '\\' if quote.is_some() => {
                at += rest.chars().nth(1).map_or(0, char::len_utf8);
                None
            }
            _ if quote.is_some() => {
                quote = quote.filter(|&closer| closer != c);
                None
            }
            '<' if rest.starts_with("<sub>") => {
                let index = &rest[5..5 + rest[5..].bytes().take(20).take_while(u8::is_ascii_alphanumeric).count()];
                rest[5 + index.len()..].starts_with("</sub>").then(|| (index.len() + 11, format!("_{index}")))
            }
            '"' | '\'' | '<' if !is_latex && (c != '\'' || !before.ends_with(super::shapes::is_letter)) => {
                let is_name = || {
                    rest[1..].starts_with(|c: char| !c.is_whitespace())
                        && rest.bytes().take(4096).any(|byte| byte == b'>')
                };
                quote = if c == '<' { is_name().then_some('>') } else { Some(c) };
                None
            }
            '`' if is_code_span => Some((1, String::new())),
            '$' | '&' | '~' if is_latex => Some((1, String::new())),
            '_' => braced(&rest[1..])
                .filter(|index| index.chars().all(char::is_alphanumeric))
                .map(|index| (index.len() + 3, format!("_{index}"))),
            '^' if is_latex => ["^\\prime", "^{\\prime}"]
                .into_iter()
                .find(|prime| rest.starts_with(prime))
                .map(|prime| (prime.len(), "'".into())),
            '/' if rest.starts_with("/* ") => rest
                .bytes()
                .take(4096)
                .collect::<Vec<_>>()
                .windows(2)
                .position(|pair| pair == b"*/")
                .map(|end| (end + 2, String::new())),
            '\\' => command(rest, is_latex),
            _ => None,
        };
        match edit {
            Some((length, with)) => {
                replace(at..at + length, &with);
                at += length;
            }
            None => at += c.len_utf8(),
        }
    }
}

/// The length of the command that `text` opens with, and what stands for it.
fn command(text: &str, is_latex: bool) -> Option<(usize, String)> {
    let (name, rest) = text[1..].split_at(command_length(&text[1..]));
    let length = 1 + name.len();
    if let Some((_, plain)) =
        COMMANDS[..if is_latex { COMMANDS.len() } else { 12 }].iter().find(|(known, _)| *known == name)
    {
        return Some((length, plain.to_string()));
    }
    match (name, braced(rest)) {
        _ if !is_latex => None,
        ("begin", Some(kind)) => {
            let columns = braced(&rest[kind.len() + 2..]).map_or(0, |columns| columns.len() + 2);
            Some((length + kind.len() + 2 + columns, String::new()))
        }
        ("end" | "label" | "tag" | "hspace", Some(argument)) => Some((length + argument.len() + 2, String::new())),
        (_, Some(argument)) if FONTS.contains(&name) => Some((length + argument.len() + 2, argument.replace('\\', ""))),
        ("langle", _) => {
            let inner = &rest[..rest.as_bytes().windows(7).take(80).position(|window| window == b"\\rangle")?];
            let plain = inner.rsplit('{').next().unwrap_or(inner).replace('}', "");
            Some((length + inner.len() + 7, format!("<{}>", plain.trim())))
        }
        ("nonumber" | "notag", _) => Some((length, String::new())),
        ("", _) => match rest.chars().next()? {
            '\\' => Some((2, "\n".into())),
            ',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')' => Some((2, String::new())),
            c @ ('{' | '}' | '#' | '$' | '&' | '%' | '_' | '|') => Some((2, format!(" {c}"))),
            _ => None,
        },
        _ => None,
    }
}

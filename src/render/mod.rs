//! From result values to bytes. `present` turns each result into a [`Page`], and each format
//! writes any page, so n commands and m formats take n + m pieces of code. Escaping lives with
//! each format.

mod csv;
mod diagnostic;
mod dot;
mod export;
mod html;
mod jflap;
mod latex;
mod markdown;
mod native;
mod native_automaton;
mod page;
pub mod present;
mod svg;
mod text;
mod tree_layout;

use std::borrow::Cow;

pub use self::csv::grades_as_csv;
pub use diagnostic::{describe, describe_briefly};
pub use export::{Target, export};
pub use native::to_native;
pub use page::{Page, Table};
pub use text::paint;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Html,
    Dot,
    Svg,
    Csv,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub ascii: bool,
    pub color: bool,
    /// The columns of the terminal, if there is one.
    pub width: Option<usize>,
    /// A whole LaTeX document instead of a fragment.
    pub standalone: bool,
}

/// The page in a format for people, or why it cannot be had in it.
pub fn render(page: &Page, format: Format, style: Style) -> Result<String, String> {
    match format {
        Format::Markdown => Ok(markdown::write(page, style)),
        Format::Latex => Ok(latex::write(page, style)),
        Format::Html => Ok(html::write(page)),
        Format::Dot => Ok(dot::write(page)),
        Format::Svg => svg::write(page),
        Format::Text | Format::Json | Format::Csv => Ok(text::write(page, style)),
    }
}

/// Characters that would steer a terminal, or not show at all.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

fn escape_code(c: char) -> String {
    match c {
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        '\r' => "\\r".into(),
        _ => format!("\\u{{{:x}}}", u32::from(c)),
    }
}

/// The text with each hidden character written out. Every format starts from this.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    text.chars().map(|c| if is_hidden(c) { escape_code(c) } else { c.into() }).collect::<String>().into()
}

fn escape_xml(text: &str) -> String {
    visible(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}

/// `3 rules`, `1 rule`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! From result values to bytes. `present` turns each result into a [`Page`], and each format
//! writes any page, so n commands and m formats take n + m pieces of code. Escaping lives with
//! each format.

mod answer_line;
mod characters;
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
mod spelling;
mod svg;
mod text;
mod tree_layout;

pub use self::csv::grades_as_csv;
pub use answer_line::answer_line;
pub use characters::visible;
pub use diagnostic::{describe, describe_briefly, remark};
pub use export::{Target, export};
pub use native::to_native;
pub use page::Page;

use characters::{escape_xml, is_hidden, width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Markdown,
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

/// The width that rules and trees keep to where there is no terminal.
const USUAL_WIDTH: usize = 100;

impl Style {
    pub fn epsilon(self) -> &'static str {
        if self.ascii { "eps" } else { "ε" }
    }

    fn room(self) -> usize {
        self.width.unwrap_or(USUAL_WIDTH)
    }

    /// For what stands behind a margin.
    fn narrowed(self, margin: usize) -> Self {
        Self { width: self.width.map(|width| width.saturating_sub(margin)), ..self }
    }
}

/// Why a result cannot be had in a format.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unfit(String);

/// The page in a format for people.
pub fn render(page: &Page, format: Format, style: Style) -> Result<String, Unfit> {
    match format {
        Format::Markdown => Ok(markdown::write(page, Style { width: None, ..style })),
        Format::Latex => Ok(latex::write(page, style)),
        Format::Html => Ok(html::write(page)),
        Format::Dot => Ok(dot::write(page)),
        Format::Svg => svg::write(page),
        Format::Text | Format::Json | Format::Csv => Ok(text::write(page, style)),
    }
}

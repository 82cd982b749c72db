//! What every command works with: the options, the limits, and the way out for its result.

use std::io::{IsTerminal, Write};

use anstyle::AnsiColor;
use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use schemars::JsonSchema;
use serde::Serialize;

use super::Outcome;
use super::options::Options;
use super::output::Sink;
use super::progress::Indicator;
use crate::automata::Language;
use crate::budget::{Budget, Verdict};
use crate::render::{Format, Page, Style, Target, export, paint, present, render, visible};

/// The formats that every command with a page has.
pub const PAGES: &[Format] = &[Format::Text, Format::Json, Format::Markdown, Format::Latex, Format::Html];
/// The same, and those that draw a tree or a graph.
pub const PICTURES: &[Format] =
    &[Format::Text, Format::Json, Format::Markdown, Format::Latex, Format::Html, Format::Dot, Format::Svg];

/// A result, and the steps to it if they were asked for.
#[derive(Serialize, JsonSchema)]
pub struct WithSteps<T, S> {
    #[serde(flatten)]
    pub result: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<Vec<S>>,
}

pub struct Session {
    pub options: Options,
    /// The limits on rules and memory, with none on time.
    pub limits: Budget,
    indicator: Indicator,
}

impl Session {
    pub fn new(options: Options) -> Result<Self> {
        let indicator = Indicator::new(!options.quiet && std::io::stderr().is_terminal());
        Ok(Self {
            limits: Budget::new(options.max_rules, options.max_memory, indicator.progress()),
            options,
            indicator,
        })
    }

    fn output_extension(&self) -> String {
        self.options.output.as_deref().map(super::input::extension).unwrap_or_default()
    }

    /// The format that was asked for, which must be one of those that the command has.
    pub fn format(&self, offered: &[Format]) -> Result<Format> {
        let by_extension = || match self.output_extension().as_str() {
            "jsonl" | "ndjson" => Some(Format::Json),
            "htm" => Some(Format::Html),
            "gv" => Some(Format::Dot),
            other => Format::from_str(other, true).ok(),
        };
        let is_named = self.options.json || self.options.format.is_some();
        let name = |format: &Format| format!("{format:?}").to_lowercase();
        let names = || offered.iter().map(name).collect::<Vec<_>>().join(", ");
        if !is_named
            && ["pdf", "png", "jpg", "jpeg", "xlsx", "xls", "ods", "docx", "doc"].contains(&&*self.output_extension())
        {
            bail!("this result has no format {}; it has {}", self.output_extension(), names());
        }
        let format = self
            .options
            .json
            .then_some(Format::Json)
            .or(self.options.format)
            .or_else(by_extension)
            .unwrap_or(Format::Text);
        if !offered.contains(&format) {
            bail!("this result has no format {}; it has {}", name(&format), names());
        }
        Ok(format)
    }

    pub fn style(&self) -> Style {
        let (options, stdout) = (&self.options, std::io::stdout());
        let is_shown = options.output.is_none();
        let columns = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0);
        let width =
            columns().or_else(|| terminal_size::terminal_size_of(&stdout).map(|(width, _)| usize::from(width.0)));
        let color = options.color.is_on(&stdout) && (is_shown || options.color == super::options::Color::Always);
        Style { ascii: options.ascii, color, width: width.filter(|_| is_shown), standalone: options.standalone }
    }

    pub fn to_stderr(&self, text: &str) {
        self.indicator.hidden(|| _ = std::io::stderr().write_all(text.as_bytes()));
    }

    pub fn note(&self, text: &str) {
        if !self.options.quiet {
            self.to_stderr(&format!(
                "{}: {}\n",
                paint("note", AnsiColor::Cyan, self.options.color.is_on(&std::io::stderr())),
                visible(text)
            ));
        }
    }

    pub fn sink(&self) -> Result<Sink<'_>> {
        Sink::open(self.options.output.as_deref(), self.options.quiet, &self.indicator)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let mut sink = self.sink()?;
        sink.write(bytes)?;
        sink.finish()
    }

    pub fn write_page(&self, format: Format, page: &Page) -> Result<()> {
        self.write(render(page, format, self.style()).map_err(|why| anyhow!(why))?.as_bytes())
    }

    /// Writes a result as JSON, or the page that `present` makes of it.
    pub fn emit(&self, format: Format, result: &impl Serialize, present: impl FnOnce(&mut Page)) -> Result<()> {
        if format == Format::Json {
            return self.write(&json_line(result)?);
        }
        let mut page = Page::default();
        present(&mut page);
        self.write_page(format, &page)
    }

    /// Writes a grammar or an automaton, after the steps to it.
    pub fn emit_product<S: Serialize>(
        &self,
        language: Language,
        steps: Option<Vec<S>>,
        add_steps: fn(&mut Page, &[S]),
    ) -> Outcome {
        let format =
            self.format(if matches!(language, Language::Pda(_) | Language::Lba(_)) { PICTURES } else { PAGES })?;
        let target = match self.output_extension().as_str() {
            "y" | "yy" => Some(Target::Yacc),
            "jff" => Some(Target::Jflap),
            _ => None,
        };
        if let Some(target) = target.filter(|_| format == Format::Text && self.options.format.is_none()) {
            return self.export(&language, target);
        }
        if format == Format::Json {
            self.write(&json_line(&WithSteps { result: &language, steps })?)?;
        } else {
            let mut page = Page::default();
            add_steps(&mut page, steps.as_deref().unwrap_or_default());
            present::add_product(&mut page, language, matches!(format, Format::Html | Format::Dot | Format::Svg));
            self.write_page(format, &page)?;
        }
        Ok(Verdict::Yes)
    }

    pub fn emit_language(&self, language: Language) -> Outcome {
        self.emit_product::<()>(language, None, |_, _| {})
    }

    pub fn export(&self, language: &Language, target: Target) -> Outcome {
        let (text, notes) = export(language, target, self.options.ascii).map_err(|why| anyhow!(why))?;
        notes.iter().for_each(|note| self.note(note));
        self.write(text.as_bytes()).map(|()| Verdict::Yes)
    }

    pub fn thread_pool(&self) -> Result<rayon::ThreadPool> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.options.threads.unwrap_or(0).into());
        builder.stack_size(8 << 20).build().context("cannot start threads; try --threads 1")
    }
}

pub fn json_line(value: &impl Serialize) -> Result<Vec<u8>> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    Ok(line)
}

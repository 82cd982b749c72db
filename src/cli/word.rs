//! The commands that test one word and show why.

use anyhow::{anyhow, bail};
use clap::Args;

use super::Outcome;
use super::commands::File;
use super::input::WordSource;
use super::options::SearchBounds;
use super::session::{PAGES, PICTURES, Session};
use crate::analysis::is_cnf;
use crate::automata::{Acceptance, Language, Pda, PdaRunner};
use crate::budget::Limit;
use crate::grammar::Speller;
use crate::parse::{CykDetail, Order, Parser, Rewriter, Vectors, cyk, pump};
use crate::render::Format;
use crate::render::present::{self, Layout};
use crate::transform::{Cnf, Method};

#[derive(Args)]
pub struct Cyk {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    word: WordSource,
    /// Show the table
    #[arg(long)]
    table: bool,
    /// How the table is laid out [default: lengths]
    #[arg(long)]
    layout: Option<Layout>,
    /// Show the table, and the split and the rule behind each entry
    #[arg(long)]
    steps: bool,
    /// The most symbols for a table that is not JSON
    #[arg(long, value_name = "N", default_value_t = 200)]
    max_table: usize,
    /// The vector instructions to use
    #[arg(long, default_value = "auto", hide_short_help = true)]
    vectors: Vectors,
}

impl Cyk {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let grammar = session.context_free(&self.source.file)?;
        let speller = Speller::new(&grammar.symbols);
        let word = self.word.required(&speller, session)?;
        let detail = match format {
            Format::Html => CykDetail::AllSplits,
            _ if self.steps => CykDetail::Steps,
            Format::Markdown | Format::Latex => CykDetail::Table,
            _ if self.table || self.layout.is_some() => CykDetail::Table,
            _ => CykDetail::Verdict,
        };
        if detail >= CykDetail::Table && format != Format::Json && word.len() > self.max_table {
            bail!(
                "a table for {} symbols is past the limit of {}; raise --max-table, or use --json",
                word.len(),
                self.max_table
            );
        }
        let cnf = Cnf::of(&grammar, Method::Auto, &session.limits)?;
        let result = cyk(&cnf, &word, detail, self.vectors, &session.limits).map_err(|limit| match limit {
            Limit::Memory { .. } => {
                anyhow!("the chart is too large: {limit}, or use `cfg accepts`, which needs far less")
            }
            other => other.into(),
        })?;
        session.emit(format, &result, |page| {
            present::cyk(page, &result, self.layout.unwrap_or_default(), !is_cnf(&grammar), self.steps)
        })?;
        Ok(result.accepted.into())
    }
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    word: WordSource,
    /// Show up to this many trees, smallest first
    #[arg(long, value_name = "N", default_value_t = 1)]
    limit: usize,
    /// Show a derivation of the first tree
    #[arg(long, value_name = "ORDER", num_args = 0..=1, default_missing_value = "leftmost")]
    derivation: Option<Order>,
    #[command(flatten, next_help_heading = "For types 0 and 1")]
    bounds: SearchBounds,
}

impl Parse {
    pub fn run(self, session: &Session) -> Outcome {
        let language = session.language(&self.source.file)?;
        session.note_conversion(&language);
        let grammar = language.into_grammar(&session.limits)?;
        let format = session.format(if grammar.is_ok() { PICTURES } else { PAGES })?;
        let speller = Speller::new(crate::language::symbols_of(&grammar));
        let word = self.word.required(&speller, session)?;
        let result = match &grammar {
            Ok(grammar) => {
                let budget = self
                    .bounds
                    .timeout
                    .map_or_else(|| session.limits.renewed(), |timeout| session.limits.with_timeout(timeout));
                Parser::new(grammar).parse(&word, self.limit, self.derivation, &budget)?
            }
            Err(grammar) => {
                Rewriter::new(grammar).up_to(self.bounds.max_length).parse(&word, &self.bounds.budget(&session.limits))
            }
        };
        session.emit(format, &result, |page| present::parse(page, &result))?;
        Ok(result.accepted.into())
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    word: WordSource,
    /// Accept in this way, whatever the file says
    #[arg(long, value_name = "HOW")]
    accept: Option<Acceptance>,
    /// For a linear bounded automaton: search for this long
    #[arg(long, value_name = "SECONDS", value_parser = super::options::seconds)]
    timeout: Option<std::time::Duration>,
}

impl Run {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let language = session.language(&self.source.file)?;
        let symbols = language.symbols().only_terminals();
        let speller = Speller::new(&symbols);
        let (word, has_tape) = (self.word.required(&speller, session)?, matches!(language, Language::Lba(_)));
        let run = |pda: Pda| {
            let pda = Pda { acceptance: self.accept.unwrap_or(pda.acceptance), ..pda };
            PdaRunner::new(&pda)
                .run(&word, &session.limits)
                .map_err(|limit| anyhow!("the run is too long to show: {limit}, or use `cfg accepts`"))
        };
        let result = match language {
            Language::Lba(lba) => lba.run(&word, &super::options::timed(&session.limits, self.timeout))?,
            Language::Pda(pda) => run(pda)?,
            other => {
                let grammar = session.as_context_free(other, &self.source.file)?;
                session.note("this is a grammar, so the automaton that `cfg to-pda` makes of it is run");
                run(Pda::from_grammar(&grammar, Acceptance::FinalState, &mut None))?
            }
        };
        session.emit(format, &result, |page| present::run(page, &result, has_tape))?;
        Ok(result.accepted.into())
    }
}

#[derive(Args)]
pub struct Pump {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    word: WordSource,
}

impl Pump {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let grammar = session.context_free(&self.source.file)?;
        let speller = Speller::new(&grammar.symbols);
        let result = pump(&grammar, self.word.optional(&speller, session)?.as_ref(), &session.limits)?;
        session.emit(format, &result, |page| present::pumping(page, &result))?;
        Ok((!result.is_open).then_some(result.pump.is_some()).into())
    }
}

//! The questions that an algorithm decides.

use std::time::Duration;

use anyhow::bail;
use clap::Args;

use super::Outcome;
use super::commands::File;
use super::input::WordSource;
use super::options::{seconds, timed};
use super::session::{PAGES, PICTURES, Session, WithSteps};
use super::transform::Pass;
use crate::analysis::{Info, emptiness, finiteness};
use crate::automata::{Acceptance, Language};
use crate::budget::Verdict;
use crate::grammar::{Speller, Unrestricted};
use crate::lookahead::{Classes, Extras, LrMethod, analyse_ll, analyse_lr, first_follow};
use crate::render::present::{self, AutomatonInfo, InfoReport};
use crate::render::{Format, Page};
use crate::transform::{keep_generating, reduce};

pub fn info(source: &File, session: &Session) -> Outcome {
    let format = session.format(PAGES)?;
    let language = session.language(&source.file)?;
    let automaton = match &language {
        Language::Pda(pda) => {
            let kind = if pda.is_finite_automaton() { "finite automaton" } else { "pushdown automaton" };
            Some(AutomatonInfo {
                kind,
                states: pda.states.len(),
                transitions: pda.transitions.len(),
                accept: pda.acceptance,
            })
        }
        Language::Lba(lba) => Some(AutomatonInfo {
            kind: "linear bounded automaton",
            states: lba.states.len(),
            transitions: lba.transitions.len(),
            accept: Acceptance::FinalState,
        }),
        _ => None,
    };
    let grammar = language.into_grammar(&session.limits)?;
    let classes = grammar.as_ref().map(|grammar| Classes::of(grammar, &session.limits)).unwrap_or_default();
    let grammar = Info::of(&grammar.map_or_else(|grammar| grammar, |grammar| Unrestricted::from(&grammar)));
    let result = InfoReport { grammar, classes, automaton };
    session.emit(format, &result, |page| present::info(page, &result))?;
    Ok(Verdict::Yes)
}

pub fn empty(pass: &Pass, session: &Session) -> Outcome {
    let format = session.format(PAGES)?;
    let grammar = session.context_free(&pass.file)?;
    let mut steps = pass.recorder(&grammar);
    let steps = pass.steps.then(|| keep_generating(&grammar, &mut steps)).and_then(|kept| steps.finish(&kept));
    let report = WithSteps { result: emptiness(&grammar), steps };
    session.emit(format, &report, |page| {
        present::add_steps_before_answer(page, report.steps.as_deref());
        present::emptiness(page, &report.result);
    })?;
    Ok(report.result.empty.into())
}

pub fn finite(pass: &Pass, session: &Session) -> Outcome {
    let format = session.format(PICTURES)?;
    let grammar = session.context_free(&pass.file)?;
    let mut steps = pass.recorder(&grammar);
    let steps = pass.steps.then(|| reduce(&grammar, &mut steps)).and_then(|kept| steps.finish(&kept));
    let report = WithSteps { result: finiteness(&grammar, &session.limits)?, steps };
    session.emit(format, &report, |page| {
        present::add_steps_before_answer(page, report.steps.as_deref());
        present::finiteness(page, &report.result, pass.steps);
    })?;
    Ok(report.result.finite.into())
}

pub fn deterministic(source: &File, session: &Session) -> Outcome {
    let format = session.format(PAGES)?;
    let Language::Pda(pda) = session.language(&source.file)? else {
        bail!(
            "this command needs a pushdown or finite automaton; for a grammar, `cfg \
             ll` and `cfg lr` say whether it can be parsed deterministically"
        );
    };
    let result = pda.determinism(&session.limits)?;
    session.emit(format, &result, |page| present::determinism(page, &result))?;
    Ok(result.deterministic.into())
}

#[derive(Args)]
pub struct FirstFollow {
    #[command(flatten)]
    source: File,
    /// The symbols of lookahead
    #[arg(short, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    k: u32,
    /// Work for this long, not for a fixed amount of work
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

/// What stands for the sets when the budget runs out.
#[derive(Default, serde::Serialize, schemars::JsonSchema)]
pub struct OpenSets {
    k: u32,
    first: (),
    follow: (),
    nullable: (),
    ends: (),
    reason: String,
}

impl FirstFollow {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let grammar = session.rules_of(&self.source.file)?;
        match first_follow(&grammar, self.k as usize, &timed(&session.limits, self.timeout)) {
            Ok(result) => {
                session.emit(format, &result, |page| present::first_follow(page, &result)).map(|()| Verdict::Yes)
            }
            Err(limit) => {
                let open = OpenSets { k: self.k, reason: limit.to_string(), ..OpenSets::default() };
                let say = |page: &mut Page| page.answer(Verdict::Unknown, format!("The sets are undecided: {limit}."));
                session.emit(format, &open, say).map(|()| Verdict::Unknown)
            }
        }
    }
}

#[derive(Args)]
pub struct Ll {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    word: WordSource,
    /// The symbols of lookahead [default: 1]
    #[arg(short)]
    k: Option<usize>,
    /// Show the parse table
    #[arg(long)]
    table: bool,
    /// Work for this long, not for a fixed amount of work
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

/// Yes only if the grammar is in the class and the parser accepts the word, if there is one.
fn verdict(holds: Option<bool>, trace: Option<&crate::lookahead::Trace>) -> Verdict {
    holds.map(|holds| holds && trace.is_none_or(|trace| trace.accepted == Some(true))).into()
}

impl Ll {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let grammar = session.rules_of(&self.source.file)?;
        let speller = Speller::new(&grammar.symbols);
        let word = self.word.optional(&speller, session)?;
        let extras = Extras { table: self.table, automaton: false, word: word.as_ref() };
        let result = analyse_ll(&grammar, self.k.unwrap_or(1), extras, &timed(&session.limits, self.timeout))?;
        session.emit(format, &result, |page| present::ll(page, &result))?;
        Ok(verdict(result.holds, result.trace.as_ref()))
    }
}

#[derive(Args)]
pub struct Lr {
    #[command(flatten)]
    common: Ll,
    /// The kind of parser [default: lalr; lr if -k is not 1]
    #[arg(long)]
    method: Option<LrMethod>,
}

impl Lr {
    pub fn run(self, session: &Session) -> Outcome {
        let (format, common) = (session.format(PICTURES)?, self.common);
        let method = self.method.unwrap_or(if common.k.is_none_or(|k| k == 1) { LrMethod::Lalr } else { LrMethod::Lr });
        let usual = usize::from(method != LrMethod::Lr0);
        let k = common.k.unwrap_or(usual);
        if method != LrMethod::Lr && k != usual {
            bail!("{} has {usual} for k; for another, use --method lr", method.class_name(k));
        }
        let grammar = session.rules_of(&common.source.file)?;
        let speller = Speller::new(&grammar.symbols);
        let word = common.word.optional(&speller, session)?;
        let extras =
            Extras { table: common.table, automaton: matches!(format, Format::Dot | Format::Svg), word: word.as_ref() };
        let result = analyse_lr(&grammar, method, k, extras, &timed(&session.limits, common.timeout))?;
        session.emit(format, &result, |page| present::lr(page, &result))?;
        Ok(verdict(result.holds, result.trace.as_ref()))
    }
}

//! The commands that turn a grammar or an automaton into another.

use std::path::PathBuf;

use anyhow::bail;
use clap::Args;

use super::Outcome;
use super::commands::File;
use super::session::Session;
use crate::analysis::first_contracting;
use crate::automata::{Acceptance, Language, Pda, record};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Grammar, Unrestricted};
use crate::render::present::{add_conversion_steps, add_steps};
use crate::render::{Format, Target};
use crate::transform::{
    Cnf, EmptyWord, Method, Steps, remove_epsilon_rules, stand_in_for_terminals, to_context_sensitive, to_gnf,
};

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    source: File,
    /// Write the notation of another tool
    #[arg(long, value_name = "NOTATION")]
    to: Option<Target>,
}

impl Show {
    pub fn run(self, session: &Session) -> Outcome {
        let language = session.language(&self.source.file)?;
        match self.to.filter(|&target| target != Target::Native) {
            Some(target) => session.format(&[Format::Text]).and_then(|_| session.export(&language, target)),
            None => session.emit_language(language),
        }
    }
}

#[derive(Args)]
pub struct Pass {
    /// A grammar or an automaton, or - for standard input
    pub file: PathBuf,
    /// Show the work
    #[arg(long)]
    pub steps: bool,
}

impl Pass {
    pub fn recorder(&self, grammar: &Grammar) -> Steps {
        if self.steps { Steps::starting_from(grammar) } else { Steps::off() }
    }

    pub fn apply(
        &self,
        session: &Session,
        pass: impl FnOnce(&Grammar, &Budget, &mut Steps) -> Bounded<Grammar>,
    ) -> Outcome {
        let grammar = session.context_free(&self.file)?;
        let mut steps = self.recorder(&grammar);
        let result = pass(&grammar, &session.limits, &mut steps)?;
        session.limits.check_rules(result.rules.len())?;
        session.emit_product(Language::Grammar(result.tidy()), steps.finish(&result), add_steps)
    }
}

#[derive(Args)]
pub struct Epsilon {
    #[command(flatten)]
    pass: Pass,
    /// Take the empty word out of the language
    #[arg(long)]
    drop_empty_word: bool,
    /// Put the empty word into the language
    #[arg(long, conflicts_with = "drop_empty_word")]
    add_empty_word: bool,
}

fn keep_unless(is_dropped: bool) -> EmptyWord {
    if is_dropped { EmptyWord::Drop } else { EmptyWord::Keep }
}

impl Epsilon {
    pub fn run(self, session: &Session) -> Outcome {
        let empty_word = if self.add_empty_word { EmptyWord::Add } else { keep_unless(self.drop_empty_word) };
        self.pass.apply(session, |grammar, budget, steps| remove_epsilon_rules(grammar, empty_word, budget, steps))
    }
}

#[derive(Args)]
pub struct NormalForm {
    #[command(flatten)]
    pass: Pass,
    /// How to convert
    #[arg(long, default_value = "auto")]
    method: Method,
    /// Take the empty word out of the language
    #[arg(long)]
    drop_empty_word: bool,
}

impl NormalForm {
    pub fn cnf(self, session: &Session) -> Outcome {
        self.pass.apply(session, |grammar, budget, steps| {
            Cnf::convert(grammar, self.method, keep_unless(self.drop_empty_word), budget, steps).map(Cnf::into_grammar)
        })
    }

    pub fn gnf(self, session: &Session) -> Outcome {
        self.pass.apply(session, |grammar, budget, steps| {
            to_gnf(grammar, self.method, keep_unless(self.drop_empty_word), budget, steps)
        })
    }
}

pub fn csg(pass: &Pass, session: &Session) -> Outcome {
    let grammar =
        session.any_grammar(&pass.file)?.map_or_else(|grammar| grammar, |grammar| Unrestricted::from(&grammar));
    if let Some(rule) = first_contracting(&grammar) {
        let fix = if grammar.to_context_free().is_ok() { "; `cfg epsilon` removes such rules" } else { "" };
        bail!("the grammar must be noncontracting, and the rule {} makes a form shorter{fix}", grammar.show_rule(rule));
    }
    let (lifted, mut steps) = (stand_in_for_terminals(&grammar), pass.steps.then(Vec::new));
    let why =
        "Only a variable can be rewritten, so a terminal on the left of a rule that must be split gets a stand-in.";
    record(&mut steps, ["terminals", "Replace terminals", why], || lifted.tidy().into());
    let result = Language::from(to_context_sensitive(&lifted, &session.limits)?.tidy());
    let why =
        "A rule first turns its symbols into markers of its own, one at a time, and then those into its right side.";
    record(&mut steps, ["markers", "Split the rules that change several symbols", why], || result.clone());
    session.emit_product(result, steps, add_conversion_steps)
}

#[derive(Args)]
pub struct ToPda {
    #[command(flatten)]
    pass: Pass,
    /// How the result accepts [default: final-state; for an automaton, the way that it does not]
    #[arg(long, value_name = "HOW")]
    accept: Option<Acceptance>,
}

impl ToPda {
    pub fn run(self, session: &Session) -> Outcome {
        let mut steps = self.pass.steps.then(Vec::new);
        let pda = match session.language(&self.pass.file)? {
            Language::Pda(pda) => {
                let other = if pda.acceptance == Acceptance::FinalState {
                    Acceptance::EmptyStack
                } else {
                    Acceptance::FinalState
                };
                pda.accepting_by(self.accept.unwrap_or(other), &mut steps)
            }
            other => Pda::from_grammar(
                &session.as_context_free(other, &self.pass.file)?,
                self.accept.unwrap_or(Acceptance::FinalState),
                &mut steps,
            ),
        };
        session.emit_product(Language::Pda(pda), steps, add_conversion_steps)
    }
}

pub fn to_grammar(pass: &Pass, session: &Session) -> Outcome {
    let mut steps = pass.steps.then(Vec::new);
    let grammar = match session.language(&pass.file)? {
        Language::Pda(pda) => Language::Grammar(pda.to_grammar(&session.limits, &mut steps)?.tidy()),
        Language::Lba(lba) => lba.to_grammar(&session.limits, &mut steps)?.tidy().into(),
        grammar => grammar,
    };
    session.emit_product(grammar, steps, add_conversion_steps)
}

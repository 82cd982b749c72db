//! One submission against a reference.

use schemars::JsonSchema;
use serde::Serialize;

use super::{AnyGrammar, Bounds, Question, Which, ambiguity, compare};
use crate::analysis::{
    Info, is_cnf, is_gnf, is_left_linear, is_linear, is_right_linear, left_corner_graph, nullable, useful,
};
use crate::budget::Verdict;
use crate::grammar::{Grammar, WordText};
use crate::lookahead::{Class, LrMethod};

const WITNESSES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Requirement {
    Cnf,
    Gnf,
    Unambiguous,
    Ll1,
    Lr0,
    #[value(alias = "slr")]
    Slr1,
    #[value(alias = "lalr")]
    Lalr1,
    Lr1,
    ContextFree,
    Regular,
    Linear,
    LeftLinear,
    RightLinear,
    Reduced,
    NoLeftRecursion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Equivalent,
    NoDifferenceFound,
    Different,
    WrongForm,
    Unreadable,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Equivalent => "equivalent",
            Self::NoDifferenceFound => "no-difference-found",
            Self::Different => "different",
            Self::WrongForm => "wrong-form",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Grade {
    pub file: String,
    pub status: Status,
    /// Words of the reference that the submission lacks, shortest first.
    pub missing: Vec<WordText>,
    /// Words of the submission that the reference lacks.
    pub extra: Vec<WordText>,
    pub checked_length: Option<usize>,
    pub message: String,
}

impl Grade {
    pub fn unreadable(file: String, message: String) -> Self {
        Self { file, status: Status::Unreadable, missing: Vec::new(), extra: Vec::new(), checked_length: None, message }
    }
}

impl Requirement {
    /// What is asked for, and whether the grammar has it.
    fn check(self, grammar: &Grammar, bounds: &Bounds) -> (String, Option<bool>) {
        let class = |class: Class| (class.name(), class.contains(grammar, &bounds.budget.share(50)).ok());
        let plain = |name: &str, holds: bool| (name.to_owned(), Some(holds));
        match self {
            Self::Cnf => plain("in Chomsky normal form", is_cnf(grammar)),
            Self::Gnf => plain("in Greibach normal form", is_gnf(grammar)),
            Self::Ll1 => class(Class::Ll(1)),
            Self::Lr0 => class(Class::Lr(LrMethod::Lr0, 0)),
            Self::Slr1 => class(Class::Lr(LrMethod::Slr, 1)),
            Self::Lalr1 => class(Class::Lr(LrMethod::Lalr, 1)),
            Self::Lr1 => class(Class::Lr(LrMethod::Lr, 1)),
            Self::ContextFree => plain("context-free", true),
            Self::Regular => plain("of type 3", Info::of(&grammar.into()).chomsky_type == 3),
            Self::Linear => plain("linear", is_linear(grammar)),
            Self::LeftLinear => plain("left-linear", is_left_linear(grammar)),
            Self::RightLinear => plain("right-linear", is_right_linear(grammar)),
            Self::Reduced => {
                plain("free of useless variables", useful(grammar).order.len() == grammar.variable_count())
            }
            Self::NoLeftRecursion => {
                plain("free of left recursion", !left_corner_graph(grammar, &nullable(grammar)).has_cycle())
            }
            Self::Unambiguous => match ambiguity(grammar, bounds).map(|result| result.finding) {
                Ok(finding) if finding.verdict == Verdict::Yes => {
                    plain(&format!("unambiguous: {} has two trees", finding.witness.unwrap_or_default().brief()), false)
                }
                other => {
                    ("unambiguous".into(), other.is_ok_and(|finding| finding.verdict == Verdict::No).then_some(true))
                }
            },
        }
    }
}

/// A wrong form comes before all else in the status; the message has the rest too.
pub fn grade(
    file: String,
    reference: &AnyGrammar,
    submission: &AnyGrammar,
    requirements: &[Requirement],
    bounds: &Bounds,
) -> Grade {
    let comparison = compare(Question::Equivalent, [reference, submission], WITNESSES, bounds);
    let words = |side| {
        comparison
            .witnesses
            .iter()
            .filter(|witness| witness.1 == side)
            .take(WITNESSES)
            .map(|witness| witness.0.clone())
            .collect::<Vec<_>>()
    };
    let (missing, extra, checked_length) =
        (words(Which::First), words(Which::Second), comparison.finding.checked_length);
    let listed = |verb: &str, words: &[WordText]| {
        (!words.is_empty())
            .then(|| format!("{verb} {}", words.iter().map(WordText::brief).collect::<Vec<_>>().join(", ")))
    };
    let (mut status, mut remarks) = match comparison.finding.verdict {
        Verdict::Yes => (Status::Equivalent, vec![comparison.finding.reason]),
        Verdict::No => (
            Status::Different,
            [listed("misses", &missing), listed("wrongly allows", &extra)].into_iter().flatten().collect(),
        ),
        Verdict::Unknown => {
            let reach = checked_length.map_or_else(
                || "no length could be covered".into(),
                |length| format!("no difference up to length {length}"),
            );
            (Status::NoDifferenceFound, vec![reach])
        }
    };
    for requirement in requirements {
        match submission
            .as_ref()
            .map_or_else(|_| ("context-free".into(), Some(false)), |grammar| requirement.check(grammar, bounds))
        {
            (_, Some(true)) => {}
            (name, None) => remarks.push(format!("whether it is {name} is undecided")),
            (name, Some(false)) => {
                status = Status::WrongForm;
                remarks.insert(0, format!("not {name}"));
            }
        }
    }
    remarks.dedup();
    Grade { file, status, missing, extra, checked_length, message: remarks.join("; ") }
}

//! A grammar's place in the Chomsky hierarchy, and its other properties at a glance.

use schemars::JsonSchema;
use serde::Serialize;

use super::{
    first_contracting, generating, is_cnf, is_gnf, is_left_linear, is_linear, is_right_linear,
    is_strictly_context_sensitive, left_corner_graph, nullable, useful,
};
use crate::grammar::{Grammar, Rewrite, Symbol, Unrestricted};

#[derive(Debug, Serialize, JsonSchema)]
pub struct Info {
    /// The highest Chomsky type that fits.
    #[serde(rename = "type")]
    pub chomsky_type: u8,
    /// For each stricter type, the first rule that breaks it.
    pub breaks: Vec<Break>,
    pub start: String,
    pub variable_count: usize,
    pub terminal_count: usize,
    pub rule_count: usize,
    /// The number of symbols in all rules.
    pub size: usize,
    pub noncontracting: bool,
    /// Noncontracting, with every rule of the form `α A β -> α γ β`.
    pub context_sensitive: bool,
    #[serde(flatten)]
    pub shape: Shape,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Break {
    #[serde(rename = "type")]
    pub chomsky_type: u8,
    pub rule: String,
}

/// What only a context-free grammar can be or have. For others the sets are null.
#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Shape {
    pub cnf: bool,
    pub gnf: bool,
    pub linear: bool,
    pub left_linear: bool,
    pub right_linear: bool,
    pub left_recursive: Option<bool>,
    pub nullable: Option<Vec<String>>,
    pub generating: Option<Vec<String>>,
    pub useful: Option<Vec<String>>,
    pub useless: Option<Vec<String>>,
}

impl Shape {
    fn of(grammar: &Grammar) -> Self {
        let (nullable, useful) = (nullable(grammar), useful(grammar));
        Self {
            cnf: is_cnf(grammar),
            gnf: is_gnf(grammar),
            linear: is_linear(grammar),
            left_linear: is_left_linear(grammar),
            right_linear: is_right_linear(grammar),
            left_recursive: Some(left_corner_graph(grammar, &nullable).has_cycle()),
            nullable: Some(nullable.labels(grammar)),
            generating: Some(grammar.symbols.labels(generating(grammar).order)),
            useful: Some(useful.labels(grammar)),
            useless: Some(grammar.symbols.labels(grammar.variables().filter(|&v| !useful.contains(v)))),
        }
    }
}

impl Info {
    pub fn of(grammar: &Unrestricted) -> Self {
        let context_free = grammar.to_context_free();
        let contracting = first_contracting(grammar);
        let irregular = grammar.rules.iter().find(|rule| !is_regular(rule));
        let breaking = [(3, irregular), (2, context_free.as_ref().err().copied()), (1, contracting)];
        let broken =
            |(chomsky_type, rule): (u8, Option<_>)| Some(Break { chomsky_type, rule: grammar.show_rule(rule?) });
        let breaks: Vec<_> = breaking.into_iter().map_while(broken).collect();
        Self {
            chomsky_type: 3 - breaks.len() as u8,
            breaks,
            start: grammar.symbols.label(grammar.start).into_owned(),
            variable_count: grammar.symbols.variables.len(),
            terminal_count: grammar.symbols.terminals.len(),
            rule_count: grammar.rules.len(),
            size: grammar.rules.iter().map(|rule| rule.lhs.len() + rule.rhs.len()).sum(),
            noncontracting: contracting.is_none(),
            context_sensitive: contracting.is_none() && grammar.rules.iter().all(is_strictly_context_sensitive),
            shape: context_free.as_ref().map(Shape::of).unwrap_or_default(),
        }
    }
}

fn is_regular(rule: &Rewrite) -> bool {
    rule.context_free_lhs().is_some()
        && matches!(rule.rhs[..], [] | [Symbol::Terminal(_)] | [Symbol::Terminal(_), Symbol::Variable(_)])
}

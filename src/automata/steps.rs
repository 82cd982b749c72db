//! The record of a conversion, written by the conversion itself.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Language, Pda};

/// One step of a conversion, which leaves an automaton or a grammar.
#[derive(Debug, Serialize, JsonSchema)]
pub struct ConversionStep {
    pub name: &'static str,
    pub title: &'static str,
    pub why: &'static str,
    pub pda: Option<Pda>,
    pub grammar: Option<Language>,
}

/// Collects steps, or, when off, does nothing.
pub struct ConversionSteps(Option<Vec<ConversionStep>>);

impl ConversionSteps {
    pub fn new(is_on: bool) -> Self {
        Self(is_on.then(Vec::new))
    }

    pub fn off() -> Self {
        Self(None)
    }

    pub fn record<T: Into<Language>>(
        &mut self,
        name: &'static str,
        title: &'static str,
        why: &'static str,
        result: impl FnOnce() -> T,
    ) {
        let Some(steps) = &mut self.0 else { return };
        let (pda, grammar) = match result().into() {
            Language::Pda(pda) => (Some(pda), None),
            grammar => (None, Some(grammar)),
        };
        steps.push(ConversionStep { name, title, why, pda, grammar });
    }

    /// `None` when off.
    pub fn finish(self) -> Option<Vec<ConversionStep>> {
        self.0
    }
}

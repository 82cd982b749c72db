//! A grammar of any type, for the jobs that types 0 and 1 can share with context-free grammars.

use super::{Grammar, Symbols, Unrestricted};

#[derive(Clone, Debug)]
pub enum AnyGrammar {
    ContextFree(Grammar),
    Unrestricted(Unrestricted),
}

impl AnyGrammar {
    pub fn symbols(&self) -> &Symbols {
        match self {
            Self::ContextFree(grammar) => &grammar.symbols,
            Self::Unrestricted(grammar) => &grammar.symbols,
        }
    }

    pub fn context_free(&self) -> Option<&Grammar> {
        match self {
            Self::ContextFree(grammar) => Some(grammar),
            Self::Unrestricted(_) => None,
        }
    }

    pub fn into_unrestricted(self) -> Unrestricted {
        match self {
            Self::ContextFree(grammar) => Unrestricted::from(&grammar),
            Self::Unrestricted(grammar) => grammar,
        }
    }

    pub fn tidy(&self) -> Self {
        match self {
            Self::ContextFree(grammar) => Self::ContextFree(grammar.tidy()),
            Self::Unrestricted(grammar) => Self::Unrestricted(grammar.tidy()),
        }
    }
}

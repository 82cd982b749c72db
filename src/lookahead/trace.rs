//! Parse tables and a parser's moves, as they are shown.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use crate::budget::{Bounded, Budget};
use crate::grammar::{Word, WordText};

#[derive(Debug, Serialize, JsonSchema)]
pub struct ParseTable {
    /// The lookaheads, and for LR then the variables.
    pub columns: Vec<String>,
    pub rows: Vec<TableRow>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct TableRow {
    pub name: String,
    /// The entries of each column that has any. More than one is a conflict.
    pub cells: IndexMap<String, Vec<String>>,
}

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Trace {
    /// Null if the parser met a conflict.
    pub accepted: Option<bool>,
    pub moves: Vec<Move>,
    #[serde(skip)]
    names: usize,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Move {
    /// Top first for LL; bottom first, states and symbols in turn, for LR.
    pub stack: Vec<String>,
    pub input: WordText,
    pub action: String,
}

impl Trace {
    pub(super) fn add(
        &mut self,
        stack: Vec<String>,
        word: &Word,
        position: usize,
        action: String,
        budget: &Budget,
    ) -> Bounded<()> {
        self.names += 4 + stack.len() + word.len() - position;
        budget.check_memory(self.names * 200)?;
        let mut input = word.text();
        input.symbols.drain(..position);
        self.moves.push(Move { stack, input, action });
        Ok(())
    }
}

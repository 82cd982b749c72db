//! A parse table as it is shown.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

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

impl TableRow {
    pub(super) fn new(name: String) -> Self {
        Self { name, cells: IndexMap::new() }
    }

    pub(super) fn add(&mut self, column: String, entry: String) {
        self.cells.entry(column).or_default().push(entry);
    }
}

//! Facts about a grammar.

mod closure;
mod finite;
mod forms;
mod graph;
mod info;
mod shortest;

pub use closure::{Growth, VariableSet, generating, hollow, nonempty, nullable, reachable, useful};
pub use finite::{Finiteness, Pump, finiteness};
pub use forms::{
    first_contracting, is_cnf, is_gnf, is_left_linear, is_linear, is_right_linear, is_strictly_context_sensitive,
    left_corner_graph, self_embedding_variable,
};
pub use graph::Graph;
pub use info::Info;
pub use shortest::{Context, Contexts, Emptiness, Shortest, emptiness};

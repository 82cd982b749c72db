//! One word against a grammar.

mod cyk;
mod earley;
mod forest;
mod parsing;
mod pump;
mod ranking;
mod recognizer;
mod rewriting;
mod tree;

pub use cyk::{CykDetail, CykResult, Entry, Vectors, cyk};
pub use parsing::{Count, Derivation, Parse, ParseError, Parser};
pub use pump::{Pumping, pump};
pub use recognizer::{Engine, Recognizer};
pub use rewriting::Rewriter;
pub use tree::{Order, Tree, TreeNode};

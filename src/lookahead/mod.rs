//! Deterministic parsing: FIRST and FOLLOW, LL(k) and LR(k).
//!
//! Classes and tables are those of the reduced grammar, where every item leads to a word.

mod classes;
mod conflict;
mod first_follow;
mod ll;
mod lr;
mod strings;
mod table;
mod trace;

pub use classes::{Class, Classes};
pub use conflict::Conflict;
pub use first_follow::{FirstFollow, first_follow};
pub use ll::{LlReport, analyse_ll};
pub use lr::{LrDiagram, LrMethod, LrParser, LrReport, analyse_lr, conflicting_rules};
pub use table::{ParseTable, TableRow};
pub use trace::Trace;

use crate::grammar::Word;

/// What to report beside the verdict. A budget that runs out before the verdict leaves it open;
/// one that runs out on an extra is an error.
#[derive(Clone, Copy)]
pub struct Extras<'a> {
    pub table: bool,
    pub diagram: bool,
    /// The word to trace the parser on.
    pub word: Option<&'a Word<'a>>,
}

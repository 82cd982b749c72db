//! EBNF and ABNF. Both are lexed by pest, parsed into one kind of expression, and lowered to plain
//! rules with helper variables.

mod abnf;
mod ebnf;
mod expression;
mod lower;

pub use abnf::{looks_like_abnf, read_abnf};
pub use ebnf::read_ebnf;

#[derive(pest_derive::Parser)]
#[grammar = "read/extended/tokens.pest"]
struct Lexer;

type Token<'a> = super::lexer::Token<'a, Rule>;

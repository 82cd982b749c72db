//! What each result says to a person.

mod automata;
mod cyk;
mod facts;
mod lookahead;
mod parsing;
mod searches;
mod steps;

pub use automata::{determinism, run};
pub use cyk::{Layout, cyk};
pub use facts::{AutomatonInfo, InfoReport, emptiness, finiteness, info};
pub use lookahead::{first_follow, ll, lr};
pub use parsing::{parse, pumping};
pub use searches::{ambiguity, comparison, counts, grades, pcp, regularity, words};
pub use steps::{add_conversion_steps, add_product, add_steps, add_steps_before_answer};

/// A list in a sentence is cut short after this many items.
const MOST_LISTED: usize = 40;

fn list(items: &[String]) -> String {
    match items.len().checked_sub(MOST_LISTED).filter(|&more| more > 0) {
        Some(more) => format!("{}, and {more} more", items[..MOST_LISTED].join(", ")),
        None if items.is_empty() => "none".into(),
        None => items.join(", "),
    }
}

fn set(items: &[String]) -> String {
    if items.is_empty() { "∅".into() } else { format!("{{{}}}", list(items)) }
}

fn form(symbols: &[String]) -> String {
    if symbols.is_empty() { "ε".into() } else { symbols.join(" ") }
}

fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

//! `parse` and `pump`.

use super::{form, list, sentence};
use crate::analysis::Pump;
use crate::grammar::WordText;
use crate::parse::{Count, Derivation, Parse, ParseError, Pumping};
use crate::render::page::{Block, Page, Table};
use crate::render::{visible, width};

/// The symbols shown on each side of the caret.
const REACH: usize = 16;

pub fn parse(page: &mut Page, result: &Parse) {
    let word = result.word.brief();
    page.answer(
        result.accepted,
        match (result.accepted, &result.count) {
            (None, _) => format!("Undecided: no derivation of {word} was found."),
            (Some(false), _) => format!("No, {word} is not in the language."),
            (_, Some(Count::Infinite)) => format!("Yes, {word} is in the language, with infinitely many parse trees."),
            (_, Some(Count::Finite(count))) => format!(
                "Yes, {word} is in the language, with {count} parse tree{}.",
                if count.0 == 1u32.into() { "" } else { "s" }
            ),
            (_, None) => format!("Yes, {word} is in the language."),
        },
    );
    result.reason.iter().for_each(|reason| page.say(sentence(reason)));
    result.error.iter().for_each(|error| add_error(page, error, &result.word));
    page.blocks.extend((!result.trees.is_empty()).then(|| Block::Trees(result.trees.clone())));
    page.blocks.extend(result.derivation.as_ref().map(|derivation| Block::Lines(derivation_lines(derivation))));
}

fn add_error(page: &mut Page, error: &ParseError, word: &WordText) {
    let (before, after) = word.symbols.split_at(error.position);
    let front = before[before.len().saturating_sub(REACH)..].iter().flat_map(|symbol| [symbol, word.separator()]);
    let front: String = (before.len() > REACH).then_some("... ").into_iter().chain(front).collect();
    let back = after[..after.len().min(REACH)].join(word.separator()) + if after.len() > REACH { " ..." } else { "" };
    if word.len() > 0 {
        page.add(Block::Lines(vec![format!("{front}{back}"), format!("{}^", " ".repeat(width(&visible(&front))))]));
    }
    let mut expected: Vec<_> = error
        .expected
        .iter()
        .map(|name| if name.trim().is_empty() || name == "," { format!("{name:?}") } else { name.clone() })
        .collect();
    expected.extend(error.could_end.then(|| "the end of the word".into()));
    page.say(match after.first() {
        Some(symbol) if error.unknown_symbol => {
            format!("Symbol {}, {symbol:?}, is not in the grammar.", error.position + 1)
        }
        _ if expected.is_empty() => "The language is empty.".into(),
        Some(symbol) => format!("No word of the language goes on with symbol {}, {symbol:?}.", error.position + 1),
        None => "The word ends too early.".into(),
    });
    if !expected.is_empty() {
        page.say(format!("What could stand there: {}", list(&expected)));
    }
}

/// In each form, brackets mark what is rewritten next.
fn derivation_lines(derivation: &Derivation) -> Vec<String> {
    let line = |(index, symbols): (usize, &Vec<String>)| {
        let mut symbols = symbols.clone();
        if let Some(place) = derivation.rewritten.get(index) {
            symbols[place.start].insert(0, '[');
            symbols[place.end - 1].push(']');
        }
        format!("{} {}", if index == 0 { ' ' } else { '⇒' }, form(&symbols))
    };
    derivation.forms.iter().enumerate().map(line).collect()
}

pub(super) fn add_pump(page: &mut Page, pump: &Pump) {
    let pieces = [&pump.u, &pump.v, &pump.w, &pump.x, &pump.y].map(WordText::brief);
    page.add(Block::Table(Table::new(["u", "v", "w", "x", "y"], [pieces])));
    page.say(format!(
        "{0} derives both v {0} x and w, so u v^k w x^k y is in the language for every k:",
        pump.variable
    ));
    page.add(Block::Lines((0..=2).map(|k| format!("k = {k}: {}", pump.pumped(k).brief())).collect()));
}

pub fn pumping(page: &mut Page, result: &Pumping) {
    let value = if result.variables <= 64 { format!(" = {}", result.constant) } else { String::new() };
    let variables = crate::render::counted(result.variables, "variable");
    let constant =
        format!("The Chomsky normal form has {variables}, so the pumping constant is 2^{}{value}.", result.variables);
    match &result.pump {
        Some(pump) => page.answer(true, format!("Yes, {} can be pumped.", pump.pumped(1).brief())),
        None => page.answer(
            (!result.is_open).then_some(false),
            format!("No pump was found: {}.", result.reason.as_deref().unwrap_or("")),
        ),
    }
    page.say(constant);
    result.pump.iter().for_each(|pump| add_pump(page, pump));
}

//! The CYK table in the three layouts that lectures use.

use super::{list, set};
use crate::automata::Language;
use crate::grammar::{Grammar, WordText};
use crate::parse::{CykResult, Entry};
use crate::render::page::{Block, Cell, Page, Role, Table};

const MOST_REASONS_SHOWN: usize = 400;
const MOST_RULES_SHOWN: usize = 500;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
    /// A row for each length
    #[default]
    Lengths,
    /// The upper triangle, with symbols i to j in row i and column j
    Matrix,
    /// The whole word at the top
    Pyramid,
}

fn piece(word: &WordText, start: usize, length: usize) -> String {
    WordText { symbols: word.symbols[start..start + length].to_vec(), ..*word }.brief()
}

fn name(start: usize, length: usize) -> String {
    format!("V[{},{}]", start + 1, start + length)
}

fn reason(entry: &Entry, word: &WordText) -> String {
    let Some(split) = entry.split else { return entry.rule.clone() };
    let part = |start, length| format!("{} from {}", piece(word, start, length), name(start, length));
    format!("{}, with {} and {}", entry.rule, part(entry.start, split), part(entry.start + split, entry.length - split))
}

/// `converted` says that the grammar was not in Chomsky normal form; `with_steps`, that the steps were asked for.
pub fn cyk(page: &mut Page, result: &CykResult, layout: Layout, converted: bool, with_steps: bool) {
    let (word, start) = (&result.word, &result.start);
    if let Some(grammar) = result.grammar.as_deref().filter(|_| converted) {
        if grammar.rules.len() > MOST_RULES_SHOWN {
            page.say(format!("The table is for the {} rules that `cfg cnf` prints.", grammar.rules.len()));
        } else {
            page.say("In Chomsky normal form:");
            page.add(Block::Listing(Language::Grammar(Grammar::clone(grammar)), Vec::new()));
        }
    }
    let mut room = MOST_REASONS_SHOWN;
    for step in result.steps.iter().flatten().filter(|_| with_steps) {
        page.heading(format!("Pieces of {}", step.name));
        if step.entries.len() > room {
            page.say("The steps are cut short here, because they are so many. --json has them all.");
            break;
        }
        room -= step.entries.len();
        let line = |entry: &Entry| {
            format!("{} has {}: {}", name(entry.start, entry.length), entry.variable, reason(entry, word))
        };
        page.add(if step.entries.is_empty() {
            Block::Paragraph("No variable derives one.".into())
        } else {
            Block::Lines(step.entries.iter().map(line).collect())
        });
    }
    page.blocks.extend(
        result
            .table
            .as_deref()
            .filter(|cells| !cells.is_empty())
            .map(|cells| Block::Table(table(result, cells, layout))),
    );

    let verb = if result.accepted { "Yes, {} is" } else { "No, {} is not" };
    page.answer(result.accepted, format!("{} in the language.", verb.replace("{}", &word.brief())));
    let top: Vec<_> = result.top.iter().map(|entry| entry.variable.clone()).collect();
    page.say(match (result.top.iter().find(|entry| entry.variable == *start), result.unknown_symbol) {
        _ if result.only_line_end => "Only the last line end spoils it: without that, it is.".into(),
        _ if word.len() == 0 => format!(
            "The start symbol {start} {} the empty word.",
            if result.accepted { "derives" } else { "does not derive" }
        ),
        (Some(entry), _) => format!("The start symbol is in {}: {}.", name(0, word.len()), reason(entry, word)),
        (None, Some(position)) => {
            format!("Symbol {}, {:?}, is not in the grammar.", position + 1, word.symbols[position])
        }
        (None, None) => format!(
            "The start symbol {start} is not in {} = {}. `cfg parse` shows where the word goes wrong.",
            name(0, word.len()),
            set(&top)
        ),
    });
}

fn table(result: &CykResult, cells: &[Vec<Vec<String>>], layout: Layout) -> Table {
    let (word, n) = (&result.word, cells.len());
    let cell = |start: usize, length: usize| {
        let (variables, all) =
            (&cells[length - 1][start], result.steps.as_ref().map_or(&[][..], |steps| &steps[length - 1].entries));
        let entries =
            &all[all.partition_point(|entry| entry.start < start)..all.partition_point(|entry| entry.start <= start)];
        let splits = entries
            .iter()
            .filter_map(|entry| entry.split)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect();
        let reasons: Vec<_> = entries
            .iter()
            .take(8)
            .map(|entry| reason(entry, word))
            .chain((entries.len() > 8).then(|| "and more".into()))
            .collect();
        let reasons = format!(
            "{}: {}",
            name(start, length),
            if variables.is_empty() { "no variable derives this piece".into() } else { reasons.join("; ") }
        );
        let text = if variables.is_empty() { "∅".into() } else { variables.join(", ") };
        Cell { text, is_marked: length == n, role: Role::Piece { start, length, splits, reasons } }
    };
    let symbol = |position: usize, text: String| Cell { role: Role::Symbol(position), ..text.into() };
    let symbols = || (0..n).map(|position| symbol(position, word.symbols[position].clone()));
    let of_length = |length: usize| (0..=n - length).map(move |start| cell(start, length));
    let mut table = match layout {
        Layout::Lengths => Table::new(
            ["length".into()].into_iter().chain(symbols()),
            (1..=n).map(|length| [length.to_string().into()].into_iter().chain(of_length(length))),
        ),
        Layout::Matrix => {
            let header =
                (0..n).map(|position| symbol(position, format!("{} {}", position + 1, word.symbols[position])));
            let row = |start: usize| {
                [Cell::from((start + 1).to_string())].into_iter().chain(
                    (0..n).map(move |end| if end < start { Cell::default() } else { cell(start, end - start + 1) }),
                )
            };
            Table::new(["i \\ j".into()].into_iter().chain(header), (0..n).map(row))
        }
        Layout::Pyramid => {
            let rows = (1..=n).rev().map(|length| of_length(length).collect()).chain([symbols().collect()]).collect();
            Table { rows, is_pyramid: true, ..Table::default() }
        }
    };
    let filled = (1..=n)
        .flat_map(|length| (0..=n - length).map(move |start| (start, length)))
        .filter(|&(start, length)| !cells[length - 1][start].is_empty());
    let lines = filled.map(|(start, length)| {
        format!("{} {}: {}", name(start, length), piece(word, start, length), list(&cells[length - 1][start]))
    });
    table.as_list = Some(["The table is too wide. Its filled cells:".into()].into_iter().chain(lines).collect());
    table
}

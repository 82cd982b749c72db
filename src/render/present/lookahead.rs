//! `first-follow`, `ll` and `lr`.

use indexmap::IndexMap;

use super::{form, list, sentence, set};
use crate::lookahead::{Conflict, FirstFollow, LlReport, LrReport, ParseTable, Trace};
use crate::render::counted;
use crate::render::page::{Block, Cell, Graph, GraphEdge, GraphNode, Page, Table};

const MOST_GROUPS_SHOWN: usize = 10;
const MOST_RULES_SHOWN: usize = 8;

pub fn first_follow(page: &mut Page, result: &FirstFollow) {
    let index = if result.k == 1 { String::new() } else { format!("_{}", result.k) };
    let rows =
        result.first.keys().zip(&result.shown).map(|(name, [first, follow])| [name.clone(), set(first), set(follow)]);
    page.add(Block::Table(Table::new(["variable".into(), format!("FIRST{index}"), format!("FOLLOW{index}")], rows)));
    if !result.useless.is_empty() {
        page.say(format!(
            "Useless: {}. Only rules that derive words count, and for FOLLOW only those that can be reached.",
            list(&result.useless)
        ));
    }
}

fn add_verdict(
    page: &mut Page,
    class: &str,
    holds: Option<bool>,
    reason: Option<&str>,
    conflicts: &[Conflict],
    useless: &[String],
) {
    let mut kinds = IndexMap::<_, usize>::new();
    conflicts.iter().for_each(|conflict| *kinds.entry(conflict.kind).or_default() += 1);
    let kinds: Vec<_> = kinds.into_iter().map(|(kind, count)| counted(count, &format!("{kind} conflict"))).collect();
    page.answer(
        holds,
        match holds {
            Some(true) => format!("Yes, the grammar is {class}."),
            Some(false) => format!("No, the grammar is not {class}: {}.", kinds.join(", ")),
            None => format!("Undecided whether the grammar is {class}: {}.", reason.unwrap_or("")),
        },
    );
    if let Some(reason) = reason.filter(|_| holds.is_some()) {
        page.say(format!("There are more conflicts than these: {reason}."));
    }
    if !useless.is_empty() {
        page.say(format!("What was analysed is the grammar without its useless variables: {}.", list(useless)));
    }
}

/// Conflicts between the same rules are told once. For LR, the rules that would shift may differ.
fn add_conflicts(page: &mut Page, conflicts: &[Conflict]) {
    let mut groups = IndexMap::<_, Vec<&Conflict>>::new();
    for conflict in conflicts {
        let reducing = conflict.rules.iter().take_while(|rule| conflict.state.is_none() || rule.ends_with('•')).count();
        groups.entry((conflict.kind, &conflict.rules[..reducing])).or_default().push(conflict);
    }
    for group in groups.values().take(MOST_GROUPS_SHOWN) {
        let first = group
            .iter()
            .min_by_key(|conflict| conflict.example.as_ref().map_or(usize::MAX, |example| example.len()))
            .unwrap_or(&group[0]);
        let place = first.variable.clone().or(first.state.map(|state| format!("state {state}"))).unwrap_or_default();
        page.heading(format!("A {} conflict in {place}", first.kind));
        let after = first.example.as_ref().map_or("Somewhere".into(), |input| {
            if input.len() == 0 { "At the start".into() } else { format!("After {}", input.brief()) }
        });
        let next = if first.shown_lookahead == "ε" {
            String::new()
        } else {
            format!(", with {} next", first.shown_lookahead)
        };
        page.say(format!("{after}{next}, these rules compete:"));
        let more = first.rules.len().saturating_sub(MOST_RULES_SHOWN);
        page.add(Block::Lines(
            first
                .rules
                .iter()
                .take(MOST_RULES_SHOWN)
                .cloned()
                .chain((more > 0).then(|| format!("and {more} more")))
                .collect(),
        ));
        if group.len() > 1 && !next.is_empty() {
            let mut lookaheads: Vec<_> = group.iter().map(|conflict| conflict.shown_lookahead.clone()).collect();
            crate::grammar::drop_repeats(&mut lookaheads);
            page.say(format!("There are {} conflicts like it, on: {}", group.len(), list(&lookaheads)));
        }
        first.fix.iter().for_each(|fix| page.say(sentence(fix)));
    }
    if groups.len() > MOST_GROUPS_SHOWN {
        page.heading("And more");
        page.say(format!(
            "Cut short: {} more of conflicts. --json has them all.",
            counted(groups.len() - MOST_GROUPS_SHOWN, "group")
        ));
    }
}

fn add_table(page: &mut Page, corner: &str, table: &ParseTable) {
    let row = |row: &crate::lookahead::TableRow| {
        let cell = |column: &String| {
            row.cells.get(column).map_or_else(Cell::default, |entries| Cell {
                is_marked: entries.len() > 1,
                ..entries.join(" / ").into()
            })
        };
        [row.name.as_str().into()].into_iter().chain(table.columns.iter().map(cell)).collect::<Vec<_>>()
    };
    let entries = table.rows.iter().flat_map(|row| {
        row.cells.iter().map(|(column, entries)| format!("{} on {column}: {}", row.name, entries.join(" / ")))
    });
    let header = [corner].into_iter().chain(table.columns.iter().map(String::as_str));
    // A sparse table of this size is better read, and far sooner written, as a list.
    if table.rows.len() * table.columns.len() > 200_000 {
        return page.add(Block::Lines(entries.collect()));
    }
    page.add(Block::Table(Table {
        as_list: Some(entries.collect()),
        ..Table::new(header, table.rows.iter().map(row))
    }));
}

fn add_trace(page: &mut Page, trace: &Trace, stack_title: &str) {
    let rows = trace.moves.iter().map(|step| [form(&step.stack), step.input.brief(), step.action.clone()]);
    page.add(Block::Table(Table::new([stack_title, "input left", "action"], rows)));
    page.answer(
        trace.accepted,
        match trace.accepted {
            Some(true) => "The parser accepts the word.",
            Some(false) => "The parser rejects the word.",
            None => "The parser meets a conflict, and cannot go on. `cfg parse` can.",
        },
    );
}

pub fn ll(page: &mut Page, result: &LlReport) {
    add_verdict(
        page,
        &format!("LL({})", result.k),
        result.holds,
        result.reason.as_deref(),
        &result.conflicts,
        &result.useless,
    );
    match (result.holds, result.strong) {
        (Some(true), Some(true)) => page.say(format!(
            "It is strong LL({}) too: the variable and what comes next always choose the rule.",
            result.k
        )),
        (Some(true), _) => page.say(format!(
            "It is not strong LL({}): the choice of rule also depends on where the variable stands.",
            result.k
        )),
        _ => {}
    }
    add_conflicts(page, &result.conflicts);
    result.table.iter().for_each(|table| add_table(page, "", table));
    result.trace.iter().for_each(|trace| add_trace(page, trace, "stack, top first"));
}

pub fn lr(page: &mut Page, result: &LrReport) {
    add_verdict(
        page,
        &result.method.class_name(result.k),
        result.holds,
        result.reason.as_deref(),
        &result.conflicts,
        &result.useless,
    );
    result.states.iter().for_each(|&states| page.say(format!("Its automaton has {}.", counted(states, "state"))));
    add_conflicts(page, &result.conflicts);
    page.blocks.extend(
        result.rules.as_ref().map(|rules| {
            Block::Lines(rules.iter().zip(1..).map(|(rule, number)| format!("r{number}: {rule}")).collect())
        }),
    );
    result.table.iter().for_each(|table| add_table(page, "state", table));
    result.trace.iter().for_each(|trace| add_trace(page, trace, "stack"));
    if !result.items.is_empty() {
        let clashing: rustc_hash::FxHashSet<_> =
            result.conflicts.iter().filter_map(|conflict| conflict.state).collect();
        let node = |(state, items): (usize, &Vec<String>)| GraphNode {
            lines: [vec![state.to_string()], items.clone()].concat(),
            is_marked: clashing.contains(&state),
            is_final: false,
        };
        let edges = result.edges.iter().map(|(from, symbol, to)| GraphEdge {
            from: *from,
            to: *to,
            lines: vec![symbol.clone()],
            is_marked: false,
        });
        page.add(Block::Graph(Graph {
            nodes: result.items.iter().enumerate().map(node).collect(),
            edges: edges.collect(),
            ..Graph::default()
        }));
    }
}

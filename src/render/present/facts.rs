//! `info`, `empty` and `finite`.

use schemars::JsonSchema;
use serde::Serialize;

use super::parsing::add_pump;
use super::{MOST_LISTED, list};
use crate::analysis::{Emptiness, Finiteness, Info};
use crate::automata::Acceptance;
use crate::lookahead::Classes;
use crate::render::counted;
use crate::render::page::{Block, Graph, GraphEdge, GraphNode, Page};

#[derive(Debug, Serialize, JsonSchema)]
pub struct InfoReport {
    #[serde(flatten)]
    pub grammar: Info,
    pub classes: Classes,
    /// Where the file holds an automaton; the other keys are then about its grammar.
    pub automaton: Option<AutomatonInfo>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct AutomatonInfo {
    pub kind: &'static str,
    pub states: usize,
    pub transitions: usize,
    pub accept: Acceptance,
}

pub(super) fn acceptance(acceptance: Acceptance) -> &'static str {
    match acceptance {
        Acceptance::FinalState => "by final state",
        Acceptance::EmptyStack => "by empty stack",
    }
}

pub fn info(page: &mut Page, InfoReport { grammar: info, classes, automaton }: &InfoReport) {
    if let Some(automaton) = automaton {
        let (states, transitions) = (counted(automaton.states, "state"), counted(automaton.transitions, "transition"));
        page.say(format!(
            "A {} with {states} and {transitions}, which accepts {}.",
            automaton.kind,
            acceptance(automaton.accept)
        ));
        page.heading("Its grammar");
    }
    let kind = ["unrestricted", "noncontracting", "context-free", "regular"][usize::from(info.chomsky_type)];
    page.say(format!("Type {}: {kind}.", info.chomsky_type));
    info.breaks
        .iter()
        .for_each(|broken| page.say(format!("Not type {}, because of {}.", broken.chomsky_type, broken.rule)));
    let shape = &info.shape;
    let sizes = [
        (info.variable_count, "variable"),
        (info.terminal_count, "terminal"),
        (info.rule_count, "rule"),
        (info.size, "symbol"),
    ];
    let mut rows =
        vec![("start", info.start.clone()), ("size", sizes.map(|(count, noun)| counted(count, noun)).join(", "))];
    let is_context_free = info.chomsky_type >= 2;
    let forms = [
        ("Chomsky normal form", shape.cnf),
        ("Greibach normal form", shape.gnf),
        ("linear", shape.linear),
        ("left-linear", shape.left_linear),
        ("right-linear", shape.right_linear),
        ("left-recursive", shape.left_recursive == Some(true)),
    ];
    let parsers = [
        ("LL(1)", classes.ll1),
        ("LR(0)", classes.lr0),
        ("SLR(1)", classes.slr1),
        ("LALR(1)", classes.lalr1),
        ("LR(1)", classes.lr1),
    ];
    let mut properties: Vec<_> =
        forms.map(|(name, holds)| (name, Some(holds))).into_iter().chain(parsers).filter(|_| is_context_free).collect();
    properties.push(("strictly context-sensitive", Some(info.context_sensitive)));
    for (label, wanted) in [("is", Some(true)), ("is not", Some(false)), ("not checked", None)] {
        let names: Vec<_> =
            properties.iter().filter(|property| property.1 == wanted).map(|property| property.0).collect();
        rows.extend((!names.is_empty()).then(|| (label, names.join(", "))));
    }
    let sets = [
        ("nullable", &shape.nullable),
        ("generating", &shape.generating),
        ("useful", &shape.useful),
        ("useless", &shape.useless),
    ];
    rows.extend(sets.into_iter().filter_map(|(name, set)| Some((name, list(set.as_ref()?)))));
    page.add(Block::Table(crate::render::Table::new(
        [""; 0],
        rows.into_iter().map(|(name, value)| [name.to_owned(), value]),
    )));
}

pub fn emptiness(page: &mut Page, result: &Emptiness) {
    let Some(length) = &result.witness_length else {
        page.answer(true, "Yes, the language is empty.");
        return page.say(format!(
            "The start symbol {} is not generating. The variables that are: {}.",
            result.start,
            list(&result.generating)
        ));
    };
    page.answer(false, "No, the language is not empty.");
    page.say(match &result.witness {
        Some(word) => format!("A shortest word: {}", word.brief()),
        None => format!("Its shortest word has {length} symbols, too many to print."),
    });
}

pub fn finiteness(page: &mut Page, result: &Finiteness, with_graph: bool) {
    if with_graph && !result.edges.is_empty() {
        page.say(
            "The language is infinite just when a cycle of this graph adds to the \
                  word. Each variable leads to those in its rules:",
        );
        let targets =
            |edges: &[(usize, usize)]| edges.iter().map(|edge| result.nodes[edge.1].clone()).collect::<Vec<_>>();
        let lines = result
            .edges
            .chunk_by(|a, b| a.0 == b.0)
            .map(|edges| format!("{}: {}", result.nodes[edges[0].0], list(&targets(edges))));
        page.add(Block::Lines(
            lines
                .clone()
                .take(MOST_LISTED)
                .chain(lines.skip(MOST_LISTED).take(1).map(|_| "(cut short)".into()))
                .collect(),
        ));
    }
    page.answer(
        result.finite,
        if result.finite { "Yes, the language is finite." } else { "No, the language is infinite." },
    );
    let cycle = result.cycle.as_deref().unwrap_or_default();
    match (&result.longest_length, cycle.first()) {
        (Some(length), _) => {
            page.say(format!("No cycle of useful variables adds to a word, and a longest word has length {length}."))
        }
        (None, None) => page.say("It is empty."),
        (None, Some(first)) => page.say(format!(
            "The cycle {} -> {first} makes the word longer on each turn.",
            list(cycle).replace(", ", " -> ")
        )),
    }
    result.pump.iter().for_each(|pump| add_pump(page, pump));
    let next_on_cycle: rustc_hash::FxHashMap<_, _> = cycle.iter().zip(cycle.iter().cycle().skip(1)).collect();
    let node = |name: &String| GraphNode {
        lines: vec![name.clone()],
        is_marked: next_on_cycle.contains_key(name),
        is_final: false,
    };
    let edge = |&(from, to): &(usize, usize)| GraphEdge {
        from,
        to,
        lines: Vec::new(),
        is_marked: next_on_cycle.get(&result.nodes[from]) == Some(&&result.nodes[to]),
    };
    page.add(Block::Graph(Graph {
        nodes: result.nodes.iter().map(node).collect(),
        edges: result.edges.iter().map(edge).collect(),
        start: result.start,
        caption: None,
    }));
}

//! Runs, clashes and pictures of automata.

use indexmap::IndexMap;

use super::facts::acceptance;
use super::form;
use crate::automata::{Configuration, Determinism, Language, Run, State};
use crate::grammar::Names;
use crate::render::counted;
use crate::render::native_automaton::{edge_label, show_transition};
use crate::render::page::{Block, Graph, GraphEdge, GraphNode, Page, Table};

const MOST_CLASHES_SHOWN: usize = 20;

/// `None` for a grammar.
pub(super) fn graph(language: &Language) -> Option<Graph> {
    let build = |states: &Names, start: State, finals: &[State], labels: Vec<(State, State, String)>| {
        let mut edges = IndexMap::<_, Vec<_>>::new();
        labels
            .into_iter()
            .for_each(|(from, to, label)| edges.entry((from.index(), to.index())).or_default().push(label));
        let node = |(index, name): (usize, &str)| GraphNode {
            lines: vec![name.into()],
            is_final: finals.contains(&State::new(index)),
            is_marked: false,
        };
        let edges =
            edges.into_iter().map(|((from, to), lines)| GraphEdge { from, to, lines, is_marked: false }).collect();
        Graph { nodes: states.iter().enumerate().map(node).collect(), edges, start: start.index(), caption: None }
    };
    match language {
        Language::Pda(pda) => {
            let has_stack = !pda.is_finite_automaton();
            let labels =
                pda.transitions.iter().map(|step| (step.from, step.to, edge_label(&pda.named(step), has_stack)));
            let caption = format!(
                "Accepts {}; the stack starts as {}.",
                acceptance(pda.acceptance),
                form(&pda.stack_names(&pda.initial_stack))
            );
            Some(Graph {
                caption: has_stack.then_some(caption),
                ..build(&pda.states, pda.start, &pda.finals, labels.collect())
            })
        }
        Language::Lba(lba) => {
            let cell = |cell: crate::automata::Cell| lba.cells.name(cell.index());
            let labels = lba.transitions.iter().map(|step| {
                (step.from, step.to, format!("{} -> {}, {:?}", cell(step.read), cell(step.write), step.direction))
            });
            Some(build(&lba.states, lba.start, &lba.finals, labels.collect()))
        }
        Language::Grammar(_) | Language::Unrestricted(_) => None,
    }
}

pub fn run(page: &mut Page, result: &Run, has_tape: bool) {
    let (word, how) = (result.word.brief(), acceptance(result.accept));
    page.answer(
        result.accepted,
        match result.accepted {
            Some(true) => format!("Yes, {word} is accepted {how}."),
            Some(false) => format!("No, {word} is not accepted {how}."),
            None => {
                format!("Undecided: the search for a run on {word} was cut short; raise --timeout or --max-memory.")
            }
        },
    );
    if let Some(last) = result.furthest.as_ref().and_then(|run| run.last()) {
        page.say(match (has_tape, result.word.len().saturating_sub(last.input.len())) {
            (true, _) => "No run reaches a final state. One that goes on as long as any:".into(),
            (false, read) if read == result.word.len() => {
                "Some runs read the whole word, but none of them accepts. One of them:".into()
            }
            (false, read) => format!(
                "No run gets past symbol {}, {:?}. One that gets this far:",
                read + 1,
                result.word.symbols[read]
            ),
        });
    } else if result.accepted == Some(false) {
        page.say("It has a symbol that is not in the alphabet.");
    }
    let Some(run) = result.run.as_ref().or(result.furthest.as_ref()).filter(|run| !run.is_empty()) else { return };
    page.add(Block::Table(if has_tape {
        let tape = |Configuration { input, stack, .. }: &Configuration| {
            let head = format!("[{}]", input.symbols[0]);
            form(&stack.iter().rev().chain([&head]).chain(&input.symbols[1..]).cloned().collect::<Vec<_>>())
        };
        Table::new(["state", "tape"], run.iter().map(|step| [step.state.clone(), tape(step)]))
    } else {
        Table::new(
            ["state", "input left", "stack, top first"],
            run.iter().map(|step| [step.state.clone(), step.input.brief(), form(&step.stack)]),
        )
    }));
}

pub fn determinism(page: &mut Page, result: &Determinism) {
    if result.deterministic {
        page.answer(true, "Yes, the automaton is deterministic.");
        return page.say("No two transitions apply to the same state, input and stack.");
    }
    page.answer(
        false,
        format!(
            "No, the automaton is not deterministic: {} of transitions can apply at once.",
            counted(result.conflicts.len(), "pair")
        ),
    );
    let pairs = result.conflicts.iter().take(MOST_CLASHES_SHOWN).map(|pair| pair.each_ref().map(show_transition));
    page.add(Block::Table(Table::new(["this transition", "clashes with"], pairs)));
    if result.conflicts.len() > MOST_CLASHES_SHOWN {
        page.say("The list is cut short. --json has it whole.");
    }
}

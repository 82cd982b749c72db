//! Linear bounded automata: Turing machines that stay between the end marks `<` and `>`. The head
//! starts on the first symbol, and the word is accepted once a final state is reached.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::{Acceptance, Configuration, Run, State};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Groups, Names, Symbols, Terminal, Word, WordText, index_type, schema_as};

index_type!(
    /// A tape symbol. The end marks come first, then the terminals in their order.
    Cell
);

pub const LEFT_END: &str = "<";
pub const RIGHT_END: &str = ">";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum Direction {
    L,
    R,
    S,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct LbaTransition<S, C> {
    pub from: S,
    pub read: C,
    pub to: S,
    pub write: C,
    #[serde(rename = "move")]
    pub direction: Direction,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lba {
    pub states: Names,
    pub cells: Names,
    pub input: Arc<Symbols>,
    pub start: State,
    pub finals: Vec<State>,
    pub transitions: Vec<LbaTransition<State, Cell>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Snapshot {
    state: State,
    head: usize,
    tape: Vec<Cell>,
}

/// Each snapshot that was reached, with the index of the one before it.
type Reached = IndexMap<Snapshot, Option<usize>, FxBuildHasher>;

impl Lba {
    pub(super) fn end_marks() -> [Cell; 2] {
        [Cell::new(0), Cell::new(1)]
    }

    pub(super) fn cell_of(terminal: Terminal) -> Cell {
        Cell::new(2 + terminal.index())
    }

    /// Some books start on the left end mark. A start state that can read nothing else shows it.
    pub(super) fn starts_on_end_mark(&self) -> bool {
        self.transitions.iter().filter(|t| t.from == self.start).all(|t| t.read == Self::end_marks()[0])
    }

    pub fn accepts(&self, word: &[Terminal], budget: &Budget) -> Bounded<bool> {
        Ok(self.search(word, budget)?.1)
    }

    /// Breadth first through the finitely many snapshots. If one accepts, it is the last.
    fn search(&self, word: &[Terminal], budget: &Budget) -> Bounded<(Reached, bool)> {
        let mut reached = Reached::default();
        if word.iter().any(|terminal| terminal.index() >= self.input.terminals.len()) {
            return Ok((reached, false));
        }
        let by_state = Groups::new(self.states.len(), self.transitions.iter().map(|t| (t.from.index(), t)));
        let [left, right] = Self::end_marks();
        let tape = [left].into_iter().chain(word.iter().copied().map(Self::cell_of)).chain([right]).collect();
        reached.insert(Snapshot { state: self.start, head: usize::from(!self.starts_on_end_mark()), tape }, None);
        let mut next = 0;
        while let Some(now) = reached.get_index(next).map(|(snapshot, _)| snapshot.clone()) {
            if self.finals.contains(&now.state) {
                reached.truncate(next + 1);
                return Ok((reached, true));
            }
            for transition in by_state[now.state.index()].iter().filter(|t| t.read == now.tape[now.head]) {
                let head = match transition.direction {
                    Direction::L => now.head.checked_sub(1),
                    Direction::R => Some(now.head + 1).filter(|&head| head < now.tape.len()),
                    Direction::S => Some(now.head),
                };
                let mut tape = now.tape.clone();
                tape[now.head] = transition.write;
                if let Some(head) = head {
                    reached.entry(Snapshot { state: transition.to, head, tape }).or_insert(Some(next));
                }
                budget.spend(20 + word.len() / 4)?;
            }
            budget.check_memory(reached.len() * (100 + 4 * word.len()))?;
            next += 1;
        }
        Ok((reached, false))
    }

    pub fn run(&self, word: &Word, budget: &Budget) -> Bounded<Run> {
        let text = word.text();
        let mut result = Run { accepted: None, word: text, accept: Acceptance::FinalState, run: None, furthest: None };
        let Ok((reached, accepted)) = self.search(&word.terminals, budget) else { return Ok(result) };
        let mut path: Vec<_> = std::iter::successors(reached.len().checked_sub(1), |&index| reached[index]).collect();
        path.reverse();
        budget.check_memory(path.len() * word.len() * 64)?;
        let name = |cell: &Cell| self.cells.name(cell.index()).to_owned();
        let configuration = |(Snapshot { state, head, tape }, _): (&Snapshot, _)| Configuration {
            state: self.states.name(state.index()).into(),
            input: WordText { symbols: tape[*head..].iter().map(name).collect(), run_together: false },
            stack: tape[..*head].iter().rev().map(name).collect(),
        };
        let configurations = path.into_iter().filter_map(|index| reached.get_index(index)).map(configuration);
        result.accepted = Some(accepted);
        *if accepted { &mut result.run } else { &mut result.furthest } = Some(configurations.collect());
        Ok(result)
    }
}

/// A linear bounded automaton, with the end marks `<` and `>`.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Lba")]
pub struct LbaJson {
    /// Always `lba`.
    pub kind: String,
    pub start: String,
    pub terminals: Vec<String>,
    #[serde(rename = "final")]
    pub finals: Vec<String>,
    pub transitions: Vec<LbaTransition<String, String>>,
}

impl<S, C> LbaTransition<S, C> {
    fn map<T, D>(&self, mut state: impl FnMut(&S) -> T, mut cell: impl FnMut(&C) -> D) -> LbaTransition<T, D> {
        let (from, read, to, write) = (state(&self.from), cell(&self.read), state(&self.to), cell(&self.write));
        LbaTransition { from, read, to, write, direction: self.direction }
    }
}

impl LbaTransition<String, String> {
    pub fn keeps_end_marks(&self) -> bool {
        self.read == self.write
            || ![&self.read, &self.write].iter().any(|cell| [LEFT_END, RIGHT_END].contains(&cell.as_str()))
    }
}

impl From<&Lba> for LbaJson {
    fn from(lba: &Lba) -> Self {
        let state = |state: &State| lba.states.name(state.index()).to_owned();
        let cell = |cell: &Cell| lba.cells.name(cell.index()).to_owned();
        Self {
            kind: "lba".into(),
            start: state(&lba.start),
            terminals: lba.input.terminals.iter().map(String::from).collect(),
            finals: lba.finals.iter().map(state).collect(),
            transitions: lba.transitions.iter().map(|transition| transition.map(state, cell)).collect(),
        }
    }
}

impl From<&LbaJson> for Lba {
    fn from(json: &LbaJson) -> Self {
        let (mut states, mut cells, mut input) = (Names::default(), Names::default(), Symbols::default());
        let terminals = json.terminals.iter().map(String::as_str).filter(|name| ![LEFT_END, RIGHT_END].contains(name));
        terminals.for_each(|name| _ = input.terminal(name));
        [LEFT_END, RIGHT_END].into_iter().chain(input.terminals.iter()).for_each(|name| _ = cells.intern(name));
        let mut state = |name: &String| State::new(states.intern(name));
        let start = state(&json.start);
        let transitions =
            json.transitions.iter().map(|t| t.map(&mut state, |name| Cell::new(cells.intern(name)))).collect();
        let finals = json.finals.iter().map(state).collect();
        Self { states, cells, input: input.into(), start, finals, transitions }
    }
}

impl Serialize for Lba {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        LbaJson::from(self).serialize(serializer)
    }
}

schema_as!(Lba, LbaJson);

//! One model for both textbook styles: the stack may start empty, and a transition may read, pop
//! and push any number of symbols.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use crate::budget::{Bounded, Budget};
use crate::grammar::{Groups, Names, Symbols, Terminal, index_type, schema_as};

index_type!(State);
index_type!(StackSymbol);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Acceptance {
    FinalState,
    EmptyStack,
}

/// Stacks are listed top first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: State,
    pub read: Vec<Terminal>,
    pub pop: Vec<StackSymbol>,
    pub to: State,
    pub push: Vec<StackSymbol>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pda {
    pub states: Names,
    pub stack_symbols: Names,
    pub input: Arc<Symbols>,
    pub start: State,
    pub initial_stack: Vec<StackSymbol>,
    pub acceptance: Acceptance,
    pub finals: Vec<State>,
    pub transitions: Vec<Transition>,
}

impl Pda {
    pub fn state_name(&self, state: State) -> &str {
        self.states.name(state.index())
    }

    pub fn stack_names(&self, stack: &[StackSymbol]) -> Vec<String> {
        stack.iter().map(|symbol| self.stack_symbols.name(symbol.index()).to_owned()).collect()
    }

    pub fn is_finite_automaton(&self) -> bool {
        self.acceptance == Acceptance::FinalState && self.transitions.iter().all(|t| t.pop.is_empty())
    }

    pub(super) fn fresh_state(&mut self, wish: &str) -> State {
        State::new(self.states.fresh(wish, &[]))
    }

    pub(super) fn fresh_stack_symbol(&mut self, wish: &str) -> StackSymbol {
        StackSymbol::new(self.stack_symbols.fresh(wish, &[&self.input.terminals]))
    }

    pub(super) fn add_silent(&mut self, from: State, pop: &[StackSymbol], to: State, push: &[StackSymbol]) {
        self.transitions.push(Transition { from, read: Vec::new(), pop: pop.to_vec(), to, push: push.to_vec() });
    }

    /// The indices of the transitions from each state.
    pub(super) fn transitions_by_state(&self) -> Groups<usize> {
        Groups::new(self.states.len(), self.transitions.iter().enumerate().map(|(index, t)| (t.from.index(), index)))
    }

    pub fn named(&self, transition: &Transition) -> TransitionJson {
        TransitionJson {
            from: self.state_name(transition.from).into(),
            read: self.input.labels(transition.read.iter().copied()),
            pop: self.stack_names(&transition.pop),
            to: self.state_name(transition.to).into(),
            push: self.stack_names(&transition.push),
        }
    }

    /// Two transitions clash if some input and some stack allow both.
    pub fn determinism(&self, budget: &Budget) -> Bounded<Determinism> {
        fn comparable<T: PartialEq>(a: &[T], b: &[T]) -> bool {
            a.starts_with(b) || b.starts_with(a)
        }
        let by_state = self.transitions_by_state();
        let mut pairs = Vec::new();
        for (index, first) in self.transitions.iter().enumerate() {
            let later = by_state[first.from.index()].iter().filter(|&&other| other > index);
            let clashes =
                |second: &&Transition| comparable(&first.read, &second.read) && comparable(&first.pop, &second.pop);
            pairs.extend(later.map(|&other| &self.transitions[other]).filter(clashes).map(|second| [first, second]));
            budget.check_memory(pairs.len() * 1_000)?;
        }
        let conflicts: Vec<_> = pairs.into_iter().map(|pair| pair.map(|transition| self.named(transition))).collect();
        Ok(Determinism { deterministic: conflicts.is_empty(), conflicts })
    }
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Determinism {
    pub deterministic: bool,
    pub conflicts: Vec<[TransitionJson; 2]>,
}

/// A pushdown automaton. Stacks are listed top first.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Pda")]
pub struct PdaJson {
    /// Always `pda`.
    pub kind: String,
    #[serde(default)]
    pub states: Vec<String>,
    pub start: String,
    #[serde(default)]
    pub initial_stack: Vec<String>,
    pub accept: Acceptance,
    #[serde(default, rename = "final")]
    pub finals: Vec<String>,
    pub transitions: Vec<TransitionJson>,
    /// Present and true where words are raw text and a terminal such as `[0-9]` is a class.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub characters: bool,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Transition")]
pub struct TransitionJson {
    pub from: String,
    pub read: Vec<String>,
    pub pop: Vec<String>,
    pub to: String,
    pub push: Vec<String>,
}

impl From<&Pda> for PdaJson {
    fn from(pda: &Pda) -> Self {
        Self {
            kind: "pda".into(),
            states: pda.states.iter().map(String::from).collect(),
            start: pda.state_name(pda.start).into(),
            initial_stack: pda.stack_names(&pda.initial_stack),
            accept: pda.acceptance,
            finals: pda.finals.iter().map(|&state| pda.state_name(state).into()).collect(),
            transitions: pda.transitions.iter().map(|transition| pda.named(transition)).collect(),
            characters: pda.input.character_level,
        }
    }
}

impl From<&PdaJson> for Pda {
    fn from(json: &PdaJson) -> Self {
        let (mut states, mut stack_symbols) = (Names::default(), Names::default());
        let mut input = Symbols { character_level: json.characters, ..Symbols::default() };
        let mut state = |name: &String| State::new(states.intern(name));
        let mut stack =
            |names: &[String]| names.iter().map(|name| StackSymbol::new(stack_symbols.intern(name))).collect();
        json.states.iter().for_each(|name| _ = state(name));
        let (start, initial_stack) = (state(&json.start), stack(&json.initial_stack));
        let transition = |json: &TransitionJson| Transition {
            from: state(&json.from),
            read: json.read.iter().map(|name| input.terminal(name)).collect(),
            pop: stack(&json.pop),
            to: state(&json.to),
            push: stack(&json.push),
        };
        let mut transitions = json.transitions.iter().map(transition).collect();
        crate::grammar::drop_repeats(&mut transitions);
        let finals = json.finals.iter().map(state).collect();
        Self {
            states,
            stack_symbols,
            input: input.into(),
            start,
            initial_stack,
            acceptance: json.accept,
            finals,
            transitions,
        }
    }
}

impl Serialize for Pda {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        PdaJson::from(self).serialize(serializer)
    }
}

schema_as!(Pda, PdaJson);

//! Deterministic finite automata over a grammar's terminals.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::budget::{Bounded, Budget};
use crate::grammar::Terminal;

/// Complete and minimal. State 0 is the start.
pub struct Dfa {
    next: Vec<Vec<u32>>,
    is_final: Vec<bool>,
}

impl Dfa {
    /// Numbers the states that `start` leads to. `successors` gives one for each terminal.
    pub fn explore<S: Hash + Eq>(
        start: S,
        is_final: impl Fn(&S) -> bool,
        successors: impl Fn(&S) -> Bounded<Vec<S>>,
        size: impl Fn(&S) -> usize,
        budget: &Budget,
    ) -> Bounded<Self> {
        let (mut states, mut next, mut bytes) = (IndexSet::<S, FxBuildHasher>::from_iter([start]), Vec::new(), 0);
        while let Some(state) = states.get_index(next.len()) {
            bytes += 200 + size(state);
            let row: Vec<u32> =
                successors(state)?.into_iter().map(|successor| states.insert_full(successor).0 as u32).collect();
            bytes += 12 * row.len();
            budget.spend(20 + 10 * row.len()).and_then(|()| budget.check_memory(2 * bytes))?;
            next.push(row);
        }
        Self { is_final: states.iter().map(is_final).collect(), next }.minimal(budget)
    }

    /// Moore's algorithm.
    fn minimal(self, budget: &Budget) -> Bounded<Self> {
        let (mut class, mut count) = (vec![0; self.next.len()], 0);
        loop {
            let mut signatures = IndexSet::<(bool, Vec<u32>), FxBuildHasher>::default();
            let mut finer = Vec::new();
            for (row, &is_final) in self.next.iter().zip(&self.is_final) {
                let signature = (is_final, row.iter().map(|&to| class[to as usize]).collect());
                finer.push(signatures.insert_full(signature).0 as u32);
            }
            budget.spend(self.next.len() * (10 + self.next[0].len()))?;
            if finer == class && signatures.len() == count {
                let (is_final, next) = signatures.into_iter().unzip();
                return Ok(Self { next, is_final });
            }
            (class, count) = (finer, signatures.len());
        }
    }

    pub fn complement(mut self) -> Self {
        self.is_final.iter_mut().for_each(|is_final| *is_final = !*is_final);
        self
    }

    pub fn is_final(&self, state: u32) -> bool {
        self.is_final[state as usize]
    }

    /// `None` for the state from which no word is accepted.
    pub fn step(&self, state: u32, terminal: Terminal) -> Option<u32> {
        let to = self.next[state as usize][terminal.index()];
        (self.is_final[to as usize] || self.next[to as usize].iter().any(|&further| further != to)).then_some(to)
    }
}

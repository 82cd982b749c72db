//! The pumping lemma at work: a variable that repeats on a path of a parse tree in Chomsky normal form.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::parsing::Parser;
use super::tree::Tree;
use crate::analysis::{Pump, finiteness};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Big, Grammar, Speller, Word, WordText};
use crate::transform::{Cnf, Method};

/// In a word shorter than the constant, this many trees are searched for a repeated variable.
const MOST_TREES: usize = 200;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Pumping {
    /// 2 to the number of variables of the Chomsky normal form.
    pub constant: Big,
    pub variables: usize,
    pub pump: Option<Pump>,
    /// Why there is no pump.
    pub reason: Option<String>,
    /// Whether there may be one after all, as the search was cut short.
    #[serde(skip)]
    pub is_open: bool,
}

pub fn pump(grammar: &Grammar, word: Option<&Word>, budget: &Budget) -> Bounded<Pumping> {
    let cnf = Cnf::of(grammar, Method::Auto, budget)?;
    let (cnf, variables) = (cnf.grammar(), cnf.grammar().tidy().variable_count());
    let constant = BigUint::from(1u32) << variables;
    let fits = |pump: &Pump| BigUint::from(pump.v.len() + pump.w.len() + pump.x.len()) <= constant;
    let in_word = |word: &Word| -> Bounded<Result<Pump, (String, bool)>> {
        let is_long = BigUint::from(word.len()) >= constant;
        let trees = Parser::new(cnf).trees(
            &word.terminals,
            if is_long || word.len() > 1_000 { 1 } else { MOST_TREES },
            budget,
        )?;
        let is_open = trees.len() == MOST_TREES || word.len() > 1_000;
        Ok(trees.iter().find_map(|tree| lowest_repeat(tree, &word.text())).ok_or_else(|| match trees.len() {
            0 => ("the word is not in the language".into(), false),
            _ if is_open => (
                "the word is shorter than the constant, and no variable repeats on a path of the trees searched".into(),
                true,
            ),
            _ => (
                "the word is shorter than the constant, and no variable repeats on a path of any of its trees".into(),
                false,
            ),
        }))
    };
    let found = match word {
        Some(word) => in_word(word)?,
        None => match finiteness(cnf, budget)? {
            finite if finite.finite => Err((
                format!(
                    "the language is {}, so no word of it can be pumped",
                    if finite.longest_length.is_some() { "finite" } else { "empty" }
                ),
                false,
            )),
            infinite => match infinite.pump {
                Some(pump) if fits(&pump) => Ok(pump),
                Some(pump) => in_word(&Speller::new(&cnf.symbols).read(&pump.pumped(1).to_string()))?,
                None => Err(("the language is infinite, but the pieces found are too long to print".into(), true)),
            },
        },
    };
    let is_open = matches!(found, Err((_, true)));
    let (pump, reason) = found.map_or_else(|(reason, _)| (None, Some(reason)), |pump| (Some(pump), None));
    Ok(Pumping { constant: Big(constant), variables, pump, reason, is_open })
}

/// Of the nodes with their own variable below them, the one that spans least.
fn lowest_repeat(tree: &Tree, word: &WordText) -> Option<Pump> {
    let (mut spans, children) = (vec![0..0; tree.nodes.len()], tree.children());
    let mut position = word.len();
    for (index, node) in tree.nodes.iter().enumerate().rev() {
        position -= usize::from(!node.is_variable);
        spans[index] =
            position..children[index].last().map_or(position + usize::from(!node.is_variable), |&last| spans[last].end);
    }
    // In preorder, the next node with the same name is below this one, if any is.
    let mut previous = FxHashMap::default();
    let variables = tree.nodes.iter().enumerate().filter(|(_, node)| node.is_variable);
    let pairs = variables.filter_map(|(index, node)| Some((previous.insert(&node.name, index)?, index)));
    let (upper, lower) = pairs
        .filter(|&(upper, lower)| spans[lower].end <= spans[upper].end)
        .min_by_key(|&(upper, _)| spans[upper].len())?;
    let cuts = [0, spans[upper].start, spans[lower].start, spans[lower].end, spans[upper].end, word.len()];
    let [u, v, w, x, y] =
        std::array::from_fn(|piece| WordText { symbols: word.symbols[cuts[piece]..cuts[piece + 1]].to_vec(), ..*word });
    Some(Pump { variable: tree.nodes[upper].name.clone(), u, v, w, x, y })
}

//! Puts two grammars on the same terminals, so that their words can be compared by index.

use super::{AnyGrammar, symbols_of};
use crate::grammar::{Alphabet, CharacterClass, Grammar, Rewrite, Rule, Symbol, Symbols, Terminal, Unrestricted};

/// The common terminals, and for each side's terminals the row of choices that it becomes.
struct Translation {
    common: Symbols,
    rows: Vec<Vec<Vec<Vec<Terminal>>>>,
}

impl Translation {
    /// At the level of characters, all classes, the `extra` ones too, are cut into disjoint pieces.
    fn new(sides: &[&Symbols], extra: &[CharacterClass]) -> Self {
        let mut common =
            Symbols { character_level: sides.iter().any(|side| side.character_level), ..Symbols::default() };
        let classes_of = |side: &Symbols, terminal: Terminal| match side.character_level {
            true => side.class(terminal).into_iter().collect(),
            false => side
                .name(terminal.into())
                .chars()
                .filter(|_| common.character_level)
                .map(|c| CharacterClass::of([c]))
                .collect(),
        };
        let classes: Vec<Vec<Vec<_>>> = sides
            .iter()
            .map(|side| side.all_terminals().map(|terminal| classes_of(side, terminal)).collect())
            .collect();
        let alphabet = Alphabet::cut(&[classes.concat().concat(), extra.to_vec()].concat());
        let mut pieces_of = alphabet.pieces_of.iter();
        let mut row = |name: &str, classes: &Vec<CharacterClass>| match classes.len() {
            0 => vec![vec![common.terminal(name)]],
            count => pieces_of
                .by_ref()
                .take(count)
                .map(|pieces| pieces.iter().map(|&piece| common.terminal(&alphabet.pieces[piece].name())).collect())
                .collect(),
        };
        let rows = sides
            .iter()
            .zip(&classes)
            .map(|(side, classes)| {
                side.terminals.iter().zip(classes).map(|(name, classes)| row(name, classes)).collect()
            })
            .collect();
        Self { common, rows }
    }

    /// The side's symbols over the common terminals, how to rewrite a form, and the rules for choices.
    fn for_side(&self, side: usize, old: &Symbols) -> (Symbols, impl Fn(&[Symbol]) -> Vec<Symbol>, Vec<Rule>) {
        let mut symbols = Symbols { variables: old.variables.clone(), ..self.common.clone() };
        let mut rules = Vec::new();
        let mut symbol = |choices: &Vec<Terminal>| match choices[..] {
            [only] => Symbol::from(only),
            _ => {
                let variable = symbols.numbered_variable("chars");
                rules.extend(choices.iter().map(|&choice| Rule::new(variable, [choice.into()])));
                variable.into()
            }
        };
        let forms: Vec<Vec<Symbol>> = self.rows[side].iter().map(|row| row.iter().map(&mut symbol).collect()).collect();
        let rewrite = move |form: &[Symbol]| {
            form.iter()
                .flat_map(|symbol| {
                    symbol.terminal().map_or(std::slice::from_ref(symbol), |terminal| &forms[terminal.index()])
                })
                .copied()
                .collect()
        };
        (symbols, rewrite, rules)
    }

    fn context_free(&self, side: usize, grammar: &Grammar) -> Grammar {
        let (symbols, rewrite, extra) = self.for_side(side, &grammar.symbols);
        let rules = grammar.rules.iter().map(|rule| Rule { lhs: rule.lhs, rhs: rewrite(&rule.rhs) });
        Grammar::new(symbols, grammar.start, rules.chain(extra).collect())
    }

    fn unrestricted(&self, side: usize, grammar: &Unrestricted) -> Unrestricted {
        let (symbols, rewrite, extra) = self.for_side(side, &grammar.symbols);
        let rules = grammar.rules.iter().map(|rule| Rewrite { lhs: rewrite(&rule.lhs), rhs: rewrite(&rule.rhs) });
        let extra = extra.into_iter().map(|rule| Rewrite::new([rule.lhs.into()], rule.rhs));
        Unrestricted::new(symbols, grammar.start, rules.chain(extra).collect())
    }
}

pub fn align(grammars: [&Grammar; 2]) -> [Grammar; 2] {
    let translation = Translation::new(&grammars.map(|grammar| &*grammar.symbols), &[]);
    [0, 1].map(|side| translation.context_free(side, grammars[side]))
}

pub fn align_any(grammars: [&AnyGrammar; 2]) -> [AnyGrammar; 2] {
    let translation = Translation::new(&grammars.map(symbols_of), &[]);
    [0, 1].map(|side| match grammars[side] {
        Ok(grammar) => Ok(translation.context_free(side, grammar)),
        Err(grammar) => Err(translation.unrestricted(side, grammar)),
    })
}

/// The same language, with no terminal that lies partly inside one of the classes.
pub fn refine(grammar: &Grammar, classes: &[CharacterClass]) -> Grammar {
    Translation::new(&[&grammar.symbols], classes).context_free(0, grammar)
}

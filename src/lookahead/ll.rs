//! LL(k). The strong form chooses a rule by the variable and the next k symbols alone. The true
//! form also knows what can follow at this very place, so it has a row for each such context
//! (Aho and Ullman). For k = 1 the two are the same.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};
use schemars::JsonSchema;
use serde::Serialize;

use super::Extras;
use super::conflict::{Conflict, Examples};
use super::first_follow::Firsts;
use super::strings::{Set, shared};
use super::trace::{ParseTable, TableRow, Trace};
use crate::analysis::{left_corner_graph, nullable};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Dots, Grammar, RuleId, Symbol, Variable, Word};
use crate::transform::reduced;

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct LlReport {
    /// Null if the budget ran out, which `reason` then says.
    pub holds: Option<bool>,
    pub strong: Option<bool>,
    pub reason: Option<String>,
    pub k: usize,
    pub conflicts: Vec<Conflict>,
    /// The variables that were left out of the analysis.
    pub useless: Vec<String>,
    pub table: Option<ParseTable>,
    pub trace: Option<Trace>,
}

struct Choice {
    rule: RuleId,
    lookaheads: Set,
    /// For each place of the right side that holds a variable, the row that expands it.
    rows: Vec<Option<usize>>,
}

struct Row {
    variable: Variable,
    choices: Vec<Choice>,
}

/// The first row is that of the start symbol.
pub(super) struct LlTable<'a> {
    grammar: &'a Grammar,
    firsts: Firsts,
    rows: Vec<Row>,
    pub is_strong: bool,
}

impl<'a> LlTable<'a> {
    /// The strong table if that will do, else the true one. The grammar must be reduced.
    pub fn new(grammar: &'a Grammar, k: usize, budget: &Budget) -> Bounded<Self> {
        let dots = Dots::new(grammar);
        let mut firsts = Firsts::new(grammar, &dots, k, budget)?;
        let follows = firsts.follows(&dots, budget)?;
        let mut table = Self { grammar, firsts, rows: Vec::new(), is_strong: true };
        table.rows = table.build_rows(&dots, Some(&follows), budget)?;
        if k > 1 && !table.holds() {
            (table.rows, table.is_strong) = (table.build_rows(&dots, None, budget)?, false);
        }
        Ok(table)
    }

    fn build_rows(&mut self, dots: &Dots, follows: Option<&[Set]>, budget: &Budget) -> Bounded<Vec<Row>> {
        let start = self.grammar.start;
        let first_context = follows.map_or_else(|| self.firsts.strings.end(), |follows| follows[start.index()].clone());
        let mut contexts = IndexSet::<_, FxBuildHasher>::from_iter([(start, first_context)]);
        let (mut rows, mut bytes) = (Vec::new(), 0);
        while let Some((variable, follow)) = contexts.get_index(rows.len()).cloned() {
            let mut choices = Vec::new();
            for &first in dots.predictions(variable) {
                let mut choice = Choice {
                    rule: dots.rule(first),
                    lookaheads: self.firsts.at(first, &follow, budget)?,
                    rows: Vec::new(),
                };
                let mut dot = first;
                for symbol in dots.rest(first) {
                    dot = dot.advanced();
                    let context = |child: Variable| match follows {
                        Some(follows) => Ok((child, follows[child.index()].clone())),
                        None => self.firsts.at(dot, &follow, budget).map(|follow| (child, follow)),
                    };
                    choice.rows.push(
                        symbol.variable().map(context).transpose()?.map(|context| contexts.insert_full(context).0),
                    );
                }
                bytes += (2 + choice.rows.len()) * choice.lookaheads.bytes();
                choices.push(choice);
            }
            budget.check_memory(bytes)?;
            rows.push(Row { variable, choices });
        }
        Ok(rows)
    }

    pub fn holds(&self) -> bool {
        self.rows.iter().all(|row| row.clashes().is_clear())
    }

    fn conflicts(&self, budget: &Budget) -> Bounded<Vec<Conflict>> {
        let grammar = self.grammar;
        let edges = |row: usize| {
            self.rows[row].choices.iter().flat_map(move |choice| {
                let children = choice.rows.iter().enumerate().filter_map(|(place, row)| Some((place, (*row)?)));
                children.map(move |(place, row)| (&grammar.rule(choice.rule).rhs[..place], row))
            })
        };
        let examples = Examples::new(grammar, self.rows.len(), 0, edges);
        let nullable = nullable(grammar);
        let corners = left_corner_graph(grammar, &nullable);
        let (mut conflicts, mut seen, mut named_rules) = (Vec::new(), FxHashSet::default(), 0);
        for (index, row) in self.rows.iter().enumerate() {
            for lookahead in self.firsts.strings.sorted(row.clashes().ones()) {
                let rules: Vec<_> = row.choices_on(lookahead).map(|choice| grammar.rule(choice.rule)).collect();
                if !seen.insert((lookahead, rules.clone())) {
                    continue;
                }
                named_rules += rules.len();
                budget.check_memory(named_rules * 200)?;
                let can_vanish = rules.iter().any(|rule| nullable.has_all(&rule.rhs));
                let openings: FxHashSet<_> = rules.iter().map(|rule| rule.rhs.first()).collect();
                let is_optional_tail = |rule: &&crate::grammar::Rule| {
                    rule.rhs.first().is_some_and(|first| first.terminal().is_some()) && rule.rhs.len() > 1
                };
                let fix = if corners.is_on_cycle(row.variable.index()) {
                    Some("the variable is left-recursive: try `cfg left-recursion`")
                } else if openings.len() < rules.len() {
                    Some("the rules have a common prefix: try `cfg left-factor`")
                } else {
                    (can_vanish && self.firsts.strings.k > 0 && rules.iter().any(is_optional_tail)).then_some(
                        "an optional part can also belong to an outer rule, like a dangling else: \
                            end the construct with a mark, or make the part required",
                    )
                };
                conflicts.push(Conflict {
                    kind: if can_vanish { "first/follow" } else { "first/first" },
                    variable: Some(grammar.symbols.label(row.variable).into()),
                    rules: rules.iter().map(|rule| grammar.show_rule(rule)).collect(),
                    example: examples.leading_to(index),
                    fix,
                    ..Conflict::on(lookahead, &self.firsts.strings, grammar)
                });
            }
        }
        Ok(conflicts)
    }

    fn row_name(&self, row: usize) -> String {
        let name = self.grammar.symbols.label(self.rows[row].variable);
        if self.is_strong { name.into() } else { format!("{name} [{row}]") }
    }

    fn shown(&self, budget: &Budget) -> Bounded<ParseTable> {
        let (strings, symbols) = (&self.firsts.strings, &self.grammar.symbols);
        let all = || self.rows.iter().flat_map(|row| &row.choices).flat_map(|choice| choice.lookaheads.members());
        budget.check_memory(all().count() * 250)?;
        let mut order: Vec<_> = (0..self.rows.len()).collect();
        order.sort_by_key(|&row| self.rows[row].variable);
        let row = |index: usize| {
            let mut cells = IndexMap::<_, Vec<_>>::new();
            for choice in &self.rows[index].choices {
                let rule = self.grammar.rule(choice.rule);
                let places = rule.rhs.iter().zip(&choice.rows);
                let in_context = places
                    .map(|(&symbol, row)| row.map_or_else(|| symbols.show_form(&[symbol]), |row| self.row_name(row)));
                let text = match self.is_strong || rule.rhs.is_empty() {
                    true => self.grammar.show_rule(rule),
                    false => format!("{} -> {}", symbols.label(rule.lhs), in_context.collect::<Vec<_>>().join(" ")),
                };
                choice
                    .lookaheads
                    .members()
                    .for_each(|id| cells.entry(strings.show(id, symbols)).or_default().push(text.clone()));
            }
            TableRow { name: self.row_name(index), cells }
        };
        let columns = strings.sorted(all()).into_iter().map(|id| strings.show(id, symbols)).collect();
        Ok(ParseTable { columns, rows: order.into_iter().map(row).collect() })
    }

    fn trace(&self, word: &Word, budget: &Budget) -> Bounded<Trace> {
        let symbols = &self.grammar.symbols;
        let (mut trace, mut position) = (Trace::default(), 0);
        let mut stack = vec![(Symbol::from(self.grammar.start), Some(0))];
        loop {
            let (shown, before) = (symbols.labels(stack.iter().rev().map(|entry| entry.0)), position);
            let rest = &word.terminals[position..];
            let (action, outcome) = match stack.pop() {
                None if rest.is_empty() => ("accept".into(), Some(Some(true))),
                None => ("error: input is left over".into(), Some(Some(false))),
                Some((symbol, None)) if symbol.terminal() == rest.first().copied() => {
                    position += 1;
                    (format!("match {}", symbols.show_form(&[symbol])), None)
                }
                Some((symbol, None)) => {
                    (format!("error: expected {}", symbols.show_form(&[symbol])), Some(Some(false)))
                }
                Some((_, Some(row))) => {
                    let next = self.firsts.strings.next_of(rest);
                    match next.into_iter().flat_map(|id| self.rows[row].choices_on(id)).collect::<Vec<_>>()[..] {
                        [] => ("error: the table has no entry".into(), Some(Some(false))),
                        [choice] => {
                            let rule = self.grammar.rule(choice.rule);
                            stack.extend(rule.rhs.iter().copied().zip(choice.rows.iter().copied()).rev());
                            (self.grammar.show_rule(rule), None)
                        }
                        _ => ("conflict: the table has several entries".into(), Some(None)),
                    }
                }
            };
            trace.add(shown, word, before, action, budget)?;
            if let Some(accepted) = outcome {
                trace.accepted = accepted;
                return Ok(trace);
            }
        }
    }
}

impl Row {
    fn clashes(&self) -> fixedbitset::FixedBitSet {
        shared(self.choices.iter().map(|choice| &choice.lookaheads))
    }

    fn choices_on(&self, lookahead: usize) -> impl Iterator<Item = &Choice> {
        self.choices.iter().filter(move |choice| choice.lookaheads.full.contains(lookahead))
    }
}

/// A budget that runs out before the verdict leaves it open; one that runs out on an extra is an error.
pub fn analyse_ll(grammar: &Grammar, k: usize, extras: Extras, budget: &Budget) -> Bounded<LlReport> {
    let report = LlReport { k, useless: super::useless(grammar), ..LlReport::default() };
    let grammar = reduced(grammar);
    let table = match LlTable::new(&grammar, k, budget) {
        Ok(table) => table,
        Err(limit) => return Ok(LlReport { reason: Some(limit.to_string()), ..report }),
    };
    let holds = table.holds();
    Ok(LlReport {
        holds: Some(holds),
        strong: Some(holds && table.is_strong),
        conflicts: if holds { Vec::new() } else { table.conflicts(budget)? },
        table: extras.table.then(|| table.shown(budget)).transpose()?,
        trace: extras.word.map(|word| table.trace(word, budget)).transpose()?,
        ..report
    })
}

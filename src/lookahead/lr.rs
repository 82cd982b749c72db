//! The four LR methods, and what is reported of them.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::Extras;
use super::automaton::Automaton;
use super::conflict::{Conflict, Examples};
use super::first_follow::Firsts;
use super::lalr::add_lalr_lookaheads;
use super::trace::{ParseTable, TableRow, Trace};
use crate::budget::{Bounded, Budget};
use crate::grammar::{Dot, Grammar, RuleId, Symbol, Word, drop_repeats};
use crate::transform::reduced;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum LrMethod {
    /// No lookahead
    Lr0,
    /// Reduce on what can follow the variable anywhere
    Slr,
    /// LR(1) with states merged, as yacc does
    #[default]
    Lalr,
    /// Canonical LR(k)
    Lr,
}

impl LrMethod {
    pub fn class_name(self, k: usize) -> String {
        match self {
            Self::Lr0 => "LR(0)".into(),
            Self::Slr => "SLR(1)".into(),
            Self::Lalr => "LALR(1)".into(),
            Self::Lr => format!("LR({k})"),
        }
    }

    /// The grammar must be reduced.
    pub(super) fn automaton(self, grammar: &Grammar, k: usize, budget: &Budget) -> Bounded<Automaton> {
        let mut automaton = Automaton::new(grammar, if self == Self::Lr { k } else { 0 }, budget)?;
        if self == Self::Lalr {
            add_lalr_lookaheads(&mut automaton, grammar, budget)?;
        } else if self == Self::Slr {
            automaton.look_one_ahead(grammar.terminal_count());
            let follows = Firsts::new(grammar, &automaton.dots, 1, budget)?.follows(&automaton.dots, budget)?;
            for (dot, lookaheads) in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
                lookaheads.clone_from(&follows[automaton.dots.lhs(*dot).index()]);
            }
        }
        Ok(automaton)
    }
}

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct LrReport {
    /// Null if the budget ran out.
    pub holds: Option<bool>,
    /// Why the answer is open, or the list of conflicts is not whole.
    pub reason: Option<String>,
    pub method: LrMethod,
    pub k: usize,
    pub states: Option<usize>,
    /// One for each state and lookahead.
    pub conflicts: Vec<Conflict>,
    /// The variables that were left out of the analysis.
    pub useless: Vec<String>,
    /// In it `s3` shifts and goes to state 3, and `r2` reduces by the second of `rules`.
    pub table: Option<ParseTable>,
    pub rules: Option<Vec<String>>,
    pub trace: Option<Trace>,
    /// The items of each state, and the transitions.
    #[serde(skip)]
    pub items: Vec<Vec<String>>,
    #[serde(skip)]
    pub edges: Vec<(usize, String, usize)>,
}

/// A budget that runs out before the verdict leaves it open; one that runs out on an extra is an error.
pub fn analyse_lr(grammar: &Grammar, method: LrMethod, k: usize, extras: Extras, budget: &Budget) -> Bounded<LrReport> {
    let mut report = LrReport { method, k, useless: super::useless(grammar), ..LrReport::default() };
    let grammar = &reduced(grammar);
    let automaton = match method.automaton(grammar, k, budget) {
        Ok(automaton) => automaton,
        Err(limit) => return Ok(LrReport { reason: Some(limit.to_string()), ..report }),
    };
    let view = View { grammar, automaton: &automaton };
    report.reason = view.add_conflicts(&mut report.conflicts, &budget.renewed()).err().map(|limit| limit.to_string());
    (report.holds, report.states) = (Some(report.conflicts.is_empty()), Some(automaton.states.len()));
    if extras.table {
        report.table = Some(view.table(budget)?);
        report.rules = Some(grammar.rules.iter().map(|rule| grammar.show_rule(rule)).collect());
    }
    if extras.automaton {
        let transitions = automaton
            .states
            .iter()
            .enumerate()
            .flat_map(|(from, state)| state.transitions.iter().map(move |step| (from, step)));
        budget.check_memory(transitions.clone().count() * 500)?;
        report.edges = transitions
            .map(|(from, &(symbol, to))| (from, grammar.symbols.show_form(&[symbol]), to as usize))
            .collect();
        report.items =
            (0..automaton.states.len()).map(|state| view.items(state, method == LrMethod::Lr && k > 0)).collect();
    }
    report.trace = extras.word.map(|word| view.trace(word, budget)).transpose()?;
    Ok(report)
}

/// The rules that take part in the LALR(1) conflicts of a reduced grammar.
pub fn conflicting_rules(grammar: &Grammar, budget: &Budget) -> Bounded<Vec<RuleId>> {
    let automaton = &LrMethod::Lalr.automaton(grammar, 1, budget)?;
    let view = View { grammar, automaton };
    let mut rules = indexmap::IndexSet::new();
    for (index, state) in automaton.states.iter().enumerate() {
        for lookahead in state.clashes().ones() {
            let competing = view.competitors(index, lookahead).concat();
            budget.spend(50 * competing.len())?;
            rules.extend(competing.into_iter().map(|dot| automaton.dots.rule(dot)));
        }
    }
    Ok(rules.into_iter().filter(|&rule| !automaton.dots.is_goal_rule(rule)).collect())
}

/// An automaton with the grammar that names its parts.
struct View<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
}

impl View<'_> {
    fn sides(&self, dot: Dot) -> (Vec<Symbol>, Vec<Symbol>) {
        let dots = &self.automaton.dots;
        (dots.rest(dots.first(dots.rule(dot))).take(dots.offset(dot)).collect(), dots.rest(dot).collect())
    }

    fn show_dot(&self, dot: Dot) -> String {
        let (dots, symbols) = (&self.automaton.dots, &self.grammar.symbols);
        let lhs = if dots.is_goal_rule(dots.rule(dot)) {
            let primed = (1..).map(|primes| format!("{}{}", self.grammar.name(self.grammar.start), "'".repeat(primes)));
            primed.into_iter().find(|name| !symbols.variables.contains(name)).unwrap_or_default()
        } else {
            symbols.show_form(&[dots.lhs(dot).into()])
        };
        let show =
            |side: Vec<Symbol>| if side.is_empty() { String::new() } else { format!(" {}", symbols.show_form(&side)) };
        let (before, after) = self.sides(dot);
        format!("{lhs} ->{} •{}", show(before), show(after))
    }

    /// The items of a state, with the lookaheads of the complete ones and, if asked, of the kernel.
    fn items(&self, state: usize, with_kernel_lookaheads: bool) -> Vec<String> {
        let automaton = self.automaton;
        let item = |dot: Dot| {
            let in_kernel = automaton.kernels[state].iter().find(|item| item.0 == dot && with_kernel_lookaheads);
            let complete = automaton.states[state]
                .reductions
                .iter()
                .find(|reduction| reduction.0 == dot && automaton.strings.k > 0);
            let Some(set) =
                complete.map(|reduction| &reduction.1).or(in_kernel.map(|item| &automaton.sets[item.1 as usize]))
            else {
                return self.show_dot(dot);
            };
            let shown = automaton
                .strings
                .sorted(set.members())
                .into_iter()
                .map(|id| automaton.strings.show(id, &self.grammar.symbols));
            format!("{}  [{}]", self.show_dot(dot), shown.collect::<Vec<_>>().join(", "))
        };
        automaton.dots_of(state).into_iter().map(item).collect()
    }

    /// The items that would reduce on a lookahead, and those that would shift.
    fn competitors(&self, index: usize, lookahead: usize) -> [Vec<Dot>; 2] {
        let (automaton, state) = (self.automaton, &self.automaton.states[index]);
        let first = automaton.strings.terminals(lookahead).0.first();
        let shifted = state
            .transitions
            .iter()
            .filter(|step| step.0.terminal().is_some_and(|terminal| first.is_none_or(|&first| first == terminal)));
        let targets = shifted.take(if state.shifts.full.contains(lookahead) { usize::MAX } else { 0 });
        let shifting =
            targets.flat_map(|step| automaton.kernels[step.1 as usize].iter().map(|item| item.0.retreated()));
        [state.reductions_on(lookahead).collect(), shifting.collect()]
    }

    /// Adds at least one conflict, if there is any, before the budget can stop it.
    fn add_conflicts(&self, conflicts: &mut Vec<Conflict>, budget: &Budget) -> Bounded<()> {
        let automaton = self.automaton;
        let edges = |state: usize| {
            automaton.states[state].transitions.iter().map(|step| (std::slice::from_ref(&step.0), step.1 as usize))
        };
        let examples = std::cell::LazyCell::new(|| Examples::new(self.grammar, automaton.states.len(), 0, edges));
        let mut named_rules = 0;
        for (index, state) in automaton.states.iter().enumerate().filter(|(_, state)| !state.reductions.is_empty()) {
            let example = std::cell::LazyCell::new(|| examples.leading_to(index));
            for lookahead in automaton.strings.sorted(state.clashes().ones()) {
                let [reducing, shifting] = self.competitors(index, lookahead);
                named_rules += 4 + reducing.len() + shifting.len();
                conflicts.push(Conflict {
                    kind: if shifting.is_empty() { "reduce/reduce" } else { "shift/reduce" },
                    state: Some(index),
                    rules: reducing.iter().chain(&shifting).map(|&dot| self.show_dot(dot)).collect(),
                    example: example.clone(),
                    fix: self.likely_fix(&reducing, &shifting),
                    ..Conflict::on(lookahead, &automaton.strings, self.grammar)
                });
                budget.spend(150 * (4 + reducing.len() + shifting.len()) + state.transitions.len() / 4)?;
                budget.check_memory(named_rules * 400)?;
            }
        }
        Ok(())
    }

    fn likely_fix(&self, reducing: &[Dot], shifting: &[Dot]) -> Option<&'static str> {
        let dots = &self.automaton.dots;
        let (reduced, _) = self.sides(reducing[0]);
        let ends_in_variable = reduced.len() > 1 && reduced.last().is_some_and(|last| last.variable().is_some());
        if ends_in_variable
            && shifting.iter().any(|&dot| {
                self.sides(dot).0 == [dots.lhs(dot).into()] && reduced.last() == Some(&dots.lhs(dot).into())
            })
        {
            Some(
                "the grammar does not say which operator binds tighter: give each level of precedence its own variable",
            )
        } else if ends_in_variable && shifting.iter().any(|&dot| self.sides(dot).0 == reduced) {
            Some(
                "this is a dangling else: split the variable into matched and unmatched \
                 ones, or end the construct with a mark",
            )
        } else if reducing[1..].iter().any(|&dot| self.sides(dot).0 == reduced) {
            Some("the same right side makes different variables: merge them, or write them out where they are used")
        } else {
            (self.automaton.strings.k == 0).then_some("a symbol of lookahead may settle it: try --method slr")
        }
    }

    fn table(&self, budget: &Budget) -> Bounded<ParseTable> {
        let (automaton, symbols) = (self.automaton, &self.grammar.symbols);
        let (strings, dots) = (&automaton.strings, &automaton.dots);
        let sets = || {
            automaton
                .states
                .iter()
                .flat_map(|state| state.reductions.iter().map(|reduction| &reduction.1).chain([&state.shifts]))
        };
        budget.check_memory(
            sets()
                .map(|set| set.members().count().max(symbols.terminals.len() * usize::from(strings.k == 0)))
                .sum::<usize>()
                * 600,
        )?;
        // With no lookahead, a reduction fills its row.
        let one_ahead = super::strings::Strings::new(symbols.terminals.len(), 1);
        let every_column: Vec<_> = (0..=symbols.terminals.len()).map(|id| one_ahead.show(id, symbols)).collect();
        let columns_of = |set: &super::strings::Set| match strings.k {
            0 => every_column.clone(),
            _ => set.members().map(|id| strings.show(id, symbols)).collect(),
        };
        let row = |(index, state): (usize, &super::automaton::State)| {
            let mut cells = IndexMap::<_, Vec<_>>::new();
            let mut add = |column: String, entry: String| cells.entry(column).or_default().push(entry);
            for &(symbol, to) in &state.transitions {
                match symbol {
                    Symbol::Variable(_) => add(symbols.show_form(&[symbol]), to.to_string()),
                    Symbol::Terminal(_) if strings.k <= 1 => add(symbols.show_form(&[symbol]), format!("s{to}")),
                    Symbol::Terminal(terminal) => {
                        let opening =
                            state.shifts.members().filter(|&id| strings.terminals(id).0.first() == Some(&terminal));
                        opening.for_each(|id| add(strings.show(id, symbols), format!("s{to}")));
                    }
                }
            }
            for (dot, set) in &state.reductions {
                let rule = dots.rule(*dot);
                columns_of(set).into_iter().for_each(|column| {
                    add(column, if dots.is_goal_rule(rule) { "acc".into() } else { format!("r{}", rule.index() + 1) })
                });
            }
            TableRow { name: index.to_string(), cells }
        };
        let lookaheads =
            strings.sorted(sets().flat_map(|set| set.members())).into_iter().map(|id| strings.show(id, symbols));
        let mut columns = if strings.k == 0 { every_column.clone() } else { lookaheads.collect() };
        columns.extend(self.grammar.rules.iter().map(|rule| symbols.show_form(&[rule.lhs.into()])));
        drop_repeats(&mut columns);
        Ok(ParseTable { columns, rows: automaton.states.iter().enumerate().map(row).collect() })
    }

    fn trace(&self, word: &Word, budget: &Budget) -> Bounded<Trace> {
        let (automaton, symbols) = (self.automaton, &self.grammar.symbols);
        let (mut trace, mut position, mut stack) = (Trace::default(), 0, Vec::<(Symbol, usize)>::new());
        let top = |stack: &[(Symbol, usize)]| &automaton.states[stack.last().map_or(0, |entry| entry.1)];
        loop {
            let entries = stack.iter().flat_map(|&(symbol, state)| [symbols.label(symbol).into(), state.to_string()]);
            let (shown, before) = (["0".to_owned()].into_iter().chain(entries).collect(), position);
            let (state, rest) = (top(&stack), &word.terminals[position..]);
            let next = automaton.strings.next_of(rest);
            let may_shift = next.is_some_and(|id| state.shifts.full.contains(id));
            let shift = rest
                .first()
                .filter(|_| may_shift)
                .and_then(|&terminal| Some((terminal.into(), state.after(terminal.into())?)));
            let rules = next.into_iter().flat_map(|id| state.reductions_on(id)).map(|dot| automaton.dots.rule(dot));
            let rules: Vec<_> = rules.filter(|&rule| !automaton.dots.is_goal_rule(rule) || rest.is_empty()).collect();
            let (action, outcome) = match (shift, &rules[..]) {
                (None, []) => ("error: the table has no entry".into(), Some(Some(false))),
                (None, &[rule]) if automaton.dots.is_goal_rule(rule) => ("accept".into(), Some(Some(true))),
                (None, &[rule]) => {
                    let rule = self.grammar.rule(rule);
                    stack.truncate(stack.len() - rule.rhs.len());
                    stack.push((
                        rule.lhs.into(),
                        top(&stack).after(rule.lhs.into()).expect("the rule was predicted here"),
                    ));
                    (format!("reduce {}", self.grammar.show_rule(rule)), None)
                }
                (Some(entry), []) => {
                    stack.push(entry);
                    position += 1;
                    (format!("shift {}", entry.1), None)
                }
                _ => ("conflict: the table has several entries".into(), Some(None)),
            };
            trace.add(shown, word, before, action, budget)?;
            if let Some(accepted) = outcome {
                trace.accepted = accepted;
                return Ok(trace);
            }
        }
    }
}

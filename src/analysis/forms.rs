//! The shapes that a grammar's rules can have.

use super::{Graph, VariableSet, nonempty};
use crate::grammar::{Grammar, Rewrite, Rule, Symbol, Unrestricted, Variable};

/// Every rule `fits`, but for `S -> ε` on a start symbol that is on no right side.
fn is_normal(grammar: &Grammar, fits: impl Fn(&[Symbol]) -> bool) -> bool {
    let may_vanish = |rule: &Rule| rule.lhs == grammar.start && !grammar.start_is_on_a_right_side();
    grammar.rules.iter().all(|rule| fits(&rule.rhs) || (rule.rhs.is_empty() && may_vanish(rule)))
}

pub fn is_cnf(grammar: &Grammar) -> bool {
    is_normal(grammar, |rhs| matches!(rhs, [Symbol::Terminal(_)] | [Symbol::Variable(_), Symbol::Variable(_)]))
}

pub fn is_gnf(grammar: &Grammar) -> bool {
    is_normal(grammar, |rhs| matches!(rhs, [Symbol::Terminal(_), rest @ ..] if has_no_terminal(rest)))
}

fn has_no_terminal(form: &[Symbol]) -> bool {
    form.iter().all(|symbol| symbol.terminal().is_none())
}

pub fn is_linear(grammar: &Grammar) -> bool {
    grammar.rules.iter().all(|rule| rule.variables().count() <= 1)
}

pub fn is_right_linear(grammar: &Grammar) -> bool {
    grammar.rules.iter().all(|rule| rule.rhs.iter().rev().skip(1).all(|symbol| symbol.variable().is_none()))
}

pub fn is_left_linear(grammar: &Grammar) -> bool {
    grammar.rules.iter().all(|rule| rule.rhs.iter().skip(1).all(|symbol| symbol.variable().is_none()))
}

/// The first rule that shortens a form, but for `S -> ε` on a start symbol that is on no right side.
pub fn first_contracting(grammar: &Unrestricted) -> Option<&Rewrite> {
    let start = Symbol::from(grammar.start);
    let start_returns = grammar.rules.iter().any(|rule| rule.rhs.contains(&start));
    grammar.rules.iter().find(|rule| rule.rhs.len() < rule.lhs.len() && (rule.lhs != [start] || start_returns))
}

/// Whether the rule is `α A β -> α γ β`.
pub fn is_strictly_context_sensitive(Rewrite { lhs, rhs }: &Rewrite) -> bool {
    let rewritten_at =
        |at: usize| lhs[at].variable().is_some() && rhs.starts_with(&lhs[..at]) && rhs.ends_with(&lhs[at + 1..]);
    rhs.len() + 1 >= lhs.len() && (0..lhs.len()).any(rewritten_at)
}

/// An edge from `A` to each variable that a rule of `A` opens with once nullable ones are gone.
/// The variables on its cycles are the left-recursive ones.
pub fn left_corner_graph(grammar: &Grammar, nullable: &VariableSet) -> Graph {
    let edges = grammar.rules.iter().flat_map(|rule| {
        let vanishing = rule.rhs.iter().take_while(|&&symbol| nullable.has(symbol)).count();
        let corners = rule.rhs.iter().take(vanishing + 1).filter_map(|symbol| symbol.variable());
        corners.map(|corner| (rule.lhs.index(), corner.index()))
    });
    Graph::new(grammar.variable_count(), edges)
}

/// A variable of a reduced grammar that derives `v A x` with neither `v` nor `x` empty.
pub fn self_embedding_variable(grammar: &Grammar) -> Option<Variable> {
    let (graph, nonempty) = (Graph::of_uses(grammar), nonempty(grammar));
    let adds = |symbol: &Symbol| symbol.terminal().is_some() || nonempty.has(*symbol);
    let mut grows = vec![(false, false); graph.components.len()];
    grammar.rules.iter().find_map(|rule| {
        let (first, last) = (rule.rhs.iter().position(adds)?, rule.rhs.iter().rposition(adds)?);
        let (left, right) = &mut grows[graph.component_of[rule.lhs.index()]];
        for (place, symbol) in rule.rhs.iter().enumerate() {
            if symbol.variable().is_some_and(|v| graph.together(v.index(), rule.lhs.index())) {
                *left |= first < place;
                *right |= last > place;
            }
        }
        (*left && *right).then_some(rule.lhs)
    })
}

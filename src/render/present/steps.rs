//! Transformations: their steps and their product.

use super::automata::graph;
use super::set;
use crate::analysis::{Growth, generating};
use crate::automata::{ConversionStep, Language};
use crate::render::counted;
use crate::render::page::{Block, Page};
use crate::transform::{Change, Step};

const MOST_RULES_SHOWN: usize = 200;
const MOST_ROUNDS_SHOWN: usize = 20;

/// The result of a command that yields a grammar or an automaton.
pub fn add_product(page: &mut Page, language: Language, is_drawn: bool) {
    if !page.blocks.is_empty() {
        page.heading("Result");
    }
    if matches!(&language, Language::Grammar(grammar) if !generating(grammar).contains(grammar.start)) {
        page.say("The language is empty: the start symbol derives no word.");
    }
    page.blocks.extend(is_drawn.then(|| graph(&language)).flatten().map(Block::Graph));
    page.add(Block::Product(language));
}

fn add_growth(page: &mut Page, growth: &Growth) {
    let rounds = growth.rounds.iter().take(MOST_ROUNDS_SHOWN).enumerate();
    let mut lines: Vec<_> = rounds
        .map(|(index, round)| {
            format!("{}, round {}: {} {}", growth.name, index + 1, if index == 0 { " " } else { "+" }, set(round))
        })
        .collect();
    let more = growth.rounds.len().saturating_sub(MOST_ROUNDS_SHOWN);
    lines.extend((more > 0).then(|| format!("(cut short: {} more)", counted(more, "round"))));
    lines.extend(lines.is_empty().then(|| format!("{}: none", growth.name)));
    page.add(Block::Lines(lines));
}

pub fn add_steps(page: &mut Page, steps: &[Step]) {
    for (step, number) in steps.iter().zip(1..) {
        page.heading(format!("Step {number}: {}", step.title));
        page.say(&step.why);
        step.sets.iter().for_each(|growth| add_growth(page, growth));
        if step.added.is_empty() && step.removed.is_empty() {
            page.say("This step changes no rule.");
            continue;
        }
        let (all, changes) = &step.changes;
        let is_big = changes.len() > MOST_RULES_SHOWN;
        let shown = all
            .rules
            .iter()
            .cloned()
            .zip(changes.iter().copied())
            .filter(|(_, change)| !is_big || *change != Change::Kept);
        let (rules, marks) = shown.take(if is_big { MOST_RULES_SHOWN / 5 } else { MOST_RULES_SHOWN }).unzip();
        page.add(Block::Listing(Language::Grammar(all.with_rules(rules).tidy()), marks));
        if is_big {
            let (added, removed, left) = (step.added.len(), step.removed.len(), step.grammar.rules.len());
            page.say(format!(
                "Cut short: this step adds {added} and removes {removed}, which leaves {}. --json has them all.",
                counted(left, "rule")
            ));
        }
    }
}

pub fn add_steps_before_answer(page: &mut Page, steps: Option<&[Step]>) {
    if let Some(steps) = steps {
        add_steps(page, steps);
        page.heading("Result");
    }
}

pub fn add_conversion_steps(page: &mut Page, steps: &[ConversionStep]) {
    for (step, number) in steps.iter().zip(1..) {
        page.heading(format!("Step {number}: {}", step.title));
        page.say(step.why);
        let Some(language) = step.pda.clone().map(Language::Pda).or_else(|| step.grammar.clone()) else { continue };
        match &language {
            Language::Pda(pda) if pda.transitions.len() > MOST_RULES_SHOWN => {
                page.say(format!("Cut short: it has {} transitions. --json has them all.", pda.transitions.len()))
            }
            Language::Grammar(grammar) if grammar.rules.len() > MOST_RULES_SHOWN => {
                page.say(format!("Cut short: it has {} rules.", grammar.rules.len()))
            }
            _ => page.add(Block::Listing(language, Vec::new())),
        }
    }
}

//! The searches, and lists of words.

use super::sentence;
use crate::budget::Verdict;
use crate::grammar::{Big, WordText};
use crate::language::{Ambiguity, Comparison, Finding, Grade, Pcp, PcpAnswer, Regularity, Status, Which};
use crate::render::counted;
use crate::render::page::{Block, Page, Table};

/// `claims` are what a yes and a no mean.
fn add_finding(page: &mut Page, finding: &Finding, [yes, no]: [&str; 2], unit: &str) {
    page.answer(
        finding.verdict,
        match finding.verdict {
            Verdict::Yes => format!("Yes, {yes}."),
            Verdict::No => format!("No, {no}."),
            Verdict::Unknown => format!("Undecided whether {yes}."),
        },
    );
    page.say(format!("Why: {}.", finding.reason));
    if let Some(length) = finding.checked_length.filter(|_| finding.verdict == Verdict::Unknown) {
        page.say(format!(
            "Every {unit} up to length {length} was covered. --max-length and --timeout set how far the search goes."
        ));
    }
}

/// `names` are those of the two languages.
pub fn comparison(page: &mut Page, result: &Comparison, claims: [&str; 2], [first, second]: [&str; 2]) {
    add_finding(page, &result.finding, claims, "word");
    if let Some(word) = result.finding.witness.as_ref().map(WordText::brief) {
        page.say(match result.witness_in {
            None => format!("{word} is not in {second}."),
            Some(Which::First) => format!("{word} is in {first} but not in {second}."),
            Some(Which::Second) => format!("{word} is in {second} but not in {first}."),
            Some(Which::Both) => format!("{word} is in both."),
        });
    }
}

pub fn regularity(page: &mut Page, result: &Regularity) {
    add_finding(page, &result.finding, ["the language is regular", "the language is not regular"], "word");
    if result.variable.is_some() {
        page.say("That proves nothing either way: a regular language can have such a grammar too.");
    }
}

pub fn ambiguity(page: &mut Page, result: &Ambiguity) {
    add_finding(page, &result.finding, ["the grammar is ambiguous", "the grammar is not ambiguous"], "word");
    if let Some((word, trees)) = result.finding.witness.as_ref().zip(result.trees.as_ref()) {
        page.say(format!("Two trees of {}:", word.brief()));
        page.add(Block::Trees(trees.clone()));
    }
}

pub fn pcp(page: &mut Page, problem: &Pcp, result: &PcpAnswer) {
    add_finding(page, &result.finding, ["there is a solution", "there is no solution"], "row of pairs");
    if let Some((solution, word)) = result.solution.as_ref().zip(result.finding.witness.as_ref()) {
        page.say(format!(
            "The pairs {} spell {} on both sides.",
            solution.iter().map(usize::to_string).collect::<Vec<_>>().join(" "),
            word.brief()
        ));
        let side = |side: usize| {
            solution.iter().map(move |&number| problem.pairs[number - 1][side].iter().collect::<String>())
        };
        page.blocks.extend(
            (solution.len() <= 20)
                .then(|| Block::Table(Table::new(solution.iter().map(usize::to_string), [side(0), side(1)]))),
        );
    }
}

pub fn words(page: &mut Page, words: &[WordText]) {
    page.add(if words.is_empty() {
        Block::Paragraph("There are no such words.".into())
    } else {
        Block::Lines(words.iter().map(WordText::to_string).collect())
    });
}

pub fn counts(page: &mut Page, counts: &[Big]) {
    page.add(Block::Table(Table::new(
        ["length", "words"],
        counts.iter().enumerate().map(|(length, count)| [length.to_string(), count.to_string()]),
    )));
}

pub fn grades(page: &mut Page, grades: &[Grade]) {
    let rows = grades.iter().map(|grade| [grade.file.as_str(), grade.status.name(), &grade.message]);
    let as_list = Some(rows.clone().map(|[file, status, message]| format!("{file}: {status}: {message}")).collect());
    page.add(Block::Table(Table { as_list, ..Table::new(["file", "status", "feedback"], rows) }));
    let statuses =
        [Status::Equivalent, Status::NoDifferenceFound, Status::Different, Status::WrongForm, Status::Unreadable];
    let counts = statuses.map(|status| (grades.iter().filter(|grade| grade.status == status).count(), status.name()));
    let summary: Vec<_> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}")).collect();
    page.say(sentence(&format!("{}: {}", counted(grades.len(), "file"), summary.join(", "))));
}

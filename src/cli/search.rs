//! The questions that are undecidable in general.

use clap::Args;

use super::Outcome;
use super::commands::{File, TwoFiles};
use super::input::display;
use super::options::SearchBounds;
use super::session::{PAGES, PICTURES, Session};
use crate::automata::Language;
use crate::grammar::Symbols;
use crate::language::{
    self, AnyGrammar, Bounds, Comparison, Emit, Question, all_words, ambiguity, compare, regularity, symbols_of,
};
use crate::render::present;

impl SearchBounds {
    fn search<T>(&self, session: &Session, search: impl FnOnce(&Bounds) -> T) -> T {
        search(&Bounds { max_length: self.max_length, budget: &self.budget(&session.limits) })
    }

    fn compare(
        &self,
        question: Question,
        grammars: [&AnyGrammar; 2],
        claims: [&str; 2],
        names: [&str; 2],
        adapt: fn(Comparison) -> Comparison,
        session: &Session,
    ) -> Outcome {
        let format = session.format(PAGES)?;
        let [first, second] = grammars.map(symbols_of);
        if first.character_level != second.character_level
            && !(first.words_run_together() && second.words_run_together())
        {
            session
                .note("one grammar is about raw text, so the terminals of the other are taken character by character");
        }
        let result = adapt(self.search(session, |bounds| compare(question, grammars, 1, bounds)));
        session.emit(format, &result, |page| present::comparison(page, &result, claims, names))?;
        Ok(result.finding.verdict)
    }
}

#[derive(Args)]
pub struct Pair {
    #[command(flatten)]
    files: TwoFiles,
    #[command(flatten)]
    bounds: SearchBounds,
}

impl Pair {
    pub fn run(self, question: Question, session: &Session) -> Outcome {
        let TwoFiles { first, second } = &self.files;
        let claims = match question {
            Question::Equivalent => ["the languages are the same", "the languages differ"],
            Question::Subset => {
                ["every word of the first is in the second", "the first has a word that the second lacks"]
            }
            Question::Disjoint => ["the languages have no word in common", "the languages have a word in common"],
        };
        self.bounds.compare(
            question,
            [&session.any_grammar(first)?, &session.any_grammar(second)?],
            claims,
            [&display(first), &display(second)],
            |result| result,
            session,
        )
    }
}

#[derive(Args)]
pub struct Single {
    #[command(flatten)]
    source: File,
    #[command(flatten)]
    bounds: SearchBounds,
}

impl Single {
    pub fn regular(self, session: &Session) -> Outcome {
        let format = session.format(PAGES)?;
        let result = regularity(&session.context_free(&self.source.file)?, &session.limits)?;
        session.emit(format, &result, |page| present::regularity(page, &result))?;
        Ok(result.finding.verdict)
    }

    pub fn ambiguous(self, session: &Session) -> Outcome {
        let format = session.format(PICTURES)?;
        let grammar = session.rules_of(&self.source.file)?;
        let result = self.bounds.search(session, |bounds| ambiguity(&grammar, bounds))?;
        session.emit(format, &result, |page| present::ambiguity(page, &result))?;
        Ok(result.finding.verdict)
    }
}

#[derive(Args)]
pub struct Universal {
    #[command(flatten)]
    common: Single,
    /// The symbols, run together or with commas or blanks between them [default: the grammar's terminals]
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    alphabet: Option<String>,
}

impl Universal {
    pub fn run(self, session: &Session) -> Outcome {
        let grammar = session.any_grammar(&self.common.source.file)?;
        let own = symbols_of(&grammar);
        let everything =
            Ok(all_words(&self.alphabet.map_or_else(|| own.only_terminals(), |text| alphabet(&text, own))));
        let (claims, name) =
            (["the language has every word", "the language lacks a word"], display(&self.common.source.file));
        self.common.bounds.compare(
            Question::Subset,
            [&everything, &grammar],
            claims,
            ["", &name],
            Comparison::about_universality,
            session,
        )
    }
}

fn alphabet(text: &str, own: &Symbols) -> Symbols {
    let listed = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|inner| inner.contains(','));
    let (mut symbols, text) = (Symbols::default(), listed.unwrap_or(text));
    for piece in
        text.split_whitespace().flat_map(|piece| if piece == "," { vec![piece] } else { piece.split(',').collect() })
    {
        if own.words_run_together() {
            piece.chars().for_each(|c| _ = symbols.terminal(&c.to_string()));
        } else if !piece.is_empty() {
            symbols.terminal(piece);
        }
    }
    symbols
}

#[derive(Args)]
pub struct Pcp {
    /// The pairs, each as UPPER/LOWER
    #[arg(value_name = "U/V", required = true, value_parser = pair)]
    pairs: Vec<[Vec<char>; 2]>,
    /// Print a grammar of the reduction instead
    #[arg(long, value_name = "GRAMMAR")]
    emit: Option<Emit>,
    #[command(flatten)]
    bounds: SearchBounds,
}

fn pair(text: &str) -> Result<[Vec<char>; 2], String> {
    let sides: [&str; 2] =
        text.split('/').collect::<Vec<_>>().try_into().map_err(|_| "a pair has one slash, as in ab/a")?;
    Ok(sides.map(|side| side.chars().filter(|&c| c != 'ε' && !c.is_whitespace()).collect()))
}

impl Pcp {
    pub fn run(self, session: &Session) -> Outcome {
        let problem = language::Pcp { pairs: self.pairs };
        if let Some(emit) = self.emit {
            return session.emit_language(Language::Grammar(problem.grammar(emit).tidy()));
        }
        let format = session.format(PAGES)?;
        let result = self.bounds.search(session, |bounds| problem.solve(bounds));
        session.emit(format, &result, |page| present::pcp(page, &problem, &result))?;
        Ok(result.finding.verdict)
    }
}

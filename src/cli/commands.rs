//! The list of commands, with their help.

use clap::error::{ContextKind, ContextValue};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::options::Options;
use super::session::Session;
use super::{Outcome, batch, decide, explore, grade, search, setup, transform, word};
use crate::language::{self, Question};

const GROUPS: [(&str, &str); 7] = [
    ("Read", "show info"),
    ("Transform", "reduce epsilon chain cnf gnf left-recursion left-factor csg"),
    ("Test a word", "cyk accepts parse run pump"),
    ("Decide", "empty finite deterministic first-follow ll lr"),
    ("Explore and combine", "words union concat star reverse intersect to-pda to-grammar"),
    ("Search (undecidable in general)", "equiv subset disjoint universal regular ambiguous pcp grade"),
    ("Set up", "completions man schema"),
];

const ENDING: &str = "\
Try:
  echo 'S -> aSb | ε' | cfg cyk - aabb --table

FILE is a grammar or an automaton in any usual notation, or - for standard input.
Exit codes: 0 yes or done, 1 no, 2 error, 3 undecided.
`cfg COMMAND --help` says what a command does, with its flags and an example.
";

/// A toolkit for formal grammars
#[derive(Parser)]
#[command(name = "cfg", bin_name = "cfg", version, arg_required_else_help = true, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

impl Cli {
    /// Exits where the arguments are wrong, or ask for help.
    pub fn from_arguments() -> Self {
        let interface = std::env::args_os().nth(1).and_then(|name| interface_for(&name)).unwrap_or_else(interface);
        interface.try_get_matches().and_then(|matches| Self::from_arg_matches(&matches)).unwrap_or_else(|mut error| {
            // Clap's own measure misses two swapped letters in a short name, as in `cky`.
            let typed = error.get(ContextKind::InvalidSubcommand).map(ToString::to_string).unwrap_or_default();
            let mut names = GROUPS.iter().flat_map(|(_, names)| names.split(' '));
            if let Some(near) = names.find(|name| strsim::osa_distance(name, &typed.to_lowercase()) <= 1) {
                error.insert(ContextKind::SuggestedSubcommand, ContextValue::String(near.into()));
            }
            error.exit()
        })
    }
}

/// The whole interface. The first page of help lists the commands by purpose.
pub fn interface() -> clap::Command {
    let groups: String =
        GROUPS.iter().map(|(title, names)| format!("{title}:\n  {}\n", names.replace(' ', ", "))).collect();
    Cli::command().help_template(format!(
        "{{about}}\n\n{{usage-heading}} cfg COMMAND FILE [ARGUMENTS] [FLAGS]\n\n{groups}\n{ENDING}"
    ))
}

/// The interface with one command only. Clap copies the shared flags into every command that it
/// has, which would take as long as the rest of a small job.
fn interface_for(name: &std::ffi::OsStr) -> Option<clap::Command> {
    let command = Command::augment_subcommands(clap::Command::new("")).find_subcommand(name)?.clone();
    Some(Options::augment_args(clap::Command::new("cfg").bin_name("cfg").max_term_width(100)).subcommand(command))
}

#[derive(Args)]
pub struct File {
    /// A grammar or an automaton, or - for standard input
    pub file: std::path::PathBuf,
}

#[derive(Args)]
pub struct TwoFiles {
    /// A grammar or an automaton, or - for standard input
    #[arg(value_name = "A")]
    pub first: std::path::PathBuf,
    /// Another one
    #[arg(value_name = "B")]
    pub second: std::path::PathBuf,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print what was read, or write it for another tool
    #[command(after_help = "Example: cfg show grammar.txt --to yacc")]
    Show(transform::Show),
    /// Give the Chomsky type, the forms, the classes and the sizes
    #[command(after_help = "Example: cfg info grammar.txt")]
    Info(File),
    /// Remove the useless symbols
    #[command(visible_alias = "useless", after_help = "Example: cfg reduce grammar.txt --steps")]
    Reduce(transform::Pass),
    /// Remove the ε-rules
    #[command(after_help = "Example: cfg epsilon grammar.txt --drop-empty-word")]
    Epsilon(transform::Epsilon),
    /// Remove the chain rules A -> B
    #[command(visible_alias = "unit", after_help = "Example: cfg chain grammar.txt --steps")]
    Chain(transform::Pass),
    /// Convert to Chomsky normal form
    #[command(after_help = "Example: cfg cnf grammar.txt --steps")]
    Cnf(transform::NormalForm),
    /// Convert to Greibach normal form
    #[command(after_help = "Example: cfg gnf grammar.txt --method textbook --steps")]
    Gnf(transform::NormalForm),
    /// Remove left recursion
    #[command(after_help = "Example: cfg left-recursion grammar.txt | cfg ll -")]
    LeftRecursion(transform::Pass),
    /// Factor common prefixes out of rules
    #[command(after_help = "Example: cfg left-factor grammar.txt --steps")]
    LeftFactor(transform::Pass),
    /// Make a noncontracting grammar strictly context-sensitive
    #[command(after_help = "Example: cfg csg anbncn.txt")]
    Csg(transform::Pass),
    /// Test a word with the CYK algorithm, and show its table
    #[command(after_help = "Example: cfg cyk grammar.txt aababb --table")]
    Cyk(word::Cyk),
    /// Test any number of words, as fast as can be
    #[command(
        after_help = "Example: cfg accepts grammar.txt ab aabb ''\n         cfg accepts grammar.txt --words tests.txt --json"
    )]
    Accepts(batch::Accepts),
    /// Show the parse trees of a word, or where it goes wrong
    #[command(after_help = "Example: cfg parse grammar.txt '1+2*1' --limit 2 --derivation leftmost")]
    Parse(word::Parse),
    /// Run an automaton on a word
    #[command(after_help = "Example: cfg run automaton.txt aabb")]
    Run(word::Run),
    /// Split a word as the pumping lemma does
    #[command(after_help = "Example: cfg pump grammar.txt aaabbb")]
    Pump(word::Pump),
    /// Is the language empty?
    #[command(after_help = "Example: cfg empty grammar.txt --steps")]
    Empty(transform::Pass),
    /// Is the language finite?
    #[command(after_help = "Example: cfg finite grammar.txt -o cycle.svg")]
    Finite(transform::Pass),
    /// Is the pushdown automaton deterministic?
    #[command(after_help = "Example: cfg deterministic automaton.txt")]
    Deterministic(File),
    /// Give the FIRST and FOLLOW sets
    #[command(after_help = "Example: cfg first-follow grammar.txt -k 2")]
    FirstFollow(decide::FirstFollow),
    /// Is the grammar LL(k)? With a word, trace the parser
    #[command(after_help = "Example: cfg ll grammar.txt 'id+id' --table")]
    Ll(decide::Ll),
    /// Is the grammar LR(0), SLR(1), LALR(1) or LR(k)? With a word, trace the parser
    #[command(after_help = "Example: cfg lr grammar.y --method slr --table")]
    Lr(decide::Lr),
    /// List, count or draw words of the language
    #[command(
        after_help = "Example: cfg words grammar.txt --max-length 6\n         cfg words grammar.txt --random 1000 --length 40"
    )]
    Words(explore::Words),
    /// Give a grammar for the words of either language
    #[command(after_help = "Example: cfg union a.txt b.txt")]
    Union(TwoFiles),
    /// Give a grammar for a word of one language followed by a word of the other
    #[command(after_help = "Example: cfg concat a.txt b.txt")]
    Concat(TwoFiles),
    /// Give a grammar for any number of words in a row
    #[command(after_help = "Example: cfg star grammar.txt")]
    Star(File),
    /// Give a grammar for the words written backward
    #[command(after_help = "Example: cfg reverse grammar.txt")]
    Reverse(File),
    /// Give a grammar for the words of both languages
    #[command(after_help = "Example: cfg intersect grammar.txt --regex '(ab)*'")]
    Intersect(explore::Intersect),
    /// Convert to a pushdown automaton, or change how one accepts
    #[command(after_help = "Example: cfg to-pda grammar.txt --steps")]
    ToPda(transform::ToPda),
    /// Convert an automaton to a grammar
    #[command(after_help = "Example: cfg to-grammar automaton.jff")]
    ToGrammar(transform::Pass),
    /// Are the languages the same?
    #[command(after_help = "Example: cfg equiv mine.txt solution.txt")]
    Equiv(search::Pair),
    /// Is every word of A a word of B?
    #[command(after_help = "Example: cfg subset old.y new.y --timeout 30")]
    Subset(search::Pair),
    /// Do the languages have no word in common?
    #[command(after_help = "Example: cfg disjoint a.txt b.txt")]
    Disjoint(search::Pair),
    /// Does the language have every word?
    #[command(after_help = "Example: cfg universal grammar.txt --alphabet abc")]
    Universal(search::Universal),
    /// Is the language regular?
    #[command(after_help = "Example: cfg regular grammar.txt")]
    Regular(search::Single),
    /// Does some word have two parse trees?
    #[command(after_help = "Example: cfg ambiguous grammar.y")]
    Ambiguous(search::Single),
    /// Solve Post's correspondence problem
    #[command(after_help = "Example: cfg pcp 1/101 10/00 011/11")]
    Pcp(search::Pcp),
    /// Check many submissions against a reference
    #[command(after_help = "Example: cfg grade solution.txt submissions/ --require cnf -o marks.csv")]
    Grade(grade::Grade),
    /// Print completions for a shell
    #[command(after_help = "Example: cfg completions bash > ~/.local/share/bash-completion/completions/cfg")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example: cfg man | man -l -")]
    Man,
    /// Print the JSON Schema of a command's output, or of them all
    #[command(after_help = "Example: cfg schema cyk")]
    Schema { command: Option<String> },
}

impl Command {
    pub fn run(self, session: &Session) -> Outcome {
        match self {
            Self::Show(args) => args.run(session),
            Self::Info(args) => decide::info(&args, session),
            Self::Reduce(args) => args.apply(session, |grammar, _, steps| Ok(crate::transform::reduce(grammar, steps))),
            Self::Epsilon(args) => args.run(session),
            Self::Chain(args) => args.apply(session, crate::transform::remove_chains),
            Self::Cnf(args) => args.cnf(session),
            Self::Gnf(args) => args.gnf(session),
            Self::LeftRecursion(args) => args.apply(session, crate::transform::remove_left_recursion),
            Self::LeftFactor(args) => args.apply(session, crate::transform::left_factor),
            Self::Csg(args) => transform::csg(&args, session),
            Self::Cyk(args) => args.run(session),
            Self::Accepts(args) => args.run(session),
            Self::Parse(args) => args.run(session),
            Self::Run(args) => args.run(session),
            Self::Pump(args) => args.run(session),
            Self::Empty(args) => decide::empty(&args, session),
            Self::Finite(args) => decide::finite(&args, session),
            Self::Deterministic(args) => decide::deterministic(&args, session),
            Self::FirstFollow(args) => args.run(session),
            Self::Ll(args) => args.run(session),
            Self::Lr(args) => args.run(session),
            Self::Words(args) => args.run(session),
            Self::Union(args) => explore::combine(&args, session, language::union),
            Self::Concat(args) => explore::combine(&args, session, language::concat),
            Self::Star(args) => explore::change(&args, session, language::star),
            Self::Reverse(args) => explore::change(&args, session, language::reverse),
            Self::Intersect(args) => args.run(session),
            Self::ToPda(args) => args.run(session),
            Self::ToGrammar(args) => transform::to_grammar(&args, session),
            Self::Equiv(args) => args.run(Question::Equivalent, session),
            Self::Subset(args) => args.run(Question::Subset, session),
            Self::Disjoint(args) => args.run(Question::Disjoint, session),
            Self::Universal(args) => args.run(session),
            Self::Regular(args) => args.regular(session),
            Self::Ambiguous(args) => args.ambiguous(session),
            Self::Pcp(args) => args.run(session),
            Self::Grade(args) => args.run(session),
            Self::Completions { shell } => setup::completions(shell, session),
            Self::Man => setup::man(session),
            Self::Schema { command } => setup::schema(command.as_deref(), session),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_page_lists_every_command_and_each_has_an_example() {
        let interface = interface();
        let listed = GROUPS.iter().flat_map(|(_, names)| names.split(' '));
        assert!(listed.eq(interface.get_subcommands().map(clap::Command::get_name)));
        for command in interface.get_subcommands() {
            assert!(command.get_after_help().unwrap().to_string().contains(&format!("cfg {}", command.get_name())));
        }
        interface.debug_assert();
    }
}

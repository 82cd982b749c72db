//! Completions, the manual page and the JSON Schemas.

use anyhow::anyhow;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

use super::Outcome;
use super::commands::interface;
use super::decide::OpenSets;
use super::explore::WordsReport;
use super::session::{Session, WithSteps};
use crate::analysis::{Emptiness, Finiteness};
use crate::automata::{ConversionStep, Determinism, Language, Pda, Run};
use crate::budget::Verdict;
use crate::grammar::Grammar;
use crate::language::{Ambiguity, Answer, Comparison, Grade, PcpAnswer, Regularity};
use crate::lookahead::{FirstFollow, LlReport, LrReport};
use crate::parse::{CykResult, Parse, Pumping};
use crate::render::Format;
use crate::render::present::InfoReport;
use crate::transform::Step;

pub fn completions(shell: clap_complete::Shell, session: &Session) -> Outcome {
    session.format(&[Format::Text])?;
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut interface(), "cfg", &mut script);
    session.write(&script).map(|()| Verdict::Yes)
}

/// One page: the shared flags, then a section for each command.
pub fn man(session: &Session) -> Outcome {
    session.format(&[Format::Text])?;
    let (manual, mut page) = (clap_mangen::Man::new(interface()), Vec::new());
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    manual.render_synopsis_section(&mut page)?;
    page.extend(b".SH EXIT STATUS\n0 yes or done, 1 no, 2 error, 3 undecided.\n");
    manual.render_options_section(&mut page)?;
    for command in interface().get_subcommands() {
        let name = format!("cfg {}", command.get_name());
        let (manual, mut section) =
            (clap_mangen::Man::new(command.clone().bin_name(&name).disable_help_flag(true)), Vec::new());
        manual.render_synopsis_section(&mut section)?;
        manual.render_description_section(&mut section)?;
        manual.render_options_section(&mut section)?;
        manual.render_extra_section(&mut section)?;
        let body = String::from_utf8(section)?
            .lines()
            .map(|line| if line.starts_with(".SH") { ".PP\n".into() } else { format!("{line}\n") })
            .collect::<String>();
        page.extend(format!(".SH \"{}\"\n{body}", name.to_uppercase()).bytes());
    }
    session.write(&page).map(|()| Verdict::Yes)
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum Either<A, B> {
    One(A),
    Other(B),
}

fn schema_of(command: &str) -> Option<Schema> {
    fn of<T: JsonSchema>() -> Schema {
        SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<T>()
    }
    let mut schema = match command {
        "show" => of::<Language>(),
        "info" => of::<InfoReport>(),
        "reduce" | "epsilon" | "chain" | "cnf" | "gnf" | "left-recursion" | "left-factor" => {
            of::<WithSteps<Grammar, Step>>()
        }
        "union" | "concat" | "star" | "reverse" | "intersect" => of::<Grammar>(),
        "cyk" => of::<CykResult>(),
        "accepts" => of::<Answer>(),
        "parse" => of::<Parse>(),
        "run" => of::<Run>(),
        "pump" => of::<Pumping>(),
        "empty" => of::<WithSteps<Emptiness, Step>>(),
        "finite" => of::<WithSteps<Finiteness, Step>>(),
        "deterministic" => of::<Determinism>(),
        "first-follow" => of::<Either<FirstFollow, OpenSets>>(),
        "ll" => of::<LlReport>(),
        "lr" => of::<LrReport>(),
        "words" => of::<WordsReport>(),
        "to-pda" => of::<WithSteps<Pda, ConversionStep>>(),
        "to-grammar" | "csg" => of::<WithSteps<Grammar, ConversionStep>>(),
        "equiv" | "subset" | "disjoint" | "universal" => of::<Comparison>(),
        "regular" => of::<Regularity>(),
        "ambiguous" => of::<Ambiguity>(),
        "pcp" => of::<Either<PcpAnswer, Grammar>>(),
        "grade" => of::<Grade>(),
        _ => return None,
    };
    schema.insert("title".into(), format!("cfg {command}").into());
    Some(schema)
}

/// With no command, an object from each command to its schema.
pub fn schema(command: Option<&str>, session: &Session) -> Outcome {
    session.format(&[Format::Text, Format::Json])?;
    let interface = interface();
    let all =
        || interface.get_subcommands().filter_map(|command| Some((command.get_name(), schema_of(command.get_name())?)));
    let text = match command {
        None => serde_json::to_string_pretty(&all().collect::<indexmap::IndexMap<_, _>>())?,
        Some(name) => {
            let schema = interface.find_subcommand(name).and_then(|command| schema_of(command.get_name()));
            let names = || all().map(|(name, _)| name).collect::<Vec<_>>().join(", ");
            serde_json::to_string_pretty(
                &schema.ok_or_else(|| anyhow!("{name} is no command with JSON output; these are: {}", names()))?,
            )?
        }
    };
    session.write((text + "\n").as_bytes()).map(|()| Verdict::Yes)
}

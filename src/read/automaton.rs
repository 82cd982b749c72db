//! Automata as text: directives, arrow lines `q0, a, Z -> q0, A Z`, and lines `δ(q0, a, Z) = {...}`.

use rustc_hash::FxHashSet;

use super::diagnostic::{Log, Refused, cite};
use super::native::atoms::{Atom, Kind, join_chunks, lines};
use super::native::comments::strip_comment;
use super::native::shapes::{is_empty_word, is_one_character, is_textbook_variable, is_wordlike, variable_length};
use super::{Options, Spacing, json};
use crate::automata::{Acceptance, Direction, LEFT_END, Language, LbaJson, LbaTransition, PdaJson, RIGHT_END, TransitionJson};

/// The symbols between two commas.
type Field<'a> = Vec<Atom<'a>>;

pub fn is_automaton(text: &str) -> bool {
    let opens = |line: &str| {
        let after_delta = line.strip_prefix('δ').or_else(|| line.strip_prefix("delta")).or_else(|| line.strip_prefix("\\delta"));
        after_delta.is_some_and(|rest| rest.trim_start().starts_with('(') && rest.contains(',')) || matches!(line.split_whitespace().next(), Some("%pda" | "%lba"))
    };
    ["δ", "delta", "%pda", "%lba"].iter().any(|mark| text.contains(mark)) && text.lines().map(str::trim_start).any(opens)
}

struct Line<'a> {
    at: usize,
    from: Vec<Field<'a>>,
    to: Vec<Field<'a>>,
}

#[derive(Default)]
struct File<'a> {
    is_lba: bool,
    character_level: bool,
    states: Field<'a>,
    start: Option<Atom<'a>>,
    stack: Option<Field<'a>>,
    finals: Option<Field<'a>>,
    by_empty_stack: bool,
    terminals: Option<Field<'a>>,
    lines: Vec<Line<'a>>,
}

pub fn read(text: &str, options: &Options, log: &mut Log) -> Result<Language, Refused> {
    let mut file = File::default();
    for mut line in lines(text, 0) {
        strip_comment(&mut line, false, &|_| false, None);
        if !line.is_empty() && !log.is_hopeless() {
            file.add_line(text, &line, log);
        }
    }
    let (from, to, example) = if file.is_lba { (2, 3, "q0, a -> q1, X, R") } else { (3, 2, "q0, a, Z -> q1, A Z") };
    for line in &file.lines {
        if line.from.len() != from || line.to.len() != to || line.from[0].len() != 1 || line.to[0].len() != 1 {
            log.error(line.at, format!("a transition has {from} parts before the arrow and {to} after it, a state first"), format!("write it like {example}, and quote a comma that is a symbol"));
        }
    }
    log.check()?;
    let first = file.lines.first().map(|line| line.from[0][0]);
    let start = file.start.or(first).ok_or_else(|| log.error(None, "the automaton has no transitions", format!("write one like {example}")))?;
    let used: FxHashSet<_> = file.lines.iter().flat_map(|line| [line.from[0][0], line.to[0][0]]).chain(file.states.iter().copied()).map(|state| state.name()).collect();
    for state in [start].iter().chain(file.finals.iter().flatten()).filter(|state| !used.contains(&state.name())) {
        log.warn(state.at(), format!("no transition uses the state {}", cite(state.text)), "check its spelling");
    }
    let language = if file.is_lba { file.into_lba(start, log)? } else { file.into_pda(start, options, log) };
    json::check_classes(language.symbols(), log).map(|()| language)
}

fn names(field: &[Atom]) -> Vec<String> {
    field.iter().map(|atom| atom.name().into()).collect()
}

fn fields<'a>(text: &'a str, atoms: &[Atom<'a>]) -> Vec<Field<'a>> {
    let joined = |atoms: &[Atom<'a>]| {
        let mut field = atoms.to_vec();
        field.iter_mut().filter(|atom| matches!(atom.kind, Kind::bar | Kind::bracketed)).for_each(|atom| atom.kind = Kind::word);
        join_chunks(text, &mut field);
        field.retain(|atom| !atom.name().is_empty());
        field
    };
    atoms.split(|atom| atom.is_one_of(&[","])).map(joined).collect()
}

/// The atoms inside a pair of brackets, or all of them.
fn unwrapped<'a, 'text>(atoms: &'a [Atom<'text>], open: &str, close: &str) -> &'a [Atom<'text>] {
    match atoms {
        [first, inner @ .., last] if first.is_one_of(&[open]) && last.is_one_of(&[close]) => inner,
        _ => atoms,
    }
}

impl<'a> File<'a> {
    fn add_line(&mut self, text: &'a str, line: &[Atom<'a>], log: &mut Log) {
        let at = line[0].at();
        let list = |atoms: &[Atom<'a>]| fields(text, unwrapped(atoms, "{", "}")).concat();
        let line = if line[0].text == "\\" { &line[1..] } else { line };
        if let Some(quote) = line.iter().find(|atom| atom.kind == Kind::unclosed) {
            log.error(quote.at(), "this quote is never closed", "close it on this line");
            return;
        }
        match line {
            [percent, name, values @ ..] if percent.text == "%" && name.is_glued() => self.declare(name, list(values), log),
            [delta, open, rest @ ..] if matches!(delta.text, "δ" | "delta") && open.text == "(" => self.add_delta(text, at, rest, log),
            [name, equals, values @ ..] if equals.is_one_of(&["=", ":"]) && !line.iter().any(|atom| atom.kind == Kind::arrow) => self.declare(name, list(values), log),
            _ => match line.iter().position(|atom| atom.kind == Kind::arrow) {
                Some(arrow) => {
                    let [from, to] = [&line[..arrow], &line[arrow + 1..]].map(|side| fields(text, if side.first().is_some_and(|open| open.text == "(") { unwrapped(side, "(", ")") } else { side }));
                    self.lines.push(Line { at, from, to });
                }
                None if self.lines.is_empty() && !line.iter().any(|atom| atom.text == ",") => log.note(at, "this line above the first transition is skipped"),
                None => _ = log.error(at, "this transition has no arrow", "write it like q0, a, Z -> q1, A Z"),
            },
        }
    }

    fn declare(&mut self, name: &Atom, values: Field<'a>, log: &mut Log) {
        let is = |word: &str| matches!(values[..], [only] if only.is_bare() && only.text == word);
        match name.text.to_lowercase().as_str() {
            "pda" => {}
            "lba" => self.is_lba = true,
            "characters" => self.character_level = true,
            "states" | "q" => self.states = values,
            "start" | "initial" | "s" | "q0" if values.len() == 1 => self.start = Some(values[0]),
            "stack" | "z0" | "z" => self.stack = Some(values),
            "accept" if is("empty-stack") => self.by_empty_stack = true,
            "accept" | "final" | "f" => self.finals = (name.text != "F" || !(is("∅") || values.is_empty())).then_some(values),
            "terminals" | "input" | "σ" => self.terminals = Some(values),
            "γ" => {}
            _ => _ = log.error(name.at(), format!("an automaton cannot declare {} like this", cite(name.text)), "it has %start STATE, %stack SYMBOLS and %accept STATES"),
        }
    }

    /// `δ(q, a, Z) = {(p, A Z), (r, ε)}`, from after its first bracket.
    fn add_delta(&mut self, text: &'a str, at: usize, rest: &[Atom<'a>], log: &mut Log) {
        let is_border = |pair: &[Atom]| pair[0].text == ")" && (pair[1].kind == Kind::arrow || pair[1].is_one_of(&["=", "∋"]));
        let Some(close) = rest.windows(2).position(is_border) else {
            log.error(at, "this transition has no result", "write it like δ(q0, a, Z) = {(q1, AZ), (q0, ε)}");
            return;
        };
        let results = &rest[close + 2..];
        let results = results.split_last().filter(|(last, _)| last.is_one_of(&[",", ";", "."])).map_or(results, |(_, front)| front);
        let mut results = unwrapped(results, "{", "}");
        while !results.is_empty() && results[0].text != "∅" {
            let is_gap = |three: &[Atom]| three.iter().map(|atom| atom.text).eq([")", ",", "("]);
            let length = results.windows(3).position(is_gap).map_or(results.len(), |found| found + 1);
            self.lines.push(Line { at, from: fields(text, &rest[..close]), to: fields(text, unwrapped(&results[..length], "(", ")")) });
            results = results.get(length + 1..).unwrap_or_default();
        }
    }

    fn into_pda(self, start: Atom, options: &Options, log: &mut Log) -> Language {
        let pops = self.lines.iter().map(|line| &line.from[2]).chain(&self.stack);
        let mut stack = Cutter::new(pops, options, &[]);
        let mut input = Cutter::new(self.lines.iter().map(|line| &line.from[1]), options, self.terminals.as_deref().unwrap_or_default());
        let transition = |line: &Line| TransitionJson {
            from: line.from[0][0].name().into(),
            read: input.cut(&line.from[1], true, log),
            pop: stack.cut(&line.from[2], true, log),
            to: line.to[0][0].name().into(),
            push: stack.cut(&line.to[1], false, log),
        };
        let transitions: Vec<_> = self.lines.iter().map(transition).collect();
        let initial_stack = match (&self.stack, transitions.first()) {
            (Some(declared), _) => stack.cut(declared, false, log),
            (None, Some(first)) if !first.pop.is_empty() => {
                log.note(self.lines[0].at, format!("the stack starts as {}, which this transition pops; %stack says otherwise", cite(&first.pop.join(" "))));
                first.pop.clone()
            }
            (None, _) => Vec::new(),
        };
        let accept = if self.finals.is_none() || self.by_empty_stack { Acceptance::EmptyStack } else { Acceptance::FinalState };
        let (states, start, finals) = (names(&self.states), start.name().into(), names(&self.finals.unwrap_or_default()));
        let json = PdaJson { kind: String::new(), states, start, initial_stack, accept, finals, transitions, characters: self.character_level };
        Language::Pda((&json).into())
    }

    fn into_lba(self, start: Atom, log: &mut Log) -> Result<Language, Refused> {
        let mut transitions = Vec::new();
        for Line { at, from, to } in &self.lines {
            let direction = match to[2].first().map(|atom| atom.text) {
                Some("L" | "l" | "←") => Some(Direction::L),
                Some("R" | "r" | "→") => Some(Direction::R),
                Some("S" | "N" | "s" | "n" | "-") => Some(Direction::S),
                _ => None,
            };
            let (&[read], &[write], Some(direction)) = (&from[1][..], &to[1][..], direction) else {
                log.error(*at, "a transition reads one symbol, writes one, and moves L, R or S", "write it like q0, a -> q1, X, R");
                continue;
            };
            let [from, read, to, write] = [from[0][0], read, to[0][0], write].map(|atom| atom.name().into_owned());
            transitions.push(LbaTransition { from, read, to, write, direction });
            if !transitions[transitions.len() - 1].keeps_end_marks() {
                log.error(*at, "this transition writes or erases an end mark", "write < and > only where they stand");
            }
        }
        let finals = names(&self.finals.ok_or_else(|| log.error(None, "the automaton has no final state", "name one with %accept"))?);
        let terminals = self.terminals.as_deref().map_or_else(|| guess_input(&transitions, log), names);
        Ok(Language::Lba((&LbaJson { kind: String::new(), start: start.name().into(), terminals, finals, transitions }).into()))
    }
}

/// Undeclared, the input symbols are those that are read, but for the markers: the capitals, and
/// other marks that the automaton writes itself.
fn guess_input(transitions: &[LbaTransition<String, String>], log: &mut Log) -> Vec<String> {
    let written: FxHashSet<_> = transitions.iter().filter(|t| t.read != t.write).map(|t| &t.write).collect();
    let is_marker = |name: &String| written.contains(name) && (is_textbook_variable(name) || !is_one_character(name) || !name.starts_with(char::is_alphanumeric));
    let mut terminals: Vec<_> = transitions.iter().map(|t| t.read.clone()).filter(|name| !is_marker(name) && name != LEFT_END && name != RIGHT_END).collect();
    crate::grammar::drop_repeats(&mut terminals);
    if let Some(name) = terminals.iter().find(|name| written.contains(name)) {
        log.warn(None, format!("{} is written by the automaton, and is read as an input symbol too", cite(name)), "list the input symbols with %terminals");
    }
    terminals
}

/// Cuts `AZ0` into the symbols that the automaton is seen to take one at a time.
struct Cutter<'a> {
    singles: FxHashSet<&'a str>,
    declared: FxHashSet<&'a str>,
    options: &'a Options,
    warned: FxHashSet<String>,
}

impl<'a> Cutter<'a> {
    fn new<'f>(taken: impl Iterator<Item = &'f Field<'a>>, options: &'a Options, declared: &[Atom<'a>]) -> Self
    where
        'a: 'f,
    {
        let singles = taken.flatten().filter(|atom| atom.is_bare()).map(|atom| atom.text).collect();
        Self { singles, declared: declared.iter().map(|atom| atom.text).collect(), options, warned: FxHashSet::default() }
    }

    fn cut(&mut self, field: &[Atom], is_taken: bool, log: &mut Log) -> Vec<String> {
        let mut symbols = Vec::new();
        for atom in field {
            let chunk = atom.text;
            if atom.is_bare() && (is_empty_word(chunk) || Some(chunk) == self.options.epsilon.as_deref()) {
                continue;
            }
            let stays_whole = !atom.is_bare() || self.declared.contains(chunk) || self.options.spacing == Some(Spacing::Spaced);
            let pieces = if stays_whole { Vec::new() } else { self.pieces(chunk) };
            let is_word = self.singles.contains(chunk) && (is_wordlike(chunk) || pieces.iter().any(|piece| !self.singles.contains(piece)) && chunk.contains(|c: char| !c.is_alphabetic()));
            let is_cut = pieces.len() > 1 && (self.options.spacing.is_some() || !is_word);
            let is_private_epsilon = matches!(chunk, "e" | "E" | "_" | "~" | "&") && atom.is_bare() && self.options.epsilon.is_none() && field.len() == 1 && !is_taken && chunk != "E";
            if is_private_epsilon && self.warned.insert(chunk.into()) {
                log.warn(atom.at(), format!("{} is read as an ordinary symbol", cite(chunk)), format!("if it means nothing, say --epsilon '{chunk}'; if not, quote it"));
            }
            if is_cut && is_taken && self.options.spacing.is_none() && self.warned.insert(chunk.into()) {
                log.warn(atom.at(), format!("{} is read as {}", cite(chunk), cite(&pieces.join(" "))), "put blanks between the symbols, or quote it if it is one");
            }
            symbols.extend(if is_cut { pieces.into_iter().map(String::from).collect() } else { vec![atom.name().into()] });
        }
        symbols
    }

    fn pieces<'c>(&self, chunk: &'c str) -> Vec<&'c str> {
        let (mut pieces, mut rest) = (Vec::new(), chunk);
        while let Some(first) = rest.chars().next() {
            let is_known = |&length: &usize| rest.get(..length).is_some_and(|piece| self.singles.contains(piece) && (length < chunk.len() || is_textbook_variable(piece)));
            let length = (1..=rest.len().min(32)).rev().find(is_known).or(variable_length(rest, true)).unwrap_or(first.len_utf8());
            pieces.push(&rest[..length]);
            rest = &rest[length..];
        }
        pieces
    }
}

//! From lines to rules: which arrow the file uses, and where each rule begins and ends.

use rustc_hash::FxHashSet;

use super::atoms::{Atom, Kind, join_chunks};
use super::comments::strip_comment;
use super::shapes::{is_empty_word, is_one_character, is_textbook_variable, is_wordlike};
use crate::read::diagnostic::{Log, cite};

const CLOSERS: [&str; 3] = [";", ".", ","];
/// Marks that serve as the arrow where a file has no true one, the likelier first.
const STAND_INS: [[&str; 2]; 2] = [[":", "="], [">", "-"]];

/// A left side with all its alternatives, as chunks. What a chunk means is not yet known.
pub struct RawRule<'a> {
    pub lhs: Vec<Atom<'a>>,
    pub arrow: Atom<'a>,
    /// The alternatives with the bars between them.
    pub body: Vec<Atom<'a>>,
    /// A mark is known to have closed it.
    is_closed: bool,
}

impl<'a> RawRule<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &[Atom<'a>]> + Clone {
        self.body.split(|atom| atom.kind == Kind::bar)
    }
}

/// `None` for the true arrows, which a file may mix.
#[derive(Clone, Copy, PartialEq)]
struct Arrow(Option<&'static str>);

impl Arrow {
    fn of_file(lines: &[Vec<Atom>]) -> Self {
        let opens_with_true_arrow = |line: &Vec<Atom>| {
            let first = line
                .iter()
                .position(|atom| atom.kind == Kind::arrow || atom.kind == Kind::bar || atom.is_one_of(&STAND_INS[0]));
            first.is_some_and(|at| line[at].kind == Kind::arrow) || label_length(line) > 0
        };
        if lines.iter().any(opens_with_true_arrow) {
            return Self(None);
        }
        let votes = |mark| {
            lines
                .iter()
                .filter(|line| {
                    Self(Some(mark))
                        .place_in(line)
                        .is_some_and(|at| !line[..at].iter().any(|atom| atom.is_one_of(&STAND_INS[0])))
                })
                .count()
        };
        let elected = |marks: [&'static str; 2]| {
            marks.into_iter().rev().map(|mark| (votes(mark), mark)).max_by_key(|vote| vote.0).filter(|vote| vote.0 > 0)
        };
        Self(STAND_INS.into_iter().find_map(elected).map(|(_, mark)| mark))
    }

    fn is(self, atom: &Atom) -> bool {
        self.0.map_or(atom.kind == Kind::arrow, |mark| atom.is_one_of(&[mark]))
    }

    /// The place of the arrow, if the line opens with a left side, or nothing, and then the arrow.
    fn place_in(self, line: &[Atom]) -> Option<usize> {
        let at = line.iter().take_while(|atom| atom.kind != Kind::bar).position(|atom| self.is(atom))?;
        let lhs = &line[marker_length(&line[..at], true)..at];
        let is_phrase =
            lhs.iter().skip(1).any(|atom| !atom.is_glued()) && lhs.iter().any(|atom| !is_one_character(atom.text));
        (self.0.is_none() || !is_phrase).then_some(at)
    }
}

/// `G1:` before a rule is its label, unless the rule goes on to use that name.
fn label_length(line: &[Atom]) -> usize {
    let is_label = matches!(line, [label, mark, _, arrow, ..] if label.kind == Kind::word && mark.is_one_of(&[":"]) && arrow.kind == Kind::arrow
        && line[1..].iter().all(|atom| atom.text != label.text));
    if is_label { 2 } else { 0 }
}

/// The atoms of a list marker at the start of a left side: `1.`, `(2)`, `a)`, `•`, and, in a
/// `loose` list, a bare number or dash, which could otherwise be a symbol.
fn marker_length(lhs: &[Atom], loose: bool) -> usize {
    let is_number = |atom: &Atom| atom.text.bytes().all(|byte| byte.is_ascii_digit());
    let is_counter = |atom: &Atom| atom.kind == Kind::word && atom.text.len() <= 4 && !is_textbook_variable(atom.text);
    match lhs {
        [open, counter, close, _, ..]
            if open.is_one_of(&["(", "["]) && is_counter(counter) && close.is_one_of(&[")", "]"]) && loose =>
        {
            3
        }
        [counter, close, next, ..]
            if close.is_glued()
                && close.is_one_of(&[".", ")", ":"])
                && loose
                && (is_number(counter) || is_counter(counter) && !next.is_glued()) =>
        {
            2
        }
        [number, close, next, ..]
            if is_number(number) && close.is_glued() && close.is_one_of(&[".", ")"]) && !next.is_glued() =>
        {
            2
        }
        [bullet, _, ..] if bullet.is_one_of(&["•", "◦", "▪", "‣", "·", "●", "\u{F0B7}"]) => 1,
        [bullet, next, ..]
            if loose && !next.is_glued() && (is_number(bullet) || bullet.is_one_of(&["-", "*", "+", "–", ">"])) =>
        {
            1
        }
        _ => 0,
    }
}

struct Layout<'a, 'log, 'text> {
    arrow: Arrow,
    rules: Vec<RawRule<'a>>,
    /// The first rule had a list marker, so the others may.
    is_list: bool,
    skipped: Vec<Atom<'a>>,
    log: &'log mut Log<'text>,
}

pub fn find_rules<'a>(text: &'a str, mut lines: Vec<Vec<Atom<'a>>>, log: &mut Log) -> Vec<RawRule<'a>> {
    let is_bnf = lines
        .iter()
        .any(|line| matches!(line[..], [lhs, arrow, ..] if lhs.kind == Kind::bracketed && arrow.text == "::="));
    lines.iter_mut().filter(|line| line.first().is_some_and(|atom| atom.is_one_of(&["#", "/", ";"]))).for_each(
        |line| {
            let is_closer = line.len() == 1 && line[0].text == ";";
            strip_comment(line, !is_closer, &|_| false, None);
        },
    );
    let may_have_comments = is_bnf || text.contains(['#', '/']);
    let openings = lines.iter().filter(|_| may_have_comments).filter_map(|line| Some(line.first()?.text));
    let left_sides: FxHashSet<&str> = openings.collect();
    lines
        .iter_mut()
        .for_each(|line| strip_comment(line, is_bnf && line.len() > 1, &|word| left_sides.contains(word), Some(log)));
    lines.retain(|line| !line.is_empty());

    let arrow = Arrow::of_file(&lines);
    // A rule may run over lines with no bar where something else marks its end or its symbols.
    let may_wrap = is_bnf || lines.last().is_some_and(|line| line[line.len() - 1].is_one_of(&[";"]));
    let mut layout = Layout { arrow, rules: Vec::new(), is_list: false, skipped: Vec::new(), log };
    let mut lines = lines.into_iter().peekable();
    while let Some(mut line) = lines.next().filter(|_| !layout.log.is_hopeless()) {
        if line.len() == 1 && line[0].kind != Kind::mark && line[0].kind != Kind::bar {
            line.extend(lines.next_if(|next| arrow.is(&next[0])).unwrap_or_default());
        }
        layout.add_line(line, may_wrap);
    }
    let Layout { mut rules, skipped, log, .. } = layout;
    match skipped[..] {
        [] => {}
        [first, ..] if rules.is_empty() => {
            _ = log.error(
                first.at(),
                "this is no rule, and the file has none",
                "a rule looks like this: S -> a S b | ε",
            )
        }
        [only] => log.note(only.at(), "this line above the first rule is skipped"),
        [first, ..] => log.note(first.at(), format!("{} lines above the first rule are skipped", skipped.len())),
    }
    drop_closers(&mut rules, log);
    for rule in &mut rules {
        join_chunks(text, &mut rule.lhs);
        join_chunks(text, &mut rule.body);
    }
    rules
}

impl<'a> Layout<'a, '_, '_> {
    fn add_line(&mut self, mut line: Vec<Atom<'a>>, may_wrap: bool) {
        line.drain(..if self.arrow.0.is_none() { label_length(&line) } else { 0 });
        let first = line[0];
        let place = self.arrow.place_in(&line);
        let Some(last) = self.rules.last_mut() else {
            let is_title = |at: usize| {
                at > 1
                    && line[marker_length(&line[..at], true)..at].iter().skip(1).any(|atom| !atom.is_glued())
                    && line[..at].iter().any(|atom| is_wordlike(atom.text))
            };
            return match place.filter(|&at| !is_title(at)) {
                Some(at) => self.open_rule(line, at),
                None if line.iter().any(|atom| atom.text.eq_ignore_ascii_case("start")) && line.len() > 2 => {
                    self.log.warn(
                        first.at(),
                        "this line above the first rule is skipped",
                        "name the start symbol with %start",
                    );
                }
                None => self.skipped.push(first),
            };
        };
        let previous = last.body.last().unwrap_or(&last.arrow);
        let awaits_more = previous.kind == Kind::bar || (last.body.is_empty() && first.gap > 1);
        let is_wrapped = may_wrap && first.gap > 1 && !previous.is_one_of(&[";"]);
        match place {
            Some(at) => self.open_rule(line, at),
            None if first.kind == Kind::bar
                || awaits_more
                || is_wrapped
                || (line.len() == 1 && first.is_one_of(&CLOSERS)) =>
            {
                // A bar at the end of one line and the start of the next is one bar.
                let is_doubled = first.kind == Kind::bar && previous.kind == Kind::bar;
                if first.kind == Kind::bar && last.body.is_empty() && last.arrow.text != ":" {
                    self.log.warn(
                        first.at(),
                        "the alternative before this bar is empty, and is read as ε",
                        "move the first alternative up, or write ε",
                    );
                }
                self.extend_rule(&line[usize::from(is_doubled)..]);
            }
            None => {
                let fix = format!(
                    "write {} after its left side, or | in front to go on with the rule above",
                    last.arrow.text
                );
                self.log.error(first.at(), "this line has no arrow", fix);
            }
        }
    }

    fn open_rule(&mut self, line: Vec<Atom<'a>>, at: usize) {
        let marker = marker_length(&line[..at], self.is_list || self.rules.is_empty());
        self.is_list |= marker > 0;
        if at == 0 {
            self.log.error(
                line[0].at(),
                "this rule has no left side",
                "name its variable before the arrow, or write | instead of the arrow",
            );
            return;
        }
        self.rules.push(RawRule {
            lhs: line[marker..at].to_vec(),
            arrow: line[at],
            body: Vec::with_capacity(line.len() - at - 1),
            is_closed: false,
        });
        let mut body = &line[at + 1..];
        if let [front @ .., open, number, close] = body
            && !open.is_glued()
            && (open.text, close.text) == ("(", ")")
            && number.text == self.rules.len().to_string()
            && !front.is_empty()
        {
            if open.gap == 1 {
                self.log.warn(
                    open.at(),
                    "this is read as the number of the rule",
                    "quote it if it is part of the rule",
                );
            }
            body = front;
        }
        self.extend_rule(body);
    }

    /// Adds to the last rule, and opens a new one at each further `X ->` that can only be one.
    fn extend_rule(&mut self, atoms: &[Atom<'a>]) {
        for &atom in atoms {
            let Some(rule) = self.rules.last_mut() else { return };
            if atom.kind == Kind::unclosed {
                self.log.error(
                    atom.at(),
                    "this quote is never closed",
                    "close it on this line, or quote the quote itself",
                );
            }
            if let Some(first) = rule
                .body
                .last_mut()
                .filter(|first| first.text == "|" && !first.is_glued() && atom.text == "|" && atom.is_glued())
            {
                self.log.warn(
                    first.at(),
                    "this `||` is read as a terminal",
                    "quote it, or write one bar between alternatives",
                );
                (first.kind, first.text) = (Kind::mark, "||");
                continue;
            }
            let lhs_start = (atom.is_bare() && atom.text == rule.arrow.text)
                .then(|| next_left_side(rule, atom, self.log))
                .flatten();
            let Some(start) = lhs_start else {
                rule.body.push(atom);
                continue;
            };
            let lhs = rule.body.split_off(start);
            rule.is_closed = rule.body.pop_if(|last| last.is_one_of(&[",", ";"])).is_some();
            self.rules.push(RawRule { lhs, arrow: atom, body: Vec::new(), is_closed: false });
        }
    }
}

/// Where in the body the left side before a second arrow on the line begins, if the arrow is one.
fn next_left_side(rule: &RawRule, arrow: Atom, log: &mut Log) -> Option<usize> {
    let body = &rule.body;
    let is_separator = |at: usize| body[at].is_one_of(&[",", ";"]);
    let nearby =
        || (1..body.len()).rev().take(16).take_while(|&at| body[at].kind != Kind::bar && body[at].kind != Kind::quoted);
    let start = nearby().find(|&at| !body[at].is_glued() || is_separator(at - 1));
    let is_true_arrow = arrow.kind == Kind::arrow;
    let start = start.filter(|&at| {
        let alternative =
            body[at.saturating_sub(64)..at].rsplit(|atom| atom.kind == Kind::bar).next().unwrap_or_default();
        let is_inside_brackets =
            alternative.iter().rev().find(|atom| atom.is_one_of(&["(", ")"])).is_some_and(|atom| atom.text == "(");
        let is_apart = is_true_arrow && !alternative.is_empty() && !is_inside_brackets;
        body[at].kind != Kind::mark && (is_separator(at - 1) || is_apart)
    });
    if start.is_none() && (is_true_arrow || body.len() > 1 && is_textbook_variable(body[body.len() - 1].text)) {
        log.warn(
            arrow.at(),
            format!("this {} is read as a terminal", cite(arrow.text)),
            "quote it, or start the next rule on a line of its own",
        );
    }
    start
}

/// A closing `;`, `.` or `,` is no terminal where the rules end so throughout.
fn drop_closers(rules: &mut [RawRule], log: &mut Log) {
    let closer = |rule: &RawRule<'_>| {
        rule.body
            .last()
            .and_then(|last| CLOSERS.into_iter().find(|&mark| last.is_one_of(&[mark])))
            .filter(|_| !rule.is_closed)
    };
    let Some((last, others)) = rules.split_last() else { return };
    let Some(mark) = rules.iter().find_map(closer) else { return };
    if !others.iter().all(|rule| rule.is_closed || closer(rule) == Some(mark)) {
        return;
    }
    let closed = rules.iter().filter(|rule| rule.is_closed || closer(rule).is_some()).count();
    let first = others.iter().find(|rule| closer(rule).is_some()).unwrap_or(last);
    let (place, front) = first.body.split_last().map_or((first.arrow, &[][..]), |(place, front)| (*place, front));
    // A full stop that is a whole alternative is a symbol, or someone's ε.
    if mark == "."
        && rules
            .iter()
            .any(|rule| closer(rule).is_some() && rule.alternatives().last().is_some_and(|only| only.len() == 1))
    {
        return;
    }
    let atoms = || rules.iter().flat_map(|rule| &rule.body);
    let is_plain = first.arrow.text == ":"
        || (place.is_glued() && !others.is_empty())
        || atoms().any(|atom| atom.kind == Kind::quoted)
        || front.last().is_some_and(|atom| is_empty_word(atom.text));
    let ends_others = rules
        .iter()
        .flat_map(|rule| rule.body.windows(2))
        .any(|pair| pair[0].is_one_of(&[mark]) && pair[1].kind == Kind::bar);
    if ends_others {
        return;
    }
    let last_lacks_it = !last.is_closed && closer(last).is_none();
    if (closed == 1 || last_lacks_it) && !is_plain {
        log.warn(
            place.at(),
            format!("this {} is read as the end of the rule", cite(mark)),
            "quote it if it is a terminal",
        );
    }
    for rule in rules.iter_mut().filter(|rule| closer(rule).is_some()) {
        rule.body.pop();
    }
}

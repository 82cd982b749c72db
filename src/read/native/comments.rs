//! Comments. Inside a line, `#` and `//` can be terminals, so they open one only if prose follows.

use super::atoms::{Atom, Kind};
use super::shapes::{is_empty_word, is_wordlike};
use crate::read::diagnostic::Log;

#[derive(PartialEq)]
enum Comment {
    Surely,
    Likely,
}

/// Cuts the comment off a line. `semicolons` says that `;` opens one too, as in many BNF files.
pub fn strip_comment(
    line: &mut Vec<Atom>,
    semicolons: bool,
    is_left_side: &dyn Fn(&str) -> bool,
    log: Option<&mut Log>,
) {
    let is_prose = |atom: &Atom| is_prose_word(atom) && !is_left_side(atom.text);
    let is_doubled = |at: usize, mark: &str| {
        line[at].is_one_of(&[mark]) && line.get(at + 1).is_some_and(|next| next.is_glued() && next.text == mark)
    };
    // The comments of Haskell and of LaTeX count only for a whole line.
    let opens_remark = line.len() > 1 && (is_doubled(0, "-") || (line[0].text == "%" && !line[1].is_glued()));
    if opens_remark && line.iter().all(|atom| atom.kind != Kind::arrow) && line.iter().any(is_prose) {
        return line.clear();
    }
    let opens = |&at: &usize| {
        !line[at].is_glued()
            && (line[at].is_one_of(&["#"]) || is_doubled(at, "/") || (semicolons && line[at].text == ";"))
    };
    let found = (0..line.len()).filter(opens).take(8).find_map(|at| Some((at, judge(line, at, &is_prose)?)));
    let Some((at, comment)) = found else { return };
    if let Some(log) = log.filter(|_| comment == Comment::Likely) {
        log.warn(line[at].at(), "the rest of this line is read as a comment", "quote the mark if it is a terminal");
    }
    line.truncate(at);
}

pub fn is_prose_word(atom: &Atom) -> bool {
    let is_word =
        is_wordlike(atom.text) || matches!(atom.text, "as" | "an" | "at" | "be" | "by" | "it" | "no" | "on" | "we");
    atom.kind == Kind::word
        && is_word
        && atom.text.chars().skip(1).all(|c| !c.is_uppercase())
        && !is_empty_word(atom.text)
}

/// Whether the mark at this place opens a comment.
fn judge(line: &[Atom], at: usize, is_prose: &dyn Fn(&Atom) -> bool) -> Option<Comment> {
    let Some(before) = line[..at].last() else { return Some(Comment::Surely) };
    let rest = &line[at + 1..];
    let longest_word = rest.iter().filter(|atom| is_prose(atom)).map(|atom| atom.text.len()).max().unwrap_or(0);
    let has_formula = rest.iter().any(|atom| atom.text == "^");
    let is_set_off = line[at].gap > 1 && !rest.is_empty() && before.kind != Kind::arrow;
    let rule_goes_on = rest.iter().any(|atom| {
        atom.kind == Kind::bar || (atom.kind == Kind::arrow && line[..at].iter().all(|atom| atom.kind != Kind::arrow))
    });
    let opens_alternative = matches!(before.kind, Kind::arrow | Kind::bar);
    let word_count = rest.iter().filter(|atom| is_prose(atom)).count();
    if (is_set_off && (has_formula || word_count > 0))
        || (!rule_goes_on && !opens_alternative && (longest_word > 3 || word_count > 2))
    {
        return Some(Comment::Surely);
    }
    (!rule_goes_on && line[at].text != ";" && (is_set_off || has_formula || longest_word > 2))
        .then_some(Comment::Likely)
}

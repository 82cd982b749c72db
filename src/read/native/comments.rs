//! Comments. Inside a line, `#` and `//` can be terminals, so they open one only if prose follows.

use super::atoms::{Atom, Kind};
use super::shapes::{is_empty_word, is_wordlike};
use crate::read::diagnostic::Log;

/// Cuts the comment off a line. `semicolons` says that `;` opens one too, as in many BNF files.
pub fn strip_comment(line: &mut Vec<Atom>, semicolons: bool, is_left_side: &dyn Fn(&str) -> bool, mut log: Option<&mut Log>) {
    let doubled = |at: usize, mark: &str| line[at].is_one_of(&[mark]) && line.get(at + 1).is_some_and(|next| next.is_glued() && next.text == mark);
    let opens = |&at: &usize| !line[at].is_glued() && (line[at].is_one_of(&["#"]) || doubled(at, "/") || (semicolons && line[at].text == ";"));
    let is_prose_word = |atom: &&Atom| {
        let is_lower_case = atom.text.chars().skip(1).all(|c| !c.is_uppercase());
        let is_word = is_wordlike(atom.text) || matches!(atom.text, "as" | "an" | "at" | "be" | "by" | "it" | "no" | "on" | "we");
        atom.kind == Kind::word && is_lower_case && is_word && !is_left_side(atom.text) && !is_empty_word(atom.text)
    };
    let is_remark = line.len() > 1 && (doubled(0, "-") || (line[0].text == "%" && !line[1].is_glued())) && line.iter().all(|atom| atom.kind != Kind::arrow) && line.iter().any(|atom| !atom.is_glued() && is_prose_word(&atom));
    let cut = (0..line.len()).filter(opens).take(8).find(|&at| {
        let rest = &line[at + 1..];
        let words: Vec<_> = rest.iter().filter(is_prose_word).take(2).collect();
        let has_bar = rest.iter().any(|atom| atom.kind == Kind::bar);
        let is_set_off = line[at].gap > 1 && !rest.is_empty() && line[at - usize::from(at > 0)].kind != Kind::arrow;
        let has_formula = rest.iter().any(|atom| atom.text == "^");
        let is_sure = at == 0 || (words.len() == 2 && !has_bar) || (is_set_off && (has_formula || !words.is_empty())) || matches!(words[..], [word] if word.text.len() > 3 && !has_bar);
        let is_likely = !has_bar && line[at].text != ";" && (is_set_off || has_formula || words.iter().any(|word| word.text.len() > 2));
        if let Some(log) = log.as_mut().filter(|_| is_likely && !is_sure) {
            log.warn(line[at].at(), "the rest of this line is read as a comment", "quote the mark if it is a terminal");
        }
        is_sure || is_likely
    });
    line.truncate(if is_remark { 0 } else { cut.unwrap_or(line.len()) });
}

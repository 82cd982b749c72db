//! Pages as LaTeX that pdflatex compiles with amsmath, graphicx, longtable, TikZ and xcolor.

use super::native::{start_of, to_native};
use super::page::{Block, Cell, Page, Table, rule_groups};
use super::tree_layout::{LARGEST_DRAWING, TreeLayout};
use super::{Style, visible, width};
use crate::automata::Language;
use crate::grammar::Symbol;
use crate::parse::Tree;
use crate::transform::Change;

const PACKAGES: &str = "\\usepackage{amsmath,amssymb,graphicx,longtable,tikz,xcolor}";
/// The characters that fit on a line, roughly.
const LINE: usize = 70;
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const SIGNS: [(char, &str); 22] = [
    ('→', "to"),
    ('⇒', "Rightarrow"),
    ('∅', "emptyset"),
    ('•', "bullet"),
    ('⊣', "dashv"),
    ('⊢', "vdash"),
    ('⊥', "bot"),
    ('□', "square"),
    ('×', "times"),
    ('÷', "div"),
    ('·', "cdot"),
    ('¬', "neg"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('∪', "cup"),
    ('≤', "le"),
    ('≥', "ge"),
    ('Σ', "Sigma"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Λ', "Lambda"),
    ('Ω', "Omega"),
];

pub fn write(page: &Page, style: Style) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => Some(format!("\\subsection*{{{}}}\n", prose(text))),
        Block::Answer(_, text) => Some(format!("\\noindent\\textbf{{{}}}\n", prose(text))),
        Block::Paragraph(text) => Some(format!("\\noindent {}\n", prose(text))),
        Block::Lines(lines) => Some(typewritten(lines.iter().map(String::as_str))),
        Block::Listing(language, changes) => Some(listing(language, changes)),
        Block::Product(language) => Some(listing(language, &[])),
        Block::Table(rows) => Some(table(rows)),
        Block::Trees(trees) => Some(format!(
            "\\begin{{center}}\n{}\\end{{center}}\n",
            trees.iter().map(tree).collect::<Vec<_>>().join("\\qquad\n")
        )),
        Block::Graph(_) => None,
    };
    let body = page.blocks.iter().filter_map(block).collect::<Vec<_>>().join("\n");
    if style.standalone {
        format!(
            "\\documentclass{{article}}\n{PACKAGES}\n\\allowdisplaybreaks\n\\begin{{document}}\n\n{body}\n\\end{{document}}\n"
        )
    } else {
        format!("% needs {PACKAGES}\n{body}")
    }
}

/// For text mode. A character that pdflatex has no glyph for is given by its number.
fn escape(text: &str) -> String {
    let escape = |c: char| {
        let greek = || GREEK.get((c as usize).checked_sub('α' as usize)?).filter(|name| !name.is_empty());
        match (c, SIGNS.iter().find(|sign| sign.0 == c).map(|sign| &sign.1).or_else(greek)) {
            (_, Some(command)) => format!("\\ensuremath{{\\{command}}}"),
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
            ('\\', _) => "\\textbackslash{}".into(),
            ('<', _) => "\\textless{}".into(),
            ('>', _) => "\\textgreater{}".into(),
            ('|', _) => "\\textbar{}".into(),
            ('~', _) => "\\textasciitilde{}".into(),
            ('^', _) => "\\textasciicircum{}".into(),
            ('"', _) => "\\texttt{\\char34}".into(),
            // Braces keep these from forming ligatures, and from being taken for an option.
            ('-' | '`' | '\'' | '[' | ']' | '*', _) => format!("{{{c}}}"),
            ('₀'..='₉', _) => format!("\\ensuremath{{_{}}}", c as u32 - '₀' as u32),
            _ if c.is_ascii() || (('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c)) => c.into(),
            _ => format!("\\texttt{{[U+{:04X}]}}", u32::from(c)),
        }
    };
    visible(text).chars().map(escape).collect()
}

fn prose(text: &str) -> String {
    text.split(" -> ").map(escape).collect::<Vec<_>>().join(" $\\to$ ")
}

fn typewritten<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines.map(|line| format!("\\mbox{{}}{}", escape(line).replace(' ', "\\ "))).collect();
    format!("\\begin{{flushleft}}\\ttfamily\n{}\n\\end{{flushleft}}\n", lines.join("\\\\\n"))
}

/// For math mode: `A_1`, `A1` and `S'` are set as a lecture has them.
fn variable(name: &str) -> String {
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let index = stem.get(1..).map(|rest| {
        rest.strip_prefix('_').unwrap_or(if rest.bytes().all(|byte| byte.is_ascii_digit()) { rest } else { "_" })
    });
    match index
        .filter(|index| stem.starts_with(|c: char| c.is_ascii_alphabetic()) && *index != "_" && !stem.ends_with('_'))
    {
        Some("") => name.into(),
        Some(index) => format!("{}_{{\\textrm{{{}}}}}{primes}", &stem[..1], escape(index)),
        None => format!("\\textit{{{}}}", escape(name)),
    }
}

fn terminal(name: &str) -> String {
    format!("\\texttt{{{}}}", escape(name).replace(' ', "\\textvisiblespace{}"))
}

fn listing(language: &Language, changes: &[Change]) -> String {
    let Some(start) = start_of(language) else { return typewritten(to_native(language, false).lines()) };
    let (symbols, groups) = (language.symbols(), rule_groups(language, changes));
    let symbol = |&symbol: &Symbol| {
        if symbol.variable().is_some() { variable(symbols.name(symbol)) } else { terminal(symbols.name(symbol)) }
    };
    let form = |form: &[Symbol]| {
        if form.is_empty() { "\\varepsilon".into() } else { form.iter().map(symbol).collect::<Vec<_>>().join("\\;") }
    };
    let mut rows = Vec::new();
    for group in &groups {
        let (hue, sign) = [("", ""), ("\\color{red!70!black}", "-\\quad "), ("\\color{green!45!black}", "+\\quad ")]
            [group.change as usize];
        let (mut row, mut used) = (format!("{hue}{sign}{} &{hue}{{}}\\to ", form(&group.lhs)), 0);
        for (index, alternative) in group.alternatives.iter().enumerate() {
            let length = 2 + width(&symbols.show_form(alternative));
            if index > 0 && used + length > LINE - 15 {
                rows.push(std::mem::replace(&mut row, format!("&{hue}\\quad")));
                used = 0;
            }
            row.extend([if index > 0 { " \\mid " } else { "" }, &form(alternative)]);
            used += length;
        }
        rows.push(row);
    }
    if changes.is_empty() && groups.first().is_none_or(|first| first.lhs != [start.into()]) {
        rows.insert(0, format!("&\\text{{start symbol }} {}", symbol(&start.into())));
    }
    format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n"))
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| {
        if cell.is_marked { format!("\\fbox{{\\textbf{{{}}}}}", prose(&cell.text)) } else { prose(&cell.text) }
    };
    let row = |row: &Vec<Cell>| {
        format!("{} \\\\ \\cline{{1-{}}}\n", row.iter().map(cell).collect::<Vec<_>>().join(" & "), row.len())
    };
    let all = || [&table.header].into_iter().filter(|header| !header.is_empty()).chain(&table.rows);
    let rows: String = all()
        .map(
            |cells| if table.is_pyramid { format!("\\cline{{1-{}}}\n{}", cells.len(), row(cells)) } else { row(cells) },
        )
        .collect();
    let body =
        format!("{{|{}}}\n{}{rows}", "l|".repeat(table.columns()), if table.is_pyramid { "" } else { "\\hline\n" });
    let column_width =
        |column: usize| all().filter_map(|row| row.get(column)).map(|cell| width(&cell.text) + 2).max().unwrap_or(0);
    if (0..table.columns()).map(column_width).sum::<usize>() > LINE && table.rows.len() < 80 {
        format!(
            "\\begin{{center}}\\resizebox{{\\linewidth}}{{!}}{{\\begin{{tabular}}{body}\\end{{tabular}}}}\\end{{center}}\n"
        )
    } else {
        format!("\\begin{{longtable}}{body}\\end{{longtable}}\n")
    }
}

fn tree(tree: &Tree) -> String {
    let layout = (tree.nodes.len() <= LARGEST_DRAWING).then(|| TreeLayout::new(tree, "ε"));
    // TeX cannot hold a length of more than a few metres.
    let Some(layout) = layout.filter(|layout| layout.width < 1_500 && layout.height < 300) else {
        return format!("(a tree of {} nodes, too large to draw)\n", tree.nodes.len());
    };
    let mut picture = String::from("\\begin{tikzpicture}[x=0.6em, y=-2.4em, baseline=0pt]\n");
    for (index, node) in layout.nodes.iter().enumerate().rev() {
        let label = if node.is_variable { variable(&node.label) } else { terminal(&node.label) };
        picture += &format!("\\node (n{index}) at ({}, {}) {{${label}$}};", node.centre, node.depth);
        picture.extend(node.children.iter().map(|child| format!(" \\draw (n{index}) -- (n{child});")));
        picture.push('\n');
    }
    picture += "\\end{tikzpicture}";
    if layout.width > LINE - 15 { format!("\\resizebox{{\\linewidth}}{{!}}{{{picture}}}\n") } else { picture + "\n" }
}

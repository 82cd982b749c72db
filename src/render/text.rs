//! Pages for the terminal.

use anstyle::AnsiColor;
use comfy_table::{ContentArrangement, presets};

use super::native::{marked_lines, to_native};
use super::page::{Block, Cell, Page, Table};
use super::tree_layout::{LARGEST_DRAWING, TreeLayout};
use super::{Style, visible, width};
use crate::budget::Verdict;
use crate::parse::Tree;
use crate::transform::Change;

/// The width that prose and trees keep to where there is no terminal.
const USUAL_WIDTH: usize = 100;

pub fn paint(text: &str, hue: AnsiColor, color: bool) -> String {
    let style = if color { hue.on_default().bold() } else { anstyle::Style::new() };
    format!("{style}{text}{style:#}")
}

pub fn write(page: &Page, style: Style) -> String {
    let has_product = page.blocks.iter().any(|block| matches!(block, Block::Product(_)));
    let style = Style { width: style.width.map(|width| width.saturating_sub(2 * usize::from(has_product))), ..style };
    let (mut text, mut previous) = (String::new(), None);
    for block in page.blocks.iter().filter(|block| !matches!(block, Block::Graph(_))) {
        let is_prose = matches!(block, Block::Heading(_) | Block::Answer(..) | Block::Paragraph(_));
        if previous
            .replace(is_prose)
            .is_some_and(|was_prose| !was_prose || !is_prose || matches!(block, Block::Heading(_)))
        {
            text.push('\n');
        }
        match block {
            Block::Product(language) if text.is_empty() => text = to_native(language, style.ascii),
            Block::Product(language) => text += &to_native(language, style.ascii),
            _ => text.extend(
                lines(block, style)
                    .iter()
                    .flat_map(|line| [if has_product { "# " } else { "" }, line.trim_end(), "\n"]),
            ),
        }
    }
    text
}

fn lines(block: &Block, style: Style) -> Vec<String> {
    let prose = |text: &str| wrap(&plain(text, style), style.width.unwrap_or(usize::MAX));
    let painted = |text: &str, hue| prose(text).iter().map(|line| paint(line, hue, style.color)).collect();
    match block {
        Block::Heading(text) => painted(text, AnsiColor::Blue),
        Block::Answer(Verdict::Yes, text) => painted(text, AnsiColor::Green),
        Block::Answer(Verdict::No, text) => painted(text, AnsiColor::Red),
        Block::Answer(Verdict::Unknown, text) => painted(text, AnsiColor::Yellow),
        Block::Paragraph(text) => prose(text),
        Block::Lines(lines) => lines.iter().map(|line| format!("  {}", plain(line, style))).collect(),
        Block::Listing(language, changes) => {
            let line = |(change, line): (Change, String)| match change {
                Change::Kept => format!("  {line}"),
                Change::Removed => format!("  {}", paint(&line, AnsiColor::Red, style.color)),
                Change::Added => format!("  {}", paint(&line, AnsiColor::Green, style.color)),
            };
            marked_lines(language, changes, style.ascii).into_iter().map(line).collect()
        }
        Block::Table(table) => table_lines(table, style),
        Block::Trees(trees) => tree_lines(trees, style),
        Block::Product(_) | Block::Graph(_) => Vec::new(),
    }
}

/// Safe for a terminal, and with `--ascii` free of the signs that `cfg` itself uses.
fn plain(text: &str, style: Style) -> String {
    let ascii = |c: char| match c {
        'ε' => "eps".into(),
        '⇒' => "=>".into(),
        '∅' => "{}".into(),
        '•' => ".".into(),
        '⊣' => "-|".into(),
        '│' => "|".into(),
        '─' => "-".into(),
        '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => "+".into(),
        _ => String::from(c),
    };
    if style.ascii { visible(text).chars().map(ascii).collect() } else { visible(text).into() }
}

fn wrap(text: &str, columns: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0usize);
    for word in text.split(' ') {
        used += 1 + width(word);
        match lines.last_mut().filter(|_| used <= columns) {
            Some(line) => line.extend([" ", word]),
            None => {
                lines.push(word.into());
                used = width(word);
            }
        }
    }
    lines
}

fn table_lines(table: &Table, style: Style) -> Vec<String> {
    let text =
        |cell: &Cell| if cell.is_marked { format!("[{}]", plain(&cell.text, style)) } else { plain(&cell.text, style) };
    let mut drawn = comfy_table::Table::new();
    drawn.load_style(if style.ascii { presets::ASCII_FULL_CONDENSED } else { presets::UTF8_FULL_CONDENSED });
    if !table.header.is_empty() {
        drawn.set_header(table.header.iter().map(text));
    }
    drawn.add_rows(table.rows.iter().map(|row| row.iter().map(text)));
    let lines = if table.is_pyramid { pyramid(table, &text, style) } else { drawn.lines().collect() };
    match (style.width.filter(|&columns| lines.iter().any(|line| width(line) > columns)), &table.as_list) {
        (None, _) => lines,
        (Some(_), Some(list)) => list.iter().map(|line| plain(line, style)).collect(),
        (Some(columns), None) => drawn
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(columns.try_into().unwrap_or(u16::MAX))
            .lines()
            .collect(),
    }
}

/// Each cell sits over the two that its piece of the word overlaps. The last row is the word.
fn pyramid(table: &Table, text: &dyn Fn(&Cell) -> String, style: Style) -> Vec<String> {
    let inner = table.rows.iter().flatten().map(|cell| width(&text(cell))).max().unwrap_or(0) / 2 * 2 + 3;
    let centred = |cell: &Cell| {
        let spare = inner - width(&text(cell));
        format!("{}{}{}", " ".repeat(spare / 2), text(cell), " ".repeat(spare - spare / 2))
    };
    let (half, mut lines) = ("─".repeat(inner / 2), Vec::new());
    for (index, row) in table.rows.iter().enumerate() {
        let (indent, cells) =
            (" ".repeat((table.columns() - row.len()) * (inner + 1) / 2), row.iter().map(centred).collect::<Vec<_>>());
        if index + 1 == table.rows.len() {
            lines.extend([
                format!("└{}┘", vec![format!("{half}─{half}"); row.len()].join("┴")),
                format!(" {}", cells.join(" ")),
            ]);
        } else {
            let border = vec![format!("{half}{}{half}", if index == 0 { '─' } else { '┴' }); row.len()].join("┬");
            lines.extend([format!("{indent}┌{border}┐"), format!("{indent}│{}│", cells.join("│"))]);
        }
    }
    lines.iter().map(|line| plain(line, style)).collect()
}

/// Side by side if they fit, else one below the other.
pub(super) fn tree_lines(trees: &[Tree], style: Style) -> Vec<String> {
    let room = style.width.unwrap_or(USUAL_WIDTH);
    let draw = |tree: &Tree| {
        if tree.nodes.len() > LARGEST_DRAWING {
            return vec![format!("(a tree of {} nodes, too large to draw; --json has it)", tree.nodes.len())];
        }
        let layout = TreeLayout::new(tree, if style.ascii { "eps" } else { "ε" });
        let lines = if layout.width <= room { layout.drawn() } else { layout.outlined() };
        lines.iter().map(|line| plain(line, style)).collect()
    };
    let drawings: Vec<Vec<String>> = trees.iter().map(draw).collect();
    let widths: Vec<_> =
        drawings.iter().map(|lines| lines.iter().map(|line| width(line) + 6).max().unwrap_or(0)).collect();
    if widths.iter().sum::<usize>() > room + 6 {
        return drawings.join(&String::new());
    }
    let row = |row: usize| {
        let parts =
            drawings.iter().zip(&widths).map(|(lines, columns)| (lines.get(row).map_or("", String::as_str), columns));
        parts
            .map(|(line, columns)| format!("{line}{}", " ".repeat(columns - width(line))))
            .collect::<String>()
            .trim_end()
            .into()
    };
    (0..drawings.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
}

//! Grades for a spreadsheet.

use super::visible;
use crate::grammar::WordText;
use crate::language::Grade;

pub fn grades_as_csv(grades: &[Grade]) -> std::io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["file", "status", "missing", "extra", "checked_length", "message"])?;
    let words = |words: &[WordText]| words.iter().map(WordText::brief).collect::<Vec<_>>().join(", ");
    for grade in grades {
        let length = grade.checked_length.map(|length| length.to_string()).unwrap_or_default();
        writer.write_record(
            [&grade.file, grade.status.name(), &words(&grade.missing), &words(&grade.extra), &length, &grade.message]
                .map(inert),
        )?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// A spreadsheet takes a cell that opens with one of these for a formula, unless an apostrophe comes first.
fn inert(cell: &str) -> String {
    let cell = visible(cell);
    if cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{cell}")
    } else {
        cell.into()
    }
}

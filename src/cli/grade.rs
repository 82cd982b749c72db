//! `grade`: a reference against a class of submissions.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Context, Result};
use clap::Args;
use rayon::prelude::*;

use super::Outcome;
use super::input::display;
use super::options::{Options, SearchBounds};
use super::session::{PAGES, Session, json_line};
use crate::budget::{Budget, DEFAULT_WORK, Verdict};
use crate::language::{self, AnyGrammar, Bounds, Requirement, grade};
use crate::render::{Format, describe_briefly, grades_as_csv, present};

/// The fixed amount of work for one file.
const WORK_FOR_A_FILE: u64 = DEFAULT_WORK / 30;
/// With only a length for a bound, a file still gets no more than this, so that none can hold up the rest.
const MOST_WORK_FOR_A_FILE: u64 = DEFAULT_WORK;
const MOST_MEMORY_FOR_A_FILE: u64 = 256 << 20;
const LARGEST_SUBMISSION: u64 = 4 << 20;

#[derive(Args)]
pub struct Grade {
    /// The right grammar or automaton
    reference: PathBuf,
    /// The submissions; a folder stands for the files in it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A form that each submission must have; may be given several times
    #[arg(long, value_name = "FORM", value_delimiter = ',')]
    require: Vec<Requirement>,
    #[command(flatten, next_help_heading = "For each file")]
    bounds: SearchBounds,
}

impl Grade {
    pub fn run(self, session: &Session) -> Outcome {
        let format = session.format(&[PAGES, &[Format::Csv]].concat())?;
        let reference = session.any_grammar(&self.reference)?;
        let files = self.files.iter().map(|path| files_in(path)).collect::<Result<Vec<_>>>()?.concat();
        anyhow::ensure!(!files.is_empty(), "there are no files to grade in {}", display(&self.files[0]));
        let limits =
            session.limits.with_max_memory(session.limits.max_memory.min(MOST_MEMORY_FOR_A_FILE)).without_progress();
        let budget = match (self.bounds.timeout, self.bounds.max_length) {
            (Some(timeout), _) => limits.with_timeout(timeout),
            (None, Some(_)) => limits.with_work(MOST_WORK_FOR_A_FILE),
            (None, None) => limits.with_work(WORK_FOR_A_FILE),
        };
        let done = AtomicUsize::new(0);
        let row = |path: &PathBuf| {
            let row = self.row(path, &reference, &session.options, &budget.renewed());
            session.limits.report_progress(done.fetch_add(1, Relaxed) + 1, files.len());
            row
        };
        let rows: Vec<_> = session.thread_pool()?.install(|| files.par_iter().with_max_len(1).map(row).collect());
        match format {
            Format::Json => session.write(&rows.iter().map(json_line).collect::<Result<Vec<_>>>()?.concat())?,
            Format::Csv => session.write(&grades_as_csv(&rows)?)?,
            _ => session.emit(format, &rows, |page| present::grades(page, &rows))?,
        }
        Ok(Verdict::Yes)
    }

    fn row(&self, path: &Path, reference: &AnyGrammar, options: &Options, budget: &Budget) -> language::Grade {
        let unreadable = |message: String| language::Grade::unreadable(display(path), message);
        let reading = match Session::read_file(options, path, LARGEST_SUBMISSION) {
            Ok(reading) => reading,
            Err(error) => return unreadable(error.to_string()),
        };
        let remarks: Vec<_> = reading.diagnostics.iter().take(3).map(describe_briefly).collect();
        let submission =
            match reading.language.map(|language| language.into_grammar(&budget.with_work(MOST_WORK_FOR_A_FILE))) {
                Some(Ok(submission)) => submission,
                Some(Err(limit)) => return unreadable(limit.to_string()),
                None => return unreadable(remarks.join("; ")),
            };
        let mut row = grade(
            display(path),
            reference,
            &submission,
            &self.require,
            &Bounds { max_length: self.bounds.max_length, budget },
        );
        row.message.extend(remarks.iter().flat_map(|remark| ["; ", remark]));
        row
    }
}

/// The files of a folder and of the folders in it, by name, but for hidden ones.
fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().with_context(|| format!("cannot read the folder {}", folder.display()))? {
            let entry = entry?;
            if !entry.file_name().to_string_lossy().starts_with('.') {
                if entry.file_type()?.is_dir() { &mut folders } else { &mut files }.push(entry.path());
            }
        }
    }
    files.sort();
    Ok(files)
}

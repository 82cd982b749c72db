//! The bounds on anything that can blow up.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The work a search gets when it has no other bound. One unit is about ten nanoseconds.
pub const DEFAULT_WORK: u64 = 200_000_000;
pub const DEFAULT_MAX_RULES: usize = 5_000_000;
pub const DEFAULT_MAX_MEMORY: u64 = 2 << 30;
/// Reading the clock takes as long as several units of work.
const WORK_BETWEEN_LOOKS: u64 = 1 << 14;

/// The bound that a computation ran into. It is shown with the flag that raises it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}; raise {}", self.fact(), self.flag())]
pub enum Limit {
    Rules(usize),
    Memory { needed: u64, limit: u64 },
    Work,
    Time,
    Length,
}

impl Limit {
    pub fn fact(self) -> String {
        match self {
            Self::Rules(most) => format!("the result would have more than {most} rules"),
            // A computation that checks as it grows only knows that it has just passed the limit.
            Self::Memory { needed, limit } if needed - limit < limit / 10 => {
                format!("this needs more memory than the limit of {}", bytes(limit))
            }
            Self::Memory { needed, limit } => {
                format!("this needs {} of memory, and the limit is {}", bytes(needed), bytes(limit))
            }
            Self::Work => "the default amount of work is used up".into(),
            Self::Time => "the time ran out".into(),
            Self::Length => "the search would have to go past the length that was given".into(),
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Rules(_) => "--max-rules",
            Self::Memory { .. } => "--max-memory",
            Self::Work | Self::Time => "--timeout",
            Self::Length => "--max-length",
        }
    }
}

pub type Bounded<T> = Result<T, Limit>;

/// Rules, memory and time.
#[derive(Debug)]
pub struct Budget {
    pub max_rules: usize,
    pub max_memory: u64,
    time: Time,
    spent: AtomicU64,
    progress: Option<Arc<Progress>>,
}

#[derive(Clone, Copy, Debug)]
enum Time {
    Endless,
    /// Counted in units of work, so that a search stops at the same place on every run.
    Work(u64),
    Clock {
        timeout: Duration,
        started: Instant,
    },
}

/// How far the current task has come, for another thread to show.
#[derive(Debug, Default)]
pub struct Progress {
    pub done: AtomicU64,
    pub total: AtomicU64,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_MAX_RULES, DEFAULT_MAX_MEMORY, None)
    }
}

impl Budget {
    /// A budget with no bound on time.
    pub fn new(max_rules: usize, max_memory: u64, progress: Option<Arc<Progress>>) -> Self {
        Self { max_rules, max_memory, time: Time::Endless, spent: AtomicU64::new(0), progress }
    }

    fn with_time(&self, time: Time) -> Self {
        Self { time, ..Self::new(self.max_rules, self.max_memory, self.progress.clone()) }
    }

    pub fn with_work(&self, work: u64) -> Self {
        self.with_time(Time::Work(work))
    }

    /// The clock starts now.
    pub fn with_timeout(&self, timeout: Duration) -> Self {
        self.with_time(Time::Clock { timeout, started: Instant::now() })
    }

    /// The bounds on rules and memory alone, for work that must not be left half done.
    pub fn untimed(&self) -> Self {
        self.with_time(Time::Endless)
    }

    /// The same bounds with nothing spent, for the next item of a batch.
    pub fn renewed(&self) -> Self {
        match self.time {
            Time::Clock { timeout, .. } => self.with_timeout(timeout),
            time => self.with_time(time),
        }
    }

    pub fn with_max_rules(&self, max_rules: usize) -> Self {
        Self { max_rules: max_rules.min(self.max_rules), ..self.with_time(self.time) }
    }

    pub fn with_max_memory(&self, max_memory: u64) -> Self {
        Self { max_memory: max_memory.min(self.max_memory), ..self.with_time(self.time) }
    }

    pub fn without_progress(self) -> Self {
        Self { progress: None, ..self }
    }

    /// A part of the time, for one stage of a search. It is finite even where the whole is not, and
    /// it ends with the clock of the whole. Few stages use up their part, so the parts of a search
    /// may add up to somewhat more than all.
    pub fn share(&self, percent: u32) -> Self {
        match self.time {
            Time::Endless => self.with_work(DEFAULT_WORK / 100 * u64::from(percent)),
            Time::Work(work) => self.with_work(work / 100 * u64::from(percent)),
            Time::Clock { timeout, started } => {
                self.with_timeout((timeout / 100 * percent).min(timeout.saturating_sub(started.elapsed())))
            }
        }
    }

    /// Like [`Self::share`], but endless where the whole is: for the stage that `--max-length` bounds.
    pub fn main_share(&self, percent: u32) -> Self {
        if matches!(self.time, Time::Endless) { self.untimed() } else { self.share(percent) }
    }

    /// Counts work. Each thread spends from a budget of its own, so a plain store is enough.
    #[inline]
    pub fn spend(&self, work: usize) -> Bounded<()> {
        let before = self.spent.load(Relaxed);
        let after = before.saturating_add(work as u64);
        self.spent.store(after, Relaxed);
        match self.time {
            Time::Work(work) if after > work => Err(Limit::Work),
            Time::Clock { .. } if before / WORK_BETWEEN_LOOKS != after / WORK_BETWEEN_LOOKS => self.check_clock(),
            _ => Ok(()),
        }
    }

    pub fn check_clock(&self) -> Bounded<()> {
        match self.time {
            Time::Clock { timeout, started } if started.elapsed() >= timeout => Err(Limit::Time),
            _ => Ok(()),
        }
    }

    pub fn check_rules(&self, rules: usize) -> Bounded<()> {
        if rules > self.max_rules { Err(Limit::Rules(self.max_rules)) } else { Ok(()) }
    }

    pub fn check_memory(&self, bytes: usize) -> Bounded<()> {
        let (needed, limit) = (bytes as u64, self.max_memory);
        if needed > limit { Err(Limit::Memory { needed, limit }) } else { Ok(()) }
    }

    /// Checks a grammar that is about to be built.
    pub fn check_grammar(&self, rules: usize, symbols: usize) -> Bounded<()> {
        self.check_rules(rules)?;
        self.check_memory(symbols.saturating_mul(8).saturating_add(rules.saturating_mul(48)))
    }

    pub fn report_progress(&self, done: usize, total: usize) {
        if let Some(progress) = &self.progress {
            progress.done.store(done as u64, Relaxed);
            progress.total.store(total as u64, Relaxed);
        }
    }
}

/// `1.5 GiB`
pub fn bytes(count: u64) -> String {
    let units = [(1 << 40, "TiB"), (1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")];
    match units.into_iter().find(|&(size, _)| count >= size) {
        Some((size, unit)) => format!("{:.1} {unit}", count as f64 / size as f64),
        None => format!("{count} bytes"),
    }
}

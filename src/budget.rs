//! The bounds on anything that can blow up.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The work a search gets when it has no other bound. One unit is about ten nanoseconds.
pub const DEFAULT_WORK: u64 = 200_000_000;
pub const DEFAULT_MAX_RULES: usize = 5_000_000;
pub const DEFAULT_MAX_MEMORY: u64 = 2 << 30;
const UNLIMITED: u64 = u64::MAX;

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

/// Rules, memory and time. Time is counted in units of work unless a timeout is set, so that a
/// search stops at the same place on every run.
#[derive(Debug)]
pub struct Budget {
    pub max_rules: usize,
    pub max_memory: u64,
    work: u64,
    spent: AtomicU64,
    timeout: Option<Duration>,
    started: Option<Instant>,
    progress: Option<Arc<Progress>>,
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
        let spent = AtomicU64::new(0);
        Self { max_rules, max_memory, work: UNLIMITED, spent, timeout: None, started: None, progress }
    }

    /// The same bounds with nothing spent, for the next item of a batch.
    pub fn renewed(&self) -> Self {
        self.limited(self.work, self.timeout)
    }

    pub fn with_work(&self, work: u64) -> Self {
        self.limited(work, None)
    }

    /// The bounds on rules and memory alone, for work that must not be left half done.
    pub fn untimed(&self) -> Self {
        self.limited(UNLIMITED, None)
    }

    pub fn with_timeout(&self, timeout: Duration) -> Self {
        self.limited(UNLIMITED, Some(timeout))
    }

    pub fn with_max_rules(&self, max_rules: usize) -> Self {
        Self { max_rules: max_rules.min(self.max_rules), ..self.remainder() }
    }

    pub fn with_max_memory(&self, max_memory: u64) -> Self {
        Self { max_memory, ..self.remainder() }
    }

    pub fn without_progress(self) -> Self {
        Self { progress: None, ..self }
    }

    /// A part of the time, for one stage of a search. It is finite even where the whole is not.
    pub fn share(&self, percent: u32) -> Self {
        match self.timeout {
            Some(whole) => self.with_timeout((whole / 100 * percent).min(self.time_left())),
            None if self.work == UNLIMITED => self.with_work(DEFAULT_WORK / 100 * u64::from(percent)),
            None => self.with_work(self.work / 100 * u64::from(percent)),
        }
    }

    /// Like [`Self::share`], for the stage that goes on for as long as the whole may.
    pub fn main_share(&self, percent: u32) -> Self {
        if self.is_endless() { self.renewed() } else { self.share(percent) }
    }

    fn is_endless(&self) -> bool {
        self.work == UNLIMITED && self.timeout.is_none()
    }

    fn remainder(&self) -> Self {
        self.limited(self.work, self.timeout.map(|_| self.time_left()))
    }

    fn limited(&self, work: u64, timeout: Option<Duration>) -> Self {
        let started = timeout.map(|_| Instant::now());
        Self { work, timeout, started, ..Self::new(self.max_rules, self.max_memory, self.progress.clone()) }
    }

    fn time_left(&self) -> Duration {
        let clock = self.timeout.zip(self.started);
        clock.map_or(Duration::MAX, |(timeout, started)| timeout.saturating_sub(started.elapsed()))
    }

    /// Counts work. Each thread spends from a budget of its own, so a plain store is enough.
    #[inline]
    pub fn spend(&self, work: usize) -> Bounded<()> {
        let before = self.spent.load(Relaxed);
        let after = before.saturating_add(work as u64);
        self.spent.store(after, Relaxed);
        if after > self.work {
            return Err(Limit::Work);
        }
        let look_at_clock = before >> 14 != after >> 14;
        if look_at_clock { self.check_clock() } else { Ok(()) }
    }

    pub fn check_clock(&self) -> Bounded<()> {
        if self.time_left().is_zero() { Err(Limit::Time) } else { Ok(()) }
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

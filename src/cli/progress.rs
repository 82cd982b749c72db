//! A progress bar on standard error, for work that goes on past a second.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::budget::Progress;

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// The bar is `None` when it is off, or once it has been stopped.
pub struct Indicator {
    bar: Arc<Mutex<Option<ProgressBar>>>,
    progress: Option<Arc<Progress>>,
}

impl Indicator {
    pub fn new(is_on: bool) -> Self {
        let indicator =
            Self { bar: Arc::new(Mutex::new(is_on.then(ProgressBar::hidden))), progress: is_on.then(Arc::default) };
        if let (bar, Some(progress)) = (indicator.bar.clone(), indicator.progress()) {
            // Without a thread there is no bar, and nothing else is lost.
            let _ = std::thread::Builder::new().spawn(move || {
                std::thread::sleep(DELAY);
                while bar
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .as_ref()
                    .map(|bar| draw(bar, &progress))
                    .is_some()
                {
                    std::thread::sleep(TICK);
                }
            });
        }
        indicator
    }

    pub fn progress(&self) -> Option<Arc<Progress>> {
        self.progress.clone()
    }

    /// Takes the bar off the screen while something else is written there.
    pub fn hidden(&self, write: impl FnOnce()) {
        match &*self.bar.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn stop(&self) {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner).take().iter().for_each(ProgressBar::finish_and_clear);
    }
}

impl Drop for Indicator {
    fn drop(&mut self) {
        self.stop();
    }
}

fn draw(bar: &ProgressBar, progress: &Progress) {
    let total = progress.total.load(Relaxed);
    let template = if total == 0 { "{spinner} working, {elapsed}" } else { "[{wide_bar}] {percent}%, {elapsed}" };
    bar.set_style(
        ProgressStyle::with_template(template)
            .expect("the templates are valid")
            .progress_chars("=> ")
            .tick_chars("|/-\\ "),
    );
    if bar.is_hidden() {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.set_length(total);
    bar.set_position(progress.done.load(Relaxed));
    bar.tick();
}

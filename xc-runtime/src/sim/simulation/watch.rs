//! Shows how far a run has come, once it has turned out to be long.

use std::ops::Range;
use std::time::{Duration, Instant};

use crate::sim::progress::Progress;
use crate::sim::timing::Nanos;

const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Watch {
    /// When the run began, if it is to be shown.
    began: Option<Instant>,
    span: Range<Nanos>,
    bar: Option<Progress>,
}

impl Watch {
    pub(super) fn new(is_shown: bool, span: Range<Nanos>) -> Self {
        Self {
            began: is_shown.then(Instant::now),
            span,
            bar: None,
        }
    }

    pub(super) fn show(&mut self, now: Nanos) {
        if self.began.is_some_and(|began| began.elapsed() >= PATIENCE) {
            let whole = self.span.end.saturating_sub(self.span.start).max(1);
            let share = (now - self.span.start) as f64 / whole as f64;
            let new = || Progress::new(true, 100, "percent of the run");
            self.bar
                .get_or_insert_with(new)
                .reach((100.0 * share) as u64);
        }
    }

    /// Runs the user's code, which may print, with the bar out of the way.
    pub(super) fn aside<R>(&self, code: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.aside(code),
            None => code(),
        }
    }
}

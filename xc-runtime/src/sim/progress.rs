//! A progress bar on standard error.

use std::boxed::Box;
use std::format;
use std::io::{self, IsTerminal};

use console::Term;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DRAWS_A_SECOND: u8 = 10;

/// A bar that any thread may advance. It is wiped when dropped.
pub(super) struct Progress(ProgressBar);

impl Progress {
    /// Whether somebody is there to see a bar.
    pub fn is_watched() -> bool {
        io::stderr().is_terminal() && !console::is_dumb()
    }

    /// A bar for `total` of `units`, such as "runs". If `shown`, it is drawn at once.
    pub fn new(shown: bool, total: u64, units: &str) -> Self {
        // indicatif's own target for standard error draws on terminals only, even when asked.
        let target = match shown {
            true => {
                let stderr = Box::new(Term::buffered_stderr());
                ProgressDrawTarget::term_like_with_hz(stderr, DRAWS_A_SECOND)
            }
            false => ProgressDrawTarget::hidden(),
        };
        let template = format!("[{{bar:30}}] {{pos}} of {{len}} {units}, {{eta}} left");
        let style = ProgressStyle::with_template(&template).expect("units are plain words");
        let bar = ProgressBar::with_draw_target(Some(total), target);
        bar.set_style(style.progress_chars("# "));
        bar.tick();
        Self(bar)
    }

    /// Counts `done` more units.
    pub fn advance(&self, done: u64) {
        self.0.inc(done);
    }

    /// Says that `done` units are done in all.
    pub fn reach(&self, done: u64) {
        self.0.set_position(done);
    }

    /// Hides the bar while `code` runs.
    pub fn aside<R>(&self, code: impl FnOnce() -> R) -> R {
        self.0.suspend(code)
    }
}

//! Keeps a recurring fault from flooding the log.

use std::time::{Duration, Instant};

use tracing::subscriber::NoSubscriber;

const QUIET: Duration = Duration::from_secs(10);

/// Lets one warning through in ten seconds.
#[derive(Debug, Default)]
pub(crate) struct Throttle {
    last: Option<Instant>,
    times: u64,
}

impl Throttle {
    /// Notes an occurrence. If a warning is due, gives how many there have been since the last.
    pub(crate) fn note(&mut self) -> Option<u64> {
        self.times += 1;
        if self.last.is_some_and(|last| last.elapsed() < QUIET) {
            return None;
        }
        self.last = Some(Instant::now());
        Some(std::mem::take(&mut self.times))
    }
}

/// Whether nobody receives `tracing` events.
pub(crate) fn is_unheard() -> bool {
    tracing::dispatcher::get_default(|dispatch| dispatch.is::<NoSubscriber>())
}

/// A `tracing` warning, with the field `times`, if the throttle allows. Otherwise a trace event.
///
/// With no subscriber the warning goes to standard error: a node that refuses every frame would
/// otherwise look just like one that is alone.
macro_rules! warn_rarely {
    ($throttle:expr, $message:literal $(, $field:ident = $value:expr)* $(,)?) => {
        match $throttle.note() {
            Some(times) if $crate::node::throttle::is_unheard() => {
                let line = std::format!(
                    concat!("xc: warning: ", $message, ":", $(" ", stringify!($field), "={:?}",)* " times={}\n"),
                    $($value,)*
                    times
                );
                // Unlike `eprint!`, this cannot panic.
                let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
            }
            Some(times) => tracing::warn!(times, $($field = $value,)* $message),
            None => tracing::trace!($($field = $value,)* $message),
        }
    };
}

pub(crate) use warn_rarely;

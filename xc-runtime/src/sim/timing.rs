//! When devices run.

use super::random::{Purpose, Seed};
use super::scenario::{Rule, SetupError};
pub(super) use crate::device::time::{Nanos, in_seconds};

/// Later than every round.
pub(super) const NEVER: Nanos = Nanos::MAX;

#[inline]
pub(super) fn nanos(seconds: f64) -> Nanos {
    (seconds * 1e9).round() as Nanos
}

/// When a device runs its rounds. The default is once a second, with a random phase.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Timing {
    period: f64,
    spread: f64,
    jitter: f64,
    phase: Option<f64>,
}

impl Default for Timing {
    fn default() -> Self {
        Self::every(1.0)
    }
}

impl Timing {
    /// A round every `period` seconds, from a random moment in the first period.
    pub fn every(period: f64) -> Self {
        Self {
            period,
            spread: 0.0,
            jitter: 0.0,
            phase: None,
        }
    }

    /// Gives each device its own period, up to this fraction longer or shorter.
    pub fn spread(self, spread: f64) -> Self {
        Self { spread, ..self }
    }

    /// Makes each wait between rounds up to this fraction longer or shorter than the period.
    pub fn jitter(self, jitter: f64) -> Self {
        Self { jitter, ..self }
    }

    /// Runs the first round this many seconds after the device starts, in place of a random wait.
    pub fn phase(self, phase: f64) -> Self {
        let phase = Some(phase);
        Self { phase, ..self }
    }

    pub(super) fn check(&self) -> Result<(), SetupError> {
        Rule::Interval.check("the period", self.period)?;
        Rule::Fraction.check("the spread", self.spread)?;
        Rule::Fraction.check("the jitter", self.jitter)?;
        Rule::Time.check("the phase", self.phase.unwrap_or(0.0))
    }

    pub(super) fn longest_wait(&self) -> Nanos {
        nanos(self.period * (1.0 + self.spread) * (1.0 + self.jitter))
    }

    pub(super) fn clock(&self, seed: Seed, device: u64) -> Clock {
        let stretch = 1.0 + self.spread * seed.of(Purpose::Period, device).signed();
        let period = nanos(self.period * stretch).max(1);
        Clock {
            period,
            jitter: period as f64 * self.jitter,
            jitters: seed.of(Purpose::Jitter, device),
        }
    }

    pub(super) fn first_round(&self, seed: Seed, device: u64, boot: Nanos) -> Nanos {
        let luck = seed.of(Purpose::Phase, device).and(boot);
        let random = (self.clock(seed, device).period as f64 * luck.unit()) as Nanos;
        boot.saturating_add(self.phase.map_or(random, nanos))
    }
}

/// The waits between one device's rounds.
pub(super) struct Clock {
    period: Nanos,
    /// In nanoseconds.
    jitter: f64,
    jitters: Seed,
}

impl Clock {
    pub(super) fn period(&self) -> Nanos {
        self.period
    }

    #[inline]
    pub(super) fn round_after(&self, now: Nanos) -> Nanos {
        if self.jitter == 0.0 {
            return now.saturating_add(self.period);
        }
        let shift = (self.jitter * self.jitters.and(now).signed()) as i64;
        now.saturating_add(self.period.saturating_add_signed(shift).max(1))
    }
}

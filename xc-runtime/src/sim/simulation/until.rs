//! Running until something holds.

use std::fmt::Debug;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::unmet::SHOWN;
use super::{Simulation, Unmet};
use crate::sim::Context;
use crate::sim::context::shown;
use crate::sim::timing::{Nanos, in_seconds};

/// Each of these runs for at most `limit` more seconds, and gives the time at which it was met.
impl<O> Simulation<'_, O> {
    /// Runs until `condition` holds. It is tried now, and then about once a period.
    ///
    /// # Errors
    /// If it has not held after `limit` seconds.
    #[track_caller]
    pub fn run_until(
        &mut self,
        limit: f64,
        mut condition: impl FnMut(&Self) -> bool,
    ) -> Result<f64, Unmet> {
        let end = self.after("the limit", limit);
        let mut watch = self.watch(end);
        while !watch.aside(|| condition(self)) {
            if self.now >= end {
                return Err(self.unmet("the condition does not hold".into()));
            }
            let interval = self.scenario.timing.usual.longest_wait().max(1);
            self.advance(end.min(self.now.saturating_add(interval)), &mut watch);
        }
        Ok(self.time())
    }

    /// Runs until `is_right` holds for the output of every running device at once.
    ///
    /// # Errors
    /// After `limit` seconds, with the devices that it fails for. Also if no device is running.
    #[track_caller]
    pub fn run_until_all(
        &mut self,
        limit: f64,
        mut is_right: impl FnMut(Context, &O) -> bool,
    ) -> Result<f64, Unmet>
    where
        O: Debug,
    {
        self.run_until_faultless(limit, |device, output| {
            (!is_right(device, output)).then(|| format!("has {output:?}"))
        })
    }

    /// Runs until every running device's output equals what is `expected` of it.
    ///
    /// # Errors
    /// After `limit` seconds, with the devices that differ. Also if no device is running.
    #[track_caller]
    pub fn run_until_equal(
        &mut self,
        limit: f64,
        mut expected: impl FnMut(Context) -> O,
    ) -> Result<f64, Unmet>
    where
        O: Debug + PartialEq,
    {
        self.run_until_faultless(limit, |device, output| {
            let expected = expected(device);
            (*output != expected).then(|| format!("has {output:?}, expected {expected:?}"))
        })
    }

    /// Runs until no output has changed for `quiet` seconds, and gives the time of the last change.
    ///
    /// Outputs can stand still while the state behind them moves, so allow time for news to cross
    /// the network. The wait is never shorter than a message's delay, retention and two rounds,
    /// which a fault may take to show.
    ///
    /// # Errors
    /// After `limit` seconds, with the devices that changed too lately.
    #[track_caller]
    pub fn run_until_settled(&mut self, limit: f64, quiet: f64) -> Result<f64, Unmet>
    where
        O: Debug + PartialEq,
    {
        let end = self.after("the limit", limit);
        let quiet = (self.after("the quiet time", quiet) - self.now).max(self.time_to_notice());
        // By seat, the last change: when, and from what.
        let mut changes: Vec<Option<(Nanos, Option<O>)>> = self.devices().map(|_| None).collect();
        let (mut last_change, mut watch) = (self.now, self.watch(end));
        loop {
            if self.log.traffic.rounds.is_multiple_of(4096) {
                watch.show(self.now);
            }
            let settled = last_change.saturating_add(quiet);
            match self.run_in_order(end.min(settled), 1) {
                Some((seat, before)) if before != self.outputs[seat] => {
                    changes[seat] = Some((self.now, before));
                    last_change = self.now;
                }
                Some(_) => {}
                None => {
                    self.now = end.min(settled);
                    let has_run = |device: Context| self.output(device.id).is_some();
                    if settled <= end && self.running().all(has_run) {
                        return Ok(in_seconds(last_change));
                    } else if self.now == end {
                        break;
                    }
                    last_change = self.now;
                }
            }
        }
        let (wait, now) = (in_seconds(quiet), self.now);
        let complaint = format!("have not been quiet for {wait} s");
        Err(self.blame(&complaint, |device, output| {
            let change = changes[self.seat(device.id)].as_ref();
            let (time, before) = change.filter(|(time, _)| now - time < quiet)?;
            Some(match (before, in_seconds(*time)) {
                (Some(before), time) => {
                    format!("went from {before:?} to {output:?} at {time:.3} s")
                }
                (None, time) => format!("first gave {output:?} at {time:.3} s"),
            })
        }))
    }

    /// A retention longer than any run means that nothing expires, so it is not waited for.
    fn time_to_notice(&self) -> Nanos {
        let air = &self.network.air;
        let expiry = if air.retention == Nanos::MAX {
            0
        } else {
            air.retention
        };
        let delay = air.least_delay + air.extra_delay;
        (self.longest_wait.saturating_mul(2)).saturating_add(delay.saturating_add(expiry))
    }

    fn running(&self) -> impl Iterator<Item = Context> {
        self.devices().filter(|device| self.is_running(device.id))
    }

    #[track_caller]
    fn run_until_faultless(
        &mut self,
        limit: f64,
        mut fault: impl FnMut(Context, &O) -> Option<String>,
    ) -> Result<f64, Unmet> {
        let outcome = self.run_until(limit, |sim| {
            let is_right = |device: Context| {
                (sim.output(device.id)).is_some_and(|output| fault(device, output).is_none())
            };
            sim.running().next().is_some() && sim.running().all(is_right)
        });
        outcome.map_err(|_| self.blame("are wrong", fault))
    }

    fn unmet(&self, summary: String) -> Unmet {
        Unmet {
            summary,
            seed: self.scenario.seed,
            time: self.time(),
            devices: vec![],
            lines: vec![],
        }
    }

    fn blame(
        &self,
        complaint: &str,
        mut fault: impl FnMut(Context, &O) -> Option<String>,
    ) -> Unmet {
        let mut unmet = self.unmet(String::new());
        for device in self.running() {
            let Context { id, position, .. } = device;
            let fault = match self.output(id) {
                Some(output) => fault(device, output),
                None => Some("has not run yet".into()),
            };
            let Some(fault) = fault else { continue };
            unmet.devices.push(id);
            if unmet.lines.len() < SHOWN {
                let name = (self.name(id)).map_or_else(String::new, |name| format!(" {name:?}"));
                let place = shown(&position);
                (unmet.lines).push(format!("device {id}{name} at {place:.2?} {fault}"));
            }
        }
        unmet.summary = match (unmet.devices.len(), self.running().count()) {
            (_, 0) => "no device is running".into(),
            (0, _) => format!("the limit is too short: the devices {complaint}"),
            (faulty, running) => format!("{faulty} of {running} running devices {complaint}:"),
        };
        unmet
    }
}

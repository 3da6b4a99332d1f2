//! Values that a whole connected network comes to agree on.
//!
//! Plain gossip never forgets, so one wrong value stays for ever, and a stabilising function may not
//! call it. [`network_min`] and [`network_max`] forget by distance, and [`replicated_gossip`] by
//! time.

use core::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::{better, replicated};
use crate::prelude::*;

/// The merger of every `value` that any device has ever had, as far as it has been heard of.
///
/// `merge` must not depend on order or on repeats, as with a union. A value moves one hop a round,
/// and is never forgotten. It sends one `T`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| gossip(1 << id.0, |a: u8, b| a | b)), [0b111; 3]);
/// ```
#[aggregate]
pub fn gossip<T: Message>(value: T, merge: impl Fn(T, T) -> T) -> T {
    share(value.clone(), |heard| {
        nfold(
            |all, next| merge(all, next),
            heard,
            merge(self_value(heard), value),
        )
    })
}

/// Whether `event` has ever held on any device, by [`gossip`] of a `bool`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// net.step(|id| gossip_ever(id.0 == 0));
/// assert_eq!(net.run(2, |_| gossip_ever(false)), [true; 3]);
/// ```
#[aggregate]
pub fn gossip_ever(event: bool) -> bool {
    gossip_max(event)
}

/// The least `value` that any device has ever had, by [`gossip`]. NaN is passed over.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| gossip_min(id.0 + 5)), [5; 3]);
/// ```
#[aggregate]
pub fn gossip_min<T: Message + PartialOrd>(value: T) -> T {
    gossip(value, |a, b| better(a, b, min))
}

/// The greatest `value` that any device has ever had, by [`gossip`]. NaN is passed over.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| gossip_max(id.0 + 5)), [7; 3]);
/// ```
#[aggregate]
pub fn gossip_max<T: Message + PartialOrd>(value: T) -> T {
    gossip(value, |a, b| better(a, b, max))
}

/// The least `value` that any connected device has now: gossip that forgets.
///
/// `diameter` must be at least the hops between any two connected devices, for a value goes no
/// further. With less, devices may disagree. Values must be totally ordered: a device with NaN
/// keeps it, and passes nothing on.
///
/// A new least value moves one hop a round. A withdrawn one is gone within `diameter` + 1 rounds,
/// and the next then spreads. It sends a `T` and a `u32`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| network_min(id.0, 2)), [0; 3]);
/// assert_eq!(net.run(6, |id| network_min(id.0 + 5, 2)), [5; 3]);
/// ```
#[aggregate(stabilising)]
pub fn network_min<T: Message + PartialOrd>(value: T, diameter: u32) -> T {
    let own = Rumour::Live(value.clone(), 0);
    match minimising(own, |rumour| Rumour::passed_on(rumour, diameter)) {
        Rumour::Live(least, _) => least,
        Rumour::Spent => value,
    }
}

/// The greatest `value` that any connected device has now. See [`network_min`].
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| network_max(id.0, 2)), [2; 3]);
/// ```
#[aggregate(stabilising)]
pub fn network_max<T: Message + PartialOrd>(value: T, diameter: u32) -> T {
    network_min(Reverse(value), diameter).0
}

/// [`gossip`] of the recent past, for any `merge`: it is [`replicated`] in time.
///
/// It settles to the merger of the present values, provided that a value crosses the network in
/// `(replicas - 1) * period` seconds. A withdrawn value is gone within `replicas * period` seconds.
/// That rests on timing, so a stabilising function may not call it. It sends an `f64`, and a number
/// and a `T` for each replica.
///
/// # Panics
///
/// As [`replicated`] does.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// let union = |a: u8, b: u8| a | b;
/// assert_eq!(net.run(3, |id| replicated_gossip(1 << id.0, union, 3.0, 2)), [0b111; 3]);
/// assert_eq!(net.run(6, |_| replicated_gossip(0b1, union, 3.0, 2)), [0b1; 3]);
/// ```
#[aggregate]
pub fn replicated_gossip<T: Message>(
    value: T,
    merge: impl Fn(T, T) -> T + Clone,
    period: f64,
    replicas: u32,
) -> T {
    replicated(
        period,
        replicas,
        #[aggregate]
        || gossip(value.clone(), merge.clone()),
    )
}

/// A value with the hops that it has come, or the greatest rumour of all.
#[derive(Clone, PartialEq, PartialOrd, Serialize, Deserialize)]
enum Rumour<T> {
    Live(T, u32),
    Spent,
}

impl<T> Rumour<T> {
    #[inline]
    fn passed_on(self, limit: u32) -> Self {
        match self {
            Self::Live(value, hops) if hops < limit => Self::Live(value, hops + 1),
            _ => Self::Spent,
        }
    }
}

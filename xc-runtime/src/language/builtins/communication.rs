//! The built-ins that exist only in a round. No call of these functions compiles.

#![allow(unused_variables)] // The parameters are named for the documentation.

use super::InAggregateBody;
use crate::{NValue, Processes, Status};

/// Trades messages with the aligned neighbours: `exchange(init, |n| (ret, send))`.
///
/// `n` is `init`, overridden by what each aligned neighbour last sent to this device, and by what
/// this device sent itself last round. The result is `ret`, and `send` goes to the neighbours. Each
/// of `init`, `ret` and `send` may be local or neighbouring; a neighbouring `send` gives each
/// neighbour its own entry.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn hops(source: bool) -> u32 {
///     exchange(u32::MAX, |n| retsend(mux(source, 0, nfold(min, n.saturating_add(1), u32::MAX))))
/// }
/// ```
pub fn exchange<T: InAggregateBody, Ret, Send, F>(init: T, body: F) -> Ret
where
    F: FnOnce(NValue<T>) -> (Ret, Send),
{
    unreachable!()
}

/// Ends the body of an [`exchange`] by returning and sending the same value, evaluated once.
pub fn retsend<T: InAggregateBody>(value: T) -> (T, T) {
    unreachable!()
}

/// Folds a neighbouring value over the aligned neighbours, in ascending id.
///
/// The device's own entry is left out: pass it in `init` if it should count.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn degree() -> u32 {
///     nfold(|count, one| count + one, 1, 0)
/// }
/// ```
pub fn nfold<A: InAggregateBody, T, F>(combine: F, value: NValue<T>, init: A) -> A
where
    F: FnMut(A, T) -> A,
{
    unreachable!()
}

/// This device's own entry of a neighbouring value.
pub fn self_value<T: InAggregateBody>(value: NValue<T>) -> T {
    unreachable!()
}

/// A neighbouring value with this device's own entry replaced.
pub fn update_self<T: InAggregateBody>(value: NValue<T>, own: T) -> NValue<T> {
    unreachable!()
}

/// Sends a value, and gives what the aligned neighbours last sent here.
///
/// It is `exchange(init, |n| (n, send))`, so the own entry is last round's `send`.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn warmest_nearby(temperature: f64) -> f64 {
///     nfold(max, nbr(f64::NEG_INFINITY, temperature), temperature)
/// }
/// ```
pub fn nbr<T: InAggregateBody>(init: T, send: T) -> NValue<T> {
    unreachable!()
}

/// Sends a value, and gives what the aligned neighbours last sent here.
///
/// Unlike [`nbr`], the own entry and the default are this round's `value`.
pub fn neighbouring<T: InAggregateBody>(value: T) -> NValue<T> {
    unreachable!()
}

/// An [`exchange`] that returns and sends one local value: `share(init, |n| value)`.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn highest_ever(level: u8) -> u8 {
///     share(0, |n| nfold(max, n, max(self_value(n), level)))
/// }
/// ```
pub fn share<T: InAggregateBody, F>(init: T, body: F) -> T
where
    F: FnOnce(NValue<T>) -> T,
{
    unreachable!()
}

/// Keeps state from round to round: `rep(init, |old| new)`.
///
/// `old` is last round's result, or `init` if the device did not come this way last round. The state
/// is never sent.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn rounds() -> u64 {
///     rep(0, |count| count + 1)
/// }
/// ```
pub fn rep<T: InAggregateBody, F>(init: T, body: F) -> T
where
    F: FnOnce(T) -> T,
{
    unreachable!()
}

/// Aligns `body` with the neighbours that used an equal key here: `align_on(key, || body)`.
///
/// It is how aggregate operations run in a loop or a closure. A key is an ordered message.
///
/// ```
/// # use xc_runtime::prelude::*;
/// #[aggregate]
/// fn members_nearby(clubs: &[u8]) -> Vec<u32> {
///     clubs.iter().map(|&club| align_on(club, || nfold(|a, b| a + b, 1, 0))).collect()
/// }
/// ```
///
/// # Panics
///
/// If a key is used twice here in one round, or, without the `alloc` feature, if more than
/// [`MAX_KEYS`](crate::MAX_KEYS) are.
pub fn align_on<Key: InAggregateBody, T, F>(key: Key, body: F) -> T
where
    F: FnOnce() -> T,
{
    unreachable!()
}

/// Runs aggregate processes, one for each key: `spawn(keys, |key| (out, status))`.
///
/// A device runs the body for each of `keys`, and for each key that it or an aligned neighbour last
/// ran as [`Status::Internal`]. Each run aligns with the neighbours that run the same key. The
/// [`Status`] says whether the process spreads from here, stops here, or ends everywhere.
///
/// A process that has ended leaves a notice, which stops it on the neighbours. A device drops its
/// notice five rounds after it last saw the process or was given the key, and then holds and sends
/// nothing for it. A part of the network that missed the notice keeps the process, and can bring it
/// back. Without the `alloc` feature a device joins at most [`MAX_KEYS`](crate::MAX_KEYS) processes.
///
/// ```
/// # use xc_runtime::prelude::*;
/// /// The hops to each beacon that is at most three away.
/// #[aggregate]
/// fn beacons(is_beacon: bool) -> Processes<DeviceId, u8> {
///     spawn(is_beacon.then_some(uid()), |beacon| {
///         let hops = minimising(mux(is_beacon && beacon == uid(), 0, u8::MAX), |x| x.saturating_add(1));
///         (hops, if hops <= 3 { Status::Internal } else { Status::External })
///     })
/// }
/// ```
///
/// # Panics
///
/// Without the `alloc` feature, if `keys` has more than `MAX_KEYS`.
pub fn spawn<Key: InAggregateBody, Keys, Out, F>(keys: Keys, body: F) -> Processes<Key, Out>
where
    Keys: IntoIterator<Item = Key>,
    F: FnMut(Key) -> (Out, Status),
{
    unreachable!()
}

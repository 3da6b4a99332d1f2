//! Examples 1 to 11 of "The eXchange Calculus (XC)" by Audrito, Casadei, Damiani, Salvaneschi and
//! Viroli, from built-ins alone. They keep the paper's meaning, quirks included, except where a
//! comment says otherwise. `xc_runtime::blocks` has the versions to build on.

use std::collections::BTreeSet;

use xc_runtime::prelude::*;

const FAR: f64 = f64::INFINITY;

fn add(a: f64, b: f64) -> f64 {
    a + b
}

/// Example 1: the shortest way through a neighbour, given the neighbours' own estimates.
#[aggregate]
pub fn distance_estimate(estimates: NValue<f64>) -> f64 {
    nfold(min, estimates + sense_dist(), FAR)
}

/// Example 2: how many messages have bounced to and fro on each link.
#[aggregate]
pub fn ping_pong() -> NValue<u32> {
    exchange(0_u32, |bounces| retsend(bounces + 1))
}

/// Example 3: the distance to the nearest source.
#[aggregate]
pub fn distance_to(source: bool) -> f64 {
    exchange(FAR, |estimates| {
        retsend(mux(source, 0.0, distance_estimate(estimates)))
    })
}

/// Example 4: the weighted mean of `value` over this device and its neighbours.
#[aggregate]
pub fn average(weight: f64, value: f64) -> f64 {
    let weights = nfold(add, nbr(0.0, weight), weight);
    let weighted = weight * value;
    nfold(add, nbr(0.0, weighted), weighted) / weights
}

/// Example 5: the distance to the nearest place that is both hot and smoky.
#[aggregate]
pub fn closest_fire(temperature: f64, smoke: f64) -> f64 {
    let trust = nfold(add, 1.0, 1.0);
    distance_to((average(trust, temperature) > 60.0) & (average(trust, smoke) > 10.0))
}

/// Example 6, first part: the distance to a gateway, going around the devices that work locally.
#[aggregate]
pub fn distance_to_gateways(local: bool, gateway: bool) -> f64 {
    if local { FAR } else { distance_to(gateway) }
}

/// Example 6, second part: two gradients that do not mix.
#[aggregate]
pub fn distance_in_service_provisioning(local: bool, requester: bool, gateway: bool) -> f64 {
    if local {
        distance_to(requester)
    } else {
        distance_to(gateway)
    }
}

/// Example 7: whether the event has ever happened anywhere.
#[aggregate]
pub fn gossip_ever(event: bool) -> bool {
    exchange(false, |told| {
        retsend(nfold(
            |a: bool, b: bool| a | b,
            told,
            self_value(told) | event,
        ))
    })
}

/// Example 8: spreads `value` up `distance`. Only a device's children get it; the others get `null`.
#[aggregate]
pub fn broadcast<T: Message + PartialOrd>(distance: f64, value: T, null: T) -> T {
    let rank = (distance, uid());
    let ranks = nbr(rank, rank);
    let is_parent = ranks == nfold(min, ranks, rank);
    exchange(value.clone(), |offer| {
        let own = (value == null, rank, value.clone());
        let (_, _, best) = nfold(min, (offer == null, ranks, offer), own);
        (
            best.clone(),
            mux(nbr(false, is_parent), best.clone(), null.clone()),
        )
    })
}

/// Example 9: a broadcast kept to the devices near a shortest path between two.
#[aggregate]
pub fn channel_broadcast<T: Message + PartialOrd>(
    source: bool,
    destination: bool,
    width: f64,
    value: T,
    null: T,
) -> T {
    let from_source = distance_to(source);
    let from_destination = distance_to(destination);
    let span = broadcast(from_source, from_destination, FAR);
    if from_source + from_destination <= span + width {
        broadcast(from_source, value, null)
    } else {
        null
    }
}

/// Example 10: how much to rely on each neighbour. Unlike the paper's, a weight is never negative
/// or infinite, as it would be for a neighbour out of range or a device that reaches no source.
#[aggregate]
pub fn weight(distance: f64, radius: f64) -> NValue<f64> {
    let raw = max(distance - nbr(0.0, distance), 0.0) * (radius - sense_dist());
    mux(raw > 0.0 && raw < FAR, raw, 0.0)
}

/// Example 10: weights as shares of their sum. Unlike the paper's, they are 0 where the sum is.
#[aggregate]
pub fn normalise(weights: NValue<f64>) -> NValue<f64> {
    let sum = nfold(add, weights, 0.0);
    mux(weights > 0.0, weights / sum, 0.0)
}

/// Example 10: gathers `value` down `distance`. `extract` gives a neighbour its share.
#[aggregate]
pub fn collect<T: Message>(
    distance: f64,
    radius: f64,
    value: T,
    accumulate: impl Fn(T, T) -> T,
    extract: impl Fn(&T, f64) -> T,
) -> T {
    exchange(value.clone(), |parts| {
        let gathered = nfold(&accumulate, parts, value.clone());
        let shares: NValue<_> = normalise(weight(distance, radius));
        (gathered.clone(), pointwise(extract(&gathered, shares)))
    })
}

/// Example 10, arithmetic.
#[aggregate]
pub fn collect_sum(distance: f64, radius: f64, value: f64) -> f64 {
    collect(distance, radius, value, add, |sum: &f64, share: f64| {
        sum * share
    })
}

/// Example 10, idempotent.
#[aggregate]
pub fn collect_min(distance: f64, radius: f64, value: f64) -> f64 {
    collect(
        distance,
        radius,
        value,
        f64::min,
        |least: &f64, share: f64| if share >= 0.25 { *least } else { FAR },
    )
}

/// The lengths and the threshold of example 11.
#[derive(Clone, Copy)]
pub struct Settings {
    pub channel_width: f64,
    pub inspection_radius: f64,
    pub radio_range: f64,
    pub threshold: f64,
}

pub type Log = BTreeSet<u64>;

/// Example 11: the detector, the mean warning around it and, if that is high, the logs.
///
/// The paper's null report differs on each device, so here it is `None`. Logs go only to nearer
/// neighbours, so that one that is withdrawn is forgotten.
#[aggregate]
pub fn smart_city(
    detector: bool,
    centre: bool,
    settings: Settings,
    warning: f64,
    log: Log,
) -> Option<(DeviceId, f64, Log)> {
    let distance = distance_to(detector);
    let range = settings.radio_range;
    let report = if distance < settings.inspection_radius {
        let (sum, count) = collect(
            distance,
            range,
            (warning, 1.0),
            |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1),
            |pair: &(f64, f64), share: f64| (pair.0 * share, pair.1 * share),
        );
        let mean = sum / count;
        let logs = if broadcast(distance, mean > settings.threshold, false) {
            let pass_on =
                |log: &Log, share: f64| if share > 0.0 { log.clone() } else { Log::new() };
            collect(distance, range, log, |a: Log, b: Log| &a | &b, pass_on)
        } else {
            Log::new()
        };
        Some((uid(), mean, logs))
    } else {
        None
    };
    channel_broadcast(detector, centre, settings.channel_width, report, None)
}

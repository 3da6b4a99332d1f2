//! The smart city as one fused loop.
//!
//! It runs the example's algorithms, and weighs each neighbour once for both collections. A value for
//! one neighbour lies in an array by link. A set or a report is stored once, however many are sent it.

use std::mem::swap;

use xc_runtime::DeviceId;
use xc_runtime::sim::Topology;

use crate::by_hand::{lesser, state_of};
use crate::city::{digest, warnings};
use crate::harness::Stepper;
use crate::network::Rows;
use crate::program::{
    ALARM_THRESHOLD, CHANNEL_WIDTH, INSPECTION_RADIUS, LOG_THRESHOLD, RADIO_RANGE, Report,
};
use crate::scenario::{CENTRE, DETECTOR};

const FAR: f64 = f64::INFINITY;
const NOBODY: u32 = u32::MAX;

#[derive(Clone, Default)]
struct State {
    to_detector: f64,
    to_centre: f64,
    shortest: f64,
    inspected: bool,
    alarm: bool,
    in_channel: bool,
    /// The neighbour that it asks for the report.
    asks: u32,
    logs: Vec<DeviceId>,
    report: Option<Report>,
}

/// What goes along one link, one way.
#[derive(Clone, Copy, Default)]
struct Parcel {
    sum: f64,
    count: f64,
    has_logs: bool,
    has_report: bool,
}

/// One device's links.
struct Links<'l> {
    neighbours: &'l [u32],
    distances: &'l [f64],
    /// For each link, the number of the one that comes back.
    opposites: &'l [u32],
    outgoing: &'l mut [Parcel],
}

pub fn smart_city(topology: &Topology) -> Stepper {
    let (rows, warnings) = (Rows::of(topology), warnings());
    let opposites = rows.opposites();
    let start = State {
        to_detector: FAR,
        to_centre: FAR,
        shortest: FAR,
        ..State::default()
    };
    let mut old = (
        vec![start; topology.len()],
        vec![Parcel::default(); opposites.len()],
    );
    let mut new = old.clone();
    let mut weights = vec![0.0; topology.len()];
    Box::new(move |steps| {
        for _ in 0..steps {
            let mut first = 0;
            for (id, ((neighbours, distances), state)) in (0..).zip(rows.iter().zip(&mut new.0)) {
                let range = first..first + neighbours.len();
                first = range.end;
                let links = Links {
                    neighbours,
                    distances,
                    opposites: &opposites[range.clone()],
                    outgoing: &mut new.1[range],
                };
                *state = round(
                    id,
                    warnings[id as usize],
                    links,
                    &old.0,
                    &old.1,
                    &mut weights,
                );
            }
            swap(&mut old, &mut new);
        }
        old.0
            .iter()
            .map(|state| digest(state.report.as_ref()))
            .collect()
    })
}

#[inline]
fn round(
    id: u32,
    warning: f64,
    links: Links<'_>,
    old: &[State],
    parcels: &[Parcel],
    weights: &mut [f64],
) -> State {
    let is_detector = u64::from(id) == DETECTOR.0;
    let mut to_detector = if is_detector { 0.0 } else { FAR };
    let mut to_centre = if u64::from(id) == CENTRE.0 { 0.0 } else { FAR };
    let mut nearest = (FAR, NOBODY);
    for (&n, distance) in links.neighbours.iter().zip(links.distances) {
        let heard = state_of(old, n);
        to_detector = lesser(to_detector, heard.to_detector + distance);
        to_centre = lesser(to_centre, heard.to_centre + distance);
        if heard.to_detector < nearest.0 {
            nearest = (heard.to_detector, n);
        }
    }
    let parent = (nearest.0 < to_detector).then(|| state_of(old, nearest.1));
    let shortest = parent.map_or(to_centre, |parent| parent.shortest);
    let mut state = State {
        to_detector,
        to_centre,
        shortest,
        inspected: to_detector < INSPECTION_RADIUS,
        in_channel: shortest.is_finite()
            && to_detector + to_centre <= shortest * (1.0 + 1e-12) + CHANNEL_WIDTH,
        asks: NOBODY,
        ..State::default()
    };

    if state.inspected {
        let (mut sum, mut count, mut all_weights, mut best) = (warning, 1.0, 0.0, 0.0);
        let incoming = links
            .neighbours
            .iter()
            .zip(links.distances)
            .zip(links.opposites);
        for (((&n, distance), &opposite), weight) in incoming.zip(&mut *weights) {
            let heard = state_of(old, n);
            *weight = 0.0;
            if heard.inspected {
                let parcel = state_of(parcels, opposite);
                (sum, count) = (sum + parcel.sum, count + parcel.count);
                if parcel.has_logs {
                    state.logs.extend(&heard.logs);
                }
                let descent = (to_detector - heard.to_detector).max(0.0);
                *weight = descent * (1.0 - distance / RADIO_RANGE).max(1e-6);
                all_weights += *weight;
                best = if *weight > best { *weight } else { best };
            }
        }
        let mean_warning = sum / count;
        state.alarm = parent.map_or(mean_warning > ALARM_THRESHOLD, |parent| parent.alarm);
        if !state.alarm {
            state.logs.clear();
        } else if warning > LOG_THRESHOLD {
            state.logs.push(DeviceId(id.into()));
        }
        state.logs.sort_unstable();
        state.logs.dedup();
        let scale = if all_weights > 0.0 {
            1.0 / all_weights
        } else {
            0.0
        };
        for (parcel, &weight) in links.outgoing.iter_mut().zip(&*weights) {
            (parcel.sum, parcel.count) = (sum * weight * scale, count * weight * scale);
            parcel.has_logs = state.alarm & (weight > 0.0) & (weight >= best / 2.0);
        }
        if is_detector {
            state.report = Some(Report {
                detector: DETECTOR,
                mean_warning,
                logs: state.logs.clone(),
            });
        }
    }

    if state.in_channel {
        let (mut asked, mut offered) = (to_detector, (to_detector, None));
        for ((&n, &opposite), parcel) in links
            .neighbours
            .iter()
            .zip(links.opposites)
            .zip(links.outgoing)
        {
            let heard = state_of(old, n);
            parcel.has_report = heard.asks == id;
            if heard.in_channel {
                if heard.to_detector < asked {
                    (asked, state.asks) = (heard.to_detector, n);
                }
                if heard.to_detector < offered.0
                    && state_of(parcels, opposite).has_report
                    && heard.report.is_some()
                {
                    offered = (heard.to_detector, heard.report.as_ref());
                }
            }
        }
        if let Some(report) = offered.1 {
            state.report = Some(report.clone());
        }
    } else {
        state.report = None;
    }
    state
}

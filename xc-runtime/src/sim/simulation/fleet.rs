//! The devices of one program, and the messages on their way to them.
//!
//! A message is not an event of its own. Only a round can tell what has arrived, so a message goes
//! straight into its receiver's hands where that makes no difference, and otherwise waits beside it.

use std::boxed::Box;
use std::time::Duration;
use std::vec::Vec;

use super::endpoint::{Endpoint, Framing, Sharing};
use super::mailbox::{Columns, Delivery};
use super::{Event, Traffic};
use crate::sim::Context;
use crate::sim::random::{Purpose, Seed};
use crate::sim::spot_check::SpotCheck;
use crate::sim::timing::Nanos;
use crate::sim::world::Link;
use crate::{Aggregate, DeviceId, EncodeError};

/// What happens to messages, and the record of it.
pub(super) struct Air {
    pub(super) least_delay: Nanos,
    pub(super) extra_delay: Nanos,
    pub(super) loss: f64,
    pub(super) traffic: Traffic,
    pub(super) trace: Option<Vec<Event>>,
}

impl Air {
    #[inline(always)]
    pub(super) fn note(&mut self, event: impl FnOnce() -> Event) {
        if let Some(trace) = &mut self.trace {
            trace.push(event());
        }
    }
}

/// All that one round needs.
pub(super) struct Turn<'t> {
    pub(super) device: Context,
    pub(super) now: Nanos,
    pub(super) links: &'t mut [Link],
    /// When the device runs again.
    pub(super) next: Nanos,
    pub(super) air: &'t mut Air,
}

/// Hides the program's types, which have no names, so that a simulation's type has one.
pub(super) trait Fleet<O> {
    /// Wipes a device, or adds the next.
    fn reset(&mut self, device: usize, retention: Nanos);

    fn round(&mut self, turn: Turn<'_>) -> O;

    fn unsendable(&self) -> Option<EncodeError>;
}

pub(super) fn fleet<'p, A: Aggregate>(
    program: impl FnMut(Context) -> A + 'p,
    frames: bool,
) -> Box<dyn Fleet<A::Output> + 'p> {
    match frames {
        true => Box::new(Devices::<Framing<A::Export>, _>::new(program)),
        false => Box::new(Devices::<Sharing<A::Export>, _>::new(program)),
    }
}

struct Devices<N: Endpoint, P> {
    program: P,
    stations: Vec<Station<N>>,
    columns: Columns,
    spot_check: SpotCheck,
}

impl<N: Endpoint, P> Devices<N, P> {
    fn new(program: P) -> Self {
        Self {
            program,
            stations: Vec::new(),
            columns: Columns::default(),
            spot_check: SpotCheck::default(),
        }
    }
}

struct Station<N: Endpoint> {
    endpoint: N,
    /// Its rounds since it booted, as a frame counts them.
    sequence: u16,
    /// Until then, a message can skip the wait.
    open_until: Nanos,
    /// In the order sent, each with the number of the round that sent it.
    waiting: Vec<(u64, Delivery<N::Parcel>)>,
}

impl<N: Endpoint> Station<N> {
    /// A round reads what arrived strictly before it, so rounds at one instant do not see each other.
    #[inline(never)]
    fn collect(&mut self, id: DeviceId, now: Nanos, air: &mut Air) {
        for (round, delivery) in self.waiting.extract_if(.., |(_, next)| next.heard < now) {
            air.note(|| Event::Receive {
                id,
                sender: DeviceId(delivery.sender.into()),
                round,
                time: Duration::from_nanos(delivery.heard),
                distance: delivery.distance,
            });
            self.endpoint.hear(delivery, &mut 0);
        }
    }

    #[inline(never)]
    fn queue(&mut self, round: u64, mut delivery: Delivery<N::Parcel>, air: &Air, luck: Seed) {
        let extra = (air.extra_delay as f64 * luck.unit()) as Nanos;
        delivery.heard = delivery.heard.saturating_add(air.least_delay + extra);
        if air.extra_delay > 0 {
            let mut earlier = self.waiting.iter().rev().map(|(_, earlier)| earlier);
            if let Some(ahead) = earlier.find(|earlier| earlier.sender == delivery.sender) {
                delivery.heard = delivery.heard.max(ahead.heard);
            }
        }
        self.waiting.push((round, delivery));
    }
}

impl<A, N, P> Fleet<A::Output> for Devices<N, P>
where
    A: Aggregate<Export = N::Export>,
    N: Endpoint,
    P: FnMut(Context) -> A,
{
    fn reset(&mut self, device: usize, retention: Nanos) {
        let fresh = Station {
            endpoint: N::boot(DeviceId(device as u64), retention),
            sequence: 0,
            open_until: 0,
            waiting: Vec::new(),
        };
        match self.stations.get_mut(device) {
            Some(station) => *station = fresh,
            None => self.stations.push(fresh),
        }
    }

    fn round(&mut self, turn: Turn<'_>) -> A::Output {
        let Turn {
            device, now, air, ..
        } = turn;
        let station = &mut self.stations[device.index()];
        if !station.waiting.is_empty() {
            station.collect(device.id, now, air);
        }
        let is_instant = air.least_delay + air.extra_delay == 0 && air.trace.is_none();
        station.open_until = if is_instant && station.waiting.is_empty() {
            turn.next
        } else {
            0
        };
        air.note(|| Event::Round {
            device,
            time: Duration::from_nanos(now),
        });
        let (output, parcel) = station
            .endpoint
            .run(now, &mut self.columns, (self.program)(device));

        station.sequence = station.sequence.wrapping_add(1);
        let (round, sequence) = (air.traffic.rounds, station.sequence);
        air.traffic.rounds += 1;
        air.traffic.messages += turn.links.len() as u64;
        if let Some(bytes) = N::bytes(&parcel) {
            *air.traffic.bytes.get_or_insert(0) += bytes as u64;
            air.traffic.longest_frame = air.traffic.longest_frame.max(Some(bytes));
        }
        if self.spot_check.count(1) {
            let stations = &self.stations[..];
            let shared = move |device: usize| stations[device].endpoint.shared();
            self.spot_check
                .catch_up(Some(device.index()), stations.len(), shared);
        }
        let luck = |link: &Link| {
            let sender = device.seed.of(Purpose::Message, device.id.0);
            sender.and(now).and(link.receiver.into())
        };
        let delivery = |link: &Link| Delivery {
            sender: device.id.0 as u32,
            sequence,
            parcel: parcel.clone(),
            heard: now,
            distance: link.distance,
        };
        let (stations, kept) = (&mut self.stations[..], 1.0 - air.loss);
        for link in turn.links {
            let (station, chance) = (&mut stations[link.receiver as usize], link.chance * kept);
            if chance < 1.0 && luck(link).unit() >= chance {
                air.traffic.lost += 1;
            } else if now < station.open_until {
                station.endpoint.hear(delivery(link), &mut link.row);
            } else {
                station.queue(round, delivery(link), air, luck(link).and(0));
            }
        }
        output
    }

    fn unsendable(&self) -> Option<EncodeError> {
        let stations = self.stations.iter();
        self.spot_check
            .verdict(stations.filter_map(|station| station.endpoint.shared()))
    }
}

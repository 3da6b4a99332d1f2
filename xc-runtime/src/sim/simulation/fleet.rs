//! The devices of one program, and the messages on their way to them.
//!
//! A message is not an event of its own. Only a round can tell what has arrived, so a message goes
//! straight into its receiver's inbox where that makes no difference, and otherwise waits beside it.

use std::boxed::Box;
use std::time::Duration;
use std::vec::Vec;

use super::endpoint::{Delivery, Endpoint, Framing, Sharing};
use super::{Event, Traffic};
use crate::sim::Context;
use crate::sim::random::{Purpose, Seed};
use crate::sim::timing::Nanos;
use crate::sim::world::Link;
use crate::{Aggregate, DeviceId};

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
    /// When each device runs next.
    pub(super) due: &'t [Nanos],
    pub(super) air: &'t mut Air,
}

/// Hides the program's types, which have no names, so that a simulation's type has one.
pub(super) trait Fleet<O> {
    /// Wipes a device, or adds the next.
    fn reset(&mut self, device: usize, retention: Duration);

    fn round(&mut self, turn: Turn<'_>) -> O;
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
}

impl<N: Endpoint, P> Devices<N, P> {
    fn new(program: P) -> Self {
        let stations = Vec::new();
        Self { program, stations }
    }
}

struct Station<N: Endpoint> {
    endpoint: N,
    /// In the order sent, each with the number of the round that sent it.
    waiting: Vec<(u64, Delivery<N::Parcel>)>,
}

#[inline(always)]
fn receipt<P>(id: DeviceId, round: u64, delivery: &Delivery<P>) -> Event {
    Event::Receive {
        id,
        sender: delivery.sender,
        round,
        time: delivery.heard,
        distance: delivery.distance,
    }
}

impl<N: Endpoint> Station<N> {
    /// A round reads what arrived strictly before it, so rounds at one instant do not see each other.
    fn collect(&mut self, id: DeviceId, now: Duration, air: &mut Air) {
        for (round, delivery) in self.waiting.extract_if(.., |(_, next)| next.heard < now) {
            air.note(|| receipt(id, round, &delivery));
            self.endpoint.hear(delivery, &mut 0);
        }
    }

    fn queue(&mut self, round: u64, mut delivery: Delivery<N::Parcel>, air: &Air, luck: Seed) {
        let extra = (air.extra_delay as f64 * luck.unit()) as Nanos;
        delivery.heard += Duration::from_nanos(air.least_delay + extra);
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
    fn reset(&mut self, device: usize, retention: Duration) {
        let fresh = Station {
            endpoint: N::boot(DeviceId(device as u64), retention),
            waiting: Vec::new(),
        };
        match self.stations.get_mut(device) {
            Some(station) => *station = fresh,
            None => self.stations.push(fresh),
        }
    }

    fn round(&mut self, turn: Turn<'_>) -> A::Output {
        let Turn { device, air, .. } = turn;
        let time = Duration::from_nanos(turn.now);
        let station = &mut self.stations[device.index()];
        if !station.waiting.is_empty() {
            station.collect(device.id, time, air);
        }
        air.note(|| Event::Round { device, time });
        let (output, parcel) = station.endpoint.run(time, (self.program)(device));

        let round = air.traffic.rounds;
        air.traffic.rounds += 1;
        air.traffic.messages += turn.links.len() as u64;
        if let Some(bytes) = N::bytes(&parcel) {
            *air.traffic.bytes.get_or_insert(0) += bytes as u64;
            air.traffic.longest_frame = air.traffic.longest_frame.max(Some(bytes));
        }
        let luck = device.seed.of(Purpose::Message, device.id.0).and(turn.now);
        let (is_instant, kept) = (air.least_delay + air.extra_delay == 0, 1.0 - air.loss);
        let stations = &mut self.stations[..];
        for link in turn.links {
            let receiver = u64::from(link.receiver);
            let chance = link.chance * kept;
            if chance < 1.0 && luck.and(receiver).unit() >= chance {
                air.traffic.lost += 1;
                continue;
            }
            let delivery = Delivery {
                sender: device.id,
                parcel: parcel.clone(),
                heard: time,
                distance: link.distance,
            };
            let station = &mut stations[receiver as usize];
            if is_instant && turn.due[receiver as usize] > turn.now && station.waiting.is_empty() {
                air.note(|| receipt(DeviceId(receiver), round, &delivery));
                station.endpoint.hear(delivery, &mut link.row);
            } else {
                station.queue(round, delivery, air, luck.and(receiver).and(0));
            }
        }
        output
    }
}

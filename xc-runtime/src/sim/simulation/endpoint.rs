//! The two ways to run a device: on exports that are shared, or on frames.

use std::cell::LazyCell;
use std::rc::Rc;
use std::time::Duration;
use std::vec::Vec;

use super::mailbox::{Columns, Delivery, Mailbox};
use crate::device::time::{here, seconds_between};
use crate::round::Round;
use crate::round::site::Site;
use crate::sim::timing::Nanos;
use crate::values::capacity::Scratch;
use crate::{Aggregate, Device, DeviceId, Export, Limits};

pub(super) trait Endpoint {
    type Export: Export;
    /// One round's message, which all its receivers hold at once.
    type Parcel: Clone;

    fn boot(id: DeviceId, retention: Nanos) -> Self;

    /// `row` is a guess at the sender's place among the neighbours, which may be corrected.
    fn hear(&mut self, delivery: Delivery<Self::Parcel>, row: &mut u32);

    fn run<A: Aggregate<Export = Self::Export>>(
        &mut self,
        now: Nanos,
        columns: &mut Columns,
        program: A,
    ) -> (A::Output, Self::Parcel);

    /// A parcel's length on the wire, where it has one.
    fn bytes(parcel: &Self::Parcel) -> Option<usize>;

    /// The last export, if neighbours read it without its being encoded.
    fn shared(&self) -> Option<&Self::Export>;
}

/// A device whose mailbox points at its neighbours' exports, so that nothing is copied or encoded.
pub(super) struct Sharing<E> {
    id: DeviceId,
    mailbox: Mailbox<E>,
    last: Option<(Rc<E>, Nanos)>,
    /// The export before that. It is used again if every receiver has let go of it.
    spare: Option<Rc<E>>,
}

impl<E: Export> Endpoint for Sharing<E> {
    type Export = E;
    type Parcel = Rc<E>;

    fn boot(id: DeviceId, retention: Nanos) -> Self {
        Self {
            id,
            mailbox: Mailbox::new(retention),
            last: None,
            spare: None,
        }
    }

    #[inline(always)]
    fn hear(&mut self, delivery: Delivery<Rc<E>>, row: &mut u32) {
        self.mailbox.keep(delivery, row);
    }

    #[inline]
    fn run<A: Aggregate<Export = E>>(
        &mut self,
        now: Nanos,
        columns: &mut Columns,
        program: A,
    ) -> (A::Output, Rc<E>) {
        let previous = self
            .last
            .as_ref()
            .map(|&(_, time)| Duration::from_nanos(time));
        let here = here(self.id, Duration::from_nanos(now), previous);
        let rows = self.mailbox.open(now);
        let ages = rows.iter().map(|held| seconds_between(held.heard, now));
        let lags = LazyCell::new(|| ages.collect::<Scratch<f64>>());
        let (ids, distances, neighbours) = columns.fill(rows);
        let mut spare = self.spare.as_mut().and_then(Rc::get_mut);
        let (output, export) = program.run(Site {
            round: &Round::new(here, ids, distances, &lags),
            neighbours,
            own: self.last.as_ref().map(|(export, _)| &**export),
            spare: spare.as_deref_mut(),
        });
        let export = match spare {
            Some(spare) => {
                *spare = export;
                self.spare.take().expect("the spare was just written")
            }
            None => Rc::new(export),
        };
        let previous = self.last.replace((Rc::clone(&export), now));
        self.spare = previous.map(|(export, _)| export);
        (output, export)
    }

    fn bytes(_: &Rc<E>) -> Option<usize> {
        None
    }

    fn shared(&self) -> Option<&E> {
        self.last.as_ref().map(|(export, _)| &**export)
    }
}

/// A real device, and room for its frame.
pub(super) struct Framing<E: Export> {
    device: Device<E>,
    buffer: Vec<u8>,
}

impl<E: Export> Endpoint for Framing<E> {
    type Export = E;
    type Parcel = Rc<[u8]>;

    fn boot(id: DeviceId, retention: Nanos) -> Self {
        Self {
            device: Device::with_limits(id, Duration::from_nanos(retention), Limits::NONE),
            buffer: Vec::new(),
        }
    }

    fn hear(&mut self, delivery: Delivery<Rc<[u8]>>, _: &mut u32) {
        let (id, sender) = (self.device.id(), delivery.sender);
        (self.device)
            .receive(
                &delivery.parcel,
                Duration::from_nanos(delivery.heard),
                delivery.distance,
            )
            .unwrap_or_else(|error| panic!("device {id} refused the frame of {sender}: {error}"));
    }

    fn run<A: Aggregate<Export = E>>(
        &mut self,
        now: Nanos,
        _: &mut Columns,
        program: A,
    ) -> (A::Output, Rc<[u8]>) {
        let output = self.device.round(Duration::from_nanos(now), program);
        match self.device.encode_to_vec(&mut self.buffer) {
            Ok(frame) => (output, frame.into()),
            Err(error) => panic!("device {} cannot send: {error}", self.device.id()),
        }
    }

    fn bytes(frame: &Rc<[u8]>) -> Option<usize> {
        Some(frame.len())
    }

    fn shared(&self) -> Option<&E> {
        None
    }
}

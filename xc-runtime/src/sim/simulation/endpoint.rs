//! The two ways to run a device: on exports that are shared, or on frames.

use std::rc::Rc;
use std::time::Duration;
use std::vec::Vec;

use crate::device::{Inbox, here};
use crate::engine::site::Site;
use crate::engine::view::Table;
use crate::{Aggregate, Device, DeviceId, EncodeError, Export};

/// A message, as its receiver sees it.
pub(super) struct Delivery<P> {
    pub(super) sender: DeviceId,
    pub(super) parcel: P,
    pub(super) heard: Duration,
    pub(super) distance: f64,
}

pub(super) trait Endpoint {
    type Export;
    /// One round's message, which all its receivers hold at once.
    type Parcel: Clone;

    fn boot(id: DeviceId, retention: Duration) -> Self;

    /// `row` is a guess at the sender's place among the neighbours, which may be corrected.
    fn hear(&mut self, delivery: Delivery<Self::Parcel>, row: &mut u32);

    fn run<A: Aggregate<Export = Self::Export>>(
        &mut self,
        now: Duration,
        program: A,
    ) -> (A::Output, Self::Parcel);

    /// A parcel's length on the wire, where it has one.
    fn bytes(parcel: &Self::Parcel) -> Option<usize>;
}

/// A device whose inbox points at its neighbours' exports, so that nothing is copied or encoded.
pub(super) struct Sharing<E> {
    id: DeviceId,
    inbox: Inbox<Rc<E>>,
    last: Option<(Rc<E>, Duration)>,
    /// The export before that. It is used again if every receiver has let go of it.
    spare: Option<Rc<E>>,
}

impl<E: Export> Endpoint for Sharing<E> {
    type Export = E;
    type Parcel = Rc<E>;

    fn boot(id: DeviceId, retention: Duration) -> Self {
        Self {
            id,
            inbox: Inbox::new(retention),
            last: None,
            spare: None,
        }
    }

    #[inline(always)]
    fn hear(&mut self, delivery: Delivery<Rc<E>>, row: &mut u32) {
        let Delivery {
            sender,
            parcel,
            heard,
            distance,
        } = delivery;
        if self.inbox.senders().get(*row as usize) == Some(&sender) {
            self.inbox.overwrite(*row as usize, parcel, heard, distance);
        } else {
            *row = self.inbox.senders().partition_point(|&held| held < sender) as u32;
            (self.inbox.keep(sender, parcel, heard, distance))
                .expect("with an allocator, an inbox takes any number of neighbours");
        }
    }

    #[inline]
    fn run<A: Aggregate<Export = E>>(&mut self, now: Duration, program: A) -> (A::Output, Rc<E>) {
        let here = here(self.id, now, self.last.as_ref().map(|&(_, time)| time));
        let (round, pointers) = self.inbox.open(now, here);
        let mut table = Table::empty();
        let mut spare = self.spare.as_mut().and_then(Rc::get_mut);
        let (output, export) = program.run(Site {
            round: &round,
            neighbours: pointers.narrow(&mut table, |export| Some(&**export)),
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
}

/// A real device, and room for its frame.
pub(super) struct Framing<E> {
    device: Device<E>,
    buffer: Vec<u8>,
}

impl<E: Export> Endpoint for Framing<E> {
    type Export = E;
    type Parcel = Rc<[u8]>;

    fn boot(id: DeviceId, retention: Duration) -> Self {
        Self {
            device: Device::new(id, retention),
            buffer: Vec::new(),
        }
    }

    fn hear(&mut self, delivery: Delivery<Rc<[u8]>>, _: &mut u32) {
        let (id, sender) = (self.device.id(), delivery.sender);
        (self.device)
            .receive(&delivery.parcel, delivery.heard, delivery.distance)
            .unwrap_or_else(|error| panic!("device {id} refused the frame of {sender}: {error}"));
    }

    fn run<A: Aggregate<Export = E>>(
        &mut self,
        now: Duration,
        program: A,
    ) -> (A::Output, Rc<[u8]>) {
        let output = self.device.round(now, program);
        loop {
            match self.device.encode(&mut self.buffer) {
                Ok(frame) => return (output, frame.into()),
                Err(EncodeError::BufferTooSmall { needed, .. }) => self.buffer.resize(needed, 0),
                Err(error) => panic!("device {} cannot send: {error}", self.device.id()),
            }
        }
    }

    fn bytes(frame: &Rc<[u8]>) -> Option<usize> {
        Some(frame.len())
    }
}

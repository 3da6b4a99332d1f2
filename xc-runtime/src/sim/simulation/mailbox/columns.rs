//! A mailbox, laid out as a round reads it.

use std::hint::select_unpredictable;
use std::vec::Vec;

use super::{KEEPS, Mailbox, Row};
use crate::DeviceId;
use crate::round::raw::view::View;
use crate::sim::simulation::outbox::{Outbox, Parcel, Sent};

/// Room for one round's view of its neighbours.
#[derive(Default)]
pub(in crate::sim::simulation) struct Columns {
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    table: Vec<usize>,
}

impl Columns {
    /// The senders, distances and exports of the mailbox in seat `own`. `outboxes` starts at seat `first`.
    #[inline(always)]
    pub(in crate::sim::simulation) fn fill<'r, E, P: Parcel<Target = E>>(
        &'r mut self,
        mailbox: &'r Mailbox<P>,
        [first, own]: [usize; 2],
        outboxes: &'r [Outbox<P>],
    ) -> (&'r [DeviceId], &'r [f64], View<'r, E>) {
        let (rows, sent) = (&mailbox.rows[..], outboxes.as_flattened());
        if self.ids.len() < rows.len() {
            self.ids.resize(rows.len(), DeviceId(0));
            self.distances.resize(rows.len(), 0.0);
        }
        let (ids, distances) = (
            &mut self.ids[..rows.len()],
            &mut self.distances[..rows.len()],
        );
        // One pass, since the end of each would be a branch that the processor guesses wrongly.
        let mut copy = |index: usize| {
            let Row {
                id,
                source,
                distance,
            } = rows[index];
            (ids[index], distances[index]) = (DeviceId(id.into()), distance);
            source
        };
        let followed = |source: u32| match &sent[source as usize - 2 * first] {
            Sent::Here(export) => Some(export),
            moved => moved.get(),
        };
        let view = match mailbox.pockets.is_empty() {
            true => View::gather(&mut self.table, rows.len(), |index| {
                followed(copy(index)).expect("a row has a message")
            }),
            false => View::gather(&mut self.table, rows.len(), |index| {
                let source = copy(index);
                let kept = mailbox.pockets[index].message.as_deref();
                // Both are fetched, so that there is no branch on which it is.
                let followed = followed(select_unpredictable(
                    source == KEEPS,
                    2 * own as u32,
                    source,
                ));
                select_unpredictable(source == KEEPS, kept, followed).expect("a row has a message")
            }),
        };
        (ids, distances, view)
    }
}

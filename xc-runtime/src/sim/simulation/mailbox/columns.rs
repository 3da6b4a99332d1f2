//! A mailbox, laid out as a round reads it.

use std::hint::select_unpredictable;
use std::vec::Vec;

use super::{Mailbox, Row};
use crate::DeviceId;
use crate::round::raw::view::View;
use crate::sim::simulation::outbox::{Parcel, Sent};

/// Room for one round's view of its neighbours.
#[derive(Default)]
pub(in crate::sim::simulation) struct Columns {
    ids: Vec<DeviceId>,
    distances: Vec<f64>,
    table: Vec<usize>,
}

impl Columns {
    /// The senders, distances and exports of a mailbox. The lists of `sent` start at seat `first`.
    #[inline(always)]
    pub(in crate::sim::simulation) fn fill<'r, E, P: Parcel<Target = E>>(
        &'r mut self,
        mailbox: &'r Mailbox<P>,
        first: usize,
        sent: [&'r [Sent<P>]; 2],
    ) -> (&'r [DeviceId], &'r [f64], View<'r, E>) {
        let (rows, sent) = (&mailbox.rows[..], [sent[0], &sent[1][..sent[0].len()]]);
        if self.ids.len() < rows.len() {
            self.ids.resize(rows.len(), DeviceId(0));
            self.distances.resize(rows.len(), 0.0);
        }
        let (ids, distances) = (
            &mut self.ids[..rows.len()],
            &mut self.distances[..rows.len()],
        );
        // One pass, since the end of each would be a branch that the processor guesses wrongly.
        let view = View::gather(&mut self.table, rows.len(), |index| {
            let Row {
                id,
                source,
                distance,
            } = rows[index];
            (ids[index], distances[index]) = (DeviceId(id.into()), distance);
            let list = select_unpredictable(source % 2 == 0, sent[0], sent[1]);
            let export = match list.get(source as usize / 2 - first) {
                Some(Sent::Here(export)) => return export,
                Some(followed) => followed.get(),
                None => mailbox.pockets[index].message.as_deref(),
            };
            export.expect("a row has a message")
        });
        (ids, distances, view)
    }
}

//! Values that spread outwards from sources.

use crate::prelude::*;

/// The length of the shortest path to a device where `source` holds, or infinity if there is none.
///
/// A new source or link takes one round a hop to be felt. After a loss, estimates rise by as little
/// as the shortest link each round; where no source is left, they rise without end unless the
/// device is alone. It sends one `f64`.
///
/// ```
/// use xc_runtime::{blocks::distance_to, prelude::*, sim};
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [2.0], [3.0], [9.0]], 2.0));
/// let settled = net.run(3, |id| distance_to(id == DeviceId(0)));
/// assert_eq!(settled, [0.0, 2.0, 3.0, f64::INFINITY]);
/// ```
#[aggregate]
pub fn distance_to(source: bool) -> f64 {
    exchange(f64::INFINITY, |estimate| {
        retsend(mux(
            source,
            0.0,
            nfold(min, estimate + sense_dist(), f64::INFINITY),
        ))
    })
}

/// Spreads the `value` of each source to the devices around it.
///
/// `distance` is the distance to the sources, as from [`distance_to`]. A device takes the result of
/// its neighbour with the least `distance` (then the least id), if that is strictly less than its
/// own. Otherwise it takes its own `value`: so do sources, devices at no distance from one, and
/// devices that reach none.
///
/// A value moves one hop a round, and keeps flowing while devices move. It sends an `f64` and a `T`.
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn leader(is_leader: bool) -> u64 {
///     broadcast(distance_to(is_leader), uid().0)
/// }
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0], [9.0]], 1.0));
/// let settled = net.run(3, |id| leader(id.0 == 2));
/// assert_eq!(settled, [2, 2, 2, 3]);
/// ```
#[aggregate]
pub fn broadcast<T: Message>(distance: f64, value: T) -> T {
    exchange((distance, value.clone()), |heard| {
        let (_, parent) = nfold(keep_nearer, (heard.0, Some(nbr_uid())), (distance, None));
        // Choosing first means that only one neighbour's value is cloned.
        let result = nfold(
            |kept, offer: Option<T>| offer.unwrap_or(kept),
            if Some(nbr_uid()) == parent {
                Some(heard.1.clone())
            } else {
                None
            },
            value,
        );
        (result.clone(), (distance, result))
    })
}

/// Like [`broadcast`], but each device sends the value only to the neighbours that asked it to.
///
/// This is the broadcast of the XC papers. Sources give `Some`, and the others usually `None`: a
/// device's own `value` is its result whenever it is sent nothing.
///
/// A new path takes two rounds a hop to form, and a value then moves one hop a round. A device that
/// changes the neighbour it asks may be left with nothing for a round, so prefer [`broadcast`] when
/// devices move. It sends an `f64` and an id to all, and a `T` to each neighbour that asked.
///
/// ```
/// use xc_runtime::{blocks::*, prelude::*, sim};
///
/// #[aggregate]
/// fn notice(source: bool) -> Option<char> {
///     targeted_broadcast(distance_to(source), source.then_some('!'))
/// }
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0], [9.0]], 1.0));
/// let settled = net.run(6, |id| notice(id.0 == 0));
/// assert_eq!(settled, [Some('!'), Some('!'), Some('!'), None]);
/// ```
#[aggregate]
pub fn targeted_broadcast<T: Message>(distance: f64, value: Option<T>) -> Option<T> {
    let me = uid();
    exchange((f64::INFINITY, None::<DeviceId>), |heard| {
        let (_, parent) = nfold(keep_nearer, (heard.0, Some(nbr_uid())), (distance, None));
        let result = exchange(None::<T>, |offer| {
            let (_, offered) = nfold(
                keep_nearer,
                (mux(offer.is_some(), heard.0, f64::INFINITY), offer),
                (distance, None),
            );
            let result = offered.or(value);
            (
                result.clone(),
                if heard.1 == Some(me) {
                    result.clone()
                } else {
                    None
                },
            )
        });
        (result, (distance, parent))
    })
}

/// Folds run in ascending id, so of two at the same distance this keeps the lesser id.
#[inline]
fn keep_nearer<T>(best: (f64, T), next: (f64, T)) -> (f64, T) {
    if next.0 < best.0 { next } else { best }
}

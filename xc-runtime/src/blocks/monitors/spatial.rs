//! SLCS.

use crate::blocks::hop_distance_within;
use crate::prelude::*;

/// Whether `holds` is true here or on some neighbour. It settles in a round, and sends one `bool`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| closure(id.0 == 0)), [true, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn closure(holds: bool) -> bool {
    nfold(max, nbr(false, holds), holds)
}

/// Whether `holds` is true here and on every neighbour. It settles in a round, and sends one
/// `bool`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| interior(id.0 < 2)), [true, false, false]);
/// ```
#[aggregate(stabilising)]
pub fn interior(holds: bool) -> bool {
    !closure(!holds)
}

/// Whether this device is in the [`closure`] but not the [`interior`]: some neighbour differs on
/// `holds`. It settles in a round, and sends one `bool`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| boundary(id.0 == 0)), [true, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn boundary(holds: bool) -> bool {
    nfold(max, nbr(holds, holds) != holds, false)
}

/// Whether `holds` is true on some device within `hops`. With the network's diameter or more, that
/// is any connected device.
///
/// It turns true at one hop a round, and false within `hops` + 1 rounds. It sends one `u32`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| somewhere(id.0 == 0, 1)), [true, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn somewhere(holds: bool, hops: u32) -> bool {
    hop_distance_within(holds, hops) < u32::MAX
}

/// Whether `holds` is true on every device within `hops`.
///
/// It turns false at one hop a round, and true within `hops` + 1 rounds. It sends one `u32`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| everywhere(id.0 > 0, 1)), [false, false, true]);
/// ```
#[aggregate(stabilising)]
pub fn everywhere(holds: bool, hops: u32) -> bool {
    !somewhere(!holds, hops)
}

/// Whether a path of at most `hops` leads to a `target`, with `through` true all along it and at
/// both ends. To leave out the far end, pass `closure(target)`.
///
/// It settles as [`somewhere`] does. Devices where `through` holds send one `u32`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0], [3.0]], 1.0));
/// assert_eq!(net.run(4, |id| reaches(id.0 != 2, id.0 == 0, 9)), [true, true, false, false]);
/// ```
#[aggregate(stabilising)]
pub fn reaches(through: bool, target: bool, hops: u32) -> bool {
    if through {
        somewhere(target, hops)
    } else {
        false
    }
}

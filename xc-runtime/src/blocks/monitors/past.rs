//! Past-CTL.

use crate::blocks::delay;
use crate::prelude::*;

/// Whether `holds` was true in this device's last round. It is false in the first.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [true, false, false].map(|x| net.step(|_| yesterday(x))[0]);
/// assert_eq!(results, [false, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn yesterday(holds: bool) -> bool {
    delay(false, holds)
}

/// Whether `holds` was true one step back, on this device or on some neighbour.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| yesterday_on_some_path(id.0 == 0)), [true, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn yesterday_on_some_path(holds: bool) -> bool {
    let before = nbr(false, holds);
    nfold(max, before, self_value(before))
}

/// Whether `holds` was true one step back, on this device and on every neighbour. It is true where
/// there is no step back.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| yesterday_on_all_paths(id.0 > 0)), [false, false, true]);
/// ```
#[aggregate(stabilising)]
pub fn yesterday_on_all_paths(holds: bool) -> bool {
    !yesterday_on_some_path(!holds)
}

/// Whether `start` has held on this device, and `holds` in every round after that.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [1, 0, 1, 9].map(|x| net.step(|_| since(x < 5, x == 0))[0]);
/// assert_eq!(results, [false, true, true, false]);
/// ```
#[aggregate]
pub fn since(holds: bool, start: bool) -> bool {
    rep(false, |before| start || (holds && before))
}

/// Whether some path leads back to `start`, with `holds` true in every round after that.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| since_on_some_path(id.0 == 1, id.0 == 0)), [true, true, false]);
/// ```
#[aggregate]
pub fn since_on_some_path(holds: bool, start: bool) -> bool {
    share(false, |before| {
        start | (holds & nfold(max, before, self_value(before)))
    })
}

/// Whether every path leads back to `start`, with `holds` true in every round after that.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0]], 1.0));
/// net.step(|id| since_on_all_paths(true, id.0 < 2));
/// assert_eq!(net.step(|id| since_on_all_paths(id.0 == 0, false)), [true, false]);
/// ```
#[aggregate]
pub fn since_on_all_paths(holds: bool, start: bool) -> bool {
    share(false, |before| {
        start | (holds & nfold(min, before, self_value(before)))
    })
}

/// Whether `holds` is or ever was true on this device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [false, true, false].map(|x| net.step(|_| previously(x))[0]);
/// assert_eq!(results, [false, true, true]);
/// ```
#[aggregate]
pub fn previously(holds: bool) -> bool {
    since(true, holds)
}

/// Whether `holds` is or was true somewhere on some path: in any round that this one has heard of.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| previously_on_some_path(id.0 == 0)), [true, true, false]);
/// ```
#[aggregate]
pub fn previously_on_some_path(holds: bool) -> bool {
    since_on_some_path(true, holds)
}

/// Whether `holds` is or was true somewhere on every path.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0]], 1.0));
/// assert_eq!(net.run(2, |id| previously_on_all_paths(id.0 == 0)), [true, false]);
/// ```
#[aggregate]
pub fn previously_on_all_paths(holds: bool) -> bool {
    since_on_all_paths(true, holds)
}

/// Whether `holds` has been true in every round of this device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0]], 1.0));
/// let results = [true, false, true].map(|x| net.step(|_| historically(x))[0]);
/// assert_eq!(results, [true, false, false]);
/// ```
#[aggregate]
pub fn historically(holds: bool) -> bool {
    !previously(!holds)
}

/// Whether `holds` has been true all along some path.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0]], 1.0));
/// assert_eq!(net.run(2, |id| historically_on_some_path(id.0 == 0)), [true, false]);
/// ```
#[aggregate]
pub fn historically_on_some_path(holds: bool) -> bool {
    !previously_on_all_paths(!holds)
}

/// Whether `holds` has been true all along every path: in every round that this one has heard of.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| historically_on_all_paths(id.0 > 0)), [false, false, true]);
/// ```
#[aggregate]
pub fn historically_on_all_paths(holds: bool) -> bool {
    !previously_on_some_path(!holds)
}

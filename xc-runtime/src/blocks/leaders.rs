//! Choosing leaders: one for the network, or many with a region each.
//!
//! The least rank wins, and then the least id. Ranks must be totally ordered.

use serde::{Deserialize, Serialize};

use super::network_min;
use crate::prelude::*;

/// The most leaders that a device keeps track of in [`sparse_choice`].
pub const MAX_NEARBY_LEADERS: usize = 8;

/// The leader that a device follows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeaderRegion {
    /// The leader. It is the device's own id if the device leads.
    pub leader: DeviceId,
    /// The length of the path to the leader.
    pub distance: f64,
}

/// The least id among the connected devices, by [`network_min`].
///
/// `diameter` must be at least the hops between any two connected devices. A lost leader is
/// replaced everywhere within 2 × `diameter` + 1 rounds. It sends an id and a `u32`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [1.5], [9.0]], 1.0));
/// assert_eq!(net.run(3, |_| elect_leader(5)), [0, 0, 0, 3].map(DeviceId));
/// ```
#[aggregate(stabilising)]
pub fn elect_leader(diameter: u32) -> DeviceId {
    network_min(uid(), diameter)
}

/// Like [`elect_leader`], for the connected device of least `rank`. It sends the rank too.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(3, |id| elect_leader_by(id.0 != 1, 5)), [DeviceId(1); 3]);
/// ```
#[aggregate(stabilising)]
pub fn elect_leader_by<R: Message + PartialOrd>(rank: R, diameter: u32) -> DeviceId {
    network_min((rank, uid()), diameter).1
}

/// Divides the network into connected regions that reach at most `radius` from their leaders.
///
/// The best device takes all that it can reach, then the best of the rest does so among the rest,
/// and so on. A link is as long as its entry in `metric`, which must be positive. Two leaders may
/// be close if the path between them crosses a third region: [`sparse_choice`] rules that out, for
/// a larger message.
///
/// A claim moves one hop a round, and a withdrawn one lasts up to `radius` over the shortest link
/// in rounds. Each region waits for the better ones beside it. It sends a rank, an id and an `f64`.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn head() -> u64 {
///     bounded_election((), 1.0, sense_dist()).leader.0
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(4, |_| head()), [0, 0, 2]);
/// ```
#[aggregate(stabilising)]
pub fn bounded_election<R: Message + PartialOrd>(
    rank: R,
    radius: f64,
    metric: NValue<f64>,
) -> LeaderRegion {
    // The flag puts a claim that has gone too far after every other.
    let (_, claim) = minimising((false, Claim::own(rank, uid())), |(_, claim)| {
        let claim = Claim::further(claim, metric);
        (!claim.is_within(radius), claim)
    });
    claim.region()
}

/// Chooses leaders that are more than `spacing` apart, with one within `spacing` of every device.
/// Each device gets the nearest.
///
/// A device leads unless a leader of lesser id is within `spacing`, along links that go both ways.
/// Leaders may end up closer only if some device has over [`MAX_NEARBY_LEADERS`] within `spacing`.
///
/// It recovers from any fault, one leader after another in order of id, but not by one of the
/// patterns: a stabilising function must use [`bounded_election`]. A withdrawn claim lasts up to
/// `spacing` over the shortest link in rounds, so put a floor under short links with
/// [`sparse_choice_by`]. It sends an id and an `f64` for each leader within `spacing`, and a byte
/// for each that there is room for.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// let regions = net.run(6, |_| sparse_choice(1.5));
/// assert!(regions.iter().map(|region| region.leader.0).eq([0, 0, 2]));
/// ```
#[aggregate]
pub fn sparse_choice(spacing: f64) -> LeaderRegion {
    sparse_choice_by((), spacing, sense_dist())
}

/// Like [`sparse_choice`], where the least `rank` leads and links are as long as `metric` says.
///
/// Lengths must be positive, and the same both ways. It sends each leader's rank too.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn head(weak: bool) -> u64 {
///     sparse_choice_by(weak, 1.5, max(sense_dist(), 0.3)).leader.0
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(6, |id| head(id.0 != 1)), [1; 3]);
/// ```
#[aggregate]
pub fn sparse_choice_by<R: Message + PartialOrd>(
    rank: R,
    spacing: f64,
    metric: NValue<f64>,
) -> LeaderRegion {
    let own = Claim::own(rank, uid());
    let nearby = share(Claims::none(), |heard| {
        let hear = |all: Claims<R>, (theirs, link)| all.hear(theirs, link, spacing, own.leader);
        nfold(hear, (heard, metric), Claims::none()).stand_unless_beaten(&own)
    });
    nearby.nearest().unwrap_or(&own).region()
}

/// Word of a leader. The better claim is the lesser.
#[derive(Clone, PartialEq, PartialOrd, Serialize, Deserialize)]
struct Claim<R> {
    rank: R,
    leader: DeviceId,
    distance: f64,
}

impl<R> Claim<R> {
    fn own(rank: R, leader: DeviceId) -> Self {
        Self {
            rank,
            leader,
            distance: 0.0,
        }
    }

    fn further(mut self, link: f64) -> Self {
        self.distance += link;
        self
    }

    fn is_within(&self, limit: f64) -> bool {
        self.distance <= limit && self.distance.is_finite()
    }

    fn region(&self) -> LeaderRegion {
        LeaderRegion {
            leader: self.leader,
            distance: self.distance,
        }
    }
}

/// The best claim of each leader, best first, and then the free places.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Claims<R>([Option<Claim<R>>; MAX_NEARBY_LEADERS]);

impl<R: Clone + PartialOrd> Claims<R> {
    fn none() -> Self {
        Self([const { None }; MAX_NEARBY_LEADERS])
    }

    fn hear(mut self, theirs: Self, link: f64, spacing: f64, me: DeviceId) -> Self {
        for claim in theirs.0.into_iter().flatten() {
            let claim = claim.further(link);
            if claim.leader != me && claim.is_within(spacing) {
                self.insert(claim);
            }
        }
        self
    }

    fn stand_unless_beaten(mut self, own: &Claim<R>) -> Self {
        if self.0[0].as_ref().is_none_or(|best| own < best) {
            self.insert(own.clone());
        }
        self
    }

    /// Moves worse claims down, as far as the same leader's, a free place or the end.
    fn insert(&mut self, claim: Claim<R>) {
        let leader = claim.leader;
        let mut carried = claim;
        for place in &mut self.0 {
            let Some(held) = place else {
                *place = Some(carried);
                return;
            };
            let same_leader = held.leader == leader;
            if carried < *held {
                core::mem::swap(held, &mut carried);
            }
            if same_leader {
                return;
            }
        }
    }

    fn nearest(&self) -> Option<&Claim<R>> {
        let claims = self.0.iter().flatten();
        claims.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

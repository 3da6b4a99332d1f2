//! Where devices are, and who can hear whom.

mod buckets;
mod movement;
mod radio;
mod region;

use std::collections::{BTreeMap, BTreeSet};
use std::vec::Vec;

use self::buckets::Buckets;
pub use self::movement::Movement;
pub(super) use self::movement::{Area, Mover};
pub use self::radio::Radio;
pub use self::region::Region;
use super::Point;
use super::topology::distance;

/// The way from a sender to one receiver.
pub(super) struct Link {
    pub(super) receiver: u32,
    /// Where the sender was last found in the receiver's mailbox.
    pub(super) row: u32,
    pub(super) distance: f64,
    pub(super) chance: f64,
}

/// Whether a device runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Power {
    On,
    Crashed,
    BlackedOut,
}

/// What has been done to the links, until it is repaired.
#[derive(Default)]
pub(super) struct Damage {
    /// As (sender, receiver).
    pub(super) cuts: BTreeSet<(usize, usize)>,
    /// For each partition, the side that each device is on.
    pub(super) partitions: Vec<Vec<bool>>,
}

impl Damage {
    fn parts(&self, sender: usize, receiver: usize) -> bool {
        let side = |sides: &[bool], device: usize| sides.get(device) == Some(&true);
        self.cuts.contains(&(sender, receiver))
            || (self.partitions.iter()).any(|sides| side(sides, sender) != side(sides, receiver))
    }
}

pub(super) struct World {
    positions: Vec<Point>,
    power: Vec<Power>,
    radio: Option<(Radio, Buckets)>,
    /// The length of each link that needs no radio, by (sender, receiver).
    wires: BTreeMap<(usize, usize), f64>,
    obstacles: Vec<Region>,
    damage: Damage,
    /// Counts changes, so that a device's links are worked out again only after one.
    version: u64,
    links: Vec<(u64, Vec<Link>)>,
    /// By receiver, to carry [`Link::row`] over to new links.
    rows: Vec<u32>,
}

impl World {
    pub(super) fn new(radio: Option<Radio>, obstacles: Vec<Region>) -> Self {
        Self {
            positions: Vec::new(),
            power: Vec::new(),
            radio: radio.map(|radio| {
                let buckets = Buckets::new(radio.longest_range());
                (radio, buckets)
            }),
            wires: BTreeMap::new(),
            obstacles,
            damage: Damage::default(),
            version: 0,
            links: Vec::new(),
            rows: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn positions(&self) -> &[Point] {
        &self.positions
    }

    pub(super) fn obstacles(&self) -> &[Region] {
        &self.obstacles
    }

    pub(super) fn power(&self, device: usize) -> Power {
        self.power[device]
    }

    pub(super) fn add(&mut self, position: Point) {
        if let Some((_, buckets)) = &mut self.radio {
            buckets.insert(self.positions.len() as u32, position);
        }
        self.positions.push(position);
        self.rows.push(0);
        self.power.push(Power::Crashed);
        self.links.push((self.version, Vec::new()));
        self.version += 1;
    }

    pub(super) fn set_power(&mut self, device: usize, power: Power) {
        self.power[device] = power;
        self.version += 1;
    }

    pub(super) fn place(&mut self, device: usize, to: Point) {
        let from = std::mem::replace(&mut self.positions[device], to);
        if let Some((_, buckets)) = self.radio.as_mut().filter(|_| from != to) {
            buckets.shift(device as u32, from, to);
            self.version += 1;
        }
    }

    pub(super) fn wire(&mut self, sender: usize, receiver: usize, distance: f64) {
        self.wires.insert((sender, receiver), distance);
        self.version += 1;
    }

    pub(super) fn damage_mut(&mut self) -> &mut Damage {
        self.version += 1;
        &mut self.damage
    }

    pub(super) fn is_blocked(&self, from: Point, to: Point) -> bool {
        (self.obstacles.iter()).any(|obstacle| obstacle.blocks(from, to))
    }

    #[inline]
    pub(super) fn links_from(&mut self, sender: usize) -> &mut [Link] {
        if self.links[sender].0 != self.version {
            let mut links = std::mem::take(&mut self.links[sender].1);
            for link in &links {
                self.rows[link.receiver as usize] = link.row;
            }
            self.find_links(sender, &mut links);
            self.links[sender] = (self.version, links);
        }
        &mut self.links[sender].1
    }

    /// Replaces `links` with those that a message from `sender` could cross now.
    pub(super) fn find_links(&self, sender: usize, links: &mut Vec<Link>) {
        links.clear();
        let mut offer = |receiver: usize, distance, chance: f64| {
            let both_run = [sender, receiver].map(|end| self.power[end]) == [Power::On; 2];
            if both_run && chance > 0.0 && !self.damage.parts(sender, receiver) {
                links.push(Link {
                    receiver: receiver as u32,
                    row: self.rows[receiver],
                    distance,
                    chance,
                });
            }
        };
        for (&(_, receiver), &length) in self.wires.range((sender, 0)..(sender + 1, 0)) {
            offer(receiver, length, 1.0);
        }
        let Some((radio, buckets)) = &self.radio else {
            return;
        };
        let (from, range) = (self.positions[sender], radio.range(sender));
        let surely_too_far = range * range * 1.001 + f64::MIN_POSITIVE;
        buckets.for_each_near(from, range, |receiver| {
            let to = self.positions[receiver];
            let square: f64 = (0..3).map(|axis| (from[axis] - to[axis]).powi(2)).sum();
            if square > surely_too_far || receiver == sender {
                return;
            }
            let distance = distance(&from, &to);
            if distance <= range
                && !self.wires.contains_key(&(sender, receiver))
                && !self.is_blocked(from, to)
            {
                offer(receiver, distance, radio.chance(distance));
            }
        });
    }
}

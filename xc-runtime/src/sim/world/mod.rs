//! Where devices are, and who can hear whom.
//!
//! Lists are not by id but by *seat*, so that neighbours lie near each other in memory.

mod anchors;
mod asking_order;
mod grid;
mod links;
mod map;
mod movement;
mod radio;
mod region;
pub(super) mod seating;

use std::vec;
use std::vec::Vec;

pub(super) use self::anchors::Stride;
use self::anchors::{Anchor, Anchors};
use self::asking_order::AskingOrder;
pub(super) use self::links::{Follows, Link, Links};
pub(super) use self::map::{Damage, Map, Power};
pub use self::movement::Movement;
pub(super) use self::movement::{Area, Mover};
pub use self::radio::Radio;
pub use self::region::Region;
use self::seating::{by_place, inverse, reorder, scatter};
use super::lockstep::breadth_first;
use super::{Point, Topology};
use crate::DeviceId;

pub(super) struct World {
    pub(super) map: Map,
    /// By id.
    seats: Vec<u32>,
    pub(super) positions: Vec<Point>,
    pub(super) links: Vec<Links>,
    /// There are none without a radio, or until something moves.
    anchors: Option<Anchors>,
    /// The scatter when the devices were last seated.
    fresh_scatter: f64,
}

/// What a world is made of.
pub(super) struct Plan {
    /// By id.
    pub(super) positions: Vec<Point>,
    pub(super) radio: Option<Radio>,
    pub(super) graphs: Vec<Topology>,
    pub(super) obstacles: Vec<Region>,
    pub(super) area: Area,
}

impl World {
    /// `stride` says how each device moves.
    pub(super) fn new(plan: Plan, stride: impl Fn(DeviceId) -> Stride) -> Self {
        let (mut positions, count) = (plan.positions, plan.graphs.first().map(Topology::len));
        let ids = match (&plan.radio, count) {
            (None, Some(count)) => breadth_first(&plan.graphs[0], count),
            _ => by_place(&positions),
        };
        let asking_order = plan.radio.as_ref().filter(|radio| radio.is_users());
        let asking_order = asking_order.map(|radio| {
            let mut order = AskingOrder::new(radio.longest_range());
            (positions.iter().enumerate()).for_each(|(id, &at)| order.place(id, at));
            reorder(&mut order.ranks, &ids);
            order
        });
        positions = ids.iter().map(|&id| positions[id as usize]).collect();
        let mut world = Self {
            seats: inverse(&ids),
            links: vec![Links::default(); ids.len()],
            map: Map {
                power: vec![Power::On; ids.len()],
                ids,
                radio: plan.radio,
                asking_order,
                obstacles: plan.obstacles,
                area: plan.area,
                damage: Damage::default(),
                version: 1,
            },
            positions,
            anchors: None,
            fresh_scatter: 0.0,
        };
        world.lay_wires(&plan.graphs);
        if let Some(mut anchors) = world.anchored(&stride) {
            let mut list = Vec::new();
            for (seat, links) in world.links.iter_mut().enumerate() {
                list.clone_from(&links.all);
                anchors.find_near(seat, &mut list);
                links.all = list.clone();
            }
            let moves = |seat| stride(world.map.id(seat)).length > 0.0;
            world.anchors = (0..world.len()).any(moves).then_some(anchors);
        }
        world.fresh_scatter = scatter(&world.links);
        world
    }

    /// Where two graphs have the same link, the later gives its length.
    fn lay_wires(&mut self, graphs: &[Topology]) {
        let arrows = || graphs.iter().rev().flat_map(Topology::arrows);
        let mut counts = vec![0; self.len()];
        arrows().for_each(|(sender, ..)| counts[self.seat(sender)] += 1);
        for (links, count) in self.links.iter_mut().zip(counts) {
            links.all.reserve_exact(count);
        }
        for (sender, receiver, length) in arrows() {
            let mut link = Link::by_radio(self.seat(receiver));
            link.wire(length);
            self.links[self.seats[sender] as usize].all.push(link);
        }
        for links in &mut self.links {
            links.all.sort_by_key(Link::seat);
            links.all.dedup_by_key(|link| link.seat);
        }
        let mut one_way = Vec::new();
        for (seat, links) in self.links.iter().enumerate() {
            let lists_it = |other: usize| {
                let found = self.links[other]
                    .all
                    .binary_search_by_key(&seat, Link::seat);
                found.is_ok()
            };
            let unaware = links.all.iter().map(Link::seat).filter(|&to| !lists_it(to));
            one_way.extend(unaware.map(|receiver| (seat, receiver)));
        }
        for (sender, receiver) in one_way {
            self.links[receiver].all.push(Link::by_radio(sender));
        }
    }

    /// An anchor where each device stands, if there is a radio.
    #[cold]
    fn anchored(&self, stride: impl Fn(DeviceId) -> Stride) -> Option<Anchors> {
        let radio = self.map.radio.as_ref()?;
        let anchors = self.positions.iter().enumerate().map(|(seat, &place)| {
            let id = self.map.id(seat);
            Anchor::new(place, 0.0, stride(id), id, radio)
        });
        Some(Anchors::new(anchors.collect()))
    }

    /// To be called before anything moves.
    #[inline(always)]
    fn keep_anchors(&mut self) {
        if self.anchors.is_none() {
            self.anchors = self.anchored(|_| Stride::default());
        }
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline]
    pub(super) fn seat(&self, id: usize) -> usize {
        self.seats[id] as usize
    }

    /// Adds a device with the next id, in the next seat.
    pub(super) fn add(&mut self, place: Point) {
        self.keep_anchors();
        let seat = self.len();
        self.seats.push(seat as u32);
        self.map.ids.push(seat as u32);
        self.map.power.push(Power::Crashed);
        self.positions.push(place);
        self.links.push(Links::default());
        if let Some(order) = &mut self.map.asking_order {
            order.place(seat, place);
        }
        if let (Some(anchors), Some(radio)) = (&mut self.anchors, &self.map.radio) {
            let anchor = Anchor::new(place, 0.0, Stride::default(), self.map.id(seat), radio);
            anchors.add(anchor, &mut self.links);
        }
        self.map.version += 1;
    }

    pub(super) fn set_power(&mut self, seat: usize, power: Power) {
        self.map.power[seat] = power;
        self.map.version += 1;
    }

    #[inline]
    pub(super) fn place(&mut self, seat: usize, to: Point, stride: impl FnOnce() -> Stride) {
        let from = self.positions[seat];
        if from != to && self.map.radio.is_some() {
            self.keep_anchors();
            self.positions[seat] = to;
            if let Some(order) = &mut self.map.asking_order {
                order.place(seat, to);
            }
            self.make_room(seat, 0.0, stride);
        }
        self.positions[seat] = to;
    }

    /// Sees that the lists of links stay true while a device goes up to `further` from where it is.
    #[inline]
    pub(super) fn make_room(&mut self, seat: usize, further: f64, stride: impl FnOnce() -> Stride) {
        self.keep_anchors();
        let position = self.positions[seat];
        if let (Some(anchors), Some(radio)) = (&mut self.anchors, &self.map.radio) {
            if !anchors.holds(seat, position, further) {
                let anchor = Anchor::new(position, further, stride(), self.map.id(seat), radio);
                anchors.shift(seat, anchor, &mut self.links);
            }
            self.map.version += 1;
        }
    }

    /// The longest step that room is made for in advance. More would make the lists too long.
    pub(super) fn longest_step_ahead(&self) -> f64 {
        (self.map.radio.as_ref()).map_or(f64::INFINITY, |radio| radio.longest_range() / 4.0)
    }

    /// Seats the devices afresh if many have strayed from their neighbours' seats. It then gives the old
    /// seat of each new one.
    pub(super) fn reseat_if_scattered(&mut self) -> Option<Vec<u32>> {
        if self.anchors.is_none() || scatter(&self.links) < self.fresh_scatter + 0.2 {
            return None;
        }
        let order = by_place(&self.positions);
        let new_seats = inverse(&order);
        reorder(&mut self.map.ids, &order);
        reorder(&mut self.map.power, &order);
        reorder(&mut self.positions, &order);
        reorder(&mut self.links, &order);
        if let Some(asking_order) = &mut self.map.asking_order {
            reorder(&mut asking_order.ranks, &order);
        }
        for link in self.links.iter_mut().flat_map(|links| &mut links.all) {
            link.seat = new_seats[link.seat()];
        }
        self.anchors = self.anchors.take().map(|anchors| anchors.reseat(&order));
        self.seats = inverse(&self.map.ids);
        self.fresh_scatter = scatter(&self.links);
        Some(order)
    }

    /// Joins two seats both ways.
    pub(super) fn wire(&mut self, a: usize, b: usize, length: f64) {
        let mut ends = [(a, b), (b, a)];
        ends.sort_by_key(|&(sender, _)| self.links[sender].all.len());
        let are_listed = self.links[ends[0].0].position(ends[0].1).is_some();
        for (sender, receiver) in ends {
            let links = &mut self.links[sender];
            if !are_listed {
                links.all.push(Link::by_radio(receiver));
            }
            let link = links.all.iter_mut().rfind(|link| link.seat() == receiver);
            link.expect("devices list each other").wire(length);
        }
        self.map.version += 1;
    }

    pub(super) fn damage_mut(&mut self) -> &mut Damage {
        self.map.version += 1;
        &mut self.map.damage
    }

    /// The devices that a message from `sender` could reach now, and how far it would go.
    pub(super) fn reached_by(&self, sender: usize) -> impl Iterator<Item = (DeviceId, f64)> {
        let (seat, map) = (self.seat(sender), &self.map);
        let mut links = self.links[seat].clone();
        links.survey(seat, map, 0, &self.positions);
        let open = if map.power(seat) == Power::On {
            links.open
        } else {
            0
        };
        let open = links.all.into_iter().take(open as usize);
        open.map(|link| (map.id(link.seat()), link.distance))
    }
}

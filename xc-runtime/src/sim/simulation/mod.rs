//! An asynchronous network, run one round at a time.

mod agenda;
mod endpoint;
mod faults;
mod fleet;
mod inspect;
mod mailbox;
mod record;
mod unmet;
mod until;

use std::boxed::Box;
use std::fmt;
use std::vec::Vec;

use self::agenda::Agenda;
use self::fleet::{Air, Fleet, Turn};
pub use self::record::{Event, Traffic};
pub use self::unmet::Unmet;
use super::context::point;
use super::random::{Purpose, Seed};
use super::scenario::{Rule, check_position};
use super::timing::{Clock, Nanos, in_seconds, nanos};
use super::topology::or_panic;
use super::world::{Area, Mover, World};
use super::{Context, Point, Region, Scenario, Timing, Topology};
use crate::{Aggregate, DeviceId};

/// A running network, in which each device keeps its own time. `O` is the program's result.
///
/// A round reads the newest unexpired message from each sender among those that arrived before it.
/// Methods panic on an id that is not a device, and on a time that is negative or not finite.
///
/// ```
/// use xc_runtime::{DeviceId, blocks::distance_to, sim::Scenario};
///
/// let scenario = Scenario::grid([5, 5], 1.0).loss(0.1).delay(0.0, 0.3).seed(7);
/// let mut sim = scenario.start(|device| distance_to(device.id == DeviceId(0)))?;
/// sim.run_until_equal(60.0, |device| device.position[0] + device.position[1])?;
///
/// sim.crash(DeviceId(1));
/// sim.run_until(60.0, |sim| sim.output(DeviceId(2)) == Some(&4.0))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Simulation<'p, O> {
    scenario: Scenario,
    seed: Seed,
    area: Area,
    retention: Nanos,
    /// The longest time between two rounds of any device.
    longest_wait: Nanos,
    now: Nanos,
    pub(super) world: World,
    blackouts: Vec<Region>,
    agenda: Agenda,
    air: Air,
    fleet: Box<dyn Fleet<O> + 'p>,
    members: Vec<Member>,
    outputs: Vec<Option<O>>,
    steering: Option<Steering<'p, O>>,
}

/// Gives a velocity.
type Steering<'p, O> = Box<dyn FnMut(Context, &O) -> Point + 'p>;

struct Member {
    clock: Clock,
    mover: Mover,
    /// When it last ran, or else started.
    since: Nanos,
}

impl<'p, O> Simulation<'p, O> {
    /// The scenario has been checked.
    pub(super) fn new<A: Aggregate<Output = O>>(
        mut scenario: Scenario,
        positions: &[Point],
        area: Area,
        program: impl FnMut(Context) -> A + 'p,
    ) -> Self {
        let waits = scenario.timing.all().map(Timing::longest_wait);
        let longest_wait = waits.fold(1, Nanos::max);
        let retention = (scenario.retention).map_or(longest_wait.saturating_mul(3), nanos);
        let [least_delay, most_delay] = scenario.delay.map(nanos);
        let graphs = std::mem::take(&mut scenario.graphs);
        let mut sim = Self {
            seed: Seed::new(scenario.seed),
            area,
            retention,
            longest_wait,
            now: 0,
            world: World::new(scenario.radio.take(), scenario.obstacles.clone()),
            blackouts: Vec::new(),
            agenda: Agenda::default(),
            air: Air {
                least_delay,
                extra_delay: most_delay - least_delay,
                loss: scenario.loss,
                traffic: Traffic {
                    bytes: scenario.frames.then_some(0),
                    ..Traffic::default()
                },
                trace: scenario.traced.then(Vec::new),
            },
            fleet: fleet::fleet(program, scenario.frames),
            members: Vec::new(),
            outputs: Vec::new(),
            steering: None,
            scenario,
        };
        for &position in positions {
            sim.join(position);
        }
        for (sender, receiver, distance) in graphs.iter().flat_map(Topology::arrows) {
            sim.world.wire(sender, receiver, distance);
        }
        sim
    }

    /// Adds a device at `position`, with the scenario's usual timing and movement.
    ///
    /// # Panics
    /// If a coordinate is not finite.
    #[track_caller]
    pub fn join<const D: usize>(&mut self, position: [f64; D]) -> DeviceId {
        let (device, id) = (self.len(), DeviceId(self.len() as u64));
        or_panic(check_position(device, point(position)));
        let movement = self.scenario.movement.of(device).clone();
        self.members.push(Member {
            clock: self.scenario.timing.of(device).clock(self.seed, id.0),
            mover: Mover::new(movement, self.seed.of(Purpose::Movement, id.0)),
            since: self.now,
        });
        self.world.add(point(position));
        self.agenda.add_device();
        self.outputs.push(None);
        self.reboot(id);
        id
    }

    /// Moves devices by their own output: from one round to the next, each goes at `velocity`,
    /// on top of its [`Movement`](super::Movement). It stays put if an obstacle is in the way.
    ///
    /// The simulation panics on a velocity that is not finite.
    pub fn steer<const D: usize>(
        &mut self,
        mut velocity: impl FnMut(Context, &O) -> [f64; D] + 'p,
    ) {
        self.steering = Some(Box::new(move |device, output| {
            point(velocity(device, output))
        }));
    }

    /// Runs the next round, and gives its device and result. Gives `None` if no device is running.
    pub fn step(&mut self) -> Option<(Context, &O)> {
        let (device, _) = self.round_before(Nanos::MAX)?;
        Some((self.context(device), self.outputs[device].as_ref()?))
    }

    /// Lets `seconds` pass.
    #[track_caller]
    pub fn run_for(&mut self, seconds: f64) {
        self.advance(self.after("the time to run for", seconds));
    }

    /// Runs every round before `time`, if any are left. A fault made next comes before the rounds
    /// at exactly `time`.
    #[track_caller]
    pub fn run_to(&mut self, time: f64) {
        or_panic(Rule::Time.check("the time to run to", time));
        self.advance(nanos(time));
    }

    /// Lets `seconds` pass, and calls `sample` now, after each `interval` and at the end.
    #[track_caller]
    pub fn run_sampling(&mut self, seconds: f64, interval: f64, mut sample: impl FnMut(&mut Self)) {
        or_panic(Rule::Interval.check("the interval between samples", interval));
        let end = self.after("the time to run for", seconds);
        sample(self);
        while self.now < end {
            self.advance(end.min(self.now.saturating_add(nanos(interval))));
            sample(self);
        }
    }

    #[track_caller]
    fn after(&self, setting: &'static str, seconds: f64) -> Nanos {
        or_panic(Rule::Time.check(setting, seconds));
        self.now.saturating_add(nanos(seconds))
    }

    fn advance(&mut self, end: Nanos) {
        while self.round_before(end).is_some() {}
        self.now = self.now.max(end);
    }

    #[inline]
    fn context(&self, device: usize) -> Context {
        Context {
            id: DeviceId(device as u64),
            position: self.world.positions()[device],
            time: self.time(),
            seed: self.seed,
        }
    }

    /// Runs the next round if it comes before `end`. Gives its device, and the output it replaced.
    #[inline]
    fn round_before(&mut self, end: Nanos) -> Option<(usize, Option<O>)> {
        let (now, device) = self.agenda.take_before(end)?;
        self.now = now;
        if self.steering.is_some() || !self.members[device].mover.movement.is_still() {
            self.travel(device);
        }
        let member = &mut self.members[device];
        member.since = self.now;
        let next = member.clock.round_after(self.now);
        self.agenda.book(device, next);
        let output = self.fleet.round(Turn {
            device: self.context(device),
            now: self.now,
            links: self.world.links_from(device),
            next,
            air: &mut self.air,
        });
        Some((device, self.outputs[device].replace(output)))
    }

    /// Moves a device for the time since its last round.
    fn travel(&mut self, device: usize) {
        let context = self.context(device);
        let (member, world) = (&mut self.members[device], &self.world);
        let (mut position, elapsed) = (context.position, in_seconds(self.now - member.since));
        if !member.mover.movement.is_still() {
            let is_blocked = |to| world.is_blocked(context.position, to);
            position = member.mover.step(position, elapsed, &self.area, is_blocked);
        }
        if let (Some(steering), Some(output)) = (&mut self.steering, &self.outputs[device]) {
            let velocity = steering(context, output);
            assert!(
                velocity.iter().all(|speed| speed.is_finite()),
                "device {device} was steered at {velocity:?}, which is not finite"
            );
            let to = [0, 1, 2].map(|axis| position[axis] + velocity[axis] * elapsed);
            if !world.is_blocked(position, to) {
                position = to;
            }
        }
        self.move_to(context.id, position);
    }
}

impl<O> fmt::Debug for Simulation<'_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation")
            .field("devices", &self.len())
            .field("time", &self.time())
            .field("traffic", &self.traffic())
            .finish_non_exhaustive()
    }
}

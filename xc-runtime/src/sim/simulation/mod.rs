//! An asynchronous network, run one round at a time.

mod agenda;
mod air;
mod crew;
mod endpoint;
mod faults;
mod fleet;
mod inspect;
mod mailbox;
mod network;
mod outbox;
mod record;
mod running;
mod sending;
mod station;
mod sweep;
mod sweeper;
mod unmet;
mod until;
mod watch;

use std::boxed::Box;
use std::vec::Vec;
use std::{fmt, mem};

use self::agenda::Agenda;
use self::air::Air;
pub(super) use self::fleet::{Fleet, in_order, on_threads};
use self::network::{Member, Network};
use self::record::Log;
pub use self::record::{Event, Traffic};
pub use self::unmet::Unmet;
use super::context::point;
use super::random::{Purpose, Seed};
use super::scenario::check_position;
use super::timing::{NEVER, Nanos, in_seconds, nanos};
use super::topology::or_panic;
use super::world::{Area, Mover, Plan, Stride, World};
use super::{Context, Point, Region, Scenario, Timing};
use crate::DeviceId;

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
    /// The longest time between two rounds of any device.
    longest_wait: Nanos,
    /// The time in which about as many rounds run as there are devices.
    usual_wait: Nanos,
    now: Nanos,
    network: Network,
    blackouts: Vec<Region>,
    /// It is made when rounds are to run in the order of time.
    agenda: Option<Agenda>,
    log: Log,
    fleet: Box<dyn Fleet<O> + 'p>,
    /// By seat.
    outputs: Vec<Option<O>>,
    steering: Option<Steering<'p, O>>,
}

/// Gives a velocity.
type Steering<'p, O> = Box<dyn FnMut(Context, &O) -> Point + 'p>;

/// The furthest that a device goes by itself between two rounds.
fn step_of(scenario: &Scenario, id: DeviceId) -> f64 {
    match scenario.movement.of(id) {
        movement if movement.is_still() => 0.0,
        movement => (movement.speed() * in_seconds(scenario.timing.of(id).longest_wait()))
            .max(f64::MIN_POSITIVE),
    }
}

impl<'p, O> Simulation<'p, O> {
    /// The scenario has been checked.
    pub(super) fn new(
        mut scenario: Scenario,
        (positions, area): (Vec<Point>, Area),
        fleet: Box<dyn Fleet<O> + 'p>,
    ) -> Self {
        let waits = scenario.timing.all().map(Timing::longest_wait);
        let longest_wait = waits.fold(1, Nanos::max);
        let [least_delay, most_delay] = scenario.delay.map(nanos);
        let plan = Plan {
            positions,
            radio: scenario.radio.take(),
            graphs: mem::take(&mut scenario.graphs),
            obstacles: mem::take(&mut scenario.obstacles),
            area,
        };
        let air = Air {
            seed: Seed::new(scenario.seed),
            messages: Seed::new(scenario.seed).of_all(Purpose::Message),
            least_delay,
            extra_delay: most_delay - least_delay,
            loss: scenario.loss,
            retention: (scenario.retention).map_or(longest_wait.saturating_mul(3), nanos),
            is_instant: most_delay == 0 && !scenario.traced,
        };
        let mut sim = Self {
            longest_wait,
            usual_wait: scenario.timing.usual.longest_wait().max(1),
            now: 0,
            network: Network {
                world: World::new(plan, |id| Stride {
                    length: step_of(&scenario, id),
                    heading: scenario.movement.of(id).is_straight().then_some([0.0; 3]),
                }),
                air,
                members: Vec::new(),
                due: Vec::new(),
                longest_step: 0.0,
            },
            blackouts: Vec::new(),
            agenda: None,
            log: Log {
                traffic: Traffic {
                    bytes: scenario.frames.then_some(0),
                    ..Traffic::default()
                },
                trace: scenario.traced.then(Vec::new),
            },
            fleet,
            outputs: Vec::new(),
            steering: None,
            scenario,
        };
        sim.fill_seats();
        for id in 0..sim.len() {
            sim.boot(DeviceId(id as u64));
        }
        if !sim.is_empty() {
            let members = sim.network.members.iter();
            let rate: f64 = members
                .map(|member| 1.0 / member.clock.period() as f64)
                .sum();
            sim.usual_wait = (sim.len() as f64 / rate).round().max(1.0) as Nanos;
        }
        sim
    }

    /// Gives each new seat of the world a device that is yet to boot.
    fn fill_seats(&mut self) {
        let (scenario, network) = (&self.scenario, &mut self.network);
        let (seats, seed) = (network.members.len()..network.world.len(), network.air.seed);
        network.due.resize(seats.end, NEVER);
        self.outputs.resize_with(seats.end, || None);
        network.members.extend(seats.map(|seat| {
            let id = network.world.map.id(seat);
            let movement = Some(scenario.movement.of(id)).filter(|movement| !movement.is_still());
            network.longest_step = network.longest_step.max(step_of(scenario, id));
            Member {
                clock: scenario.timing.of(id).clock(seed, id.0),
                mover: movement.map(|movement| {
                    Box::new(Mover::new(
                        movement.clone(),
                        seed.of(Purpose::Movement, id.0),
                    ))
                }),
                since: self.now,
                before: self.now,
            }
        }));
        self.fleet.fill(network);
    }

    /// Adds a device at `position`, with the scenario's usual timing and movement.
    ///
    /// # Panics
    /// If a coordinate is not finite.
    #[track_caller]
    pub fn join<const D: usize>(&mut self, position: [f64; D]) -> DeviceId {
        let (device, id) = (self.len(), DeviceId(self.len() as u64));
        or_panic(check_position(device, point(position)));
        self.network.world.add(point(position));
        self.fill_seats();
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

    #[inline]
    fn context(&self, seat: usize) -> Context {
        Context {
            id: self.network.world.map.id(seat),
            position: self.network.world.positions[seat],
            time: self.time(),
            seed: self.network.air.seed,
        }
    }

    pub(super) fn world(&self) -> &World {
        &self.network.world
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

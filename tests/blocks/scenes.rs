//! Random networks whose sources move and whose links break.

use crate::*;

pub const DEVICES: usize = 30;
/// More than the hops across any scene.
pub const DIAMETER: u32 = 20;

/// A network and its inputs. Each device has a path to a source, or is alone.
pub struct Scene {
    pub topology: Topology,
    pub sources: [DeviceId; 2],
    values: Vec<u32>,
}

impl Scene {
    fn new(topology: &Topology, sources: [u64; 2], random: &mut Random) -> Self {
        let sources = sources.map(DeviceId);
        let reached = reachable(topology, sources[0]);
        assert!(reached.len() > DEVICES / 2 && reached.contains(&sources[1]));
        Self {
            topology: restricted(topology, |id| reached.contains(&id)),
            sources,
            values: (0..DEVICES).map(|_| random.below(1000) as u32).collect(),
        }
    }

    pub fn is_source(&self, id: DeviceId) -> bool {
        self.sources.contains(&id)
    }

    pub fn value(&self, id: DeviceId) -> u32 {
        self.values[id.0 as usize]
    }

    /// Holds on about one device in `n`.
    pub fn one_in(&self, n: u32, id: DeviceId) -> bool {
        self.value(id).is_multiple_of(n)
    }

    pub fn distances(&self) -> Vec<f64> {
        dijkstra(&self.topology, |id| self.is_source(id))
    }

    pub fn around(&self, id: DeviceId) -> impl Iterator<Item = DeviceId> {
        self.topology.neighbours(id).map(|(other, _)| other)
    }

    pub fn each<T>(&self, answer: impl FnMut(DeviceId) -> T) -> Vec<T> {
        ids(&self.topology).map(answer).collect()
    }
}

/// A start, then other sources and values, then fewer links and a device cut off.
fn story(seed: u64) -> [Scene; 3] {
    let mut random = Random::new(seed);
    let whole = scattered(DEVICES, seed);
    let mut broken = restricted(&whole, |id| id.0 != 7);
    for (a, b, _) in links(&whole) {
        if random.below(8) == 0 {
            broken.unlink(a, b);
        }
    }
    [(&whole, [0, 1]), (&whole, [2, 3]), (&broken, [2, 3])]
        .map(|(topology, sources)| Scene::new(topology, sources, &mut random))
}

/// Runs `program` through each story without restarting, and checks it after `steps` in each scene.
pub fn through_changes<A: Aggregate>(
    steps: usize,
    program: impl Fn(&Scene, DeviceId) -> A,
    check: impl Fn(&Scene, &[A::Output]),
) {
    for seed in 1..=3 {
        let mut network = Lockstep::new(Topology::unlinked(DEVICES));
        for scene in story(seed) {
            network.set_topology(scene.topology.clone());
            check(&scene, network.run(steps, |id| program(&scene, id)));
        }
    }
}

/// Like [`through_changes`], where the results must be exactly `answer`.
pub fn follows<A: Aggregate<Output: PartialEq + std::fmt::Debug>>(
    steps: usize,
    program: impl Fn(&Scene, DeviceId) -> A,
    answer: impl Fn(&Scene) -> Vec<A::Output>,
) {
    through_changes(steps, program, |scene, results| {
        assert_eq!(results, answer(scene))
    });
}

/// The devices on the shortest path from a source to `id`, with the link into each.
pub fn shortest_path(topology: &Topology, distances: &[f64], id: DeviceId) -> Vec<(DeviceId, f64)> {
    let here = distances[id.0 as usize];
    let is_last_link =
        |&(other, link): &(DeviceId, f64)| distances[other.0 as usize] + link == here;
    match topology.neighbours(id).find(is_last_link) {
        Some((before, link)) => {
            [shortest_path(topology, distances, before), vec![(id, link)]].concat()
        }
        None => vec![(id, 0.0)],
    }
}

/// The results of a lone device, given each of `inputs` in turn, a second apart.
pub fn trace<I, A: Aggregate<Output: Clone>>(
    inputs: impl IntoIterator<Item = I>,
    program: impl Fn(I) -> A,
) -> Vec<A::Output> {
    timed((0..).map(f64::from).zip(inputs), program)
}

/// The results of a lone device, given each input at its time.
pub fn timed<I, A: Aggregate>(
    inputs: impl IntoIterator<Item = (f64, I)>,
    program: impl Fn(I) -> A,
) -> Vec<A::Output> {
    use std::time::Duration;
    let mut device = Device::new(SOURCE, Duration::ZERO);
    let round = |(time, input)| device.round(Duration::from_secs_f64(time), program(input));
    inputs.into_iter().map(round).collect()
}

//! Runs twins in lock step on one small network, and compares them.

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use fastrand::Rng;
use xc_runtime::prelude::{Aggregate, Device, DeviceId};

use crate::effects::LOG;
use crate::model::{Export, ROUND, Round};

pub(crate) const DEVICES: usize = 4;
const NEIGHBOURS: [&[usize]; DEVICES] = [&[1, 2], &[0, 2, 3], &[0, 1, 3], &[1, 2]];
const ROUNDS: usize = 5;

/// A device that runs one twin.
pub trait Node {
    /// Runs a round, with the latest message of each neighbour that has sent one.
    fn round(&mut self, heard: &[(usize, Message)], a: u32, b: u32) -> (Option<u32>, Message);
}

/// What a round sends.
#[derive(Clone)]
pub enum Message {
    /// From an aggregate twin.
    Frame(Vec<u8>),
    /// From a plain twin.
    Export(Export),
}

/// Starts a device with an id.
pub type Boot = fn(usize) -> Box<dyn Node>;

/// Starts a real device.
pub fn aggregate<A>(id: usize, program: fn(u32, u32) -> A) -> Box<dyn Node>
where
    A: Aggregate<Output = Option<u32>> + 'static,
{
    let device = Device::new(DeviceId(id as u64), Duration::from_secs(1));
    Box::new(Real { device, program })
}

struct Real<A: Aggregate> {
    device: Device<A::Export>,
    program: fn(u32, u32) -> A,
}

impl<A: Aggregate<Output = Option<u32>>> Node for Real<A> {
    fn round(&mut self, heard: &[(usize, Message)], a: u32, b: u32) -> (Option<u32>, Message) {
        for (_, message) in heard {
            if let Message::Frame(frame) = message {
                let taken = self.device.receive(frame, Duration::ZERO, 1.0);
                taken.expect("a neighbour's frame is readable");
            }
        }
        let result = self.device.round(Duration::ZERO, (self.program)(a, b));
        let mut buffer = [0; 4096];
        let frame = self.device.encode(&mut buffer).expect("a frame fits");
        (result, Message::Frame(frame.to_vec()))
    }
}

/// Starts a device of the model.
pub fn plain(id: usize, program: fn(u32, u32) -> Option<u32>) -> Box<dyn Node> {
    let own = Export::new();
    Box::new(Modelled { id, own, program })
}

struct Modelled {
    id: usize,
    own: Export,
    program: fn(u32, u32) -> Option<u32>,
}

impl Node for Modelled {
    fn round(&mut self, messages: &[(usize, Message)], a: u32, b: u32) -> (Option<u32>, Message) {
        let mut heard = BTreeMap::from([(self.id, self.own.clone())]);
        for (sender, message) in messages {
            if let Message::Export(export) = message {
                heard.insert(*sender, export.clone());
            }
        }
        ROUND.set(Round {
            device: self.id,
            heard,
            ..Round::default()
        });
        let result = (self.program)(a, b);
        self.own = ROUND.take().sent;
        (result, Message::Export(self.own.clone()))
    }
}

/// For twins that differ, prints a line with the seed and the first round in which they do.
pub fn compare(seed: u64, aggregate: Boot, plain: Boot) {
    let [got, meant] = [aggregate, plain].map(|boot| logs(seed, boot));
    let differs = |(got, meant): &(&String, &String)| got != meant || meant.contains(PANIC);
    if let Some((got, meant)) = got.iter().zip(&meant).find(differs) {
        println!("{seed}\taggregate: {got}\t    plain: {meant}");
    }
}

const PANIC: &str = "panicked";

/// The log and result of each round of each device, up to any panic.
fn logs(seed: u64, boot: Boot) -> Vec<String> {
    let mut rng = Rng::with_seed(!seed);
    let mut nodes = Vec::from_iter((0..DEVICES).map(|id| (boot(id), rng.u32(..60))));
    let (mut logs, mut sent) = (Vec::new(), Vec::<Message>::new());
    for round in 0..ROUNDS {
        let before = std::mem::take(&mut sent);
        for (id, (node, a)) in nodes.iter_mut().enumerate() {
            let message = |&sender: &usize| Some((sender, before.get(sender)?.clone()));
            let heard = Vec::from_iter(NEIGHBOURS[id].iter().filter_map(message));
            // One input is steady, so that state in an arm can last.
            let b = rng.u32(..60);
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| node.round(&heard, *a, b)));
            let log = format!("round {round}, device {id}, a={a}, b={b}: {}", LOG.take());
            let Ok((result, message)) = outcome else {
                logs.push(log + PANIC);
                return logs;
            };
            logs.push(format!("{log}-> {result:?}"));
            sent.push(message);
        }
    }
    logs
}

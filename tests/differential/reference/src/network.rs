//! The system model of section 2.1: which value-trees and sensor values each round is given.

use std::collections::BTreeMap;

use crate::calculus::{Bindings, Environment, Expr, Id, Local, NValue, Round, Sensor, Tree};
use crate::schedule::{Action, Event, Inputs, Schedule, Time};

/// What a device keeps between rounds. A round is named by its place among all rounds.
#[derive(Default)]
struct Memory {
    rounds: u32,
    own: Option<(usize, Time)>,
    heard: BTreeMap<Id, Heard>,
}

struct Heard {
    round: usize,
    time: Time,
    distance: u32,
}

/// The result of each round of `schedule`, in order.
pub fn interpret(program: &Expr, schedule: &Schedule) -> Vec<NValue> {
    let mut memories = BTreeMap::<Id, Memory>::new();
    let mut sent = Vec::<(Id, Tree)>::new();
    let mut counts = Vec::new();
    let mut results = Vec::new();
    for event in &schedule.events {
        let Event { time, device, .. } = *event;
        let memory = memories.entry(device).or_default();
        match event.action {
            Action::Reboot => *memory = Memory::default(),
            Action::Hear { round, distance } => {
                let sender = sent[round].0;
                // A sender counts its rounds from its boot, and an earlier count waits for expiry.
                let is_news = memory.heard.get(&sender).is_none_or(|held| {
                    counts[round] > counts[held.round] || time - held.time > schedule.retention
                });
                if sender != device && is_news {
                    let heard = Heard {
                        round,
                        time,
                        distance,
                    };
                    memory.heard.insert(sender, heard);
                }
            }
            Action::Round(inputs) => {
                let heard = &mut memory.heard;
                heard.retain(|_, heard| time - heard.time <= schedule.retention);
                let suppliers = (heard.values().map(|heard| heard.round))
                    .chain(memory.own.map(|(round, _)| round));
                let env = Environment::new(suppliers.map(|round| (sent[round].0, &sent[round].1)));
                let sensors = memory.sensors(device, time, inputs);
                let round = Round { device, sensors };
                let (result, tree) = round.eval(&env, &Bindings::default(), program);
                memory.own = Some((sent.len(), time));
                memory.rounds += 1;
                counts.push(memory.rounds);
                sent.push((device, tree));
                results.push(result);
            }
        }
    }
    results
}

impl Memory {
    fn sensors(&self, device: Id, now: Time, inputs: Inputs) -> BTreeMap<Sensor, NValue> {
        let local = |number: u32| NValue::from(Local::Num(number.into()));
        let per_neighbour = |default: f64, own: f64, read: &dyn Fn(Id, &Heard) -> f64| {
            let entries = (self.heard.iter()).map(|(&id, heard)| (id, Local::Num(read(id, heard))));
            NValue::from(Local::Num(default)).with(entries.chain([(device, Local::Num(own))]))
        };
        let since_last = self.own.map_or(0, |(_, then)| now - then);
        let ids = per_neighbour(device as f64, device as f64, &|id, _| id as f64);
        let distances = per_neighbour(f64::INFINITY, 0.0, &|_, heard| heard.distance.into());
        let lags = per_neighbour(f64::INFINITY, 0.0, &|_, heard| (now - heard.time).into());
        BTreeMap::from([
            (Sensor::Input(0), local(inputs[0])),
            (Sensor::Input(1), local(inputs[1])),
            (Sensor::Now, local(now)),
            (Sensor::DeltaTime, local(since_last)),
            (Sensor::NbrUid, ids),
            (Sensor::Distance, distances),
            (Sensor::Lag, lags),
        ])
    }
}

//! The gradient in yaair, with messages passed as bincode bytes.

use bincode::config::standard;
use serde::{Serialize, de::DeserializeOwned};
use xc_runtime::sim::Topology;
use yaair::yaair::aggregate::{Aggregate, VM};
use yaair::yaair::data::field::Field;
use yaair::yaair::messages::{
    inbound::InboundMessage, outbound::OutboundMessage, serializer::Serializer,
};

use crate::harness::Stepper;
use crate::network::Rows;
use crate::workloads::SOURCE;

struct Bincode;

impl Serializer for Bincode {
    type Error = String;

    fn serialize<T: Serialize>(&self, value: &T) -> Result<Vec<u8>, String> {
        bincode::serde::encode_to_vec(value, standard()).map_err(|error| error.to_string())
    }

    fn deserialize<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, String> {
        let decoded = bincode::serde::decode_from_slice(bytes, standard());
        decoded
            .map(|(value, _)| value)
            .map_err(|error| error.to_string())
    }
}

pub fn gradient(topology: &Topology) -> Stepper {
    let rows = Rows::of(topology);
    // The sensor is built once, outside the timing.
    let mut devices: Vec<_> = (rows.iter().zip(0..))
        .map(|((neighbours, distances), id)| {
            let sensed = neighbours.iter().copied().zip(distances.iter().copied());
            (VM::new(id, Bincode), Field::new(0.0, sensed.collect()))
        })
        .collect();
    let mut frames: Vec<Vec<u8>> = Vec::new();
    let mut results = Vec::new();
    Box::new(move |steps| {
        for _ in 0..steps {
            let rounds =
                (devices.iter_mut().zip(rows.iter())).map(|((vm, distances), (neighbours, _))| {
                    round(
                        vm,
                        distances,
                        neighbours.iter().filter_map(|&n| frames.get(n as usize)),
                    )
                });
            (results, frames) = rounds.unzip();
        }
        results.clone()
    })
}

fn round<'a>(
    vm: &mut VM<u32, Bincode>,
    distances: &Field<u32, f64>,
    frames: impl Iterator<Item = &'a Vec<u8>>,
) -> (f64, Vec<u8>) {
    let heard = frames.map(|frame| {
        let message: OutboundMessage<u32> =
            Bincode.deserialize(frame).expect("a neighbour's frame");
        (message.sender, message.into_inner())
    });
    vm.prepare_new_round(InboundMessage::new(heard.collect()));
    let source = u64::from(vm.local_id) == SOURCE;
    let distance = vm.share(&f64::INFINITY, |_, estimates| {
        let paths = estimates.aligned_map(distances, |estimate, distance| estimate + distance);
        let shortest = paths.min_by_without_self(f64::total_cmp).copied();
        if source {
            0.0
        } else {
            shortest.unwrap_or(f64::INFINITY)
        }
    });
    (
        distance.expect("a round"),
        vm.get_outbound().expect("a frame"),
    )
}

//! A broker of the test's own, on loopback.

use std::env;
use std::process::Command;
use std::time::Duration;

use xc_runtime::mqtt::{Broker, Mqtt};
use xc_runtime::node::{Senders, Transport};
use xc_runtime::{DeviceId, frame_sender};

use crate::process::{Process, free_port};
use crate::waiting::{Scratch, eventually, source_frame};

pub const OPEN: &str = "allow_anonymous true";

pub struct Mosquitto {
    pub port: u16,
    process: Option<Process>,
    scratch: Scratch,
}

impl Mosquitto {
    pub fn start(settings: &str) -> Self {
        let mut broker = Self {
            port: free_port(),
            process: None,
            scratch: Scratch::new(),
        };
        broker.restart(settings);
        broker
    }

    pub fn restart(&mut self, settings: &str) {
        self.kill();
        // Started by root, it would otherwise become a user who cannot read the test's files.
        let port = self.port;
        let settings = format!("user root\nlistener {port} 127.0.0.1\n{settings}\n");
        let file = self.scratch.write("mosquitto.conf", settings);
        let path = env::var("PATH").unwrap() + ":/usr/sbin";
        let process = Process::start(
            Command::new("mosquitto")
                .env("PATH", path)
                .args(["-c", &file]),
        );
        process.logs(" running\n");
        self.process = Some(process);
    }

    pub fn kill(&mut self) {
        self.process = None;
    }

    pub fn process(&self) -> &Process {
        self.process.as_ref().unwrap()
    }

    pub fn broker(&self) -> Broker {
        Broker::new("127.0.0.1", self.port)
    }

    /// The examples' option for this broker.
    pub fn option(&self) -> String {
        format!("--mqtt 127.0.0.1:{}", self.port)
    }
}

pub fn only(ids: impl IntoIterator<Item = u64>) -> Senders {
    Senders::Only(ids.into_iter().map(DeviceId).collect())
}

pub fn next_frame(mqtt: &mut Mqtt) -> Option<Vec<u8>> {
    let arrival = mqtt.receive(Duration::from_millis(20)).unwrap();
    arrival.map(|arrival| arrival.frame.to_vec())
}

/// Sends the frame of device `id` until it arrives. Gives the senders of what came before it.
#[track_caller]
pub fn passes(from: &mut Mqtt, to: &mut Mqtt, id: u64) -> Vec<u64> {
    let mut others = Vec::new();
    let attempt = || {
        let _ = from.send(DeviceId(id), &source_frame(id));
        while let Some(frame) = next_frame(to) {
            match frame_sender(&frame).unwrap().0 {
                sender if sender == id => return true,
                sender => others.push(sender),
            }
        }
        false
    };
    eventually(attempt, |&arrived| arrived);
    others
}

/// Two clients with these settings hear each other.
#[track_caller]
pub fn assert_usable(broker: &Broker) {
    let [mut from, mut to] = [(); 2].map(|()| broker.clone().connect().unwrap());
    to.listen(&only([1])).unwrap();
    passes(&mut from, &mut to, 1);
}

/// The error that ends a client, whether at once or at a later attempt.
#[track_caller]
pub fn refusal(broker: Broker) -> String {
    match broker.connect() {
        Ok(mut mqtt) => failure(&mut mqtt),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
pub fn failure(mqtt: &mut Mqtt) -> String {
    let error = eventually(|| mqtt.receive(Duration::ZERO).err(), Option::is_some).unwrap();
    assert!(matches!(error, xc_runtime::node::TransportError::Fatal(_)));
    error.to_string()
}

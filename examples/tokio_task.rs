//! A `Device` does no I/O, so it fits in an async task. Here three tasks form a row over UDP.
//!
//! ```text
//! cargo run --features network --example tokio_task
//! ```

use std::error::Error;
use std::net::SocketAddr;
use std::time::Duration;

use tokio::net::UdpSocket;
use tokio::sync::watch;
use tokio::time::{self, Instant, MissedTickBehavior};
use xc_runtime::blocks::distance_to;
use xc_runtime::prelude::*;

const PERIOD: Duration = Duration::from_millis(50);

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

/// Runs one device until nobody watches its distance.
async fn run(
    id: DeviceId,
    socket: UdpSocket,
    peers: Vec<SocketAddr>,
    distance: watch::Sender<f64>,
) -> Outcome {
    let mut device = Device::new(id, 5 * PERIOD);
    let mut buffer = [0; 1500];
    let start = Instant::now();
    let mut rounds = time::interval(PERIOD);
    rounds.set_missed_tick_behavior(MissedTickBehavior::Skip);
    loop {
        tokio::select! {
            // In this order, so that a flood of frames cannot put off a round.
            biased;
            () = distance.closed() => return Ok(()),
            _ = rounds.tick() => {
                distance.send_replace(device.round(start.elapsed(), distance_to(id == DeviceId(0))));
                let frame = device.encode(&mut buffer)?;
                for peer in &peers {
                    socket.send_to(frame, peer).await?;
                }
            }
            received = socket.recv(&mut buffer) => {
                // The device counts the frames that it refuses.
                let _ = device.receive(&buffer[..received?], start.elapsed(), 1.5);
            }
        }
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Outcome {
    let (mut sockets, mut addresses) = (Vec::new(), Vec::new());
    for _ in 0..3 {
        let socket = UdpSocket::bind("127.0.0.1:0").await?;
        addresses.push(socket.local_addr()?);
        sockets.push(socket);
    }
    let mut distances = Vec::new();
    for (place, socket) in sockets.into_iter().enumerate() {
        let beside = (0..addresses.len()).filter(|other| other.abs_diff(place) == 1);
        let peers = beside.map(|other| addresses[other]).collect();
        let (sender, distance) = watch::channel(f64::INFINITY);
        tokio::spawn(run(DeviceId(place as u64), socket, peers, sender));
        distances.push(distance);
    }
    for (id, distance) in distances.iter_mut().enumerate() {
        let distance = *distance.wait_for(|distance| distance.is_finite()).await?;
        println!("device {id} distance {distance}");
    }
    Ok(())
}

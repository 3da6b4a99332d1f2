use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tracing::{Event, Level, Metadata, Subscriber, span};
use xc_runtime::Limits;
use xc_runtime::blocks::distance_to;
use xc_runtime::node::{Node, NodeError, TransportError};
use xc_runtime::prelude::*;

use crate::rig::{Air, FOR_EVER, PERIOD, run_for, scripted};
use crate::waiting::{assert_says, source_frame};

/// Counts the warnings that a frame was refused.
struct Refusals(Arc<AtomicUsize>);

impl Subscriber for Refusals {
    fn enabled(&self, event: &Metadata<'_>) -> bool {
        *event.level() <= Level::INFO && event.fields().field("sender").is_some()
    }
    fn event(&self, _: &Event<'_>) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[aggregate]
fn neighbours_heard() -> u32 {
    nfold(|a, b| a + b, nbr(0, 1), 0)
}

#[test]
fn an_endless_flood_of_senders_stops_no_round_and_fills_no_table_or_log() {
    let mut senders = 100..;
    let flood = move || {
        let mut device = Device::new(DeviceId(senders.next().unwrap()), FOR_EVER);
        device.round(PERIOD, neighbours_heard());
        Ok(device.encode(&mut [0; 32]).unwrap().to_vec())
    };
    let node = Node::new(scripted(|| Ok(()), flood), PERIOD).retention(FOR_EVER);
    let node = node
        .limits(Limits::default().neighbours(8))
        .device(DeviceId(1));

    // Global, since `tracing` caches across threads whether anyone wants an event. So other tests' count too.
    let warnings = Arc::default();
    tracing::subscriber::set_global_default(Refusals(Arc::clone(&warnings))).unwrap();
    let (handle, mut last) = (node.handle(), 0);
    let watch = |_, heard| {
        last = heard;
        let counters = handle.counters();
        if counters.rounds >= 20 && counters.frames.table_full >= 2000 {
            handle.stop();
        }
    };
    let counters = node.run(|_| neighbours_heard(), watch).unwrap();
    assert_eq!((last, counters.frames.taken), (8, 8));
    assert_eq!(counters.frames.table_full, counters.received - 8);
    assert!((1..50).contains(&warnings.load(Ordering::Relaxed)));
}

#[test]
fn transient_errors_are_counted_and_survived() {
    let mut sends = 0..;
    let send = || match sends.next().unwrap() % 2 {
        0 => Err(TransportError::transient("busy")),
        _ => Ok(()),
    };
    let mut receives = 0..;
    let receive = || match receives.next() {
        Some(0..3) => Err(std::io::Error::other("noise").into()),
        _ => Ok(source_frame(0)),
    };
    let node = Node::new(scripted(send, receive), PERIOD).retention(FOR_EVER);
    let (distances, counters) =
        run_for(node.device(DeviceId(1)), 6, |_| distance_to(false)).unwrap();
    assert_eq!(
        (counters.sent, counters.unsent, counters.receive_errors),
        (3, 3, 3)
    );
    assert_eq!(distances[5], 1.0);
}

#[test]
fn a_fatal_error_ends_the_run_with_its_cause() {
    let transport = scripted(
        || Err(TransportError::fatal("no antenna")),
        || Ok(Vec::new()),
    );
    let node = Node::new(transport, PERIOD).device(DeviceId(4));
    let error = run_for(node, 2, |_| distance_to(true)).unwrap_err();
    assert_eq!(error.to_string(), "device 4 cannot send: no antenna");

    let transport = scripted(|| Ok(()), || Err(TransportError::fatal("unplugged")));
    let node = Node::new(transport, PERIOD).device(DeviceId(4));
    let error = run_for(node, 2, |_| distance_to(true)).unwrap_err();
    assert!(matches!(&error, NodeError::Transport(cause) if cause.to_string() == "unplugged"));
}

#[aggregate]
pub fn bulky(bytes: usize) -> usize {
    let message = vec![0_u8; bytes];
    nfold(max, nbr(Vec::new(), message).len(), 0)
}

#[test]
fn a_frame_may_grow_up_to_the_limit() {
    // A header of 8 bytes, and 1 for the length.
    let node = Air::default()
        .node()
        .limits(Limits::default().frame_bytes(109));
    let (node, mut lengths) = (node.device(DeviceId(1)), [0, 50, 100, 101].into_iter());
    let handle = node.handle();
    let error = run_for(node, 4, |_| bulky(lengths.next().unwrap())).unwrap_err();
    assert_says(&error, "110 bytes");
    assert_says(&error, "109");
    assert_eq!(handle.counters().sent, 3);
}

#[test]
fn a_value_that_would_change_on_the_way_ends_the_run() {
    #[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Secret {
        #[serde(skip)]
        level: u8,
    }

    #[aggregate]
    fn tell() {
        nbr(Secret { level: 0 }, Secret { level: 1 });
    }
    let node = Air::default().node().device(DeviceId(4));
    let words = run_for(node, 2, |_| tell()).unwrap_err().to_string();
    assert!(
        words.starts_with("device 4 cannot send: a value of type"),
        "{words}"
    );
    assert!(
        words.contains("Secret") && words.contains("skip"),
        "{words}"
    );
}

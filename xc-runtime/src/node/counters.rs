//! What a node has done.

use std::fmt;

use crate::Counters;

/// What a node has done since it started, over all its devices. It prints as one line.
///
/// ```
/// # fn watch(handle: xc_runtime::node::Handle) {
/// let counters = handle.counters();
/// if counters.frames.unauthentic > 0 {
///     eprintln!("someone has another key: {counters}");
/// }
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NodeCounters {
    /// Rounds run.
    pub rounds: u64,
    /// Periods skipped because the node had fallen behind.
    pub overruns: u64,
    /// Frames that the transport accepted.
    pub sent: u64,
    /// Frames lost to a transient error, as while a broker is down.
    pub unsent: u64,
    /// Frames that the transport delivered, whatever became of them.
    pub received: u64,
    /// Of those, the frames whose sender is no hosted device's neighbour.
    pub unwanted: u64,
    /// Of those, the frames that show another node to be using a hosted device's id.
    pub same_id: u64,
    /// Transient errors while listening.
    pub receive_errors: u64,
    /// Frames that the transport's queues dropped.
    pub dropped: u64,
    /// Checkpoints written.
    pub checkpoints: u64,
    /// Checkpoints that could not be written.
    pub checkpoint_errors: u64,
    /// Frames taken, ignored and refused, by cause.
    ///
    /// A frame counts once for each device that it reaches, whether it comes from this node or
    /// another. One that is refused before it reaches any, as for a wrong key, counts once.
    pub frames: Counters,
}

impl fmt::Display for NodeCounters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            rounds,
            sent,
            received,
            frames,
            ..
        } = self;
        write!(f, "{rounds} rounds, {sent} sent, {received} received")?;
        let rare = [
            (self.overruns, "overruns"),
            (self.unsent, "unsent"),
            (self.unwanted, "unwanted"),
            (self.same_id, "with a hosted id"),
            (self.receive_errors, "receive errors"),
            (self.dropped, "dropped"),
            (self.checkpoints, "checkpoints"),
            (self.checkpoint_errors, "checkpoint errors"),
        ];
        for (count, name) in rare.into_iter().filter(|&(count, _)| count > 0) {
            write!(f, ", {count} {name}")?;
        }
        write!(f, "; frames: {frames}")
    }
}

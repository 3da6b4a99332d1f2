//! Writes checkpoints on a thread of its own, so that a slow disk delays no round.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::vec::Vec;
use std::{format, fs, panic};

use super::latest::Latest;
use super::throttle::{Throttle, warn_rarely};
use super::{NodeCounters, NodeError, lock};
use crate::checkpoint::{self, Cause, FileError};
use crate::{Device, DeviceId, Export};

pub(super) struct Saver {
    shared: Arc<Shared>,
    writer: Option<JoinHandle<Result<(), FileError>>>,
}

struct Shared {
    folder: PathBuf,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    waiting: Latest,
    closed: bool,
    written: u64,
    failed: u64,
}

impl Saver {
    pub(super) fn start(folder: PathBuf) -> Result<Self, NodeError> {
        if let Err(cause) = fs::create_dir_all(&folder) {
            return Err(NodeError::CheckpointFolder {
                path: folder,
                cause,
            });
        }
        let shared = Arc::new(Shared {
            folder,
            state: Mutex::default(),
            changed: Condvar::new(),
        });
        let theirs = Arc::clone(&shared);
        let writer = thread::Builder::new()
            .name("xc-checkpoints".into())
            .spawn(move || theirs.write_until_closed())
            .map_err(NodeError::System)?;
        Ok(Self {
            shared,
            writer: Some(writer),
        })
    }

    pub(super) fn restore<E: Export>(&self, device: &mut Device<E>) -> Result<(), NodeError> {
        let path = file(&self.shared.folder, device.id());
        if checkpoint::restore(device, &path).map_err(NodeError::Checkpoint)? {
            tracing::debug!(device = device.id().0, "restored a checkpoint");
        }
        Ok(())
    }

    /// Queues the device's state as it is now. A state that cannot be encoded is an error.
    pub(super) fn save<E: Export>(&self, device: &Device<E>) -> Result<(), NodeError> {
        let bytes = self.encode(device)?;
        lock(&self.shared.state).waiting.push(device.id(), bytes);
        self.shared.changed.notify_one();
        Ok(())
    }

    /// Writes the last state of each device, and gives the first failure among them.
    pub(super) fn finish<'a, E: Export>(
        &mut self,
        devices: impl Iterator<Item = &'a Device<E>>,
    ) -> Result<(), NodeError> {
        let mut outcome = Ok(());
        // Under one lock, so that the writer knows each of these for a last one.
        let mut state = lock(&self.shared.state);
        for device in devices {
            match self.encode(device) {
                Ok(bytes) => _ = state.waiting.push(device.id(), bytes),
                Err(error) => outcome = outcome.and(Err(error)),
            }
        }
        state.closed = true;
        drop(state);
        self.shared.changed.notify_one();
        let written = self.writer.take().map_or(Ok(()), |writer| {
            writer
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))
        });
        outcome.and(written.map_err(NodeError::Checkpoint))
    }

    pub(super) fn count(&self, counters: &mut NodeCounters) {
        let state = lock(&self.shared.state);
        counters.checkpoints = state.written;
        counters.checkpoint_errors = state.failed;
    }

    fn encode<E: Export>(&self, device: &Device<E>) -> Result<Vec<u8>, NodeError> {
        device
            .save_to_vec(&mut Vec::new())
            .map(Vec::from)
            .map_err(|error| {
                let path = file(&self.shared.folder, device.id());
                NodeError::Checkpoint(FileError::new(&path, Cause::Encode(error)))
            })
    }
}

impl Drop for Saver {
    /// After a panic or a failed start: no write may outlive the node, and meet those of the next.
    fn drop(&mut self) {
        lock(&self.shared.state).closed = true;
        self.shared.changed.notify_one();
        if let Some(writer) = self.writer.take() {
            let _ = writer.join();
        }
    }
}

impl Shared {
    fn write_until_closed(&self) -> Result<(), FileError> {
        let mut outcome = Ok(());
        let mut failures = Throttle::default();
        let mut state = lock(&self.state);
        loop {
            let last = state.closed;
            let Some((device, bytes)) = state.waiting.pop() else {
                if last {
                    return outcome;
                }
                let woken = self.changed.wait(state);
                state = woken.unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            let written = checkpoint::write(&file(&self.folder, device), &bytes);
            if let Err(error) = &written {
                warn_rarely!(
                    failures,
                    "a checkpoint was not written",
                    error = tracing::field::display(&error)
                );
            }
            state = lock(&self.state);
            state.written += u64::from(written.is_ok());
            state.failed += u64::from(written.is_err());
            if last {
                outcome = outcome.and(written);
            }
        }
    }
}

fn file(folder: &Path, device: DeviceId) -> PathBuf {
    folder.join(format!("{device}.checkpoint"))
}

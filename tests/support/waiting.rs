//! For tests that run in real time. They assert what happens, never how soon.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use xc_runtime::blocks::distance_to;
use xc_runtime::{Device, DeviceId};

/// Long enough for a machine that is very busy.
pub const PATIENCE: Duration = Duration::from_secs(90);

/// Waits until `look` gives what `is_right` accepts, and gives that.
#[track_caller]
pub fn eventually<T: Debug>(mut look: impl FnMut() -> T, is_right: impl Fn(&T) -> bool) -> T {
    let start = Instant::now();
    loop {
        let seen = look();
        if is_right(&seen) {
            return seen;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting at {seen:?}");
        thread::sleep(Duration::from_millis(10));
    }
}

#[track_caller]
pub fn assert_says(error: &impl ToString, part: &str) {
    let text = error.to_string();
    assert!(text.contains(part), "{text:?} does not say {part:?}");
}

/// The first frame of a source of `distance_to`.
pub fn source_frame(id: u64) -> Vec<u8> {
    let mut device = Device::new(DeviceId(id), Duration::ZERO);
    device.round(Duration::ZERO, distance_to(true));
    device.encode(&mut [0; 64]).unwrap().to_vec()
}

/// An empty folder that is removed when dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let number = MADE.fetch_add(1, Ordering::Relaxed);
        let path = env::temp_dir().join(format!("xc-scratch-{}-{number}", process::id()));
        let _ = fs::remove_dir_all(&path);
        fs::create_dir(&path).unwrap();
        Self(path)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Writes a file, and gives its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.0.join(name);
        fs::write(&path, contents).unwrap();
        path.display().to_string()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

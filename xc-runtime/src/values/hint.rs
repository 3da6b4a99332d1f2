//! A remembered position in a list.

use core::sync::atomic::{AtomicU16, Ordering};

/// Where something was last found. A reader checks it, and corrects it if it is wrong.
///
/// It is atomic only so that threads can share a list of them.
#[derive(Default)]
pub struct Hint(AtomicU16);

#[cfg_attr(not(feature = "alloc"), expect(dead_code))]
impl Hint {
    #[inline(always)]
    pub(crate) fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed).into()
    }

    /// A position that does not fit stays wrong.
    #[inline(always)]
    pub(crate) fn set(&self, position: usize) {
        self.0.store(position as u16, Ordering::Relaxed);
    }
}

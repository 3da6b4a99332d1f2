//! What a device knows in a round, apart from its neighbours' exports.

use core::cell::{Cell, LazyCell};

use super::lane::Lane;
use crate::DeviceId;
use crate::values::Hint;
use crate::values::capacity::Scratch;

/// The local sensors. It borrows nothing, so a `'static` closure can carry it.
#[derive(Clone, Copy)]
pub struct Here {
    pub(crate) id: DeviceId,
    pub(crate) now: f64,
    pub(crate) delta_time: f64,
}

/// The sensors of one round. Each slice has an item for every neighbour, in ascending id.
#[derive(Clone, Copy)]
pub struct Round<'r> {
    pub(crate) here: Here,
    pub(crate) ids: &'r [DeviceId],
    pub(crate) distances: &'r [f64],
    pub(crate) lags: &'r dyn Lags,
    /// Where each neighbour listed this device among its own. Empty if that is not remembered.
    pub(crate) places: &'r [Hint],
    /// Simulators have none.
    pub(crate) keys: Option<&'r KeyBudget>,
    /// How many recursive calls enclose the running code.
    #[cfg(feature = "alloc")]
    pub(crate) depth: usize,
}

impl<'r> Round<'r> {
    #[inline(always)]
    pub(crate) fn new(
        here: Here,
        ids: &'r [DeviceId],
        distances: &'r [f64],
        lags: &'r dyn Lags,
    ) -> Self {
        Self {
            here,
            ids,
            distances,
            lags,
            places: &[],
            keys: None,
            #[cfg(feature = "alloc")]
            depth: 0,
        }
    }

    /// The local sensors.
    #[inline(always)]
    pub fn here(&self) -> Here {
        self.here
    }

    #[inline(always)]
    pub(crate) fn own_lane(&self) -> Lane {
        Lane::Own(self.here.id)
    }
}

/// The age of each neighbour's message. Few programs ask, so it is worked out only when one does.
pub(crate) trait Lags {
    fn seconds(&self) -> &[f64];
}

impl<F: FnOnce() -> Scratch<f64>> Lags for LazyCell<Scratch<f64>, F> {
    #[inline]
    fn seconds(&self) -> &[f64] {
        self
    }
}

impl Lags for &[f64] {
    #[inline]
    fn seconds(&self) -> &[f64] {
        self
    }
}

/// Bounds the processes that a round runs for others.
pub(crate) struct KeyBudget {
    per_site: usize,
    /// For the whole round, since a `spawn` within a `spawn` would multiply the limit.
    left: Cell<usize>,
    passed_over: Cell<u64>,
}

impl KeyBudget {
    #[inline(always)]
    pub(crate) fn new(per_site: usize) -> Self {
        Self {
            per_site,
            left: Cell::new(per_site.saturating_mul(4).max(4096)),
            passed_over: Cell::new(0),
        }
    }

    /// Whether a site that has `keys` may take on another. If so, that is charged.
    pub(crate) fn allows_another(&self, keys: usize) -> bool {
        let allowed = keys < self.per_site && self.left.get() > 0;
        if allowed {
            self.left.update(|left| left - 1);
        } else {
            self.passed_over.update(|count| count + 1);
        }
        allowed
    }

    #[inline(always)]
    pub(crate) fn passed_over(&self) -> u64 {
        self.passed_over.get()
    }
}

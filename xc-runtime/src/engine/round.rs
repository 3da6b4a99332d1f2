//! What a device knows in a round, apart from its neighbours' exports.

use super::lanes::Lane;
use crate::DeviceId;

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
    pub(crate) lags: &'r [f64],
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
        lags: &'r [f64],
    ) -> Self {
        Self {
            here,
            ids,
            distances,
            lags,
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

    /// The lane of the neighbour at `index`, aligned or not.
    #[inline(always)]
    pub(crate) fn lane(&self, index: usize) -> Lane {
        Lane::Neighbour {
            index,
            count: self.ids.len(),
            id: self.ids[index],
        }
    }
}

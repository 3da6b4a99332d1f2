//! Summaries of a neighbouring value, over the aligned neighbours.
//!
//! They keep nothing and send nothing, so each is right in the same round as its argument. Those
//! named `with_self` count the device's own entry too. Make that argument with `neighbouring(x)`,
//! whose own entry is this round's `x`; the own entry of `nbr(init, x)` is last round's.
//! Minima and maxima pass over NaN, unless there is nothing else.

use core::ops::Add;

use super::better;
use crate::prelude::*;

/// The least of the neighbours' entries, or `None` for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> Option<f64> {
///     nbr_min(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [Some(1.0), Some(0.0), Some(1.0)]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_min<T: Clone + PartialOrd>(values: NValue<T>) -> Option<T> {
    nfold(|least, value| Some(pick(least, value, min)), values, None)
}

/// The least of the neighbours' entries and the device's own.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> f64 {
///     nbr_min_with_self(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [0.0, 0.0, 1.0]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_min_with_self<T: Clone + PartialOrd>(values: NValue<T>) -> T {
    nfold(|a, b| better(a, b, min), values, self_value(values))
}

/// The greatest of the neighbours' entries, or `None` for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> Option<f64> {
///     nbr_max(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [Some(1.0), Some(2.0), Some(1.0)]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_max<T: Clone + PartialOrd>(values: NValue<T>) -> Option<T> {
    nfold(|most, value| Some(pick(most, value, max)), values, None)
}

/// The greatest of the neighbours' entries and the device's own.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> f64 {
///     nbr_max_with_self(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [1.0, 2.0, 2.0]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_max_with_self<T: Clone + PartialOrd>(values: NValue<T>) -> T {
    nfold(|a, b| better(a, b, max), values, self_value(values))
}

/// The sum of the neighbours' entries, or `T::default()` for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> f64 {
///     nbr_sum(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [1.0, 2.0, 1.0]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_sum<T: Clone + Default + Add<Output = T>>(values: NValue<T>) -> T {
    nfold(T::add, values, T::default())
}

/// The sum of the neighbours' entries and the device's own.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> f64 {
///     nbr_sum_with_self(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [1.0, 3.0, 3.0]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_sum_with_self<T: Clone + Add<Output = T>>(values: NValue<T>) -> T {
    nfold(T::add, values, self_value(values))
}

/// The mean of the neighbours' entries, or `None` for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> Option<f64> {
///     nbr_mean(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [Some(1.0); 3]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_mean(values: NValue<f64>) -> Option<f64> {
    let (sum, count) = nfold(tally, values, (0.0, 0.0));
    (count > 0.0).then(|| sum / count)
}

/// The mean of the neighbours' entries and the device's own. A lone device gets its own.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> f64 {
///     nbr_mean_with_self(neighbouring(x))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [0.5, 1.0, 1.5]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_mean_with_self(values: NValue<f64>) -> f64 {
    let (sum, count) = nfold(tally, values, (self_value(values), 1.0));
    sum / count
}

/// How many aligned neighbours there are.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |_| degree()), [1, 2, 1]);
/// ```
#[aggregate(stabilising)]
pub fn degree() -> u32 {
    nfold(u32::add, 1, 0)
}

/// How many neighbours' entries are true.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> u32 {
///     nbr_count(neighbouring(x > 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [1, 1, 1]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_count(conditions: NValue<bool>) -> u32 {
    nfold(u32::add, u32::from(conditions), 0)
}

/// How many entries are true, among the neighbours' and the device's own.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> u32 {
///     nbr_count_with_self(neighbouring(x > 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [1, 2, 2]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_count_with_self(conditions: NValue<bool>) -> u32 {
    nfold(
        u32::add,
        u32::from(conditions),
        u32::from(self_value(conditions)),
    )
}

/// Whether some neighbour's entry is true. It is false for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> bool {
///     nbr_any(neighbouring(x == 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [false, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_any(conditions: NValue<bool>) -> bool {
    nfold(max, conditions, false)
}

/// Whether the device's own entry or some neighbour's is true.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> bool {
///     nbr_any_with_self(neighbouring(x == 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [true, true, false]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_any_with_self(conditions: NValue<bool>) -> bool {
    nfold(max, conditions, self_value(conditions))
}

/// Whether every neighbour's entry is true. It is true for a lone device.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> bool {
///     nbr_all(neighbouring(x > 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [true, false, true]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_all(conditions: NValue<bool>) -> bool {
    nfold(min, conditions, true)
}

/// Whether the device's own entry and every neighbour's are true.
///
/// ```
/// # use xc_runtime::{blocks::*, prelude::*};
/// #[aggregate]
/// fn around(x: f64) -> bool {
///     nbr_all_with_self(neighbouring(x > 0.0))
/// }
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0], [1.0], [2.0]], 1.0));
/// assert_eq!(net.run(2, |id| around(id.0 as f64)), [false, false, true]);
/// ```
#[aggregate(stabilising)]
pub fn nbr_all_with_self(conditions: NValue<bool>) -> bool {
    nfold(min, conditions, self_value(conditions))
}

#[inline]
fn pick<T: PartialOrd>(best: Option<T>, next: T, choose: impl Fn(T, T) -> T) -> T {
    match best {
        Some(best) => better(best, next, choose),
        None => next,
    }
}

#[inline]
fn tally((sum, count): (f64, f64), value: f64) -> (f64, f64) {
    (sum + value, count + 1.0)
}

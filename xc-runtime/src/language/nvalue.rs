//! Neighbouring values that stand alone: parameters, results and mutable variables.

use core::fmt;

use crate::DeviceId;
use crate::round::raw::fill::Fill;
use crate::round::{Lane, Round};
use crate::values::capacity::Scratch;

/// A neighbouring value: a default, and a value for some devices.
///
/// In an `#[aggregate]` body, operators and methods apply to each entry, and `nfold` or
/// `self_value` give a local value back. The methods here are for plain code, which meets an
/// `NValue` as the result of a round or as an argument.
///
/// ```
/// use xc_runtime::prelude::*;
///
/// #[aggregate]
/// fn doubled_distances() -> NValue<f64> {
///     sense_dist() * 2.0
/// }
///
/// let mut net = sim::Lockstep::new(sim::Topology::disc(&[[0.0, 0.0], [3.0, 0.0]], 5.0));
/// net.step(|_| doubled_distances());
/// let first = &net.step(|_| doubled_distances())[0];
/// assert_eq!(*first.get(DeviceId(1)), 6.0);
/// assert_eq!(*first.own(), 0.0);
/// assert_eq!(*first.default_value(), f64::INFINITY);
/// ```
#[derive(Clone)]
pub struct NValue<T> {
    default: T,
    own: Option<(DeviceId, T)>,
    /// In ascending id.
    entries: Scratch<(DeviceId, T)>,
}

impl<T> NValue<T> {
    /// The same value for every device.
    #[inline]
    pub fn uniform(value: T) -> Self {
        Self {
            default: value,
            own: None,
            entries: Scratch::new(),
        }
    }

    /// Passes a neighbouring value whole to a method or an associated function, whose call would
    /// otherwise apply to each entry: `strategy.step(NValue::whole(n))`.
    #[inline(always)]
    pub fn whole(value: Self) -> Self {
        value
    }

    /// The value for `device`: its entry, or else the default.
    pub fn get(&self, device: DeviceId) -> &T {
        match &self.own {
            Some((id, own)) if *id == device => own,
            _ => self.search(device),
        }
    }

    /// The value for the device that computed it.
    pub fn own(&self) -> &T {
        self.own.as_ref().map_or(&self.default, |(_, own)| own)
    }

    /// The value for devices that have no entry.
    pub fn default_value(&self) -> &T {
        &self.default
    }

    /// The neighbours' entries in ascending id, without the device's own. An entry may equal the
    /// default, and a uniform value has none.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (DeviceId, &T)> {
        self.entries.iter().map(|(id, value)| (*id, value))
    }

    #[inline(always)]
    pub(crate) fn from_lanes(round: &Round<'_>, value_at: impl Fn(Lane) -> T) -> Self {
        let mut value = Self::uniform(value_at(Lane::Default));
        value.own = Some((round.here.id, value_at(round.own_lane())));
        let ids = round.ids;
        value.entries.fill_with(
            ids.len(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index| (ids[index], value_at(Lane::of(ids, index))),
        );
        value
    }

    #[inline(always)]
    pub(crate) fn in_lane(&self, lane: Lane) -> &T {
        match lane {
            Lane::Default => &self.default,
            Lane::Own(id) => self.get(id),
            // Positions match unless the value is uniform or comes from another round.
            Lane::Neighbour { index, id, .. } => match self.entries.get(index) {
                Some((found, value)) if *found == id => value,
                _ => self.get_elsewhere(id),
            },
        }
    }

    pub(crate) fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> NValue<U> {
        let mut value = NValue::uniform(change(&self.default));
        value.own = self.own.as_ref().map(|(id, own)| (*id, change(own)));
        let entries = self.iter().map(|(id, entry)| (id, change(entry)));
        value.entries.extend(entries);
        value
    }

    #[cold]
    fn get_elsewhere(&self, device: DeviceId) -> &T {
        self.get(device)
    }

    fn search(&self, device: DeviceId) -> &T {
        match self.entries.binary_search_by_key(&device, |(id, _)| *id) {
            Ok(position) => &self.entries[position].1,
            Err(_) => &self.default,
        }
    }
}

impl<T> From<T> for NValue<T> {
    fn from(value: T) -> Self {
        Self::uniform(value)
    }
}

/// Two neighbouring values are equal when they give every device equal values.
impl<T: PartialEq> PartialEq for NValue<T> {
    fn eq(&self, other: &Self) -> bool {
        let mut named = [self, other]
            .into_iter()
            .flat_map(|value| value.own.iter().chain(&value.entries));
        self.default == other.default && named.all(|(id, _)| self.get(*id) == other.get(*id))
    }
}

/// Prints as `default[id: value, ..]`.
impl<T: fmt::Debug> fmt::Debug for NValue<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}[", self.default)?;
        for (position, (id, value)) in self.own.iter().chain(&self.entries).enumerate() {
            let separator = if position == 0 { "" } else { ", " };
            write!(f, "{separator}{id}: {value:?}")?;
        }
        f.write_str("]")
    }
}

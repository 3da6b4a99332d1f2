//! Lists of which there is one for each device.

use std::vec::Vec;

/// Makes room for `more` items. Such lists keep about the same length, so doubling would waste much.
#[inline]
pub(super) fn make_room<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more {
        list.reserve_exact(more + 2 + list.len() / 8);
    }
}

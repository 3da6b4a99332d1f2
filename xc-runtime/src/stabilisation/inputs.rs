//! A program's arguments, as they were before the faults stopped.

use fastrand::Rng;

/// Gives a device's arguments for a round of a [`Trials`](super::Trials): others during the
/// history, and the final ones after it.
///
/// A device's choices hold for a stretch of the history, so that they have time to spread.
#[derive(Debug)]
pub struct Inputs(pub(super) Option<Rng>);

impl Inputs {
    /// `last` in the final network. Before that, it is `last` or any of `earlier`.
    pub fn pick<T>(&mut self, last: T, earlier: impl IntoIterator<Item = T>) -> T {
        let Some(random) = &mut self.0 else {
            return last;
        };
        // Each candidate replaces the choice so far with the chance that leaves all alike.
        (2_u64..).zip(earlier).fold(last, |chosen, (seen, next)| {
            if random.u64(..seen) == 0 {
                next
            } else {
                chosen
            }
        })
    }

    /// `last` in the final network. Before that, it is the opposite one time in four.
    pub fn flag(&mut self, last: bool) -> bool {
        self.pick(last, [last, last, !last])
    }
}

//! Runs a fold during an earlier pass over the same neighbours.
//!
//! The compiler offers a fold for this if it has nothing but operators. Those may be a user's, or may
//! overflow, so the types decide whether it boards. One that does has no effect and cannot panic, and
//! so nobody can tell when it ran. Any other runs where it is written.

use core::any::TypeId;
use core::cell::Cell;
use core::hint::black_box;

use super::lanes::{Lifted, Neighbouring, lift};
use crate::round::raw::scalars::{is_float, is_scalar, with_scalars};
use crate::round::site::Aligned;
use crate::round::{Lane, Round};
use crate::{DeviceId, max, min};

/// The result so far of a fold that has boarded.
pub struct Seat<A>(Cell<Option<A>>);

/// A seat that nobody has taken.
#[inline(always)]
pub fn seat<A>() -> Seat<A> {
    Seat(Cell::new(None))
}

impl<A> Seat<A> {
    /// The fold's result, if it boarded.
    #[inline(always)]
    pub fn result(&self) -> Option<A> {
        // As the same value to the optimiser, one that outlives a call would be on the stack in the loop too.
        self.0.take().map(black_box)
    }
}

/// The types on which a fold's operators have no effect.
#[derive(Clone, Copy)]
pub enum Inert {
    /// It has arithmetic, which panics on integers.
    Floats,
    /// It only compares, and combines bits.
    Scalars,
}

impl Inert {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds<T>(self) -> bool {
        match self {
            Self::Floats => is_float::<T>(),
            Self::Scalars => is_scalar::<T>(),
        }
    }

    /// Whether the entries of a variable have such a type.
    #[inline(always)]
    pub fn entries<N: Neighbouring>(self, _: &N) -> bool {
        self.holds::<N::Item>()
    }

    /// Whether a constant has.
    #[inline(always)]
    pub fn constant<T>(self, _: impl FnOnce() -> T) -> bool {
        self.holds::<T>()
    }
}

/// What is known of a fold before the types of its pass, its start and its function are.
pub struct Ticket {
    /// What those must be.
    pub inert: Inert,
    /// Its variables and constants are.
    pub has_inert_operands: bool,
    /// It reads the entries that the pass computes.
    pub reads_pass: bool,
    /// Its function is not a closure but the name `min` or `max`, which may be a user's.
    pub is_named: bool,
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_min_or_max<F>() -> bool {
    macro_rules! for_one_of {
        ($($scalar:ty)*) => {
            $(typeid::of::<F>() == id_of(min::<$scalar>) || typeid::of::<F>() == id_of(max::<$scalar>))||*
        };
    }
    #[inline(always)]
    fn id_of<F>(_: F) -> TypeId {
        typeid::of::<F>()
    }
    with_scalars!(for_one_of)
}

/// The lifted expression `pass`, which also folds `value` into `seat` if the fold may board.
///
/// It must be evaluated once for each neighbour of `aligned`, in ascending id.
#[inline(always)]
pub fn carrying<P: Copy, F: Fn(P, Lane) -> T, T, A, V, C: Fn(A, V) -> A>(
    pass: Lifted<P, F>,
    (aligned, seat, ticket): (Aligned<'_>, &Seat<A>, Ticket),
    value: impl Fn(&T, Lane) -> V,
    start: impl FnOnce() -> A,
    combine: C,
) -> Lifted<(), impl Fn((), Lane) -> T> {
    let boards = ticket.has_inert_operands
        && ticket.inert.holds::<A>()
        && (!ticket.reads_pass || ticket.inert.holds::<T>())
        && (!ticket.is_named || is_min_or_max::<C>());
    if boards {
        seat.0.set(Some(start()));
    }
    let (_, neighbours) = aligned.rows();
    lift(
        (),
        #[cfg_attr(not(debug_assertions), inline(always))]
        move |(), lane| {
            let entry = pass.at(lane);
            if boards
                && let Lane::Neighbour { index, .. } = lane
                && neighbours.get(index).is_some()
                && let Some(so_far) = seat.0.take()
            {
                seat.0.set(Some(combine(so_far, value(&entry, lane))));
            }
            entry
        },
        (),
    )
}

/// One entry of `sense_dist()`.
#[inline(always)]
pub fn distance(round: &Round<'_>, lane: Lane) -> f64 {
    use crate::language::builtins::IsNeighbourSensor;
    *crate::sense_dist().read(round).at(lane)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::round::Here;
    use crate::round::raw::view::View;

    fn boards<A>(inert: Inert, is_named: bool, start: A, combine: impl Fn(A, A) -> A) -> bool {
        let here = Here {
            id: DeviceId(0),
            now: 0.0,
            delta_time: 0.0,
        };
        let lags: &[f64] = &[];
        let aligned = Aligned {
            round: &Round::new(here, &[], &[], &lags),
            neighbours: View::empty(),
        };
        let ticket = Ticket {
            inert,
            has_inert_operands: true,
            reads_pass: false,
            is_named,
        };
        let (pass, seat) = (lift((), |(), _| (), ()), seat());
        carrying(
            pass,
            (aligned, &seat, ticket),
            |_, _| unreachable!(),
            || start,
            combine,
        );
        seat.result().is_some()
    }

    #[test]
    fn a_fold_boards_only_if_it_has_no_effect() {
        assert!(boards(Inert::Floats, false, 0.0, |a, b| a + b));
        assert!(!boards(Inert::Floats, false, 0, |a, b| a + b));
        assert!(boards(Inert::Scalars, true, DeviceId(0), min));
        assert!(boards(Inert::Scalars, true, 0.0_f32, max));
        assert!(!boards(Inert::Scalars, true, 0.0, f64::max));
        assert!(!boards(Inert::Scalars, true, "", max));
    }
}

//! Turns a compiled body into the call that its function returns.

use core::marker::PhantomData;

use super::closures::FromClosure;
use crate::export::Export;
use crate::export::place::{Row, for_each_width};
use crate::export::{branches::*, regions::*};
use crate::language::call::{Aggregate, Call, LocalResult};
use crate::round::raw::view::View;
use crate::round::site::Site;
use crate::round::{Here, Round};

/// A compiled body. Users meet this name in one place: rustc's error for functions that call each
/// other, whose exports would contain each other.
pub struct MutualRecursionIsNotSupported<F, O, E>(F, PhantomData<fn() -> (O, E)>);

type Body<F, O, E> = MutualRecursionIsNotSupported<F, O, E>;

#[diagnostic::do_not_recommend]
impl<F, O, E: Export> Aggregate for Body<F, O, E>
where
    F: FnOnce(Site<'_, E>) -> (O, E),
{
    type Output = O;
    type Export = E;

    #[inline(always)]
    fn run(self, site: Site<'_, E>) -> (O, E) {
        (self.0)(site)
    }
}

/// Wraps a compiled body.
#[inline(always)]
pub fn body<F, O, E>(body: F) -> Body<F, O, E>
where
    F: FnOnce(Site<'_, E>) -> (O, E),
{
    MutualRecursionIsNotSupported(body, PhantomData)
}

impl<F, O, E: Export> Body<F, O, E>
where
    F: FnOnce(Site<'_, E>) -> (O, E),
{
    /// The call that runs this body.
    #[inline(always)]
    pub fn defer<Returns, Mark>(self, function: &'static str) -> Call<Self, Returns, Mark> {
        Call::new(self, function)
    }
}

/// Stands in for `defer` when a slot's type is not a message. The site has reported that already,
/// and a second error would show the generated types.
pub trait DeferBroken<O>: Sized {
    /// A call that no build gets as far as running.
    fn defer<Returns, Mark>(self, _: &str) -> Call<NoBody<O>, Returns, Mark> {
        // Never holds. It mentions `Self` so that it is evaluated only if this is called.
        const {
            assert!(
                size_of::<Self>() == usize::MAX,
                "a slot's type is not a message"
            )
        };
        unreachable!()
    }
}

type NoBody<O> = Body<fn(Site<'_, ()>) -> (O, ()), O, ()>;

impl<F, O, E> DeferBroken<O> for Body<F, O, E> {}

/// The export of a closure whose calls all turned out to be plain.
pub trait OnlyPlainCalls {}

impl OnlyPlainCalls for () {}

macro_rules! only_plain_calls {
    ($slots:ident $arms:ident $($part:ident $_position:tt)*) => {
        only_plain_calls!(@ $slots $($part)*);
        only_plain_calls!(@ $arms $($part)*);
    };
    (@ $name:ident $($part:ident)*) => {
        impl<Table, const ROW: usize, $($part: OnlyPlainCalls),*> OnlyPlainCalls
            for $name<Row<Table, ROW, false, false>, $($part),*> {}
    };
}

for_each_width!(only_plain_calls);

impl<F, O, E: OnlyPlainCalls> Body<F, O, E>
where
    F: FnOnce(Site<'_, E>) -> (O, E),
{
    /// Runs a closure that is plain after all.
    #[inline(always)]
    pub fn run_if_plain<Mark>(self, _: &str, here: Here) -> O {
        let no_lags: &[f64] = &[];
        let site = Site {
            round: &Round::new(here, &[], &[], &no_lags),
            neighbours: View::empty(),
            own: None,
            spare: None,
        };
        (self.0)(site).0
    }
}

/// Stands in for `run_if_plain` when the closure calls an aggregate function.
pub trait DeferIfAggregate: Aggregate {
    /// The call that runs this body.
    #[inline(always)]
    fn run_if_plain<Mark>(
        self,
        function: &'static str,
        _: Here,
    ) -> Call<FromClosure<Self>, LocalResult, Mark> {
        Call::new(FromClosure(self), function)
    }
}

impl<F, O, E> DeferIfAggregate for Body<F, O, E> where Self: Aggregate {}

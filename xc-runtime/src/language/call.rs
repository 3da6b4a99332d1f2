//! What an aggregate function returns: a call that has not run yet.

use core::fmt;
use core::marker::PhantomData;

use super::unrun::MustRun;
use crate::export::Export;
use crate::layout::Layout;
use crate::round::site::Site;

/// A program: a call of an aggregate function, ready to run in a round.
///
/// Only the compiler implements it. Use it to write code that drives any program:
///
/// ```
/// use xc_runtime::prelude::*;
///
/// fn tenth_step<A: Aggregate>(topology: sim::Topology, program: impl Fn(DeviceId) -> A) -> Vec<A::Output>
/// where
///     A::Output: Clone,
/// {
///     let mut net = sim::Lockstep::new(topology);
///     for _ in 0..9 {
///         net.step(&program);
///     }
///     net.step(&program).to_vec()
/// }
///
/// #[aggregate]
/// fn rounds() -> u32 {
///     rep(0, |count| count + 1)
/// }
///
/// assert_eq!(tenth_step(sim::Topology::disc(&[[0.0, 0.0]], 1.0), |_| rounds()), [10]);
/// ```
#[diagnostic::on_unimplemented(
    message = "a round runs a call of an aggregate function, and this is `{Self}`",
    label = "not a call of an aggregate function",
    note = "put `#[aggregate]` on the function, and pass a call of it, as in `hops(true)`"
)]
#[must_use = "an aggregate function runs only in a round or in another aggregate function"]
pub trait Aggregate: Sized {
    /// The function's result.
    type Output;
    /// The struct that holds the function's slots.
    type Export: Export;

    #[doc(hidden)]
    fn run(self, site: Site<'_, Self::Export>) -> (Self::Output, Self::Export);

    /// The program's slots, to print or inspect.
    fn layout(&self) -> Layout {
        Layout::of::<Self::Export>()
    }
}

/// Every [`Call`] has this mark, for rustc to print where plain code takes one for its result.
///
/// Put `#[aggregate]` on the calling function, or give the call to a device or a simulator.
pub trait NeedsAggregateOnCaller {}

impl<A> NeedsAggregateOnCaller for A {}

/// Declares a parameter that takes aggregate functions: `f: impl AggregateFn(bool) -> u32`.
///
/// Each call of `f` is a slot of its own, and `f` can be cloned and passed on. It takes plain
/// functions too. `#[aggregate]` rewrites the bound, so it has this meaning only in the signature of
/// an aggregate function.
pub trait AggregateFn {}

impl<F> AggregateFn for F {}

/// A call of an aggregate function that has not run yet.
///
/// It holds the arguments. Give it to [`Device::round`](crate::Device::round) or to a simulator. In
/// an `#[aggregate]` body a call runs where it stands, and this type is never seen.
///
/// # Panics
///
/// In a debug build with `std`, if a round makes one and it is dropped without having run.
#[must_use = "an aggregate function runs only in a round or in another aggregate function"]
pub struct Call<A, Returns = LocalResult, Mark = Unchecked> {
    body: A,
    must_run: MustRun,
    marks: PhantomData<fn() -> (Returns, Mark)>,
}

/// Marks a [`Call`] whose result is a local value.
#[derive(Debug)]
pub enum LocalResult {}

/// Marks a [`Call`] whose result is an [`NValue`](crate::NValue).
#[derive(Debug)]
pub enum NeighbouringResult {}

/// Marks a [`Call`] of a function that is not declared `#[aggregate(stabilising)]`.
#[derive(Debug)]
pub enum Unchecked {}

/// Marks a [`Call`] of an `#[aggregate(stabilising)]` function.
///
/// `Arguments` has the marks of the functions that were passed to it, on which its own depends.
#[derive(Debug)]
pub struct Stabilising<Arguments = ()>(PhantomData<Arguments>);

impl<A: Aggregate, Returns, Mark> Call<A, Returns, Mark> {
    #[inline(always)]
    pub(crate) fn new(body: A, function: &'static str) -> Self {
        Self {
            body,
            must_run: MustRun::new(function),
            marks: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn map<B>(self, wrap: impl FnOnce(A) -> B) -> Call<B, Returns, Mark> {
        Call {
            body: wrap(self.body),
            must_run: self.must_run,
            marks: PhantomData,
        }
    }

    /// The program's slots, to print or inspect.
    pub const fn layout(&self) -> Layout {
        Layout::of::<A::Export>()
    }
}

#[diagnostic::do_not_recommend]
impl<A: Aggregate, Returns, Mark> Aggregate for Call<A, Returns, Mark> {
    type Output = A::Output;
    type Export = A::Export;

    #[inline(always)]
    fn run(self, site: Site<'_, A::Export>) -> (A::Output, A::Export) {
        let _running = self.must_run.start();
        self.body.run(site)
    }
}

impl<A, Returns, Mark> fmt::Debug for Call<A, Returns, Mark> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}

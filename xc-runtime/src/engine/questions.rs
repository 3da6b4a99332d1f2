//! Warnings that depend on a type.
//!
//! Each is a deprecated inherent method, which exists only for the types that deserve it. Any other
//! type finds the method of the same name in [`Otherwise`]. The steps before a warning rule types out.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::closures::FromClosure;
use super::exits::Primitive;
use super::refusal::Function;
use crate::{Call, NValue};

/// A type that is in question.
pub struct Asked<T: ?Sized>(PhantomData<T>);

/// Asks about the type of a value.
#[inline(always)]
pub fn ask<T: ?Sized>(_: &T) -> Asked<T> {
    Asked(PhantomData)
}

impl<T: ?Sized> Clone for Asked<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Asked<T> {}

impl<T> Asked<T> {
    /// Asks about the type of a value that is still to come.
    pub const LATER: Self = Self(PhantomData);

    /// That value.
    #[inline(always)]
    pub fn of(self, value: T) -> T {
        value
    }
}

/// A function, and a call that it has made. A trait, since the function's parameters must be inferred.
pub trait MadeTheCall<Parameters>: Sized {
    #[doc(hidden)]
    #[deprecated(
        note = "this plain function is given an aggregate function, and cannot run it. The call runs \
                here, after the plain function has returned. Put `#[aggregate]` on that one too"
    )]
    #[inline(always)]
    fn function_in_plain_function(self) {}
}

impl<F, P, A, R, M> MadeTheCall<P> for Asked<(Asked<Call<A, R, M>>, Asked<F>)> where
    F: Function<P, Result = Call<A, R, M>>
{
}

/// Any other function and result. Taken by reference, it comes second in method lookup.
pub trait MadeNoCall {
    #[doc(hidden)]
    #[inline(always)]
    fn function_in_plain_function(&self) {}
}

impl<T> MadeNoCall for Asked<T> {}

/// The answer of an `ask` that is checked for its types, and not for its borrows.
#[doc(hidden)]
#[macro_export]
macro_rules! unreached {
    ($asked:expr) => {{
        #[allow(unreachable_code, clippy::empty_loop)]
        let asked = if true {
            $crate::__private::Asked::LATER
        } else {
            loop {}
            $asked
        };
        asked
    }};
}

/// A type that has been ruled out.
pub struct RuledOut;

/// What a step or a warning does for the types that it is not about: nothing.
pub trait Otherwise: Sized {
    #[doc(hidden)]
    #[inline(always)]
    fn then_about<Variable>(self, _: Variable) -> RuledOut {
        RuledOut
    }

    /// Goes on to ask about a second value too.
    #[inline(always)]
    fn beside<Other>(self, _: Other) -> Asked<(Self, Other)> {
        Asked(PhantomData)
    }

    otherwise!(steps: unless_plain unless_harmless if_it_drops unless_clone taken_to_drop);
    otherwise!(steps: ending by_itself unless_cloneable hiding_debug_of_iterators);
    otherwise!(steps: unless_sync unless_comparable unless_debug hiding_debug_if_iterator);
    otherwise!(warnings: state_is_cloned closure_in_plain_function keys_are_lent keys_in_several_places);
    otherwise!(warnings: method_ignores_move guard_ignores_move);
    otherwise!(warnings: dropped_before_call aliased_neighbouring_value);
}

macro_rules! otherwise {
    (steps: $($name:ident)*) => {$(
        #[doc(hidden)]
        #[inline(always)]
        fn $name(self) -> Self {
            self
        }
    )*};
    (warnings: $($name:ident)*) => {$(
        #[doc(hidden)]
        #[inline(always)]
        fn $name(self) {}
    )*};
}
use otherwise;

impl<T: ?Sized> Otherwise for Asked<T> {}
impl Otherwise for RuledOut {}

macro_rules! steps {
    ($($name:ident: $bound:path;)*) => {$(
        impl<T: $bound> Asked<T> {
            #[doc(hidden)]
            #[inline(always)]
            pub fn $name(self) -> RuledOut {
                RuledOut
            }
        }
    )*};
}

steps! {
    unless_sync: Sync;
    unless_comparable: PartialEq;
    unless_debug: Debug;
    unless_cloneable: Clone;
}

impl<T: Iterator> Asked<T> {
    /// An adaptor prints without the closure that it holds.
    #[inline(always)]
    pub fn hiding_debug_if_iterator(self) -> Asked<RuledOut> {
        Asked(PhantomData)
    }
}

impl<T: IntoIterator<Item: Iterator>> Asked<T> {
    /// Nor does an `Option` or a list of them.
    #[inline(always)]
    pub fn hiding_debug_of_iterators(self) -> Asked<RuledOut> {
        Asked(PhantomData)
    }
}

/// An operand of `+=` or the like, which passes through.
pub struct Operand<T>(pub T);

impl<T: Primitive> Operand<T> {
    /// The operand.
    #[inline(always)]
    pub fn order_of_operands(self) -> T {
        self.0
    }
}

/// Any other operand.
pub trait Overloaded<T> {
    /// The operand.
    #[deprecated(
        note = "one side of this assignment can leave early. For this type Rust evaluates the left side \
                first, so an aggregate call on the other side would count devices that leave. Bind the \
                left side first, as in `let total = totals.get_mut(key)?; *total += ..`"
    )]
    fn order_of_operands(self) -> T;
}

impl<T> Overloaded<T> for Operand<T> {
    #[inline(always)]
    fn order_of_operands(self) -> T {
        self.0
    }
}

macro_rules! warnings {
    ($($name:ident: $([$($parameter:tt)*] $asked:ty),+ => $note:literal;)*) => {$(
        warnings!(@ $name, $note, $([$($parameter)*] $asked),+);
    )*};
    (@ $name:ident, $note:literal, $([$($parameter:tt)*] $asked:ty),+) => {$(
        impl<$($parameter)*> Asked<$asked> {
            #[doc(hidden)]
            #[deprecated(note = $note)]
            #[inline(always)]
            pub fn $name(self) {}
        }
    )+};
}

warnings! {
    // What is `Send` and not `Sync` owns a cell. One behind an `Rc` or a reference is neither.
    state_is_cloned: [T: Send] T =>
        "this is cloned before it is used, so a change to a `Cell` or `RefCell` in it would be lost. \
         Share it through an `Rc`, or borrow it as `(&value).method()`";
    closure_in_plain_function: [A, R, M] Call<FromClosure<A>, R, M> =>
        "this plain function is given an aggregate closure, and cannot run it. The closure's call runs \
         here, after the function has returned, and aligns with every other that the function could \
         have picked. Put `#[aggregate]` on the function, and write the result's type in its bound";
    keys_are_lent: [A, R, M] Call<A, R, M> =>
        "this aggregate function is lent a closure that holds `align_on`. Only the key tells its runs \
         apart, whichever arm or call they are in. Take the closure as `impl Fn`, and put `#[aggregate]` \
         before it";
    keys_in_several_places: [T: ?Sized] T =>
        "this may hold a closure with `align_on` in it, and is used under several arms, keys or early \
         exits. Only the key tells those runs apart. Collect it where it is made, or write the closure \
         in each place";
    method_ignores_move: [T: Copy] T =>
        "the body of a built-in runs in place, so despite `move` a method that takes `&mut self` would \
         change the variable outside. Remove `move`, or copy the value to a new variable first";
    aliased_neighbouring_value: [T] NValue<T>, [T] &NValue<T> =>
        "this parameter is a neighbouring value under another name, so nothing is lifted over it: \
         `==` compares it whole. Write its type as `NValue<T>`";
}

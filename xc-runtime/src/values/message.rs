//! The types that devices can send and keep, and the errors for those that they cannot.

use serde::{Serialize, de::DeserializeOwned};

/// A type that can be sent to neighbours or kept in `rep`.
///
/// Every `Clone + PartialEq + Serialize + DeserializeOwned + 'static` type is one. Use it as a bound
/// in generic aggregate functions.
///
/// serde stops at arrays of 32 items. For more, nest them, as in `[[u8; 32]; 2]`, which
/// `as_flattened` reads as one slice. Or use a `Vec` or a `heapless::Vec`.
pub trait Message: Clone + PartialEq + Serialize + DeserializeOwned + 'static {}

// Plain bounds would give an error for each that fails. Here each check is asked of the last one's
// `Passed`, so rustc reports the first failure and cannot ask the rest. Each is also asked with its own
// `Passed`, which a failure leaves unknown: rustc then does not advise the user to write that bound.
#[doc(hidden)]
impl<TypeWithTheDerives, A, B, C> Message for TypeWithTheDerives
where
    (): HasClone<Self, A> + HasClone<Self, Passed = A>,
    A: HasPartialEq<Self, B> + HasPartialEq<Self, Passed = B>,
    B: HasSerde<Self, C> + HasSerde<Self, Passed = C>,
    C: HasAll<Self, Type = Self>,
{
}

macro_rules! check {
    ($(#[$words:meta])* $check:ident: $($bound:tt)*) => {
        $(#[$words])*
        pub trait $check<T, Unknown = ()> {
            type Passed;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $($bound)*, Unknown> $check<T, Unknown> for () {
            type Passed = ();
        }

        // This never applies. With two to choose from, rustc tries the bound before it gives `Passed`.
        #[diagnostic::do_not_recommend]
        impl<T, Unknown> $check<T, Unknown> for () where [T]: Sized {
            type Passed = ();
        }
    };
}

check! {
    #[diagnostic::on_unimplemented(
        message = "`{T}` cannot be sent to neighbours or kept between rounds: it lacks `Clone`",
        label = "this would put a `{T}` in the device's export",
        note = "derive `Clone` for your type; a message has \
                `#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]`",
        note = "a type parameter needs the bound `Message`"
    )]
    HasClone: Clone
}

check! {
    #[diagnostic::on_unimplemented(
        message = "`{T}` cannot be sent to neighbours or kept between rounds: it lacks `PartialEq`",
        label = "this would put a `{T}` in the device's export",
        note = "derive `PartialEq` for your type; a message has \
                `#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]`",
        note = "a type parameter needs the bound `Message`"
    )]
    HasPartialEq: PartialEq
}

check! {
    #[diagnostic::on_unimplemented(
        message = "`{T}` cannot be sent to neighbours or kept between rounds: it lacks `Serialize` or `Deserialize`",
        label = "this would put a `{T}` in the device's export",
        note = "put `#[derive(serde::Serialize, serde::Deserialize)]` on your type, which must own its data",
        note = "an array has them only up to 32 items: for `[u8; 64]`, write `[[u8; 32]; 2]` or `Vec<u8>`",
        note = "a type parameter needs the bound `Message`"
    )]
    HasSerde: Serialize + DeserializeOwned
}

/// Proves `Message`'s supertraits. A bound on a supertrait's type is implied, as one on `T` is not.
pub trait HasAll<T>:
    Names<T, Type: Clone + PartialEq + Serialize + DeserializeOwned + 'static>
{
}

impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> HasAll<T> for () {}

pub trait Names<T> {
    type Type;
}

impl<T> Names<T> for () {
    type Type = T;
}

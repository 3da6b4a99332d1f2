//! The types that devices can send and keep.

use serde::{Serialize, de::DeserializeOwned};

/// A type that can be sent to neighbours or kept in `rep`.
///
/// Every `Clone + PartialEq + Serialize + DeserializeOwned + 'static` type is one. Use it as a bound
/// in generic aggregate functions.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent to neighbours or kept between rounds",
    label = "this would put a `{Self}` in the device's export",
    note = "a message owns its data and has `#[derive(Clone, PartialEq, Serialize, Deserialize)]`; \
            a type parameter needs the bound `Message`"
)]
pub trait Message: Clone + PartialEq + Serialize + DeserializeOwned + 'static {}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq + Serialize + DeserializeOwned + 'static> Message for T {}

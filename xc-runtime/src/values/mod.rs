//! Ids, messages and capacities: what every other layer speaks of.

pub(crate) mod capacity;
mod error_in_words;
pub(crate) mod float;
pub(crate) mod guessing;
mod hint;
mod id;
mod limits;
mod message;

pub(crate) use error_in_words::error_in_words;
pub(crate) use hint::Hint;
pub use id::DeviceId;
pub use limits::Limits;
pub use message::Message;

/// Such a processor seldom has instructions for `f64`, and loses little by a branch.
pub(crate) const IS_MICROCONTROLLER: bool =
    cfg!(all(target_os = "none", target_pointer_width = "32"));

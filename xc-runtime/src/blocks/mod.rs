//! Building blocks for aggregate programs.
//!
//! Each block is self-stabilising: once its inputs and the network stop changing, it settles to
//! the result that its documentation states, whatever happened before. Times are given in rounds
//! of a network in lock step. None needs an allocator.
//!
//! | To | Use |
//! |---|---|
//! | measure the distance to the nearest source | [`distance_to`] |
//! | spread a source's value | [`broadcast`], [`targeted_broadcast`] |
//! | carry a value from one place to another | [`channel`], [`channel_broadcast`], [`targeted_channel_broadcast`] |
//! | add values up at a source | [`collect_sum`], [`collect_mean`], [`collect_arithmetic`] |
//! | gather a minimum, a maximum or a set at a source | [`collect_idempotent`] |

#![allow(
    unsafe_code,
    reason = "the macros behind `#[aggregate]` are linted only in the crate that defines them"
)]

mod channels;
mod collection;
mod spreading;

pub use channels::{channel, channel_broadcast, targeted_channel_broadcast};
pub use collection::{collect_arithmetic, collect_idempotent, collect_mean, collect_sum};
pub use spreading::{broadcast, distance_to, targeted_broadcast};

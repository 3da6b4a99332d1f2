//! What a receiver keeps of a neighbour's export.
//!
//! A sender has an entry for each neighbour, and a receiver needs only its own. Without an allocator
//! that room is inline, so a receiver keeps a smaller type of the same shape; otherwise its memory
//! would grow with the square of its neighbours. With an allocator it keeps the export's own type,
//! which lets a simulator read exports in place.

/// An export, or a part of one, whether or not its values are messages.
#[cfg(not(feature = "alloc"))]
pub trait Shaped: Sized {
    /// The same slots, with only what one receiver reads.
    type Held;
}

// Any other trait would be one more bound that waits on each slot's type, which slows a long function's build.
#[cfg(feature = "alloc")]
pub use core::marker::Sized as Shaped;

/// A neighbour's `E`.
#[cfg(feature = "alloc")]
pub type Held<E> = E;

/// A neighbour's `E`.
#[cfg(not(feature = "alloc"))]
pub type Held<E> = <E as Shaped>::Held;

//! Exports: what a round leaves behind for the neighbours and for the next round.

mod addressed;
pub(crate) mod branches;
mod checkpoint_format;
mod description;
mod frame_format;
mod held;
mod keyed;
#[cfg(feature = "alloc")]
mod nested;
pub(crate) mod place;
mod process_slot;
pub(crate) mod regions;
mod values;

pub use addressed::Addressed;
pub use checkpoint_format::CheckpointError;
pub(crate) use checkpoint_format::{restore, save};
pub use description::{Describer, Origin, SlotKind};
pub(crate) use frame_format::{decode, encode};
pub use held::{Held, Shaped};
pub use keyed::Keyed;
#[cfg(feature = "alloc")]
pub use nested::{Knot, Nested};
pub use process_slot::Process;
pub use values::{Broadcast, Sent, State};

use crate::wire::{EncodeError, FrameError, Reader, Writer};

/// The struct that the compiler makes for a program, with a field for each slot.
///
/// Only the compiler implements it. The type is inferred and has no name, so use this trait as a bound to hold a device of any program:
///
/// ```
/// use xc_runtime::prelude::*;
///
/// struct Node<E: Export> {
///     device: Device<E>,
///     frames_sent: u64,
/// }
/// ```
pub trait Export: Shaped + 'static {
    /// Whether neighbours can tell that a device ran this part. If not, it stays off the wire.
    #[doc(hidden)]
    const OBSERVED: bool;

    /// Whether this part has nothing at all: no slot, fold or aggregate call.
    #[doc(hidden)]
    const EMPTY: bool = false;

    /// The slot of a call that did not run, if it need not have.
    #[doc(hidden)]
    #[inline(always)]
    fn skipped() -> Option<Self> {
        None
    }

    /// Writes this part of a frame or, if `WHOLE`, of a checkpoint.
    #[doc(hidden)]
    fn write<const WHOLE: bool>(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError>;

    /// Reads this part of a frame.
    #[doc(hidden)]
    fn read(reader: &mut Reader<'_>) -> Result<Held<Self>, FrameError>;

    /// Reads this part of a checkpoint.
    #[doc(hidden)]
    fn restore(reader: &mut Reader<'_>) -> Result<Self, FrameError>;

    #[doc(hidden)]
    fn describe<D: Describer>(describer: &mut D, origin: Origin);
}

/// The slot of a call that reads a neighbour sensor. It holds nothing, and yet needs a round.
pub struct ReadsNeighbours;

/// The export of no program. It stands in a `Device` whose parameter was left out, so that the error says
/// what to write.
pub struct InAStructUseBoxedDevice;

macro_rules! empty_slot {
    ($slot:ty, $value:expr) => {
        #[cfg(not(feature = "alloc"))]
        impl Shaped for $slot {
            type Held = Self;
        }

        impl Export for $slot {
            const OBSERVED: bool = false;
            const EMPTY: bool = true;

            #[inline(always)]
            fn skipped() -> Option<Self> {
                Some($value)
            }

            #[inline(always)]
            fn write<const WHOLE: bool>(&self, _: &mut Writer<'_>) -> Result<(), EncodeError> {
                Ok(())
            }

            #[inline(always)]
            fn read(_: &mut Reader<'_>) -> Result<Self, FrameError> {
                Ok($value)
            }

            fn restore(_: &mut Reader<'_>) -> Result<Self, FrameError> {
                Ok($value)
            }

            fn describe<D: Describer>(_: &mut D, _: Origin) {}
        }
    };
}

// The slot of a plain call.
empty_slot!((), ());
empty_slot!(ReadsNeighbours, ReadsNeighbours);
empty_slot!(InAStructUseBoxedDevice, InAStructUseBoxedDevice);

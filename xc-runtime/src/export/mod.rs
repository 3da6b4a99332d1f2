//! Exports: what a round leaves behind for the neighbours and for the next round.

mod addressed;
mod generated;
mod held;
mod keyed;
#[cfg(feature = "alloc")]
mod nested;
mod process;
mod values;

pub use addressed::Addressed;
pub use generated::{arm_tag, describe_arm, describe_branch};
pub use held::{Held, Shaped};
pub use keyed::Keyed;
#[cfg(feature = "alloc")]
pub use nested::{Knot, Nested};
pub use process::Process;
pub use values::{Broadcast, Sent, State};

use crate::Message;
use crate::layout::SlotKind;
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
pub trait Export: Shaped + Sized + 'static {
    /// Whether neighbours can tell that a device ran this part. If not, it stays off the wire.
    #[doc(hidden)]
    const OBSERVED: bool;

    /// Whether this part has nothing at all: no slot, fold or aggregate call.
    #[doc(hidden)]
    const EMPTY: bool = false;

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

/// Where a slot comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    /// The built-in, keyword or function.
    pub name: &'static str,
    /// The file and line. The outermost function is called from nowhere.
    pub source: Option<(&'static str, u32)>,
}

impl Origin {
    pub(crate) const ROOT: Self = Self {
        name: "",
        source: None,
    };

    /// An origin in the source.
    #[inline(always)]
    pub const fn at(name: &'static str, file: &'static str, line: u32) -> Self {
        Self {
            name,
            source: Some((file, line)),
        }
    }

    /// The same place, under another name.
    #[inline(always)]
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

/// Walks the slots of an export type, to print them or to hash them.
pub trait Describer {
    /// A slot that holds values of type `T` and takes `bytes`.
    fn value<T: Message>(&mut self, kind: SlotKind, origin: Origin, bytes: usize);

    /// A slot with others inside it, which follow until [`close`](Self::close).
    fn open(&mut self, kind: SlotKind, origin: Origin, bytes: usize);

    /// Ends the innermost open slot. `observed` says whether it is on the wire.
    fn close(&mut self, observed: bool);
}

/// The slot of a plain call.
impl Export for () {
    const OBSERVED: bool = false;
    const EMPTY: bool = true;

    #[inline(always)]
    fn write<const WHOLE: bool>(&self, _: &mut Writer<'_>) -> Result<(), EncodeError> {
        Ok(())
    }

    #[inline(always)]
    fn read(_: &mut Reader<'_>) -> Result<Self, FrameError> {
        Ok(())
    }

    fn restore(_: &mut Reader<'_>) -> Result<Self, FrameError> {
        Ok(())
    }

    fn describe<D: Describer>(_: &mut D, _: Origin) {}
}

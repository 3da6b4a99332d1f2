//! The slot of a recursive call.

use alloc::boxed::Box;

use super::{Describer, Export, Origin, SlotKind};
use crate::wire::{EncodeError, FrameError, Reader, Writer};

/// Names the export type of a recursive function, so that the type can mention itself.
pub trait Knot: 'static {
    /// The function's export.
    type Export: Export;
}

/// The export of a recursive call. The box is missing only from a spare that has given it up.
pub struct Nested<K: Knot>(pub(crate) Option<Box<K::Export>>);

impl<K: Knot> Export for Nested<K> {
    const OBSERVED: bool = true;

    fn write<const WHOLE: bool>(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        self.0
            .iter()
            .try_for_each(|export| export.write::<WHOLE>(writer))
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        let export = reader.nested(K::Export::read)?;
        Ok(Self(Some(Box::new(export))))
    }

    fn restore(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        let export = reader.nested(K::Export::restore)?;
        Ok(Self(Some(Box::new(export))))
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.open(SlotKind::Recursion, origin, size_of::<Self>());
        describer.close(true);
    }
}

//! The structs for the slots of a function, an arm or a keyed block. rustc infers their parameters.

use core::marker::PhantomData;

use super::branches::Arm;
use super::place::{Place, for_each_width};
use super::{Describer, Export, Held, Origin, SlotKind};
use crate::wire::{EncodeError, FrameError, Reader, Writer};

macro_rules! declare {
    ($name:ident $_arms:ident $($slot:ident $position:tt)*) => {
        /// So many slots, at the place `P`.
        pub struct $name<P, $($slot),*>($(pub $slot,)* pub PhantomData<P>);

        #[cfg(not(feature = "alloc"))]
        impl<P, $($slot: super::Shaped),*> super::Shaped for $name<P, $($slot),*> {
            type Held = $name<P, $($slot::Held),*>;
        }

        impl<P: Place, $($slot: Export),*> Arm for $name<P, $($slot),*> {}

        impl<P: Place, $($slot: Export),*> Export for $name<P, $($slot),*> {
            const OBSERVED: bool = P::FOLDS $(| $slot::OBSERVED)*;
            const EMPTY: bool = !P::FOLDS & P::FUNCTION.is_none() $(& $slot::EMPTY)*;

            #[inline]
            fn write<const WHOLE: bool>(&self, _writer: &mut Writer<'_>) -> Result<(), EncodeError> {
                $(self.$position.write::<WHOLE>(_writer)?;)*
                Ok(())
            }

            #[inline]
            fn read(_reader: &mut Reader<'_>) -> Result<Held<Self>, FrameError> {
                Ok($name($($slot::read(_reader)?,)* PhantomData))
            }

            fn restore(_reader: &mut Reader<'_>) -> Result<Self, FrameError> {
                Ok($name($($slot::restore(_reader)?,)* PhantomData))
            }

            fn describe<To: Describer>(describer: &mut To, origin: Origin) {
                if let Some(function) = P::FUNCTION {
                    describer.open(SlotKind::Call, origin.named(function), size_of::<Self>());
                }
                $($slot::describe(describer, P::origin::<$position>(origin));)*
                if P::FUNCTION.is_some() {
                    describer.close(Self::OBSERVED);
                }
            }
        }
    };
}

declare!(Slots0 Arms0);
for_each_width!(declare);

//! The structs and enums that the compiler declares for a function. Their fields are type
//! parameters, which rustc infers from the body.

use super::{Describer, Export, Origin};
use crate::layout::SlotKind;

/// Declares the struct of a function, an arm or a keyed block.
#[doc(hidden)]
#[macro_export]
macro_rules! export_struct {
    (
        $(#[function($function:literal)])?
        #[folds($folds:literal)]
        struct $name:ident {
            $($field:ident: $slot:ident = ($construct:literal, $line:expr),)*
        }
    ) => {
        $crate::split_site! { struct $name { $($field: $slot,)* } }

        impl<$($slot: $crate::Export),*> $crate::Export for $name<$($slot),*> {
            const OBSERVED: ::core::primitive::bool = $folds $(| $slot::OBSERVED)*;
            const EMPTY: ::core::primitive::bool = !$folds $(& $function.is_empty())? $(& $slot::EMPTY)*;

            #[inline]
            fn write(
                &self,
                _writer: &mut $crate::__private::Writer<'_>,
            ) -> ::core::result::Result<(), $crate::EncodeError> {
                $($crate::Export::write(&self.$field, _writer)?;)*
                ::core::result::Result::Ok(())
            }

            #[inline]
            fn read(
                _reader: &mut $crate::__private::Reader<'_>,
            ) -> ::core::result::Result<Self, $crate::FrameError> {
                ::core::result::Result::Ok(Self { $($field: $slot::read(_reader)?,)* })
            }

            fn describe<D: $crate::__private::Describer>(
                _describer: &mut D,
                _origin: $crate::__private::Origin,
            ) {
                $(
                    let bytes = ::core::mem::size_of::<Self>();
                    _describer.open($crate::SlotKind::Call, _origin.named($function), bytes);
                )?
                $($slot::describe(
                    _describer,
                    $crate::__private::Origin::at($construct, ::core::file!(), $line),
                );)*
                $(
                    let _ = $function;
                    _describer.close(<Self as $crate::Export>::OBSERVED);
                )?
            }
        }
    };
}

/// Declares the enum of a branch. `Elsewhere` is for a device that took none of the listed arms.
#[doc(hidden)]
#[macro_export]
macro_rules! export_enum {
    (enum $name:ident { $($variant:ident($arm:ident) = ($index:literal, $line:expr),)* }) => {
        enum $name<$($arm),*> {
            Elsewhere,
            $($variant($arm),)*
        }

        impl<$($arm: $crate::Export),*> $name<$($arm),*> {
            const OBSERVED_ARMS: &'static [::core::primitive::bool] = &[$($arm::OBSERVED),*];
        }

        impl<$($arm: $crate::Export),*> $crate::Export for $name<$($arm),*> {
            const OBSERVED: ::core::primitive::bool = $($arm::OBSERVED)|*;
            const EMPTY: ::core::primitive::bool = $($arm::EMPTY)&*;

            #[inline]
            fn write(
                &self,
                writer: &mut $crate::__private::Writer<'_>,
            ) -> ::core::result::Result<(), $crate::EncodeError> {
                match self {
                    $(Self::$variant(arm) if $arm::OBSERVED => {
                        writer.tag(const { $crate::__private::arm_tag(Self::OBSERVED_ARMS, $index) })?;
                        $crate::Export::write(arm, writer)
                    })*
                    _ if <Self as $crate::Export>::OBSERVED => writer.tag(0),
                    _ => ::core::result::Result::Ok(()),
                }
            }

            #[inline]
            fn read(
                reader: &mut $crate::__private::Reader<'_>,
            ) -> ::core::result::Result<Self, $crate::FrameError> {
                let tag = if <Self as $crate::Export>::OBSERVED { reader.tag()? } else { 0 };
                $(if $arm::OBSERVED
                    & (tag == const { $crate::__private::arm_tag(Self::OBSERVED_ARMS, $index) })
                {
                    return $arm::read(reader).map(Self::$variant);
                })*
                match tag {
                    0 => ::core::result::Result::Ok(Self::Elsewhere),
                    _ => ::core::result::Result::Err($crate::FrameError::Malformed),
                }
            }

            fn describe<D: $crate::__private::Describer>(
                describer: &mut D,
                origin: $crate::__private::Origin,
            ) {
                $crate::__private::describe_branch::<Self, D>(describer, origin, |describer| {
                    $($crate::__private::describe_arm::<$arm, D>(
                        describer,
                        $crate::__private::Origin::at("arm", ::core::file!(), $line),
                    );)*
                });
            }
        }
    };
}

/// An arm's tag on the wire: its rank, from 1, among the arms that neighbours can observe. So a
/// plain call in another arm changes nothing.
pub const fn arm_tag(observed: &[bool], arm: usize) -> u32 {
    let (mut tag, mut earlier) = (1, 0);
    while earlier < arm {
        tag += observed[earlier] as u32;
        earlier += 1;
    }
    tag
}

/// Describes a branch, unless all its calls turned out to be plain.
pub fn describe_branch<E: Export, D: Describer>(
    describer: &mut D,
    origin: Origin,
    arms: impl FnOnce(&mut D),
) {
    if !E::EMPTY {
        describer.open(SlotKind::Branch, origin, size_of::<E>());
        arms(describer);
        describer.close(E::OBSERVED);
    }
}

/// Describes an arm, unless all its calls turned out to be plain.
pub fn describe_arm<E: Export, D: Describer>(describer: &mut D, origin: Origin) {
    if !E::EMPTY {
        describer.open(SlotKind::Arm, origin, size_of::<E>());
        E::describe(describer, origin);
        describer.close(E::OBSERVED);
    }
}

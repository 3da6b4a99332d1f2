//! The structs and enums that the compiler declares for a function. Their fields are type
//! parameters, which rustc infers from the body.

use super::{Describer, Export, Origin, SlotKind};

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
            fn write<const WHOLE: ::core::primitive::bool>(
                &self,
                _writer: &mut $crate::__private::Writer<'_>,
            ) -> ::core::result::Result<(), $crate::EncodeError> {
                $($crate::Export::write::<WHOLE>(&self.$field, _writer)?;)*
                ::core::result::Result::Ok(())
            }

            #[inline]
            fn read(
                _reader: &mut $crate::__private::Reader<'_>,
            ) -> ::core::result::Result<$crate::__private::Held<Self>, $crate::FrameError> {
                ::core::result::Result::Ok($name { $($field: $slot::read(_reader)?,)* })
            }

            fn restore(
                _reader: &mut $crate::__private::Reader<'_>,
            ) -> ::core::result::Result<Self, $crate::FrameError> {
                ::core::result::Result::Ok($name { $($field: $slot::restore(_reader)?,)* })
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

        $crate::shaped!($name<$($arm),*>);

        impl<$($arm: $crate::Export),*> $name<$($arm),*> {
            /// Which arms a frame has, and which a checkpoint has.
            const WRITTEN: [&'static [::core::primitive::bool]; 2] =
                [&[$($arm::OBSERVED),*], &[$(!$arm::EMPTY),*]];
        }

        impl<$($arm: $crate::Export),*> $crate::Export for $name<$($arm),*> {
            const OBSERVED: ::core::primitive::bool = $($arm::OBSERVED)|*;
            const EMPTY: ::core::primitive::bool = $($arm::EMPTY)&*;

            #[inline]
            fn write<const WHOLE: ::core::primitive::bool>(
                &self,
                writer: &mut $crate::__private::Writer<'_>,
            ) -> ::core::result::Result<(), $crate::EncodeError> {
                if const { if WHOLE { <Self as $crate::Export>::EMPTY } else { !<Self as $crate::Export>::OBSERVED } } {
                    return ::core::result::Result::Ok(());
                }
                match self {
                    $(Self::$variant(arm) => {
                        writer.tag(const {
                            $crate::__private::arm_tag(Self::WRITTEN[WHOLE as ::core::primitive::usize], $index)
                        })?;
                        $crate::Export::write::<WHOLE>(arm, writer)
                    })*
                    Self::Elsewhere => writer.tag(0),
                }
            }

            $crate::export_enum! {
                #[inline]
                fn read() -> $crate::__private::Held<Self>,
                0, <Self as $crate::Export>::OBSERVED, $name { $($variant($arm) = $index,)* }
            }

            $crate::export_enum! {
                fn restore() -> Self,
                1, !<Self as $crate::Export>::EMPTY, $name { $($variant($arm) = $index,)* }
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
    (
        $(#[$attribute:meta])? fn $method:ident() -> $result:ty,
        $whole:literal, $has_tag:expr, $name:ident { $($variant:ident($arm:ident) = $index:literal,)* }
    ) => {
        $(#[$attribute])?
        fn $method(
            reader: &mut $crate::__private::Reader<'_>,
        ) -> ::core::result::Result<$result, $crate::FrameError> {
            let tag = if $has_tag { reader.tag()? } else { 0 };
            if tag == 0 {
                return ::core::result::Result::Ok($name::Elsewhere);
            }
            $(if tag == const { $crate::__private::arm_tag(Self::WRITTEN[$whole], $index) } {
                return $arm::$method(reader).map($name::$variant);
            })*
            ::core::result::Result::Err($crate::FrameError::Malformed)
        }
    };
}

/// An arm's tag: its rank, from 1, among the arms that are `written`, or else 0. So a plain call in
/// another arm changes nothing.
pub const fn arm_tag(written: &[bool], arm: usize) -> u32 {
    let (mut tag, mut earlier) = (1, 0);
    while earlier < arm {
        tag += written[earlier] as u32;
        earlier += 1;
    }
    if written[arm] { tag } else { 0 }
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

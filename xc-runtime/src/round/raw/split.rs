//! Turns the site of a struct into a site for each field.

use core::mem::offset_of;

use crate::export::place::for_each_width;
use crate::export::regions::*;
use crate::export::{Held, Shaped};
use crate::round::site::{Aligned, Site};

macro_rules! split {
    ($name:ident $_arms:ident $($slot:ident $position:tt)*) => {
        impl<P, $($slot: Shaped),*> $name<P, $($slot),*> {
            /// The neighbours that a fold here runs over, and each slot's site.
            #[inline(always)]
            pub fn split<'r>(site: Site<'r, Self>) -> (Aligned<'r>, $(Site<'r, $slot>,)*) {
                let aligned = site.aligned();
                let _spares = match site.spare {
                    Some(_spare) => ($(Some(&mut _spare.$position),)*),
                    None => ($(None::<&mut $slot>,)*),
                };
                (aligned, $(Site {
                    round: site.round,
                    // SAFETY: the struct is held field by field.
                    neighbours: unsafe { site.neighbours.field::<$slot>(offset_of!(Held<Self>, $position)) },
                    own: match site.own {
                        Some(own) => Some(&own.$position),
                        None => None,
                    },
                    spare: _spares.$position,
                },)*)
            }
        }
    };
}

split!(Slots0 Arms0);
for_each_width!(split);

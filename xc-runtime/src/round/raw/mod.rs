//! All of the crate's `unsafe`, behind safe functions.

#![allow(unsafe_code)]

pub(crate) mod fill;
pub(crate) mod kept;
pub(crate) mod loose;
#[cfg(feature = "sim")]
pub(crate) mod prefetch;
pub(crate) mod scalars;
pub(crate) mod sparse;
mod split;
pub(crate) mod view;

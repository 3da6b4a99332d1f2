//! All of the crate's `unsafe`, behind safe functions.

#![allow(unsafe_code)]

pub(crate) mod fill;
pub(crate) mod kept;
mod split;
pub(crate) mod view;

//! All of the crate's `unsafe`, behind safe functions.

#![allow(unsafe_code)]

pub(crate) mod fill;
mod split;
pub(crate) mod view;

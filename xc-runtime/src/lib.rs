//! The eXchange Calculus for Rust.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod id;
#[cfg(feature = "sim")]
pub mod sim;
mod wire;

pub use id::DeviceId;

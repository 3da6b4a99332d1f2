//! Attributes, visibility and doc comments carry over.

use xc::prelude::*;

#[aggregate]
#[cfg(target_os = "none")]
pub fn platform() -> u8 {
    does_not_exist()
}

/// Which of the two definitions was built.
#[aggregate]
#[cfg(not(target_os = "none"))]
#[inline(never)]
#[must_use]
pub fn platform() -> u8 {
    #![allow(unused_variables)]
    let unused = 0;
    crate_only(1, 2)
}

#[aggregate]
pub(crate) fn crate_only(#[allow(unused_variables)] ignored: u8, value: u8) -> u8 {
    value
}

#[aggregate]
#[expect(dead_code, reason = "rustc still lints the function as the user's own")]
fn never_called() {}

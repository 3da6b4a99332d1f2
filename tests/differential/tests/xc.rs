//! Generated `xc!` programs agree with the reference interpreter.

use xc_differential::assert_agreement;
use xc_reference::program::Dialect;

#[allow(warnings, clippy::all)]
mod generated {
    use xc_differential::{Boot, boot};
    include!(concat!(env!("OUT_DIR"), "/xc.rs"));
}

#[test]
fn xc_programs_agree_with_the_interpreter() {
    assert_agreement(Dialect::Xc, generated::SIZE, generated::PROGRAMS);
}

//! Each case must fail to build, with the messages in the `.stderr` file beside it.
//!
//! `TRYBUILD=overwrite cargo test -p xc-ui-tests` rewrites those files. Read them before committing.

#[rustversion::attr(not(stable(1.95)), ignore = "the messages are those of Rust 1.95")]
#[test]
fn mistakes_get_clear_errors() {
    trybuild::TestCases::new().compile_fail("tests/*/*.rs");
}

//! Each case must fail to build, with the messages in the `.stderr` file beside it.
//!
//! `TRYBUILD=overwrite cargo test -p xc-ui-tests` rewrites those files. Read them before committing.

#[test]
fn mistakes_get_clear_errors() {
    trybuild::TestCases::new().compile_fail("tests/*/*.rs");
}

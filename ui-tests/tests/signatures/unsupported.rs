use xc_runtime::prelude::*;

#[aggregate]
async fn waits() {}

#[aggregate(fast)]
fn unknown_option() {}

#[aggregate]
struct NotAFunction;

fn main() {}

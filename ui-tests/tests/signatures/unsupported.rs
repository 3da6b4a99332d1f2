use xc_runtime::prelude::*;

struct Robot;

impl Robot {
    #[aggregate]
    fn method(&self) {}
}

#[aggregate]
async fn waits() {}

#[aggregate(fast)]
fn unknown_option() {}

#[aggregate]
struct NotAFunction;

fn main() {}

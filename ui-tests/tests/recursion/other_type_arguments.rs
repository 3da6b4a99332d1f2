use xc_runtime::prelude::*;

#[aggregate]
fn level<const N: u8>(deeper: bool) -> u8 {
    if deeper { level::<0>(false) } else { N }
}

fn main() {}

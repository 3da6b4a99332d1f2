use xc_runtime::prelude::*;

macro_rules! give_up {
    () => {
        return 0
    };
}

#[aggregate]
fn broken(failed: bool) -> u32 {
    #[aggregate(no_exit)]
    if failed {
        give_up!();
    }
    nfold(|a, b| a + b, 1, 0)
}

#[aggregate]
fn misspelt() -> u32 {
    #[aggregate(noexit)]
    println!("round");
    1
}

fn main() {}

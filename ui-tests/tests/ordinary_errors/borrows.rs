use xc_runtime::prelude::*;

#[aggregate]
fn moved(name: String) -> usize {
    let heard = nbr(String::new(), name);
    nfold(max, heard.len(), name.len())
}

#[aggregate]
fn immutable(total: u32) -> u32 {
    total += 1;
    total
}

#[aggregate]
fn apply(f: impl Fn(u32) -> u32) -> u32 {
    f(1)
}

fn main() {}

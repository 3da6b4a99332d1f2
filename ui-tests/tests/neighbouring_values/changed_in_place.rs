use xc_runtime::prelude::*;

#[aggregate]
fn through_a_method(levels: Vec<u32>) -> Option<u32> {
    let mut heard = nbr(Vec::new(), levels);
    let last = heard.pop();
    heard = heard.clone();
    nfold(max, max(last, heard.first().copied()), None)
}

#[aggregate]
fn through_a_field() -> u32 {
    let heard = nbr((0, 0), (1, 2));
    heard.0 = 5;
    nfold(max, heard.0, 0)
}

fn main() {}

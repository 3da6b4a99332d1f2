use xc_runtime::prelude::*;

macro_rules! log {
    ($($name:ident = %$value:expr),*) => {
        $(println!("{} = {}", stringify!($name), $value);)*
    };
}

#[aggregate(stabilising)]
fn logged() {
    log!(device = %uid(), t = %now());
}

fn main() {}

use xc_runtime::prelude::*;

#[aggregate]
fn count_rounds(step: u32) -> u32 {
    rep(0, |old| old + step)
}

#[aggregate]
fn longest<T>(items: &[T]) -> usize {
    nfold(max, nbr(0, items.len()), 0)
}

#[aggregate]
fn by_name(lists: [&[u8]; 2]) -> usize {
    (1..4).map(count_rounds).count() + lists.map(self::longest).len()
}

#[aggregate]
fn as_a_parameter(counter: impl AggregateFn(u32) -> u32) -> usize {
    (1..4).map(counter).count()
}

#[aggregate]
fn in_a_closure() {
    (1..4).for_each(|step| {
        let _ = count_rounds(step);
    });
}

fn main() {}

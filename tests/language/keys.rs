//! `align_on`.

use xc_runtime::prelude::*;

use crate::{add, count, counter, settled, sum_of, trace, triangle};

#[test]
fn keys_align_whatever_their_order_and_number() {
    #[aggregate]
    fn program(clubs: &[&str]) -> Vec<u32> {
        let mut members = Vec::new();
        for club in clubs {
            members.push(align_on(club.to_string(), || count()));
        }
        members.push(count());
        members
    }
    let clubs: [&[&str]; 3] = [&["chess", "choir"], &["choir", "golf", "chess"], &["choir"]];
    let results = settled(triangle(), |id| program(clubs[id as usize]));
    assert_eq!(results, [vec![1, 2, 2], vec![2, 0, 1, 2], vec![2, 2]]);
}

#[test]
fn keys_nest_and_work_in_closures() {
    #[aggregate]
    fn program(id: u64) -> Vec<u64> {
        let outer = nbr(0, 1000);
        (0..2_u64)
            .map(|row| {
                align_on(row, || {
                    (0..=id)
                        .map(move |column| {
                            align_on(column, || sum_of(10 * row + 1) + nfold(add, outer, 0))
                        })
                        .sum()
                })
            })
            .collect()
    }
    assert_eq!(
        settled(triangle(), program),
        [[2002, 2022], [3003, 3033], [3003, 3033]]
    );
}

#[test]
fn a_keyed_body_may_return_early_or_give_a_neighbouring_value() {
    #[aggregate]
    fn program(id: u64) -> (Option<u32>, u64) {
        let early = align_on((), || {
            (id > 0).then_some(())?;
            Some(count())
        });
        let values = align_on(id % 2, || nbr(100, id));
        (early, nfold(add, values, 0))
    }
    assert_eq!(
        settled(triangle(), program),
        [(None, 102), (Some(1), 200), (Some(1), 100)]
    );
}

#[test]
fn state_lasts_while_its_key_is_used() {
    #[aggregate]
    fn program(keys: Vec<u8>) -> Vec<u32> {
        keys.into_iter().map(|key| align_on(key, counter)).collect()
    }
    let keys: [&[u8]; 4] = [&[1, 2], &[2, 1], &[2], &[1, 2]];
    let results = trace(4, |round| program(keys[round as usize - 1].to_vec()));
    assert_eq!(results, [vec![1, 1], vec![2, 2], vec![3], vec![1, 4]]);
}

#[test]
fn a_key_used_twice_panics_and_names_the_site() {
    #[aggregate]
    fn program() {
        for key in [1, 2, 1] {
            align_on(key, || count());
        }
    }
    let line = line!() - 3;
    let panic = std::panic::catch_unwind(|| trace(1, |_| program())).unwrap_err();
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(
        message.contains(&format!("keys.rs:{line} was given the same key twice")),
        "{message}"
    );
}

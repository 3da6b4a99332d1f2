//! What counts as another program.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use xc_runtime::prelude::*;

/// The fingerprint of a function called `program` with this body.
macro_rules! fingerprint {
    (|$flag:ident| $body:block) => {{
        #[aggregate]
        #[allow(unused_variables)]
        fn program($flag: bool) $body
        program(true).layout().fingerprint()
    }};
}

#[aggregate]
fn first() {
    nbr(0_u8, 1);
}

#[aggregate]
fn second() {
    nbr(0_u8, 1);
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Flipped {
    y: f64,
    x: f64,
}

#[test]
fn local_names_comments_and_plain_calls_do_not_count() {
    fn helper(value: u8) -> u8 {
        value
    }
    use self::first as renamed;

    let bare = fingerprint!(|flag| {
        if flag {
        } else {
            nbr(0_u8, 1);
        }
        first();
    });
    let dressed = fingerprint!(|other| {
        // A comment.
        let value = helper(2);
        if other {
            helper(value);
        } else {
            let _heard = nbr(helper(3), value);
        }
        renamed();
        if value > 1 {
            return;
        }
        helper(4);
    });
    assert_eq!(bare, dressed);
}

#[test]
fn slots_their_order_callees_and_shapes_count() {
    let all = [
        fingerprint!(|flag| {}),
        fingerprint!(|flag| {
            nbr(0_u8, 1);
        }),
        fingerprint!(|flag| {
            nbr(0_u16, 1);
        }),
        fingerprint!(|flag| {
            nbr(0_u8, u8::from(sense_dist() > 1.0));
        }),
        fingerprint!(|flag| {
            rep(0_u8, |old| old);
        }),
        fingerprint!(|flag| {
            nbr(0_u8, 1);
            nbr(false, true);
        }),
        fingerprint!(|flag| {
            nbr(false, true);
            nbr(0_u8, 1);
        }),
        fingerprint!(|flag| {
            nbr((0_u8, false), (1, true));
        }),
        fingerprint!(|flag| {
            if flag {
                nbr(0_u8, 1);
            }
        }),
        fingerprint!(|flag| {
            if flag {
                nbr(0_u8, 1);
            } else {
                nfold(max, 1, 0);
            }
        }),
        fingerprint!(|flag| {
            if flag {
                nbr(0_u8, 1);
            }
            nbr(false, true);
        }),
        fingerprint!(|flag| {
            if flag {
                nbr(0_u8, 1);
                nbr(false, true);
            }
        }),
        fingerprint!(|flag| {
            align_on(flag, || {
                nbr(0_u8, 1);
            });
        }),
        fingerprint!(|flag| {
            align_on(0_u8, || {
                nbr(0_u8, 1);
            });
        }),
        fingerprint!(|flag| {
            first();
        }),
        fingerprint!(|flag| {
            second();
        }),
        fingerprint!(|flag| {
            neighbouring(Point::default());
        }),
        fingerprint!(|flag| {
            neighbouring(Flipped::default());
        }),
    ];
    assert_eq!(BTreeSet::from(all).len(), all.len(), "{all:x?}");
}

#[test]
fn word_size_does_not_count() {
    assert_eq!(
        fingerprint!(|flag| {
            nbr(0_usize, 1);
        }),
        fingerprint!(|flag| {
            nbr(0_u64, 1);
        })
    );
}

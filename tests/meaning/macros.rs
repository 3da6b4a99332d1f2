//! Macros keep their hygiene, their patterns and their own meaning.

use xc_runtime::blocks::{degree, nbr_count};
use xc_runtime::prelude::*;

use super::{add, alone, on_line};

#[test]
fn variables_of_one_name_and_two_origins_stay_apart() {
    macro_rules! weighted {
        ($name:ident, $given:ident) => {
            #[aggregate]
            fn $name($given: u32) -> [u32; 3] {
                let n = nbr(0, 100);
                let local = nfold(add, n + $given, $given);
                let $given = nbr(0, $given);
                let (n, $given) = pointwise((n, $given).clone());
                [
                    local,
                    nfold(add, n + $given, 0),
                    nfold(
                        add,
                        match Some(n) {
                            Some(n) => n + $given,
                            None => 0,
                        },
                        0,
                    ),
                ]
            }
        };
    }
    weighted!(other_name, level);
    weighted!(same_name, n);
    assert_eq!(on_line(|id| other_name(id + 1))[0], [102, 102, 102]);
    assert_eq!(
        on_line(|id| same_name(id + 1)),
        on_line(|id| other_name(id + 1))
    );
}

#[test]
fn a_pattern_from_a_macro_binds_its_variables() {
    macro_rules! some {
        ($inner:pat) => {
            Some($inner)
        };
    }
    #[aggregate]
    #[allow(non_snake_case)]
    fn doubled(level: u32) -> [u32; 3] {
        let (heard, Level) = (nbr(None, Some(7)), level);
        [
            nfold(
                add,
                match heard {
                    some!(level) => level * 2,
                    None => level,
                },
                0,
            ),
            nfold(
                add,
                if let some!(level) = heard {
                    level * 2
                } else {
                    0
                },
                0,
            ),
            nfold(
                add,
                match heard {
                    Some(Level) => Level * 2,
                    None => Level,
                },
                0,
            ),
        ]
    }
    assert_eq!(on_line(|_| doubled(1))[0], [14; 3]);
}

#[test]
fn a_users_own_matches_is_the_one_that_runs() {
    macro_rules! matches {
        ($value:expr, $pattern:pat) => {
            !std::matches!($value, $pattern)
        };
    }
    #[aggregate]
    fn negated() -> (bool, u32) {
        (matches!(1, 1), nbr_count(matches!(nbr(0, 1), 2)))
    }
    assert_eq!(on_line(|_| negated())[1], (false, 2));
}

#[test]
fn a_macro_of_another_name_may_leave_from_any_place() {
    macro_rules! need {
        ($value:expr) => {
            match $value {
                Some(value) => value,
                None => return 9,
            }
        };
    }
    #[aggregate]
    fn stayed(value: Option<u32>) -> u32 {
        let shown = format!("{}", need!(value));
        degree() + shown.len() as u32
    }
    assert_eq!(on_line(|id| stayed((id > 0).then_some(0))), [9, 2, 2]);
}

#[test]
fn a_macro_with_a_standard_name_may_leave_if_nothing_relies_on_it() {
    macro_rules! error {
        () => {
            return 9
        };
    }
    macro_rules! warn {
        () => {
            continue
        };
    }
    #[aggregate]
    fn late(bad: bool) -> u32 {
        let mut all = 0;
        for pass in 0..3 {
            if pass > 0 {
                warn!();
            }
            all += 10;
        }
        all += degree();
        if bad {
            error!();
        }
        if all > 0 { all + degree() } else { 0 }
    }
    assert_eq!(on_line(|id| late(id == 0)), [9, 13, 12]);
}

#[test]
fn a_local_macro_changes_the_variable_itself() {
    fn twice(mut step: impl FnMut(u32) -> u32) {
        step(1);
        step(2);
    }
    #[aggregate]
    fn summed() -> u32 {
        let mut sum = 0;
        macro_rules! gather {
            ($value:expr) => {
                sum += $value
            };
        }
        twice(|k| {
            let doubled = add(k, k);
            gather!(doubled);
            0
        });
        sum
    }
    assert_eq!(alone(summed()), 6);
}

#[test]
fn a_fragment_stays_one_operand_wherever_it_stands() {
    struct Dial {
        read: fn() -> usize,
    }
    impl Dial {
        fn read(&self) -> usize {
            2
        }
    }
    macro_rules! same {
        ($value:expr) => {
            $value
        };
    }
    macro_rules! doubling {
        ($sum:expr, $dial:ident, $field:expr) => {
            #[aggregate]
            fn doubled(two: usize, $dial: &Dial) -> [usize; 8] {
                const ITEM: usize = $sum * 2;
                fn inner(two: usize) -> usize {
                    two * $sum
                }
                macro_rules! local {
                    () => {
                        $sum * 2
                    };
                }
                let typed: [u8; $sum * 2] = Default::default();
                let known = format!("{}", [0; $sum * 2].len()).parse().unwrap_or(0);
                [
                    same!(two * $sum),
                    ITEM,
                    inner(two),
                    local!(),
                    typed.len(),
                    const { $sum * 2 },
                    known,
                    $field(),
                ]
            }
        };
    }
    doubling!(1 + 2, dial, dial.read);
    let dial = Dial { read: || 6 };
    assert_eq!((alone(doubled(2, &dial)), dial.read()), ([6; 8], 2));
}

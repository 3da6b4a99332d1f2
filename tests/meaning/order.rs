//! Operands are evaluated once, in Rust's order, and a place is read at its turn.

use std::cell::{Cell, RefCell};

use xc_runtime::prelude::*;

use super::{add, alone, logged, note, on_line};

#[test]
fn a_fold_evaluates_its_function_first() {
    #[aggregate]
    fn folded() -> u32 {
        nfold(
            note('f', add),
            nbr(note('i', 0), 1) * note('v', 2),
            note('s', 0),
        )
    }
    assert_eq!(logged(|| alone(folded())), "fivs");
    assert_eq!(on_line(|_| folded()), [2, 4, 2]);
}

#[test]
fn spawn_evaluates_its_body_once_for_all_keys() {
    fn doubling() -> impl FnMut(u8) -> (u8, Status) {
        note('b', |key| (2 * key, Status::Border))
    }
    #[aggregate]
    fn doubled() -> Option<u8> {
        spawn(note('k', [1, 2, 3]), doubling()).get(&3).copied()
    }
    assert_eq!(logged(|| assert_eq!(alone(doubled()), Some(6))), "kb");
}

struct Meter {
    level: u32,
}

impl Meter {
    fn raise(&mut self) -> u32 {
        self.level += 10;
        0
    }
}

#[test]
#[allow(unused_assignments)]
fn a_place_is_read_before_a_later_operand_changes_it() {
    #[aggregate]
    fn read_early(meter: &mut Meter) -> [u32; 5] {
        let (one, mut x, mut w) = (nbr(1, 1), 0, nbr(1, 1) + 1);
        [
            self_value(meter.level + one + meter.raise()),
            self_value(meter.level.min(one * 99 + meter.raise())),
            self_value(u32::from(
                x < one + {
                    x += 5;
                    0
                },
            )),
            self_value(x.max(
                one + {
                    x += 5;
                    0
                },
            )),
            self_value(
                w + {
                    w = one * 7;
                    0
                } + w,
            ),
        ]
    }
    assert_eq!(alone(read_early(&mut Meter { level: 2 })), [3, 12, 1, 5, 9]);
}

#[test]
fn what_a_build_leaves_out_is_not_evaluated() {
    struct Reading {
        level: u32,
        #[cfg(not(test))]
        extra: u32,
    }
    macro_rules! seven {
        () => {
            note('m', 7)
        };
    }
    #[aggregate]
    fn trimmed() -> (u32, usize, usize) {
        let n = nbr(1, 1);
        let level = self_value(
            Reading {
                level: n + note('a', 1),
                #[cfg(not(test))]
                extra: note('b', missing),
            }
            .level,
        );
        let kept = self_value(
            [
                n,
                #[cfg(not(test))]
                note('c', 0),
                #[cfg(test)]
                note('d', 0),
            ]
            .len(),
        );
        (
            level,
            kept,
            vec![
                note('e', 1),
                #[cfg(not(test))]
                seven!(),
                #[cfg(test)]
                seven!(),
            ]
            .into_boxed_slice()
            .len(),
        )
    }
    assert_eq!(logged(|| assert_eq!(alone(trimmed()), (2, 2, 2))), "adem");
}

#[test]
fn a_pattern_that_only_borrows_sees_the_place_itself() {
    #[aggregate]
    fn total() -> u32 {
        let sum = Some(Cell::new(0));
        let n = nbr(0, 3);
        nfold(
            add,
            if n > 0 {
                match sum {
                    Some(ref sum) => sum.replace(sum.get() + n),
                    None => 0,
                }
            } else {
                0
            },
            0,
        );
        sum.map_or(0, Cell::into_inner)
    }
    assert_eq!(on_line(|_| total()), [3, 6, 3]);
}

#[test]
fn primitive_operands_of_an_assignment_go_right_to_left() {
    #[aggregate]
    fn heard(mut total: Option<u32>) -> Option<u32> {
        *total.as_mut()? += nfold(add, 1, 0);
        total
    }
    // Device 0 leaves, but only after the fold.
    assert_eq!(
        on_line(|id| heard((id > 0).then_some(0))),
        [None, Some(2), Some(1)]
    );
}

#[test]
fn an_exit_in_a_value_comes_before_the_sites_of_its_target() {
    #[aggregate]
    fn marked(gone: bool, skips: bool) -> [u32; 3] {
        let mut marks = [0; 3];
        marks[nfold(add, 1, 0) as usize] = if gone { return marks } else { add(5, 5) } + add(0, 0);
        marks[add(0, 0) as usize] += 'count: {
            if skips {
                break 'count 7;
            }
            nfold(add, 1, 0)
        };
        marks
    }
    assert_eq!(
        on_line(|id| marked(id == 0, id == 2)),
        [[0, 0, 0], [0, 10, 0], [7, 10, 0]]
    );
}

#[test]
fn temporaries_last_until_their_statement_ends() {
    #[aggregate]
    fn borrowed() -> [bool; 2] {
        let cell = RefCell::new(0);
        let in_macro = (matches!(*cell.borrow(), 0), cell.try_borrow_mut().is_err()).1;
        let in_fold = (
            nfold(note('f', add), 1, *cell.borrow()),
            cell.try_borrow_mut().is_err(),
        )
            .1;
        [in_macro, in_fold]
    }
    assert_eq!(alone(borrowed()), [true; 2]);
}

#[test]
fn a_static_is_read_at_its_turn() {
    static mut LEVEL: u32 = 0;
    fn raise() -> u32 {
        // SAFETY: only this test names it.
        unsafe { LEVEL += 5 };
        0
    }
    #[aggregate]
    fn read_early() -> (u32, bool) {
        let one = nbr(1, 1);
        // SAFETY: as above.
        unsafe {
            (
                self_value(LEVEL + one + raise()),
                self_value(LEVEL < one * 6 + raise()),
            )
        }
    }
    assert_eq!(alone(read_early()), (1, true));
}

//! Which entries a `let` of a lifted expression evaluates.

use std::cell::RefCell;
use std::rc::Rc;

use xc_runtime::prelude::*;

use crate::{add, line, settled, triangle};

/// Notes the entries that it is asked for.
#[derive(Default)]
struct Log(RefCell<Vec<u64>>);

impl Log {
    fn see(&self, entry: u64) -> u64 {
        self.0.borrow_mut().push(entry);
        entry
    }
}

#[test]
fn only_the_entries_that_are_read_are_evaluated() {
    #[aggregate]
    fn total(value: NValue<u64>) -> u64 {
        nfold(add, value, 0)
    }
    #[aggregate]
    fn program(id: u64) -> [Vec<u64>; 6] {
        let (n, log) = (nbr(9, id), Log::default());
        let folded = log.see(n);
        let before_the_folds = log.0.take();
        let _ = nfold(add, folded, 0) + nfold(max, folded + 1, 0);
        let in_the_folds = log.0.take();
        let own = log.see(n);
        let _ = self_value(own);
        let for_self = log.0.take();
        let both = log.see(n);
        let _ = nfold(add, both, self_value(both));
        let for_both = log.0.take();
        let passed = log.see(n);
        let _ = nfold(add, passed, total(passed));
        let whole = log.0.take();
        let _unread = log.see(n);
        [
            before_the_folds,
            in_the_folds,
            for_self,
            for_both,
            whole,
            log.0.take(),
        ]
    }
    let expected: [&[u64]; 6] = [&[0, 2], &[], &[1], &[1, 0, 2], &[9, 1, 0, 2], &[9, 1, 0, 2]];
    assert_eq!(settled(line(), program)[1], expected);
}

#[test]
fn patterns_types_blocks_and_chains_need_no_default() {
    #[aggregate]
    fn program(id: u64) -> [u64; 4] {
        let n = nbr(0, id + 1);
        let typed: NValue<u64> = 60 / n;
        let renamed = typed;
        let chained = renamed + 1;
        let [half, _unused] = [30 / n, n];
        let (left, right) = (6 / n, 12 / n);
        let block = {
            let top = 6;
            top / n
        };
        [
            nfold(add, chained, 0),
            nfold(add, half, 0),
            nfold(add, left + right, 0),
            nfold(add, block, 0),
        ]
    }
    assert_eq!(
        settled(line(), program)[1],
        [61 + 21, 30 + 10, 18 + 6, 6 + 2]
    );
}

#[test]
fn neighbours_that_are_not_aligned_are_not_evaluated() {
    #[aggregate]
    fn shares(id: u64) -> u64 {
        let share = 60 / nbr(0, id + 1);
        align_on((), || nfold(add, share, 0))
    }
    #[aggregate]
    fn program(id: u64) -> [u64; 3] {
        let (in_arm, in_call) = if id > 0 {
            let share = 60 / nbr(0, id + 1);
            (if id < 9 { nfold(add, share, 0) } else { 0 }, shares(id))
        } else {
            return [0; 3];
        };
        let share = 60 / nbr(0, id + 1);
        [in_arm, in_call, nfold(add, share, 0)]
    }
    assert_eq!(settled(triangle(), program), [[0; 3], [20; 3], [30; 3]]);
}

#[test]
fn a_key_reaches_neighbours_outside_the_arm() {
    #[aggregate]
    fn program(id: u64) -> u64 {
        if id > 0 {
            let tens = nbr_uid().0 * 10;
            align_on(0, || nfold(add, tens, 0))
        } else {
            0
        }
    }
    assert_eq!(settled(triangle(), program), [0, 20, 10]);
}

#[test]
fn uses_that_copy_or_hide_a_variable_get_all_of_it() {
    #[aggregate]
    fn run(body: impl Fn() -> u64) -> u64 {
        body()
    }
    #[aggregate]
    fn program(id: u64) -> (u64, u64, u64) {
        let captured = nbr(0, id) + 1;
        let hidden = nbr(0, id) + 2;
        let folded = nfold(add, hidden, 0);
        #[cfg(any())]
        let hidden = nbr_uid().0;
        (run(|| nfold(add, captured, 0)), folded, self_value(hidden))
    }
    assert_eq!(settled(line(), program)[1], (4, 6, 3));
}

#[test]
fn entries_beside_gaps_are_dropped_once() {
    #[aggregate]
    fn program(id: u64, shared: &Rc<u64>) -> u64 {
        if id == 1 {
            return 0;
        }
        let held = (nbr(0, id), Rc::clone(shared));
        let copy = held;
        nfold(add, held.0 + *copy.1, Rc::strong_count(shared) as u64)
    }
    let shared = Rc::new(10);
    // The count is of `shared`, and of one neighbour's entry.
    assert_eq!(settled(triangle(), |id| program(id, &shared)), [14, 0, 12]);
    assert_eq!(Rc::strong_count(&shared), 1);
}

#[test]
fn a_copy_may_outlive_the_block_of_its_variable() {
    #[aggregate]
    fn program(id: u64) -> (u64, u64) {
        let n = nbr(0, id);
        let outer = {
            let inner = n + 1;
            inner
        };
        let own = {
            let inner = n + 2;
            move || self_value(inner)
        };
        (nfold(add, outer, 0), own())
    }
    assert_eq!(settled(line(), program)[1], (4, 3));
}

//! Local places in lifted expressions, and `vec!`.

use std::cell::Cell;
use std::collections::BTreeMap;

use xc_runtime::prelude::*;

use crate::{add, line, settled, triangle};

/// Neither `Copy` nor `Clone`.
#[derive(PartialEq)]
struct Row {
    name: String,
    costs: Vec<u64>,
}

impl Row {
    fn cost(&self, to: u64) -> u64 {
        self.costs[to as usize]
    }
}

fn rows() -> Vec<Row> {
    let row = |id: u64| Row {
        name: format!("d{id}"),
        costs: (0..3).map(|to| 10 * id + to).collect(),
    };
    (0..3).map(row).collect()
}

#[test]
fn vectors_lift_as_arrays_do() {
    #[aggregate]
    fn program(id: u64) -> [Vec<u64>; 4] {
        let n = nbr(0, id + 1);
        let join = |a: Vec<u64>, b| [a, b].concat();
        let pair = vec![n, id];
        [
            nfold(join, vec![n], vec![]),
            nfold(join, pair, vec![]),
            nfold(join, vec![nbr(0, id); 2], vec![]),
            nfold(join, vec![7; n as usize], vec![]),
        ]
    }
    assert_eq!(
        settled(line(), program)[1],
        [vec![1, 3], vec![1, 1, 3, 1], vec![0, 0, 2, 2], vec![7; 4]]
    );
}

#[test]
fn a_borrowed_place_is_not_moved() {
    #[aggregate]
    fn program(me: usize, rows: &[Row], by_name: &BTreeMap<&str, Vec<u64>>) -> [u64; 6] {
        let to = nbr_uid().0;
        [
            nfold(add, rows[me].costs[to as usize], 0),
            nfold(add, rows[me].costs[1..][to as usize / 2], 0),
            nfold(add, by_name["tolls"][to as usize], 0),
            nfold(add, rows.last().unwrap().costs[to as usize], 0),
            nfold(add, (*rows.first().unwrap()).cost(to), 0),
            nfold(add, rows[me].cost(to) + rows[to as usize].cost(0), 0),
        ]
    }
    let (rows, by_name) = (rows(), BTreeMap::from([("tolls", vec![1, 20, 300])]));
    assert_eq!(
        settled(line(), |id| program(id as usize, &rows, &by_name))[1],
        [10 + 12, 11 + 12, 301, 20 + 22, 2, 10 + 12 + 20]
    );
}

#[test]
fn an_indexed_string_is_compared_and_printed() {
    #[aggregate]
    fn program(me: usize, rows: &[Row], names: &[String]) -> (u32, u32, String) {
        let n = nbr(String::new(), names[me].clone());
        (
            nfold(add, u32::from(n == names[2]), 0),
            nfold(add, u32::from(!n.is_empty() && rows[0].name == n), 0),
            nfold(max, format!("{n}>{}", names[me]), String::new()),
        )
    }
    let (rows, names) = (rows(), ["d0", "d1", "d2"].map(String::from));
    assert_eq!(
        settled(line(), |id| program(id as usize, &rows, &names)),
        [
            (0, 0, "d1>d0".into()),
            (1, 1, "d2>d1".into()),
            (0, 0, "d1>d2".into())
        ]
    );
}

#[test]
fn a_place_is_found_once_and_only_if_needed() {
    #[aggregate]
    fn program(rows: &[Row]) -> (u64, u64, usize) {
        let calls = Cell::new(0);
        let next = || calls.replace(calls.get() + 1);
        let to = nbr_uid().0 as usize;
        let both = nfold(add, rows[next()].costs[to] + rows[next()].costs[to], 0);
        let none = nfold(add, if to > 5 { rows[9].costs[to] } else { 1 }, 0);
        (both, none, calls.get())
    }
    let rows = rows();
    assert_eq!(settled(triangle(), |_| program(&rows))[0], (26, 2, 2));
}

#[test]
fn a_place_that_is_copied_may_change_afterwards() {
    #[aggregate]
    fn program() -> (u64, u64) {
        let mut table = [[1, 2, 3]];
        let sum = nfold(
            |a, b| {
                table[0][2] += 10;
                a + b
            },
            table[0][nbr_uid().0 as usize],
            0,
        );
        (sum, table[0][2])
    }
    assert_eq!(settled(triangle(), |_| program())[0], (5, 23));
}

//! Closures that a function calls itself, and parameters with a bound `F: Fn`.

use super::*;

#[test]
fn each_call_of_a_local_closure_has_a_slot() {
    #[aggregate]
    fn detour(weights: &[u32]) -> (u32, Vec<u64>) {
        let mut asked = Vec::new();
        let mut to = |id| {
            asked.push(id);
            few_hops(uid() == DeviceId(id)) * weights[id as usize]
        };
        let mut ends = || to(0) + to(2);
        (ends() + to(1), asked)
    }
    let results = settled(line(), |_| detour(&[1, 10, 100]));
    assert_eq!(results, [210, 101, 12].map(|sum| (sum, vec![0, 2, 1])));
}

#[test]
fn a_local_closure_aligns_with_the_arm_and_the_key_of_its_call() {
    #[aggregate]
    fn sides(id: u64) -> u64 {
        let heard = nbr(0, id + 1);
        let sum = |extra: u64| nfold(add, heard + extra, 0);
        let in_arm = if id == 0 { sum(0) } else { sum(10) };
        in_arm + 100 * (0..id).map(|key| align_on(key, || sum(0))).sum::<u64>()
    }
    assert_eq!(settled(triangle(), sides), [0, 313, 212]);
}

#[test]
fn a_local_closure_may_leave_early_keep_state_and_give_a_neighbouring_value() {
    #[aggregate]
    fn mixed(id: u64) -> (Option<u32>, u64) {
        let among = |is_in: Option<u32>| Some(is_in? + count());
        let heard = |value| nbr(0, value);
        (
            among((id > 0).then_some(0)),
            nfold(add, heard(id) * heard(2), 0),
        )
    }
    #[aggregate]
    fn clocks() -> [u32; 2] {
        let tick = |step| rep(0, |old| old + step);
        [tick(1), tick(5)]
    }
    assert_eq!(
        settled(triangle(), mixed),
        [(None, 6), (Some(1), 4), (Some(1), 2)]
    );
    assert_eq!(trace(2, |_| clocks()), [[1, 5], [2, 10]]);
}

#[aggregate]
fn twice<T: Message, F>(start: T, mut step: F) -> T
where
    F: FnMut(T) -> T,
{
    let once = step(start);
    step(once)
}

#[aggregate]
fn measured<F: Fn(&str) -> u64>(measure: F) -> u64 {
    measure(&String::from("abc"))
}

#[test]
fn a_named_bound_takes_aggregate_and_plain_functions() {
    #[aggregate]
    fn all(id: u64) -> [u64; 4] {
        [
            twice(id, sum_of),
            twice::<u64, _>(id, |x| x.pow(2) + id),
            twice(id, |x| nfold(max, nbr(0, x), x)),
            measured(|text| sum_of(text.len() as u64)),
        ]
    }
    assert_eq!(
        settled(line(), all),
        [[2, 0, 2, 3], [2, 5, 2, 6], [2, 38, 2, 3]]
    );
}

#[test]
fn a_result_that_only_its_context_fixes_needs_no_marker() {
    fn zero<T: Default>() -> T {
        T::default()
    }
    #[aggregate]
    fn make<T: Default>() -> Vec<T> {
        let first: T = zero();
        [first, zero()].into_iter().collect()
    }
    assert_eq!(trace(1, |_| make::<u8>()), [[0, 0]]);
}

#[test]
fn local_closures_work_beside_keyed_ones_and_in_checked_macros() {
    #[aggregate]
    fn mixed(level: u32) -> u32 {
        assert!({
            let square = || level.pow(2);
            square() < 99
        });
        let _unused = |x: u32| if x > 0 { add(x, x) } else { x.pow(2) };
        let keyed = |key: u8| align_on(key, || count());
        let sum = |value| nfold(add, value, 0);
        let ten = || sum(10);
        keyed(0) + ten()
    }
    assert_eq!(settled(line(), |_| mixed(2)), [11, 22, 11]);
}

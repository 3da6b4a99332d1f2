//! Summaries of a neighbourhood against plain iterators.

use crate::*;

type Numbers = (Option<f64>, Option<f64>, f64, Option<f64>);
type Flags = (u32, bool, bool);

#[aggregate(stabilising)]
pub fn summaries(value: f64, flag: bool) -> (u32, [(Numbers, Flags); 2]) {
    let (w, f) = (neighbouring(value), neighbouring(flag));
    let without = (
        (nbr_min(w), nbr_max(w), nbr_sum(w), nbr_mean(w)),
        (nbr_count(f), nbr_any(f), nbr_all(f)),
    );
    let with = (
        (
            Some(nbr_min_with_self(w)),
            Some(nbr_max_with_self(w)),
            nbr_sum_with_self(w),
            Some(nbr_mean_with_self(w)),
        ),
        (
            nbr_count_with_self(f),
            nbr_any_with_self(f),
            nbr_all_with_self(f),
        ),
    );
    (degree(), [without, with])
}

fn summarise(scene: &Scene, members: &[DeviceId]) -> (Numbers, Flags) {
    let values = || members.iter().map(|&id| f64::from(scene.value(id)));
    let sum = values().sum();
    let mean = (!members.is_empty()).then(|| sum / members.len() as f64);
    let count = members.iter().filter(|&&id| !scene.one_in(4, id)).count();
    let numbers = (
        values().reduce(f64::min),
        values().reduce(f64::max),
        sum,
        mean,
    );
    (numbers, (count as u32, count > 0, count == members.len()))
}

#[test]
fn summaries_are_right_a_round_after_a_change() {
    follows(
        2,
        |s, id| summaries(s.value(id).into(), !s.one_in(4, id)),
        |s| {
            s.each(|id| {
                let members = Vec::from_iter([id].into_iter().chain(s.around(id)));
                (
                    members.len() as u32 - 1,
                    [summarise(s, &members[1..]), summarise(s, &members)],
                )
            })
        },
    );
}

#[test]
fn the_mean_of_ones_is_one_and_a_lone_device_gets_no_nan() {
    let results = after(2, &linked(4, &[(0, 1, 1.0), (1, 2, 1.0)]), |_| {
        summaries(1.0, true)
    });
    let means = results
        .iter()
        .map(|(_, both)| both.map(|(numbers, _)| numbers.3));
    let one = Some(1.0);
    assert_eq!(
        Vec::from_iter(means),
        [[one, one], [one, one], [one, one], [None, one]]
    );
}

#[test]
fn extremes_pass_over_nan_whoever_has_it() {
    for broken in 0..3 {
        let value = |id: DeviceId| if id.0 == broken { f64::NAN } else { 5.0 };
        let (_, both) = after(2, &line(3), |id| summaries(value(id), true))[1];
        assert_eq!(
            both.map(|((least, most, ..), _)| (least, most)),
            [(Some(5.0), Some(5.0)); 2]
        );
        assert_eq!(after(4, &line(3), |id| gossip_min(value(id))), [5.0; 3]);
    }
}

//! Methods and associated functions.

use std::rc::Rc;
use std::time::Duration;

use xc_runtime::BoxedDevice;

use super::*;

#[derive(Clone, Copy)]
struct Settings {
    source: bool,
    step: u32,
}

fn settings(id: u64) -> Settings {
    Settings {
        source: id == 0,
        step: 10,
    }
}

impl Settings {
    fn scaled(&self, hops: u32) -> u32 {
        hops.saturating_mul(self.step)
    }

    /// The bare name is the free function.
    #[aggregate]
    fn hops(&self) -> u32 {
        self.scaled(hops(self.source).min(9))
    }

    #[aggregate]
    fn grow(&mut self) {
        self.step += Self::neighbours();
    }

    #[aggregate]
    fn neighbours() -> u32 {
        count()
    }

    #[aggregate]
    fn grown_hops(mut self) -> u32 {
        self.grow();
        self.hops()
    }

    #[aggregate]
    fn shared(self: Rc<Self>) -> u32 {
        self.hops() + 1
    }

    #[aggregate]
    fn rounds(&self) -> u32 {
        counter()
    }

    #[aggregate]
    fn steps(&self) -> NValue<u32> {
        nbr(0, self.step)
    }

    #[aggregate]
    fn total(&self, values: NValue<u32>) -> u32 {
        nfold(add, values, self.step)
    }

    #[aggregate]
    fn both(&self, measure: impl Fn(bool) -> u32) -> u32 {
        measure(self.source) + self.step * measure(uid() == DeviceId(2))
    }
}

#[test]
fn every_kind_of_receiver_runs() {
    let all = [0, 1, 2].map(settings);
    assert_eq!(settled(line(), |id| all[id as usize].hops()), [0, 10, 20]);
    assert_eq!(settled(line(), |id| settings(id).grown_hops()), [0, 12, 22]);
    assert_eq!(
        settled(line(), |id| Rc::new(settings(id)).shared()),
        [1, 11, 21]
    );
    assert_eq!(settled(line(), |_| Settings::neighbours()), [1, 2, 1]);
}

#[test]
fn a_borrow_of_self_ends_with_its_round() {
    let (mut robot, mut device) = (settings(0), Device::new(DeviceId(0), Duration::ZERO));
    for round in 1..3 {
        assert_eq!(device.round(Duration::ZERO, robot.rounds()), round);
        robot.step += 1;
    }
}

#[test]
fn a_simulator_lends_each_device_its_own_state() {
    let (mut all, mut network) = ([0, 1, 2].map(settings), sim::Lockstep::new(line()));
    for _ in 0..3 {
        network.step_with(&mut all, |_, own| own.grow());
    }
    assert_eq!(all.map(|own| own.step), [12, 14, 12]);
}

#[test]
fn a_struct_owns_the_device_that_runs_its_method() {
    struct Robot {
        device: BoxedDevice<Settings, u32>,
    }
    let device = BoxedDevice::new(DeviceId(0), Duration::ZERO, Settings::grown_hops);
    assert_eq!(
        Robot { device }.device.round(Duration::ZERO, settings(0)),
        0
    );
}

#[test]
fn a_method_in_an_arm_or_after_an_exit_aligns_with_those_that_reach_it() {
    #[aggregate]
    fn in_arms(side: u64) -> u32 {
        if side == 0 {
            Settings::neighbours()
        } else if Settings::neighbours() > 0 {
            10 + Settings::neighbours()
        } else {
            99
        }
    }
    #[aggregate]
    fn after_exit(stays: Option<u32>) -> Option<u32> {
        Some(stays? + Settings::neighbours())
    }
    #[aggregate]
    fn after_exit_on_the_left(mut waits: Option<Duration>) -> Option<Duration> {
        *waits.as_mut()? += Duration::from_secs(Settings::neighbours().into());
        waits
    }
    assert_eq!(settled(triangle(), in_arms), [0, 11, 11]);
    assert_eq!(
        settled(triangle(), |id| after_exit((id > 0).then_some(0))),
        [None, Some(1), Some(1)]
    );
    let second = Some(Duration::from_secs(1));
    #[allow(deprecated)]
    let waited = settled(triangle(), |id| {
        after_exit_on_the_left((id > 0).then_some(Duration::ZERO))
    });
    assert_eq!(waited, [None, second, second]);
}

#[test]
fn its_state_restarts_after_a_round_elsewhere() {
    #[aggregate]
    fn sometimes(is_on: bool) -> u32 {
        if is_on { settings(0).rounds() } else { 0 }
    }
    assert_eq!(trace(5, |round| sometimes(round != 3)), [1, 2, 0, 1, 2]);
}

#[test]
fn a_key_lets_it_run_in_a_loop() {
    #[aggregate]
    fn each(all: &[Settings]) -> Vec<u32> {
        all.iter()
            .map(|one| align_on(one.step, || one.hops()))
            .collect()
    }
    let all = [0, 1, 2].map(|id| {
        [
            settings(id),
            Settings {
                source: id == 2,
                step: 1,
            },
        ]
    });
    assert_eq!(
        settled(line(), |id| each(&all[id as usize])),
        [[0, 2], [10, 1], [20, 0]]
    );
}

#[test]
fn neighbouring_values_go_in_and_come_out() {
    #[aggregate]
    fn lifted(settings: Settings) -> u32 {
        nfold(add, settings.scaled(nbr(0, 1)), 0)
    }
    #[aggregate]
    fn as_result(settings: Settings) -> u32 {
        let total = settings.total(nbr(0, 1));
        Settings::total(&settings, nbr(0, 0)).min(0) + total
    }
    #[aggregate]
    fn marked(settings: Settings) -> u32 {
        let steps: NValue<_> = settings.steps();
        settings.total(NValue::whole(steps + 1)) + nfold(max, settings.steps(), 0)
    }
    assert_eq!(settled(line(), |id| lifted(settings(id))), [10, 20, 10]);
    assert_eq!(settled(line(), |id| as_result(settings(id))), [11, 12, 11]);
    assert_eq!(settled(line(), |id| marked(settings(id))), [31, 42, 31]);
}

#[test]
fn a_method_takes_aggregate_functions_and_is_one() {
    #[aggregate]
    fn all(settings: Settings, scale: u32) -> [u32; 5] {
        [
            settings.both(few_hops),
            settings.both(|source| few_hops(source) * scale),
            settings.both(|source| u32::from(source) * scale),
            settings.both(|source| nfold(add, nbr(0, u32::from(source)), 0)),
            settings.both(|source| Settings { source, step: 1 }.grown_hops()),
        ]
    }
    let expected = [[20, 40, 2, 0, 40], [11, 22, 0, 11, 33], [2, 4, 20, 0, 4]];
    assert_eq!(settled(line(), |id| all(settings(id), 2)), expected);
}

struct Borrowed<'a, T, const N: usize>(&'a [T; N]);

impl<T, const N: usize> Borrowed<'_, T, N>
where
    T: Message + Ord,
{
    #[aggregate]
    fn greatest<U: From<T>>(&self, index: &usize) -> U {
        let own = &self.0[*index];
        nfold(max, neighbouring(own.clone()), own.clone()).into()
    }
}

#[test]
fn an_impl_may_be_generic_and_borrow() {
    #[aggregate]
    fn greatest(level: u8) -> u64 {
        Borrowed(&[0, level]).greatest::<u64>(&1)
    }
    assert_eq!(settled(line(), |id| greatest(id as u8 * 3)), [3, 6, 6]);
}

struct Tree(Vec<Tree>);

impl Tree {
    #[aggregate]
    fn size(&self) -> u32 {
        let children = self.0.iter().enumerate();
        count()
            + children
                .map(|(key, child)| align_on(key, || Self::size(child)))
                .sum::<u32>()
    }

    #[aggregate]
    fn prune(&mut self) -> u32 {
        if self.0.pop().is_some() {
            count() + self.prune()
        } else {
            0
        }
    }
}

#[test]
fn a_method_may_call_itself() {
    #[aggregate]
    fn both(children: u64) -> (u32, u32) {
        let mut tree = Tree((0..children).map(|_| Tree(Vec::new())).collect());
        (tree.size(), tree.prune())
    }
    assert_eq!(settled(triangle(), both), [(2, 0), (3, 1), (3, 1)]);
}

#[test]
fn a_stabilising_method_calls_another() {
    struct Field(bool);
    impl Field {
        #[aggregate(stabilising)]
        fn hops(&self) -> u8 {
            minimising(mux(self.0, 0, u8::MAX), |x| x.saturating_add(1))
        }

        #[aggregate(stabilising)]
        fn near(self) -> bool {
            self.hops().min(9) < 2
        }
    }
    assert_eq!(
        settled(line(), |id| Field(id == 0).near()),
        [true, true, false]
    );
}

#[test]
fn a_macro_may_write_the_impl() {
    struct Level<T>(T);
    macro_rules! spread {
        ($($name:ident by $combine:ident),*) => {
            impl<T: Message + Ord> Level<T> {
                $(#[aggregate]
                fn $name(&self) -> T {
                    nfold($combine, neighbouring(self.0.clone()), self.0.clone())
                })*
            }
        };
    }
    macro_rules! hide {
        ($function:item) => { impl<T: Message> Level<T> { $function } };
    }
    spread!(least by min);
    hide!(
        #[aggregate(outer(T))]
        fn last(&self) -> T {
            self_value(nbr(self.0.clone(), self.0.clone()))
        }
    );
    let levels = [Level(5), Level(7), Level(9)];
    assert_eq!(settled(line(), |id| levels[id as usize].least()), [5, 5, 7]);
    assert_eq!(
        trace(3, |round| levels[round as usize - 1].last()),
        [5, 5, 7]
    );
}

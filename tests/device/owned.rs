//! Devices that a struct owns, named by their program's input and output.

use std::thread;

use xc_runtime::blocks::{counter, distance_to};
use xc_runtime::prelude::*;
use xc_runtime::secure::{Key, Session};
use xc_runtime::{AnyDevice, BoxedDevice, FrameError, Limits, Runs, Turn, checkpoint};

use crate::{RETENTION, START, at, checkpoint_of, device, first_frame, frame};

struct Settings {
    gain: u32,
}

/// This device's scaled reading and its neighbours', added up.
#[aggregate]
fn total(settings: &Settings, reading: u32) -> u32 {
    let mine = settings.gain * reading;
    nfold(|a, b| a + b, nbr(0, mine), mine)
}

fn boxed(id: u64) -> BoxedDevice<bool, f64> {
    BoxedDevice::new(DeviceId(id), RETENTION, distance_to)
}

#[test]
fn a_boxed_device_does_all_that_a_plain_one_does() {
    let (mut plain, mut owned) = (device(2), boxed(2));
    let beacon = first_frame(1, distance_to(true));
    for _ in 0..2 {
        plain.receive(&beacon, at(1), 4.5).unwrap();
        owned.receive(&beacon, at(1), 4.5).unwrap();
    }
    let cut = owned.receive(&beacon[..3], at(1), 4.5);
    assert_eq!(cut, Err(FrameError::Truncated));
    plain.round(at(2), distance_to(false));
    assert_eq!(owned.round(at(2), false), 4.5);

    assert_eq!(owned.encode(&mut [0; 64]).unwrap(), frame(&plain));
    assert_eq!(owned.encode_to_vec(&mut vec![]).unwrap(), frame(&plain));
    let saved = checkpoint_of(&plain);
    assert_eq!(owned.save(&mut [0; 64]).unwrap(), saved);
    assert_eq!(owned.save_to_vec(&mut vec![]).unwrap(), saved);
    assert_eq!((owned.id(), owned.retention()), (DeviceId(2), RETENTION));
    assert_eq!(owned.neighbours(), [DeviceId(1)]);
    assert_eq!(owned.last_round(), Some(at(2)));
    assert_eq!((owned.counters().taken, owned.counters().duplicate), (1, 1));
    assert_eq!(owned.layout().fingerprint().to_le_bytes(), beacon[1..5]);
    assert_eq!(format!("{owned:?}"), format!("{plain:?}"));
    assert_eq!(owned.round(at(5), false), f64::INFINITY, "it expired");
}

#[test]
fn limits_hold() {
    let limits = Limits::default().neighbours(1);
    let device = Device::with_limits(DeviceId(9), RETENTION, limits);
    let mut owned: BoxedDevice<bool, f64> = device.running(distance_to).into();
    let fates = [1, 2].map(|id| owned.receive(&first_frame(id, distance_to(true)), START, 1.0));
    let full = FrameError::TooManyNeighbours { limit: 1 };
    assert_eq!((fates, owned.limits()), ([Ok(()), Err(full)], limits));
}

#[test]
fn sealed_frames_pass_between_owned_devices() {
    let key = Key::from_bytes([7; 32]);
    let (mut beacon, mut tag, mut buffer) = (boxed(1), boxed(2), [0; 64]);
    beacon.round(START, true);
    let length = beacon.encode(&mut buffer).unwrap().len();
    let sealed = Session::new(&key, 1, 0).seal(&mut buffer, length);
    let mut packet = sealed.unwrap().to_vec();
    let opened = Session::new(&key, 2, 0).open(&mut packet).unwrap();
    tag.receive(opened, START, 2.5).unwrap();
    assert_eq!(tag.round(START, false), 2.5);
}

#[test]
fn state_outlives_a_reboot_in_a_file() {
    let path = format!("{}/owned.checkpoint", env!("CARGO_TARGET_TMPDIR"));
    let _ = std::fs::remove_file(&path);
    for boot in 1..=3 {
        let mut device = BoxedDevice::new(DeviceId(7), RETENTION, counter);
        let found = checkpoint::restore_any(&mut device, &path).unwrap();
        assert_eq!((found, device.round(START, ())), (boot > 1, boot));
        checkpoint::save_any(&device, &path).unwrap();
    }
    assert!(checkpoint::restore_any(&mut boxed(7), &path).is_err());
}

#[test]
fn a_struct_lends_its_own_fields_on_another_thread() {
    type Meter = dyn for<'a> Runs<(&'a Settings, u32), u32> + Send;
    struct Robot {
        settings: Settings,
        device: Box<Meter>,
    }
    impl Robot {
        fn tick(&mut self, reading: u32) -> u32 {
            self.settings.gain += 1;
            self.device.round(START, (&self.settings, reading))
        }
    }

    let mut robot = Robot {
        settings: Settings { gain: 1 },
        device: Box::new(device(1).running(total)),
    };
    let other = first_frame(2, total(&Settings { gain: 10 }, 10));
    robot.device.receive(&other, START, 1.0).unwrap();
    let ticks = thread::spawn(move || [robot.tick(5), robot.tick(7)]);
    assert_eq!(ticks.join().unwrap(), [100 + 2 * 5, 100 + 3 * 7]);
}

#[test]
fn the_input_may_be_changed_and_the_output_may_borrow_it() {
    #[aggregate]
    fn log_round(log: &mut Vec<u32>) {
        log.push(rep(0, |count| count + 1));
    }
    #[aggregate]
    fn next_letter(word: &str) -> &str {
        let end = rep(0, |end| end + 1);
        &word[end - 1..end]
    }

    let mut logger: Box<dyn for<'a> Runs<&'a mut Vec<u32>, ()>> =
        Box::new(device(1).running(log_round));
    let mut speller: Box<dyn for<'a> Runs<&'a str, &'a str>> =
        Box::new(device(1).running(next_letter));
    let (mut log, mut letters) = (Vec::new(), String::new());
    for word in ["ab", "cd"].map(String::from) {
        logger.round(START, &mut log);
        log.push(0);
        letters += speller.round(START, &word);
    }
    assert_eq!((&log[..], &letters[..]), (&[1, 0, 2, 0][..], "ad"));
}

#[test]
fn a_closure_keeps_its_captures_and_lends_them() {
    let gain = 3;
    let mut by_value = BoxedDevice::new(DeviceId(1), RETENTION, move |x| distance_to(x == gain));
    assert_eq!(by_value.round(START, 3), 0.0);

    let mut settings = Settings { gain };
    let lending = device(1).lending(move |turn: Turn<_>, readings: &[u32]| {
        settings.gain += 1;
        turn.run(total(&settings, readings.iter().sum()))
    });
    let mut lending: Box<dyn for<'a> Runs<&'a [u32], u32>> = Box::new(lending);
    let totals = [2, 3].map(|count| lending.round(START, &Vec::from_iter(1..=count)));
    assert_eq!(totals, [4 * 3, 5 * 6]);
}

#[test]
fn generic_code_takes_any_way_of_holding_one() {
    fn as_source(mut device: impl Runs<bool, f64>) -> (f64, DeviceId) {
        (device.round(START, true), device.id())
    }
    let in_a_box: Box<dyn Runs<bool, f64>> = Box::new(device(2).running(distance_to));
    assert_eq!(as_source(boxed(1)), (0.0, DeviceId(1)));
    assert_eq!(as_source(in_a_box), (0.0, DeviceId(2)));

    let mut plain = device(5);
    plain.round(START, counter());
    let mixed: [&dyn AnyDevice; 2] = [&boxed(4), &plain];
    assert_eq!(mixed.map(|any| any.last_round()), [None, Some(START)]);
}

#[test]
fn the_trait_does_not_shorten_a_borrow_through_a_reference() {
    fn heard<E: Export>(device: &mut Device<E>) -> &[DeviceId] {
        device.neighbours()
    }
    let mut tag = device(2).running(distance_to);
    let beacon = first_frame(1, distance_to(true));
    tag.receive(&beacon, START, 1.0).unwrap();
    assert_eq!(heard(&mut tag), [DeviceId(1)]);
}

#[test]
fn a_program_with_recursion_and_keys_is_send() {
    #[aggregate]
    fn depth(levels: u32) -> u32 {
        let here = align_on(levels, || nfold(max, nbr(0, nbr_uid().0), 1)) as u32;
        if levels == 0 {
            0
        } else {
            here + depth(levels - 1)
        }
    }
    let mut device = BoxedDevice::new(DeviceId(1), RETENTION, depth);
    let result = thread::spawn(move || device.round(START, 3));
    assert_eq!(result.join().unwrap(), 3);
}

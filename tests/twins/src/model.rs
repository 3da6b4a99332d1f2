//! The built-ins for plain twins, which share nothing with the runtime.
//!
//! Each operation is given the number of its site. It aligns with the neighbours that reached that
//! site last round under the same calls and keys, so arms and exits need no rule of their own.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::network::DEVICES;

/// The position of the default among the entries, after those of the devices.
const DEFAULT: usize = DEVICES;

/// The sites that a device reached, each after its calls and keys, and what it sent from there.
pub(crate) type Export = BTreeMap<Vec<u32>, NValue<u32>>;

#[derive(Default)]
pub(crate) struct Round {
    pub device: usize,
    /// Last round's exports of the neighbours and of the device itself.
    pub heard: BTreeMap<usize, Export>,
    pub sent: Export,
    pub path: Vec<u32>,
}

thread_local!(pub(crate) static ROUND: RefCell<Round> = RefCell::default());

/// A value for each device, and a default.
#[derive(Clone, Copy)]
pub struct NValue<T>(pub [T; DEVICES + 1]);

impl<T: Copy> NValue<T> {
    /// The same everywhere.
    pub fn uniform(value: T) -> Self {
        Self([value; DEVICES + 1])
    }

    /// One entry.
    pub fn at(self, at: usize) -> T {
        self.0[at]
    }
}

impl NValue<(u32, u32)> {
    /// The two variables of a tuple pattern.
    pub fn unzip(self) -> (NValue<u32>, NValue<u32>) {
        let part = |pick: fn((u32, u32)) -> u32| NValue(self.0.map(pick));
        (part(|pair| pair.0), part(|pair| pair.1))
    }
}

fn device() -> usize {
    ROUND.with_borrow(|round| round.device)
}

/// What the aligned devices, this one included, sent here from a site.
fn received(site: u32) -> Vec<(usize, u32)> {
    ROUND.with_borrow(|round| {
        let place = [&round.path[..], &[site]].concat();
        let message = |(&id, sent): (_, &Export)| Some((id, sent.get(&place)?.at(round.device)));
        round.heard.iter().filter_map(message).collect()
    })
}

fn send(site: u32, value: NValue<u32>) {
    ROUND.with_borrow_mut(|round| {
        let place = [&round.path[..], &[site]].concat();
        round.sent.insert(place, value);
    });
}

fn overridden(site: u32, mut init: NValue<u32>) -> NValue<u32> {
    for (id, value) in received(site) {
        init.0[id] = value;
    }
    init
}

/// Evaluates for the default, the device itself, and every neighbour in ascending id.
pub fn whole<T: Copy>(entry: &mut dyn FnMut(usize) -> T) -> NValue<T> {
    let mut value = NValue::uniform(entry(DEFAULT));
    value.0[device()] = entry(device());
    for id in ROUND.with_borrow(|round| Vec::from_iter(round.heard.keys().copied())) {
        if id != device() {
            value.0[id] = entry(id);
        }
    }
    value
}

/// Evaluates for the aligned neighbours only, as a `let` that is only folded does.
pub fn aligned(site: u32, entry: &mut dyn FnMut(usize) -> u32) -> NValue<u32> {
    let mut value = NValue::uniform(0);
    send(site, value);
    for (id, _) in received(site) {
        if id != device() {
            value.0[id] = entry(id);
        }
    }
    value
}

/// A local part that waits for the first entry that needs it.
pub fn once<T: Copy>(kept: &mut Option<T>, part: &mut dyn FnMut() -> T) -> T {
    *kept.get_or_insert_with(part)
}

/// Evaluates for the own entry only.
pub fn self_value(entry: &mut dyn FnMut(usize) -> u32) -> u32 {
    entry(device())
}

/// Evaluates and combines for each aligned neighbour in turn.
pub fn nfold(
    site: u32,
    mut combine: impl FnMut(u32, u32) -> u32,
    entry: &mut dyn FnMut(usize) -> u32,
    mut folded: u32,
) -> u32 {
    send(site, NValue::uniform(0));
    for (id, _) in received(site) {
        if id != device() {
            folded = combine(folded, entry(id));
        }
    }
    folded
}

/// Sends a value, and gives what was received.
pub fn nbr(site: u32, init: NValue<u32>, value: NValue<u32>) -> NValue<u32> {
    send(site, value);
    overridden(site, init)
}

/// Gives and sends what `body` makes of what was received.
pub fn share(site: u32, init: u32, body: impl FnOnce(NValue<u32>) -> u32) -> u32 {
    let value = body(overridden(site, NValue::uniform(init)));
    send(site, NValue::uniform(value));
    value
}

/// Gives and keeps what `body` makes of what was kept.
pub fn rep(site: u32, init: u32, body: impl FnOnce(u32) -> u32) -> u32 {
    share(site, init, |kept| body(kept.at(device())))
}

/// Runs `body` under a key. A call is the same, with its site as the key.
pub fn align_on(key: u32, body: impl FnOnce() -> u32) -> u32 {
    ROUND.with_borrow_mut(|round| round.path.push(key));
    let value = body();
    ROUND.with_borrow_mut(|round| round.path.pop());
    value
}

/// Selects.
pub fn mux<T>(first: bool, a: T, b: T) -> T {
    if first { a } else { b }
}

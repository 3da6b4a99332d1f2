//! The built-in `spawn`.

use core::mem;

use crate::export::{Export, Keyed, Process, Shaped};
use crate::round::pending::Pending;
use crate::round::raw::view::{Table, View};
use crate::round::site::Site;
use crate::values::capacity::{MAX_KEYS, PerKey, has_room, push};
use crate::{Message, Processes, Status};

/// How long a notice of termination outlasts the last sign of its process. A neighbour that joined
/// just before the end has this many of the device's rounds to be heard, and to hear the notice.
const NOTICE_ROUNDS: u8 = 5;

type Slot<K, S> = Keyed<K, Process<S>>;

/// Runs `body` for each key that this device or an aligned neighbour keeps alive.
#[inline]
#[track_caller]
pub fn spawn<K: Message + Ord, O, S: Export>(
    keys: impl IntoIterator<Item = K>,
    mut site: Site<'_, Slot<K, S>>,
    slot: &mut Pending<Slot<K, S>>,
    mut body: impl FnMut(K, Site<'_, S>) -> ((O, Status), S),
) -> Processes<K, O> {
    let mut keyed = site.spare.take().map(mem::take).unwrap_or_default();
    let mut used = 0;
    let mut results = PerKey::new();
    let (mut holders, mut runners) = (Table::empty(), Table::empty());
    for (key, is_given) in candidates(keys, &site) {
        let own = site.own.and_then(|own| own.get(&key));
        let neighbours = site
            .neighbours
            .narrow(&mut holders, |theirs| theirs.get(&key));
        let process = match quiet_rounds(own, neighbours, is_given) {
            Some(NOTICE_ROUNDS..) => continue,
            Some(quiet_rounds) => Process::Ended { quiet_rounds },
            None => {
                let ((result, status), export) = body(
                    key.clone(),
                    Site {
                        round: site.round,
                        neighbours: neighbours.narrow(&mut runners, Process::export),
                        own: own.and_then(Process::export),
                        spare: keyed
                            .entries
                            .get_mut(used)
                            .and_then(|(_, spare)| spare.export_mut()),
                    },
                );
                let process = match status {
                    Status::External => continue,
                    Status::Terminated => Process::Ended { quiet_rounds: 0 },
                    Status::Internal | Status::Border => Process::Running {
                        spreads: status == Status::Internal,
                        export,
                    },
                };
                push(&mut results, (key.clone(), result));
                process
            }
        };
        keyed.overwrite(used, key, process);
        used += 1;
    }
    keyed.entries.truncate(used);
    slot.set(keyed);
    Processes(results)
}

/// The keys to look at this round, in ascending order, and whether the device gave each itself.
///
/// Neighbours' keys beyond the device's limit are passed over: what others send must not stop a
/// round, or make it endless.
#[track_caller]
fn candidates<K: Clone + Ord, S: Shaped>(
    given: impl IntoIterator<Item = K>,
    site: &Site<'_, Slot<K, S>>,
) -> PerKey<(K, bool)> {
    let mut keys = PerKey::<(K, bool)>::new();
    let mut add = |key: &K, is_given: bool| {
        let Err(position) = keys.binary_search_by(|(held, _)| held.cmp(key)) else {
            return;
        };
        if !is_given
            && site
                .round
                .keys
                .is_some_and(|budget| !budget.allows_another(keys.len()))
        {
            return;
        }
        assert!(
            has_room(keys.len(), MAX_KEYS),
            "`spawn` was given more than {MAX_KEYS} keys in one round: \
             raise XC_MAX_KEYS, or enable the `alloc` feature"
        );
        push(&mut keys, (key.clone(), is_given));
        keys[position..].rotate_right(1);
    };
    for key in given {
        add(&key, true);
    }
    for (key, process) in site.own.iter().flat_map(|own| &own.entries) {
        let is_offered = || {
            let mut theirs = site.neighbours.iter().filter_map(|theirs| theirs.get(key));
            theirs.any(Process::spreads)
        };
        if process.spreads() || process.export().is_none() || is_offered() {
            add(key, false);
        }
    }
    for (key, process) in site.neighbours.iter().flat_map(|theirs| &theirs.entries) {
        if process.spreads() {
            add(key, false);
        }
    }
    keys
}

/// If the process has ended, for how many rounds there has been no sign of it.
fn quiet_rounds<S: Shaped>(
    own: Option<&Process<S>>,
    neighbours: View<'_, Process<S>>,
    is_given: bool,
) -> Option<u8> {
    let mut running = neighbours.iter().map(|process| process.export().is_some());
    match own {
        Some(Process::Ended { .. }) if is_given || running.any(|runs| runs) => Some(0),
        Some(Process::Ended { quiet_rounds }) => Some(quiet_rounds.saturating_add(1)),
        _ => running.any(|runs| !runs).then_some(0),
    }
}

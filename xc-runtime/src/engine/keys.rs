//! The built-in `align_on`.

use core::cell::RefCell;
use core::mem;

use crate::Message;
use crate::export::{Export, Keyed};
use crate::round::raw::view::{Table, View};
use crate::round::site::Site;
use crate::values::capacity::{MAX_KEYS, has_room};

/// One `align_on` of the source, which may run any number of times in a round.
pub struct KeyedSite<'r, K, S> {
    site: Site<'r, Keyed<K, S>>,
    /// `file:line`.
    place: &'static str,
    /// Shared, so that any kind of closure can use the site.
    progress: RefCell<Progress<K, S>>,
}

struct Progress<K, S> {
    /// This round's entries in ascending order, and after them spare ones.
    keyed: Keyed<K, S>,
    used: usize,
}

impl<'r, K, S> KeyedSite<'r, K, S> {
    /// A site that has no keys yet.
    #[inline]
    pub fn new(mut site: Site<'r, Keyed<K, S>>, place: &'static str) -> Self {
        let keyed = site.spare.take().map(mem::take).unwrap_or_default();
        Self {
            site,
            place,
            progress: RefCell::new(Progress { keyed, used: 0 }),
        }
    }

    /// The slot, once the round has passed the site for the last time.
    #[inline]
    pub fn finish(&self) -> Keyed<K, S> {
        let progress = &mut *self.progress.borrow_mut();
        let mut keyed = mem::take(&mut progress.keyed);
        keyed.entries.truncate(progress.used);
        keyed
    }
}

/// Runs `body` with the neighbours that used `key` here.
#[inline]
#[track_caller]
pub fn align_on<K, S, R>(
    key: K,
    keyed_site: &KeyedSite<'_, K, S>,
    body: impl FnOnce(Site<'_, S>) -> (R, S),
) -> R
where
    K: Message + Ord,
    S: Export,
{
    // A site cannot run inside itself: a recursive call has sites of its own.
    let Progress { keyed, used } = &mut *keyed_site.progress.borrow_mut();
    assert!(
        has_room(*used, MAX_KEYS),
        "`align_on` at {} was given more than {MAX_KEYS} keys in one round: \
             raise XC_MAX_KEYS, or enable the `alloc` feature",
        keyed_site.place
    );
    let Err(position) = keyed.entries[..*used].binary_search_by(|(held, _)| held.cmp(&key)) else {
        panic!(
            "`align_on` at {} was given the same key twice in one round, \
             so neighbours could not tell the two apart",
            keyed_site.place
        );
    };
    let mut table = Table::empty();
    let (result, export) = body(Site {
        round: keyed_site.site.round,
        own: keyed_site.site.own.and_then(|own| own.get(&key)),
        spare: keyed.entries.get_mut(*used).map(|(_, spare)| spare),
        neighbours: if S::OBSERVED {
            let neighbours = keyed_site.site.neighbours;
            neighbours.narrow(&mut table, |theirs| theirs.get(&key))
        } else {
            View::empty()
        },
    });
    keyed.overwrite(*used, key, export);
    keyed.entries[position..=*used].rotate_right(1);
    *used += 1;
    result
}

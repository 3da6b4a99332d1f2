//! The slot of an `align_on` or a `spawn`.

use super::{Describer, Export, Origin};
use crate::Message;
use crate::capacity::{MAX_KEYS, Store, has_room, push};
use crate::layout::SlotKind;
use crate::wire::{EncodeError, FrameError, Reader, Writer};

/// A struct for each key, in ascending order of key.
pub struct Keyed<K, S> {
    pub(crate) entries: Store<(K, S), MAX_KEYS>,
}

impl<K, S> Default for Keyed<K, S> {
    fn default() -> Self {
        Self {
            entries: Default::default(),
        }
    }
}

impl<K, S> Keyed<K, S> {
    /// Puts an entry in the place of a spare one, or else at the end.
    #[inline]
    pub(crate) fn overwrite(&mut self, position: usize, key: K, export: S) {
        match self.entries.get_mut(position) {
            Some(spare) => *spare = (key, export),
            None => push(&mut self.entries, (key, export)),
        }
    }
}

impl<K: Ord, S> Keyed<K, S> {
    #[inline]
    pub(crate) fn get(&self, key: &K) -> Option<&S> {
        let position = self.entries.binary_search_by(|(held, _)| held.cmp(key));
        position.ok().map(|position| &self.entries[position].1)
    }
}

impl<K: Message + Ord, S: Export> Export for Keyed<K, S> {
    const OBSERVED: bool = S::OBSERVED;

    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        if !Self::OBSERVED {
            return Ok(());
        }
        writer.count(self.entries.len())?;
        self.entries.iter().try_for_each(|(key, export)| {
            writer.value(key)?;
            export.write(writer)
        })
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FrameError> {
        let mut keyed = Self::default();
        if !Self::OBSERVED {
            return Ok(keyed);
        }
        // Keys ascend, so all but one take a byte, whatever count the frame claims.
        for _ in 0..reader.count()? {
            let key = reader.value()?;
            if keyed.entries.last().is_some_and(|(last, _)| *last >= key) {
                return Err(FrameError::Malformed);
            }
            if !has_room(keyed.entries.len(), MAX_KEYS) {
                return Err(FrameError::TooManyKeys { limit: MAX_KEYS });
            }
            push(&mut keyed.entries, (key, S::read(reader)?));
        }
        Ok(keyed)
    }

    fn describe<D: Describer>(describer: &mut D, origin: Origin) {
        describer.open(SlotKind::Keyed, origin, size_of::<Self>());
        describer.value::<K>(SlotKind::Key, origin.named("key"), size_of::<K>());
        S::describe(describer, origin);
        describer.close(Self::OBSERVED);
    }
}

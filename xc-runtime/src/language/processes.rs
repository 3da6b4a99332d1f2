//! What a process says and gives. See [`spawn`](crate::spawn).

use core::fmt;

use crate::values::capacity::PerKey;

/// What a device does about a process, after running it for a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It takes part, and the process spreads to its neighbours and to its own next round.
    Internal,
    /// It takes part, and the process goes no further from here.
    Border,
    /// It does not take part: it keeps nothing, sends nothing, and gives no result.
    External,
    /// It gives its result, and ends the process on every device.
    Terminated,
}

/// The results of the processes that a device took part in this round, in ascending order of key.
#[derive(Clone, PartialEq, Eq)]
pub struct Processes<K, O>(pub(crate) PerKey<(K, O)>);

impl<K, O> Processes<K, O> {
    /// The result of one process.
    pub fn get(&self, key: &K) -> Option<&O>
    where
        K: Ord,
    {
        let position = self.0.binary_search_by(|(held, _)| held.cmp(key));
        position.ok().map(|position| &self.0[position].1)
    }

    /// Each key with its result.
    pub fn iter(&self) -> core::slice::Iter<'_, (K, O)> {
        self.0.iter()
    }

    /// How many processes there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// No processes, as for the arm of a branch that does not `spawn`.
impl<K, O> Default for Processes<K, O> {
    fn default() -> Self {
        Self(PerKey::new())
    }
}

impl<K: fmt::Debug, O: fmt::Debug> fmt::Debug for Processes<K, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.iter().map(|(key, result)| (key, result)))
            .finish()
    }
}

/// The keys and results of [`Processes`], by value.
pub struct ProcessesIter<K, O>(<PerKey<(K, O)> as IntoIterator>::IntoIter);

impl<K, O> Iterator for ProcessesIter<K, O> {
    type Item = (K, O);

    fn next(&mut self) -> Option<(K, O)> {
        self.0.next()
    }
}

impl<K, O> fmt::Debug for ProcessesIter<K, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProcessesIter").finish_non_exhaustive()
    }
}

impl<K, O> IntoIterator for Processes<K, O> {
    type Item = (K, O);
    type IntoIter = ProcessesIter<K, O>;

    fn into_iter(self) -> Self::IntoIter {
        ProcessesIter(self.0.into_iter())
    }
}

impl<'p, K, O> IntoIterator for &'p Processes<K, O> {
    type Item = &'p (K, O);
    type IntoIter = core::slice::Iter<'p, (K, O)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

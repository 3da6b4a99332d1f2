//! What became of the frames that a device was given.

use core::fmt;
use core::ops::AddAssign;

use crate::FrameError;

macro_rules! counters {
    ($($(#[doc = $doc:literal])+ $name:ident,)*) => {
        /// How many frames were taken, ignored and refused, by cause.
        ///
        /// It prints the counts that are not 0, as in `taken=12 late=1`.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Counters {
            $($(#[doc = $doc])+ pub $name: u64,)*
        }

        impl Counters {
            /// Each count with the name of its field, for a metrics system.
            pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                [$((stringify!($name), self.$name)),*].into_iter()
            }
        }

        impl AddAssign for Counters {
            fn add_assign(&mut self, other: Self) {
                $(self.$name += other.$name;)*
            }
        }
    };
}

counters! {
    /// Taken as their sender's newest message.
    taken,
    /// Ignored: the device's own, heard back.
    own,
    /// Ignored: the same round as the message held.
    duplicate,
    /// Ignored: an earlier round than the message held, or from a sender that has just rebooted.
    late,
    /// Refused: cut short.
    truncated,
    /// Refused: not values of the program's types.
    malformed,
    /// Refused: another format version.
    other_version,
    /// Refused: another program.
    other_program,
    /// Refused: too long, too deeply nested, or with too many keys.
    over_limit,
    /// Refused: a new sender, while the neighbour table was full.
    table_full,
    /// Refused: given with a negative or NaN distance.
    bad_distance,
    /// Refused: not sealed with this network's key, or sealed where there is no key.
    unauthentic,
    /// Refused: sealed with the key, but no newer than one that has been opened.
    replayed,
    /// Not frames: messages that outlived the retention before their sender was heard again.
    expired,
    /// Not frames: offers of a process that a round left out, being at its limit of keys.
    keys_passed_over,
}

impl Counters {
    /// The frames that were refused with an error.
    pub fn refused(&self) -> u64 {
        self.truncated
            + self.malformed
            + self.other_version
            + self.other_program
            + self.over_limit
            + self.table_full
            + self.bad_distance
            + self.unauthentic
            + self.replayed
    }

    /// Counts a refusal. A device counts its own; this is for those of the code around it.
    pub fn record(&mut self, error: &FrameError) {
        *match error {
            FrameError::Truncated => &mut self.truncated,
            FrameError::Malformed => &mut self.malformed,
            FrameError::OtherVersion { .. } => &mut self.other_version,
            FrameError::OtherProgram { .. } => &mut self.other_program,
            FrameError::TooLong { .. }
            | FrameError::TooDeep { .. }
            | FrameError::TooManyKeys { .. } => &mut self.over_limit,
            FrameError::TooManyNeighbours { .. } => &mut self.table_full,
            FrameError::BadDistance { .. } => &mut self.bad_distance,
            FrameError::Sealed | FrameError::NotSealed | FrameError::Unauthentic => {
                &mut self.unauthentic
            }
            FrameError::Replayed => &mut self.replayed,
        } += 1;
    }
}

impl fmt::Display for Counters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "taken={}", self.taken)?;
        let mut others = self.iter().skip(1).filter(|&(_, count)| count > 0);
        others.try_for_each(|(name, count)| write!(f, " {name}={count}"))
    }
}

//! The ways in which a value can fail to arrive as it was sent.

use core::fmt;

/// What reading a value back showed, in [`EncodeError::Distorted`](crate::EncodeError::Distorted).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distortion {
    /// Its `Deserialize` needs a format that describes itself.
    NeedsDescription,
    /// Its `Deserialize` refuses the bytes, or reads more or fewer than were written.
    Unreadable,
    /// An enum in it reads back as another variant.
    OtherVariant,
    /// It reads back as a value that is not `==` to it, or that is written differently.
    OtherValue,
}

impl fmt::Display for Distortion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NeedsDescription => {
                "cannot be read back, since frames do not describe themselves: remove \
                 `#[serde(untagged)]`, `tag` or `flatten` from it and from the types inside it"
            }
            Self::Unreadable => {
                "cannot be read back: look in it for `#[serde(skip)]` on a variant that is not the \
                 last, `skip_serializing`, `skip_deserializing`, `tag` with `content`, or a \
                 `try_from`, `with` or `Deserialize` that does not take what was written"
            }
            Self::OtherVariant => {
                "reads back with another variant: look in it for `#[serde(skip)]` or \
                 `skip_deserializing` on a variant that is not the last, for `other`, or for a \
                 `from`, `into` or `with` that changes the variant"
            }
            Self::OtherValue => {
                "reads back as another value: look in it for `#[serde(skip)]` on a field, or for a \
                 `with`, `from`, `into` or `Serialize` that loses something. If the loss is meant, \
                 round the value before it is sent, or make `==` ignore what is lost"
            }
        })
    }
}

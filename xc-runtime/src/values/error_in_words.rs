//! What the crate's errors share.

/// Makes a type an `Error` whose `Debug` is its `Display`. `unwrap`, and `?` in `main`, print the
/// first, and only the second gives the cause and the fix.
macro_rules! error_in_words {
    ($name:ty) => {
        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }

        impl core::error::Error for $name {}
    };
}

pub(crate) use error_in_words;

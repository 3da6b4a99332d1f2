//! Aggregate functions written by `macro_rules!`.

use xc::prelude::*;

macro_rules! extreme {
    ($(#[$attribute:meta])* $visibility:vis $name:ident($value:ident: $kind:ty) by $combine:path => $sent:expr) => {
        $(#[$attribute])*
        #[aggregate]
        $visibility fn $name($value: $kind) -> $kind {
            let sent = $sent;
            nfold($combine, nbr(sent, sent), sent)
        }
    };
}

extreme! {
    /// Twice the highest level in range.
    pub highest_doubled(level: u32) by max => level + level
}

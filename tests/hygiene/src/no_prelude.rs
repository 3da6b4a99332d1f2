//! Nothing is imported, not even Rust's own prelude.

#![no_implicit_prelude]

/// The highest id in range, after an early exit, under a key and at depth `levels`.
#[::xc::aggregate]
pub fn highest_id(levels: u8, silent: bool) -> u64 {
    if silent {
        return 0;
    }
    if levels > 0 {
        return highest_id(levels - 1, silent);
    }
    ::xc::align_on(7_u8, || {
        let own = ::xc::uid().0;
        ::xc::prelude::nfold(::xc::max, ::xc::nbr(0, own), own)
    })
}

mod facade {
    pub(super) use ::xc as runtime;
}

/// Counts rounds, with the runtime reached through a re-export.
#[::xc::aggregate(crate = facade::runtime)]
pub fn rounds() -> u32 {
    facade::runtime::rep(0, |old| old + 1)
}

/// Something that counts rounds.
pub trait Clock {
    /// How many it has run.
    #[::xc::aggregate]
    fn ticks(&self) -> u32;

    /// The same, since it was last `stopped`.
    #[::xc::aggregate]
    fn since(&self, stopped: bool) -> u32 {
        if stopped {
            0
        } else {
            self.ticks()
        }
    }
}

impl Clock for u32 {
    #[::xc::aggregate]
    fn ticks(&self) -> u32 {
        let count = |step| ::xc::rep(0, |old| old + step);
        count(*self)
    }
}

//! Catches a call or a sensor that a round makes and then drops. Only a debug build with `std` does,
//! since that takes a flag for each thread. In any other these types are empty.

#[cfg(all(debug_assertions, feature = "std"))]
std::thread_local!(static IN_ROUND: core::cell::Cell<bool> = const { core::cell::Cell::new(false) });

/// Travels with what a round has made and must run.
#[derive(Debug)]
pub(crate) struct MustRun {
    /// Plain code may drop what it makes, as after asking for its layout. Then this is `None`.
    #[cfg(all(debug_assertions, feature = "std"))]
    function: Option<&'static str>,
}

impl MustRun {
    #[inline(always)]
    pub(crate) fn new(_function: &'static str) -> Self {
        Self {
            #[cfg(all(debug_assertions, feature = "std"))]
            function: IN_ROUND.get().then_some(_function),
        }
    }

    /// Notes that it runs, for as long as the result lives.
    #[inline(always)]
    pub(crate) fn start(self) -> Running {
        let _ran = core::mem::ManuallyDrop::new(self);
        Running {
            #[cfg(all(debug_assertions, feature = "std"))]
            was_in_round: IN_ROUND.replace(true),
        }
    }
}

#[cfg(all(debug_assertions, feature = "std"))]
impl Drop for MustRun {
    fn drop(&mut self) {
        if let (Some(function), false) = (self.function, std::thread::panicking()) {
            panic!(
                "`{function}` was never run: a round made this call and dropped it. It runs only where \
                 an aggregate function calls it directly, and not in plain code or in a macro that the \
                 compiler cannot read"
            );
        }
    }
}

pub(crate) struct Running {
    #[cfg(all(debug_assertions, feature = "std"))]
    was_in_round: bool,
}

#[cfg(all(debug_assertions, feature = "std"))]
impl Drop for Running {
    #[inline]
    fn drop(&mut self) {
        IN_ROUND.set(self.was_in_round);
    }
}

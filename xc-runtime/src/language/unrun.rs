//! Catches a call or a sensor that is made and then dropped. Only a debug build with `std` does,
//! since that takes a flag for each thread. In any other these types are empty.

#[cfg(all(debug_assertions, feature = "std"))]
std::thread_local!(static IN_ROUND: core::cell::Cell<bool> = const { core::cell::Cell::new(false) });

/// Travels with what a round has made and must run.
#[derive(Debug)]
pub(crate) struct MustRun {
    #[cfg(all(debug_assertions, feature = "std"))]
    function: &'static str,
    #[cfg(all(debug_assertions, feature = "std"))]
    is_from_round: bool,
    /// Plain code may make a call only to ask for its layout.
    #[cfg(all(debug_assertions, feature = "std"))]
    is_used: core::cell::Cell<bool>,
}

impl MustRun {
    #[inline(always)]
    pub(crate) fn new(_function: &'static str) -> Self {
        Self {
            #[cfg(all(debug_assertions, feature = "std"))]
            function: _function,
            #[cfg(all(debug_assertions, feature = "std"))]
            is_from_round: IN_ROUND.get(),
            #[cfg(all(debug_assertions, feature = "std"))]
            is_used: core::cell::Cell::new(false),
        }
    }

    #[inline(always)]
    pub(crate) const fn note_use(&self) {
        #[cfg(all(debug_assertions, feature = "std"))]
        self.is_used.replace(true);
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
        static SAID: std::sync::Once = std::sync::Once::new();
        let function = self.function;
        if std::thread::panicking() {
            return;
        }
        assert!(
            !self.is_from_round,
            "`{function}` was never run: a round made this call and dropped it. It runs only where \
             an aggregate function calls it directly, and not in plain code or in a macro that the \
             compiler cannot read"
        );
        if !self.is_used.get() {
            SAID.call_once(|| std::eprintln!(
                "warning: `{function}` was never run: plain code made this call and dropped it. Put \
                 `#[aggregate]` on the caller, or give the call to a device or a simulator"
            ));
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

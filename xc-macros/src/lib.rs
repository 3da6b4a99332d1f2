//! The compiler behind the macros of `xc-runtime`.

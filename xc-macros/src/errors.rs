//! Gathers a function's errors, so that one build shows them all.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};

#[derive(Clone, Default)]
pub(crate) struct Errors(Vec<syn::Error>);

impl Errors {
    /// Reports what is wrong at one token, and how to mend it.
    pub(crate) fn report(&mut self, span: Span, problem: impl Display, fix: impl Display) {
        self.push(syn::Error::new(span, format!("{problem}\nhelp: {fix}")));
    }

    pub(crate) fn push(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Forgets the errors of an attempt that is about to be made again.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub(crate) fn to_compile_errors(&self) -> impl Iterator<Item = TokenStream> {
        self.0.iter().flatten().map(syn::Error::into_compile_error)
    }
}

/// "1 argument", "2 arguments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

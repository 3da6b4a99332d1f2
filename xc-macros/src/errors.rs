//! Gathers a function's errors and warnings, so that one build shows them all.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};

use crate::warning::Warning;

#[derive(Clone, Default)]
pub(crate) struct Errors {
    errors: Vec<syn::Error>,
    warnings: Vec<(Warning, Span)>,
}

impl Errors {
    /// Reports what is wrong at one token, and how to mend it.
    pub(crate) fn report(&mut self, span: Span, problem: impl Display, fix: impl Display) {
        self.push(syn::Error::new(span, format!("{problem}\nhelp: {fix}")));
    }

    pub(crate) fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    pub(crate) fn warn(&mut self, warning: Warning, span: Span) {
        self.warnings.push((warning, span));
    }

    /// How many errors there are.
    pub(crate) fn len(&self) -> usize {
        self.errors.len()
    }

    pub(crate) fn to_compile_errors(&self) -> impl Iterator<Item = TokenStream> {
        self.errors
            .iter()
            .flatten()
            .map(syn::Error::into_compile_error)
    }

    pub(crate) fn to_warnings(&self) -> impl Iterator<Item = TokenStream> {
        self.warnings
            .iter()
            .map(|(warning, span)| warning.raise(*span))
    }
}

/// "1 argument", "2 arguments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

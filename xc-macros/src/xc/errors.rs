//! Where things are in the source, and the errors gathered about them.

use proc_macro2::{Span, TokenStream};

/// One word, symbol or delimited group of the source.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    /// Its rank in reading order. Spans can be neither compared nor hashed.
    pub order: usize,
    pub span: Span,
}

struct Error {
    place: Place,
    message: String,
    /// A second place that explains the first.
    note: Option<(Place, String)>,
}

/// Every pass reports here and carries on, so that one build shows all it can.
#[derive(Default)]
pub(super) struct Errors(Vec<Error>);

impl Errors {
    pub fn report(&mut self, place: Place, message: impl Into<String>) {
        self.report_with_note(place, message, None);
    }

    /// Keeps one error a place: a function used many times is still wrong only once.
    pub fn report_with_note(
        &mut self,
        place: Place,
        message: impl Into<String>,
        note: Option<(Place, String)>,
    ) {
        let at = self.0.partition_point(|e| e.place.order < place.order);
        if self.0.get(at).is_none_or(|e| e.place.order != place.order) {
            let error = Error {
                place,
                message: message.into(),
                note: note.filter(|(other, _)| other.order != place.order),
            };
            self.0.insert(at, error);
        }
    }

    pub fn append(&mut self, other: Self) {
        for error in other.0 {
            self.report_with_note(error.place, error.message, error.note);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A `compile_error!` for each error and note, in reading order.
    pub fn to_compile_errors(&self) -> Vec<TokenStream> {
        let lines = self.0.iter().flat_map(|error| {
            let note = error
                .note
                .iter()
                .map(|(at, text)| (*at, format!("note: {text}")));
            [(error.place, error.message.clone())]
                .into_iter()
                .chain(note)
        });
        lines
            .map(|(place, text)| syn::Error::new(place.span, text).into_compile_error())
            .collect()
    }
}

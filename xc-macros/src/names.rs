//! Names and spans for generated code.

use proc_macro2::{Ident, Span};

/// A span that points at the user's token and is still the macro's own: errors land on the token,
/// local names cannot clash with the user's, and lints leave the code alone.
pub(crate) fn glue(span: Span) -> Span {
    span.resolved_at(Span::mixed_site())
}

/// A generated local variable.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// An identifier's text, without `r#`.
pub(crate) fn text(ident: &Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}

/// Whether a name is a type's, a constant's or a constructor's, by Rust's conventions.
pub(crate) fn is_capitalised(ident: &Ident) -> bool {
    text(ident)
        .trim_start_matches('_')
        .starts_with(char::is_uppercase)
}

/// `distance_to` as `DistanceTo`.
pub(crate) fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let mut letters = word.chars();
        camel.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        camel.extend(letters);
    }
    camel
}

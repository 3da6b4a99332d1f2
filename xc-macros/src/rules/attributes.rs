//! Attributes stay on the function that makes the call, and the body runs later.

use syn::Attribute;

use crate::errors::Errors;
use crate::names;
use crate::warning::Warning;

/// Attributes and tools that do nothing when the function runs, or that the body gets as well.
const HARMLESS: &str = "allow cfg cfg_attr clippy cold deny deprecated diagnostic doc expect forbid inline \
    must_use rust_analyzer rustfmt target_feature warn";

pub(super) fn reach_the_body(attributes: &[Attribute], errors: &mut Errors) {
    for path in attributes.iter().map(Attribute::path) {
        let is_first = |name| {
            path.segments
                .first()
                .is_some_and(|first| first.ident == name)
        };
        if is_first("track_caller") {
            errors.warn(Warning::CallerIsNotTracked, names::last_span(path));
        } else if !HARMLESS.split_whitespace().any(is_first) {
            errors.warn(Warning::AttributeMissesBody, names::last_span(path));
        }
    }
}

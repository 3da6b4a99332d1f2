//! Local places in a lifted expression, which must not be moved out of what holds them.

use proc_macro2::Ident;
use quote::quote_spanned;

use super::split::Split;
use crate::names::glue;
use crate::template::hole;
use crate::term::{Form, Kind, Node, Projection, Term, When};
use crate::zone::Zone;

/// A local variable, or a field of one: reading it does nothing and cannot fail.
pub(super) fn is_local_place(term: &Term) -> bool {
    match &term.node {
        Node::Rust(rust) if !rust.pointwise => match (&rust.form, &rust.parts[..]) {
            (Form::Variable { .. }, _) => true,
            (Form::Projection(_) | Form::Parentheses, [base]) => is_local_place(&base.term),
            _ => false,
        },
        _ => false,
    }
}

pub(super) fn is_mutable(place: &Term) -> bool {
    place.any(&|term| matches!(term.form(), Some(Form::Variable { mutable: true, .. })))
}

/// Whether it is a place within a local value. A `static mut` is left out, since it may not be borrowed.
pub(super) fn is_within_local(term: &Term) -> bool {
    let root = term.root();
    matches!(term.without_parentheses().form(), Some(Form::Projection(_)))
        && root.kind == Kind::Local
        && !matches!(root.form(), Some(Form::Static))
}

/// Whether it is a local place that lies behind an index, so that Rust could not move it.
pub(super) fn is_indexed(term: &Term) -> bool {
    let place = term.without_parentheses();
    term.kind == Kind::Local
        && is_within_local(place)
        && (matches!(place.form(), Some(Form::Projection(Projection::Index)))
            || is_indexed(place.children()[0]))
}

/// Gives a place to a `method` of the runtime's `Snapshot`, which picks by type what to make of it.
pub(super) fn read_by(method: &str, place: &mut Term) {
    let (span, inner) = (glue(place.span), hole(0));
    let method = Ident::new(method, span);
    let read = quote_spanned!(span=> __xc::Snapshot(&#inner).#method());
    *place = place.take().inside(read, Form::Other, Kind::Local);
}

impl Split {
    /// Moves out the finding of a place, and leaves what its `method` made of it for the entries to borrow.
    pub(super) fn hoist_place(
        &mut self,
        method: &str,
        place: &mut Term,
        when: When,
        zone: Option<Zone>,
    ) {
        let (span, inner) = (glue(place.span), hole(0));
        read_by(method, place);
        self.hoist(place, when, zone);
        let found = quote_spanned!(span=> (*#inner));
        *place = place.take().inside(found, Form::Other, Kind::Local);
    }
}

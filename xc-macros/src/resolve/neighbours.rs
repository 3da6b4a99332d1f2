//! `n.iter()`, which iterates over each entry as any method lifts, or else over the neighbours. rustc refuses
//! entries for which both [readings](super::readings) make sense.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{ExprCall, Path};

use super::closures::Use;
use super::coerce::Want;
use super::{Resolver, syntax};
use crate::names::{covering, glue};
use crate::template::hole;
use crate::term::{Form, Kind, Node, Operation, Site, Term};

impl Resolver<'_> {
    /// Reads a resolved method call as one over the neighbours, if it has turned out to be that.
    pub(super) fn reread(&mut self, mut call: Term) -> Term {
        if !call.is_lifted_iter() {
            return call;
        }
        let span = call.span;
        if !self.readings.is_unlifted(span) || holds_entry(&call) {
            self.readings.has_lifted_call = true;
            return call;
        }
        let rivals = if self.readings.is_of_pairs(span) {
            quote_spanned!(glue(span)=> pairs)
        } else {
            quote_spanned!(glue(span)=> items)
        };
        let iterator = hole(0);
        let checked = quote_spanned!(covering(span)=> __xc::unrivalled(#iterator, __xc::rival_reading!(#rivals)));
        let value = call.children_mut().swap_remove(0).take();
        self.neighbours(value, checked, span)
    }

    /// `NValue::iter(&n)`, which always means the neighbours.
    pub(super) fn spelled_out(&mut self, call: ExprCall, span: Span) -> Term {
        let (function, iterator) = (call.func.to_token_stream(), hole(0));
        let mut call = self.lifted_call(call, Use::Operand, span);
        if call.kind == Kind::Local || call.children().len() != 1 || holds_entry(&call) {
            return call;
        }
        let mut value = call.children_mut().swap_remove(0).take();
        if matches!(value.form(), Some(Form::Borrow)) {
            value = value.children_mut().swap_remove(0).take();
        }
        let named = quote_spanned!(glue(span)=> __xc::Neighbours::named(#iterator, #function));
        self.neighbours(value, named, span)
    }

    /// The iterator over the aligned neighbours' entries of `value`, in the hole of `template`.
    fn neighbours(&mut self, mut value: Term, template: TokenStream, span: Span) -> Term {
        if !matches!(value.node, Node::Variable(_)) {
            self.keep(&mut value, None);
            self.coerce(&mut value, Want::Readable);
        }
        let site = Site::new(Operation::Neighbours, None, vec![value]);
        Term::site(site, Kind::Local, span).inside(template, Form::Other, Kind::Local)
    }
}

pub(super) fn is_spelled_out(function: &Path) -> bool {
    matches!(syntax::segment_names(function)[..], [.., owner, name] if owner == "NValue" && name == "iter")
}

/// Whether it is made from one neighbour's entry, and so is no whole neighbouring value.
fn holds_entry(term: &Term) -> bool {
    match term.form() {
        Some(Form::Entry) => true,
        Some(Form::Closure | Form::Block { .. } | Form::Branch(_)) | None => false,
        _ => term.children().into_iter().any(holds_entry),
    }
}

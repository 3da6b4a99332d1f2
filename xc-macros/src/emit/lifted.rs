//! A lifted expression: a tuple of its parts, and a closure for one entry.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::scope::block_with;
use super::{Emitter, region_variable};
use crate::align::Entries;
use crate::names::{glue, respanned, start_of};
use crate::term::{Hoisted, Lifted, Term, Variable, When};

impl Emitter<'_> {
    pub(super) fn lifted(&mut self, lifted: &Lifted, whole: &Term) -> TokenStream {
        let span = glue(whole.span);
        let (mut values, mut patterns) = (Vec::new(), Vec::new());
        let mut start = TokenStream::new();
        for (index, hoisted) in lifted.hoisted.iter().enumerate() {
            let name = Hoisted::name(index);
            if hoisted.is_looked_up {
                start.extend(
                    quote_spanned!(span=> let #name = __xc::Neighbouring::at(#name, lane);),
                );
            }
            values.push(self.hoisted(hoisted, whole));
            patterns.push(name);
        }
        for (position, variable) in lifted.variables.iter().enumerate() {
            if Lifted::first_use(&lifted.variables, position) == position {
                let entry = Lifted::entry_name(&lifted.variables, position);
                let name = respanned(&variable.name, start_of(variable.name.span()));
                start.extend(
                    quote_spanned!(span=> let #entry = __xc::Neighbouring::at(&#name, lane);),
                );
            }
        }
        if lifted.code.any(&Term::is_lifted_iter) {
            start.extend(
                quote_spanned!(span=> #[allow(unused_imports)] use __xc::NoCollection as _;),
            );
        }
        let copies = &lifted.copies;
        let copies = quote_spanned!(span=> #(#[allow(clippy::needless_late_init)] let #copies;)*);
        let code = self.unbroken(&lifted.code, &copies);
        let code = block_with(&start, code);
        let uses = lifted.variables.iter().map(|variable| &variable.name);
        let inline = quote!(#[inline(always)]);
        let lift = quote_spanned!(span=> __xc::lift(&(#(#values,)*), #inline |(#(#patterns,)*), lane| #code, (#(&#uses,)*)));
        let lift = self.carrying(lift, whole);
        let Some(&Entries {
            every,
            own,
            neighbours,
            variable,
        }) = self.layout.entries.get(&whole.id())
        else {
            return lift;
        };
        let aligned = match neighbours.filter(|_| self.copy.is_none()) {
            Some(region) => {
                let aligned = region_variable("aligned", region);
                quote_spanned!(span=> __xc::Some(#aligned))
            }
            None => quote_spanned!(span=> __xc::None),
        };
        let room = match variable {
            Some(id) => Variable::room(id).into_token_stream(),
            None => quote_spanned!(span=> __xc::room()),
        };
        if every {
            return quote_spanned!(span=> __xc::every(#lift, &mut #room));
        }
        quote_spanned!(span=> __xc::only(#lift, #own, #aligned, &mut #room))
    }

    /// Whether the variable `id` borrows its entries.
    pub(super) fn needs_room(&self, id: usize) -> bool {
        let mut restricted = self.layout.entries.values();
        restricted.any(|entries| entries.variable == Some(id))
    }

    fn hoisted(&mut self, hoisted: &Hoisted, whole: &Term) -> TokenStream {
        if hoisted.when == When::AtOnce {
            return self.term(&hoisted.term);
        }
        let (span, value) = (
            glue(whole.span),
            self.unbroken(&hoisted.term, &TokenStream::new()),
        );
        match self.layout.waiting_parts.get(&hoisted.term.id()) {
            Some(slots) if self.copy.is_none() => {
                let enter = self.enter_before(&hoisted.term);
                let sites = slots.iter().map(|&slot| self.site_of(slot));
                quote_spanned!(span=> __xc::once_or_now({ #enter false #(| __xc::is_aggregate(&#sites))* }, || #value))
            }
            _ => quote_spanned!(span=> __xc::once(|| #value)),
        }
    }
}

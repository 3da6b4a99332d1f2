//! Has rustc check that a trusted macro does not leave early.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Copying, Emitter};
use crate::names::glue;
use crate::term::{Rust, Term, Trusted};

impl Emitter<'_> {
    pub(super) fn trusted_macro(
        &mut self,
        trusted: &Trusted,
        rust: &Rust,
        whole: &Term,
    ) -> TokenStream {
        let (call, span) = (self.rust(rust, whole), glue(whole.span));
        let attributes = trusted.statement.iter().flatten();
        let attributes = quote!(#(#attributes)*);
        if self.copy.is_some() || !self.layout.checked_macros.contains(&whole.id()) {
            return quote!(#attributes #call);
        }
        let copy = trusted.stand_in.clone().unwrap_or_else(|| {
            self.copy = Some(Copying::Arguments);
            let copy = self.rust(rust, whole);
            self.copy = None;
            copy
        });
        let check = quote_spanned!(span=> __xc::must_not_leave!(#copy););
        match (&trusted.statement, &trusted.stand_in) {
            (Some(_), _) => quote_spanned!(span=> #attributes { #check } #attributes #call),
            // A block would end the temporaries that its value borrows.
            (None, Some(_)) => quote_spanned!(span=> __xc::after({ #check }, #call)),
            (None, None) => quote_spanned!(span=> ({ #check #call })),
        }
    }
}

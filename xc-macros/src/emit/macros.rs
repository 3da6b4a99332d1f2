//! Has rustc check that a trusted macro does not leave early.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Copying, Emitter};
use crate::names::glue;
use crate::term::{Rust, Standing, Term, Trusted};

impl Emitter<'_> {
    pub(super) fn trusted_macro(
        &mut self,
        trusted: &Trusted,
        rust: &Rust,
        whole: &Term,
    ) -> TokenStream {
        let (call, span) = (self.rust(rust, whole), glue(whole.span));
        let attributes = match &trusted.standing {
            Standing::Statement(attributes) => quote!(#(#attributes)*),
            _ => TokenStream::new(),
        };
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
        match trusted.standing {
            Standing::Statement(_) => {
                quote_spanned!(span=> #attributes { #check } #attributes #call)
            }
            // A block would end its temporaries early.
            Standing::Expression if !whole.diverges() => {
                quote_spanned!(span=> __xc::after({ #check }, #call))
            }
            _ => quote_spanned!(span=> ({ #check #call })),
        }
    }
}

//! Has rustc check that a trusted macro neither leaves early nor skips an aggregate operation.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Copying, Emitter};
use crate::names::{glue, start_of};
use crate::template;
use crate::term::{Form, Node, Rust, Standing, Term, Trusted};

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
        let is_typed = !matches!(trusted.standing, Standing::Statement(_))
            && !whole.diverges()
            && trusted.stand_in.is_none();
        let copy = trusted
            .stand_in
            .clone()
            .unwrap_or_else(|| self.copy_of_call(rust, is_typed, span));
        let fix = if trusted.is_promised {
            quote_spanned!(span=> RemoveNoExitIfThisMacroLeavesEarly)
        } else {
            quote_spanned!(span=> RenameThisMacroIfItLeavesEarly)
        };
        let check = quote_spanned!(span=> __xc::must_not_leave!(#fix: #copy););
        // The copy takes its type from the call, which takes it from the context.
        let typed = |call| quote_spanned!(span=> __xc::Asked::of({ let result = __xc::Asked::LATER; #check result }, #call));
        match trusted.standing {
            Standing::Statement(_) => {
                quote_spanned!(span=> #attributes { #check } #attributes #call)
            }
            Standing::Expression if is_typed => typed(call),
            Standing::Tail if is_typed => typed(quote_spanned!(span=> { #call })),
            // A block would end its temporaries early.
            Standing::Expression if !whole.diverges() => {
                quote_spanned!(span=> __xc::after({ #check }, #call))
            }
            _ => quote_spanned!(span=> ({ #check #call })),
        }
    }

    /// The call as a statement, in which each argument that must be evaluated starts a variable.
    fn copy_of_call(&mut self, call: &Rust, is_typed: bool, span: Span) -> TokenStream {
        self.copy = Some(Copying::Arguments);
        let (mut arguments, mut proofs) = (Vec::new(), Vec::new());
        for part in &call.parts {
            let mut argument = self.term(&part.term);
            if part.must_be_evaluated() {
                // rustc's error shows the name only if it is the user's own.
                let at = start_of(part.term.span);
                let proof = format_ident!(
                    "compute_this_before_the_macro_that_may_skip_it_{}",
                    proofs.len(),
                    span = at
                );
                argument = quote_spanned!(span=> (#proof = (), #argument).1);
                proofs.push(proof);
            }
            arguments.push(argument);
        }
        self.copy = None;
        let mut copy = template::fill(call.template.clone(), &arguments);
        if is_typed {
            copy = quote_spanned!(span=> __xc::Asked::of(result, { #copy }));
        }
        let declared = proofs
            .iter()
            .map(|proof| quote_spanned!(proof.span()=> let mut #proof;));
        let copies = call.parts.iter().flat_map(|part| copies_in(&part.term));
        quote_spanned!(span=> #(#declared)* #(let #copies;)* #copy #(; __xc::identity(#proofs))*)
    }
}

/// The variables that the lifted code around `term` declares for it. A copy of it needs its own.
fn copies_in(term: &Term) -> Vec<&Ident> {
    let own = match (&term.node, term.form()) {
        (Node::Lifted(_), _) => return Vec::new(),
        (_, Some(Form::CallOnCopy(copy))) => Some(copy),
        _ => None,
    };
    own.into_iter()
        .chain(term.children().into_iter().flat_map(copies_in))
        .collect()
}

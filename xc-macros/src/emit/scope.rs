//! A body with an export: it takes its site apart, runs the user's code, and puts the export together.
//!
//! Each slot's value waits in a variable of its own, so the user's control flow stays as written.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::{Emitter, arm_name, line_of, region_variable};
use crate::align::{Content, RegionId, SlotId};
use crate::names::glue;
use crate::signature::without_impl_trait;
use crate::term::{Scope, Term};

impl Emitter<'_> {
    /// A block that uses `site`, and gives the result and the export.
    pub(super) fn scope(&mut self, scope: &Scope, parameters: &TokenStream) -> TokenStream {
        let root = self.layout.bodies[&scope.body.id()];
        let (name, bindings) = (self.struct_name(root), region_bindings(root));
        let slots = self.layout.slots_of_scope(root);
        let declarations: Vec<_> = slots
            .into_iter()
            .map(|slot| self.declare_variable(slot))
            .collect();
        let result = scope
            .result
            .as_ref()
            .map(without_impl_trait)
            .map(|result| quote!(-> #result));
        let body = self.term(&scope.body);
        let remainders = self.declare_remainders(root);
        let body = block_with(&quote!(#parameters #remainders), body);
        let export = self.assemble(root);
        quote_spanned! {Span::mixed_site()=>
            {
                let round = __xc::round_of(&site);
                let here = round.here();
                let #bindings = #name::split(site);
                #(#declarations)*
                // A call that never returns has become an argument.
                #[allow(clippy::diverging_sub_expression)]
                let output = __xc::run(#[inline(always)] || #result #body);
                (output, #export)
            }
        }
    }

    fn declare_variable(&self, slot: SlotId) -> TokenStream {
        let name = self.slot_name(slot);
        match self.layout[slot].content {
            Content::Inferred | Content::Call | Content::Recursive => {
                quote!(let mut #name = __xc::None;)
            }
            Content::Choice(_) => quote!(let mut #name = 0_u32;),
            Content::Keyed(_) => {
                let (site, line) = (self.site_of(slot), line_of(self.layout[slot].span));
                let place = quote!(::core::concat!(::core::file!(), ":", #line));
                quote!(let #name = &__xc::KeyedSite::new(#site, #place);)
            }
        }
    }

    /// A remainder may start in the middle of an expression, and is used until its block ends.
    fn declare_remainders(&self, region: RegionId) -> TokenStream {
        let declarations = self.layout[region].remainders.iter().map(|&remainder| {
            let (table, bindings) = (
                region_variable("table", remainder),
                region_bindings(remainder),
            );
            // rustc may come to a use before the assignment, as in `table[f()] = g(x?)`.
            let (name, slots) = (
                self.struct_name(remainder),
                self.layout[remainder].slots.iter().map(|_| quote!(_)),
            );
            quote!(let mut #table = __xc::Table::empty(); let #bindings: (_, #name<#(#slots),*>);)
        });
        declarations.collect()
    }

    /// The statements that start an arm.
    pub(super) fn start_arm(&self, arm: RegionId) -> TokenStream {
        let table = region_variable("table", arm);
        let (enter, remainders) = (self.enter(arm, &quote!(let)), self.declare_remainders(arm));
        quote!(let mut #table = __xc::Table::empty(); #enter #remainders)
    }

    /// Records that the device runs `region`, and narrows the neighbours to those that did.
    pub(super) fn enter(&self, region: RegionId, keyword: &TokenStream) -> TokenStream {
        let Some((slot, position)) = self.layout[region].owner else {
            return TokenStream::new();
        };
        let (taken, tag) = (
            self.slot_name(slot),
            Literal::usize_unsuffixed(position + 1),
        );
        let (name, choice, variant) = (
            self.struct_name(region),
            self.enum_name(slot),
            arm_name(position),
        );
        let (site, table, bindings) = (
            self.site_of(slot),
            region_variable("table", region),
            region_bindings(region),
        );
        quote! {
            #taken = #tag;
            #keyword #bindings = #name::split(__xc::enter_arm!(#site, #table, #choice::#variant));
        }
    }

    /// The statements that enter the remainders which start before `term`.
    pub(super) fn enter_before(&self, term: &Term) -> TokenStream {
        let remainders = self
            .layout
            .entered_before
            .get(&term.id())
            .filter(|_| self.copy.is_none());
        remainders
            .into_iter()
            .flatten()
            .map(|&remainder| self.enter(remainder, &TokenStream::new()))
            .collect()
    }

    fn assemble(&self, region: RegionId) -> TokenStream {
        let name = self.struct_name(region);
        let fields = self.layout[region].slots.iter().map(|&slot| {
            let field = self.slot_name(slot);
            let span = glue(self.layout[slot].span);
            let value = match &self.layout[slot].content {
                Content::Inferred | Content::Recursive => {
                    quote_spanned!(span=> __xc::filled(#field))
                }
                Content::Call => quote_spanned!(span=> __xc::filled_call(#field)),
                Content::Keyed(_) => quote!(#field.finish()),
                Content::Choice(arms) => {
                    let choice = self.enum_name(slot);
                    let arms = arms.iter().enumerate().map(|(position, &arm)| {
                        let (tag, variant) =
                            (Literal::usize_unsuffixed(position + 1), arm_name(position));
                        let export = self.assemble(arm);
                        quote!(#tag => #choice::#variant(#export),)
                    });
                    quote!(match #field { #(#arms)* _ => #choice::Elsewhere })
                }
            };
            quote!(#field: #value)
        });
        quote!(#name { #(#fields),* })
    }
}

fn region_bindings(region: RegionId) -> TokenStream {
    let (aligned, sites) = (
        region_variable("aligned", region),
        region_variable("sites", region),
    );
    quote!((#aligned, #sites))
}

/// `body` as a block that starts with `statements`. The user's own braces are reused, since rustc
/// warns of a second pair.
pub(super) fn block_with(statements: &TokenStream, body: TokenStream) -> TokenStream {
    let mut tokens = body.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(block)), None) if block.delimiter() == Delimiter::Brace => {
            let content = block.stream();
            let mut extended = Group::new(Delimiter::Brace, quote!(#statements #content));
            extended.set_span(block.span());
            extended.into_token_stream()
        }
        _ => quote!({ #statements #body }),
    }
}

//! A body with an export: it takes its site apart, runs the user's code, and puts the export together.
//!
//! Each slot's value waits in a variable of its own, so the user's control flow stays as written.

use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::exports::{Group, Member, nth};
use super::{Emitter, line_of, region_variable, variable};
use crate::align::{Content, RegionId, SlotId};
use crate::names::glue;
use crate::signature::without_impl_trait;
use crate::template::regrouped;
use crate::term::{Scope, Term};

impl Emitter<'_> {
    /// A block that uses `site`, and gives the result and the export.
    pub(super) fn scope(&mut self, scope: &Scope, parameters: &TokenStream) -> TokenStream {
        let root = self.layout.bodies[&scope.body.id()];
        let split = self.split(
            root,
            quote_spanned!(Span::mixed_site()=> site),
            &quote!(let),
        );
        let slots = self.layout.slots_of_scope(root);
        let declarations: Vec<_> = slots
            .into_iter()
            .map(|slot| self.declare_variable(slot))
            .collect();
        let seats = self.declare_seats(root);
        let result = scope.result.as_ref().map(without_impl_trait);
        let body = self.term(&scope.body);
        let remainders = self.declare_remainders(root);
        let body = block_with(&quote!(#parameters #remainders), body);
        let export = self.assemble(&self.exports.regions[&root]);
        // A closure takes the exits, so that the export is still put together. It slows the build.
        let may_leave = scope.body.leaves()
            || scope.body.any(&Term::is_macro)
            || matches!(result, Some(syn::Type::Never(_)));
        let result = result.iter();
        let output = match may_leave {
            true => quote!(= __xc::run(#[inline(always)] || #(-> #result)* #body)),
            false => quote!(#(: #result)* = #body),
        };
        quote_spanned! {Span::mixed_site()=>
            {
                let round = __xc::round_of(&site);
                let here = round.here();
                #split
                #(#declarations)*
                #seats
                // A call that never returns has become an argument.
                #[allow(clippy::diverging_sub_expression)]
                let output #output;
                (output, #export)
            }
        }
    }

    fn declare_variable(&self, slot: SlotId) -> TokenStream {
        let name = self.slot_name(slot);
        match self.layout[slot].content {
            Content::Inferred | Content::Call | Content::Method { .. } | Content::Recursive => {
                quote!(let mut #name = __xc::pending();)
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
            let (table, aligned) = (
                region_variable("table", remainder),
                region_variable("aligned", remainder),
            );
            let (slots, groups) = (
                &self.layout[remainder].slots,
                self.exports.regions[&remainder].inner_groups(),
            );
            let groups = groups.iter().map(|(group, _)| variable("sites", group.row));
            let sites = slots.iter().map(|&slot| self.site_of(slot));
            quote!(let mut #table = __xc::Table::empty(); let (#aligned, #(#sites,)* #(#groups,)*);)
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
        let (position, group) = self.exports.arms[&region];
        let (selector, table) = (nth(position), region_variable("table", region));
        let (enter, site) = match group {
            None => (quote!(enter), self.site_of(slot)),
            Some(row) => (quote!(enter_in), variable("group", row).into_token_stream()),
        };
        let site = quote!(__xc::#enter::<#selector, _>(#site, &mut #table));
        let split = self.split(region, site, keyword);
        quote!(#taken = #tag; #split)
    }

    /// The statements that give each slot of a region its site, from the region's own.
    fn split(&self, region: RegionId, site: TokenStream, keyword: &TokenStream) -> TokenStream {
        let aligned = region_variable("aligned", region).into_token_stream();
        let mut pending = vec![(&self.exports.regions[&region], aligned, site)];
        let mut statements = TokenStream::new();
        while let Some((group, aligned, site)) = pending.pop() {
            let sites = group.members.iter().map(|member| self.site_in(member));
            // An arm is looked for by type, so its enum must be known from the start.
            let types = group.members.iter().map(|member| match member {
                Member::One(slot) if self.exports.choices.contains_key(slot) => {
                    self.exports.choices[slot].spelled(&mut |_| quote!(_))
                }
                _ => quote!(_),
            });
            let (name, types) = (&group.name, group.arguments_of(types));
            statements.extend(
                quote!(#keyword (#aligned, #(#sites,)*) = __xc::#name::#types::split(#site);),
            );
            for member in &group.members {
                if let Member::Several(inner) = member {
                    pending.push((inner, quote!(_), self.site_in(member)));
                }
            }
        }
        for &slot in &self.layout[region].slots {
            let groups = self.exports.choices.get(&slot).map(Group::inner_groups);
            for (group, selector) in groups.into_iter().flatten() {
                let (site, finder, group) = (
                    self.site_of(slot),
                    variable("finder", group.row),
                    variable("group", group.row),
                );
                statements.extend(quote! {
                    let #finder = __xc::finder::<#selector, _>(&#site);
                    let (#group, #site) = __xc::group::<#selector, _>(#site, &#finder);
                });
            }
        }
        statements
    }

    fn site_in(&self, member: &Member<SlotId>) -> TokenStream {
        match member {
            Member::One(slot) => self.site_of(*slot),
            Member::Several(group) => variable("sites", group.row).into_token_stream(),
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

    fn assemble(&self, group: &Group<SlotId>) -> TokenStream {
        let fields = group.members.iter().map(|member| match member {
            Member::One(slot) => self.value_of(*slot),
            Member::Several(inner) => self.assemble(inner),
        });
        let name = &group.name;
        quote!(__xc::#name(#(#fields,)* __xc::PhantomData))
    }

    fn value_of(&self, slot: SlotId) -> TokenStream {
        let (name, span) = (self.slot_name(slot), glue(self.layout[slot].span));
        match &self.layout[slot].content {
            Content::Inferred | Content::Recursive => quote_spanned!(span=> __xc::filled(#name)),
            Content::Call | Content::Method { .. } => {
                quote_spanned!(span=> __xc::filled_call(#name))
            }
            Content::Keyed(_) => quote!(#name.finish()),
            Content::Choice(_) => self.chosen(&self.exports.choices[&slot], &name, &mut 0),
        }
    }

    /// The arm of `group` whose number is in `taken`, where `earlier` arms come before the group.
    fn chosen(&self, group: &Group<RegionId>, taken: &Ident, earlier: &mut usize) -> TokenStream {
        let name = &group.name;
        let arms = group.members.iter().zip('A'..).map(|(member, variant)| {
            let first = Literal::usize_unsuffixed(*earlier + 1);
            let (value, last) = match member {
                Member::One(arm) => {
                    *earlier += 1;
                    (self.assemble(&self.exports.regions[arm]), None)
                }
                Member::Several(inner) => {
                    let value = self.chosen(inner, taken, earlier);
                    let last = Literal::usize_unsuffixed(*earlier);
                    (value, Some(quote!(..=#last)))
                }
            };
            let variant = format_ident!("{variant}");
            quote!(#first #last => __xc::#name::#variant(#value),)
        });
        quote!(match #taken { #(#arms)* _ => __xc::#name::Elsewhere(__xc::PhantomData) })
    }
}

/// `body` as a block that starts with `statements`. The user's own braces are reused, since rustc
/// warns of a second pair.
pub(super) fn block_with(statements: &TokenStream, body: TokenStream) -> TokenStream {
    let mut tokens = body.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Group(block)), None) if block.delimiter() == Delimiter::Brace => {
            let content = block.stream();
            regrouped(&block, quote!(#statements #content)).into()
        }
        _ => quote!({ #statements #body }),
    }
}

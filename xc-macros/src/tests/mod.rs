//! Tests of `#[aggregate]` that need its tokens. Behaviour is tested through the public API.

mod expansions;
mod half_typed;

use proc_macro2::TokenStream;

fn expand(item: TokenStream) -> TokenStream {
    crate::aggregate::expand(Default::default(), item, || syn::parse_quote!(::xc_runtime))
}

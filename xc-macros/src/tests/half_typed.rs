//! Whatever state a body is in, the macro does not panic, and the function is still there.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

/// Every stream that is `tokens` with one token left out, or with one group cut short.
fn damaged(tokens: &TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    let mut variants = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..position], &tokens[position + 1..]);
        variants.push(quote!(#(#before)*));
        variants.push(quote!(#(#before)* #(#after)*));
        if let TokenTree::Group(group) = token {
            for inner in damaged(&group.stream()) {
                let group = Group::new(group.delimiter(), inner);
                variants.push(quote!(#(#before)* #group #(#after)*));
            }
        }
    }
    variants
}

#[test]
fn a_damaged_body_keeps_its_function() {
    let bodies = [
        quote!(let (a, mut b): NValue<_> = nbr((0, 1), f(x)); b += a; nfold(min, a.max(b) + sense_dist(), 0)),
        quote!(exchange(0, |n: NValue<u8>| -> (u8, u8) {
            if x {
                retsend(n)
            } else {
                (self_value(n), g(&n)?)
            }
        })),
        quote!(let Some(y) = x else { return 0 }; match y { 1 | 2 if h() => rep(0, |(a, _)| a), _ => whole(y, f) }),
        quote!('a: for k in x {
            align_on(k, || -> u8 { share(0, step) });
            if let Some(z) = k
                && z > nbr_lag()
            {
                break 'a;
            }
        }),
        quote!(assert!(matches!(neighbouring(1), 1 | 2 if x)); println!("{x:w$}", w = 2); other!(nbr(0, 1)); vec![plain(z()); 2]),
        quote!(let c = move |k| align_on(k, || 1); let mut t = [0]; t[c(0)?] += x && g(&mut t) > nbr(0, 1); spawn(k, move |_| c(t.len()))),
        quote!(macro_rules! m { () => { x } } info!(a = %x?); 'a: { m!('a); nfold(h(), match nbr(0, 1) { p!(ref mut y) => t[y].z(), }, 0) }),
        quote!(apply(
            #[aggregate]
            move |v| pointwise(q(update_self(v, 1), mux(x, 1, uid())))
        )),
    ];
    for body in bodies.iter().flat_map(damaged) {
        let expansion =
            super::expand(quote!(pub fn whole(x: bool, f: impl Fn(bool) -> u8) -> u8 { #body }));
        let text = expansion.to_string();
        assert!(
            text.contains("pub fn whole") && text.contains(":: Call <"),
            "lost in: {body}"
        );
    }
}

#[test]
fn a_damaged_signature_is_an_error_and_is_passed_on() {
    let signature = quote!(pub fn whole<'a, T: Ord, const N: usize>(x: &'a T, (f, _): (impl Fn(), u8), g: impl AggregateFn(u8) -> T) -> NValue<T> where T: Clone);
    for signature in damaged(&signature) {
        let item = quote!(#signature { nbr(0, 1) });
        let text = super::expand(item.clone()).to_string();
        assert!(
            text.contains(":: Call <")
                || (text.contains("compile_error") && text.ends_with(&item.to_string())),
            "lost in: {item}"
        );
    }
}

#[test]
fn a_long_chain_of_values_from_a_keyed_closure_is_followed_in_time() {
    let chain = (0..64).map(|_| quote!(let total = add(total, total);));
    let function = quote!(fn long() -> u32 { let total = keys().map(|k| align_on(k, || 1)).sum(); #(#chain)* total });
    assert!(
        !super::expand(function)
            .to_string()
            .contains("compile_error")
    );
}

//! What users get, formatted for reading.

use proc_macro2::TokenStream;
use quote::quote;

fn formatted(item: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(super::expand(item)).expect("an expansion is Rust"))
}

#[test]
fn gradient() {
    insta::assert_snapshot!(formatted(quote! {
        pub fn distance_to(source: bool) -> f64 {
            share(f64::INFINITY, |n| mux(source, 0.0, nfold(min, n + sense_dist(), f64::INFINITY)))
        }
    }));
}

#[test]
fn branch_and_call() {
    insta::assert_snapshot!(formatted(quote! {
        fn hops_around(wall: bool, source: bool) -> Option<u32> {
            if wall { None } else { Some(hops(source)) }
        }
    }));
}

#[test]
fn per_neighbour_message() {
    insta::assert_snapshot!(formatted(quote! {
        fn offer<T: Message>(parent: DeviceId, value: Option<T>) -> NValue<Option<T>> {
            nbr(None, mux(nbr_uid() == parent, value, None))
        }
    }));
}

#[test]
fn early_exit_and_key() {
    insta::assert_snapshot!(formatted(quote! {
        fn ages(keys: Option<&[u8]>) -> Option<u32> {
            for &key in keys? {
                align_on(key, || rep(0, |old| old + 1));
            }
            Some(nfold(max, 1, 0))
        }
    }));
}

#[test]
fn recursion() {
    insta::assert_snapshot!(formatted(quote! {
        fn relay(value: u8, hops: u8) -> u8 {
            if hops == 0 { value } else { relay(nfold(max, nbr(0, value), 0), hops - 1) }
        }
    }));
}

#[test]
fn folds_in_one_pass() {
    insta::assert_snapshot!(formatted(quote! {
        fn spread(level: f64) -> f64 {
            let levels = nbr(level, level);
            nfold(max, levels, level) - nfold(min, levels, f64::INFINITY)
        }
    }));
}

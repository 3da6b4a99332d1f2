//! What a method's name says about its receiver. A macro cannot see the method itself.

use proc_macro2::Ident;

/// Whether Rust's conventions say that a method leaves its receiver in place. Any other gets a
/// clone of the entry, since it may consume it.
pub(super) fn borrows_receiver(method: &Ident) -> bool {
    const NAMES: &str = "len contains contains_key get first last iter keys values clone chars bytes lines \
        starts_with ends_with cmp partial_cmp total_cmp union intersection difference symmetric_difference \
        range windows chunks char_indices first_key_value last_key_value get_key_value front back peek";
    const PREFIXES: [&str; 7] = ["as_", "is_", "to_", "trim", "split", "rsplit", "strip_"];
    let name = method.to_string();
    let consumes = name.ends_with("_and") || name.ends_with("_or");
    NAMES.split_whitespace().any(|known| known == name)
        || (!consumes && PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
}

/// Whether it is a well-known method on `&mut self`. rustc refuses the others, less clearly.
pub(super) fn changes_receiver(method: &Ident) -> bool {
    const NAMES: &str =
        "insert remove push pop next clear extend retain drain truncate append swap reverse dedup";
    let name = method.to_string();
    NAMES.split(' ').any(|known| known == name)
        || name.ends_with("_mut")
        || ["push_", "pop_", "sort"]
            .iter()
            .any(|prefix| name.starts_with(prefix))
            && name != "sorted"
}

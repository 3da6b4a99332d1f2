//! What a method does with its receiver and its arguments. A macro cannot see the method itself.

use proc_macro2::Ident;
use quote::quote_spanned;
use syn::ExprPath;

use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::names::glue;
use crate::term::{Form, Term};

impl Resolver<'_> {
    /// Refuses an aggregate function as the `argument` of a method, which is plain code and so would
    /// make its calls without running them.
    pub(super) fn require_plain_function(&mut self, path: &ExprPath, argument: &mut Term) {
        let span = argument.span;
        match syntax::as_name(path).and_then(|name| self.environment.meaning(name)) {
            Some(Meaning::Function(function)) if function.declared_aggregate => self.errors.report(
                span,
                "an aggregate function is given to a method, which cannot run it: its calls would send nothing",
                "call it from a closure, with a key for each run, as in `|x| align_on(key, || f(x))`",
            ),
            None | Some(Meaning::Item)
                if matches!(argument.form(), Some(Form::Constant)) && self.may_name_aggregate(path) =>
            {
                let checked = quote_spanned!(glue(span)=> __xc::plain_argument(#path, 0));
                *argument = Term::leaf(checked, Form::Constant, span).runtime_call();
            }
            _ => {}
        }
    }
}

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

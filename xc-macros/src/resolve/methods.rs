//! What a method does with its receiver and its arguments. A macro cannot see the method itself.

use proc_macro2::{Ident, Span};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Expr, ExprMethodCall, ExprPath, parse_quote};

use super::closures::Use;
use super::environment::Meaning;
use super::operands::Operand;
use super::places::is_local_place;
use super::{Resolver, syntax};
use crate::names::{glue, start_of};
use crate::questions::{Question, questioned};
use crate::template::hole;
use crate::term::{Callee, Form, Kind, Node, Part, Role, Term};

impl Resolver<'_> {
    pub(super) fn method_call(&mut self, mut call: ExprMethodCall, usage: Use, span: Span) -> Term {
        let paths: Vec<_> = call.args.iter().map(syntax::as_path).collect();
        let role = if borrows_receiver(&call.method) {
            Role::Borrowed
        } else {
            Role::Receiver
        };
        let mut operands = vec![Operand::new(&mut call.receiver, role)];
        operands.extend(call.args.iter_mut().map(Operand::value));
        let mut parts = self.operand_parts(operands, usage);
        for (path, part) in paths.iter().zip(&mut parts[1..]) {
            if let (Some(path), Use::Operand) = (path, usage) {
                self.require_plain_function(path, &mut part.term);
            }
        }
        let lifts = parts
            .iter()
            .any(|part| part.term.kind == Kind::Neighbouring);
        if lifts && role == Role::Receiver && self.could_lose_a_change(&parts[0].term) {
            return self.call_on_copy(call, parts, span);
        }
        if parts[0].term.kind == Kind::Neighbouring && changes_cell(&call.method) {
            let entry = questioned(&hole(0).into_token_stream(), &[Question::OwnsCell], span);
            *call.receiver = Expr::Verbatim(quote_spanned!(glue(span)=> (#entry)));
        }
        let callee = if changes_receiver(&call.method) {
            Callee::ChangingMethod
        } else if call.method == "collect" {
            Callee::Collect
        } else {
            Callee::Method
        };
        let call = Self::lifting(call.into_token_stream(), parts, Form::Call(callee), span);
        self.reread(call)
    }

    /// Whether a lifted method would get a clone of a place that Rust would let it change.
    fn could_lose_a_change(&self, receiver: &Term) -> bool {
        let root = receiver.root();
        match &root.node {
            Node::Variable(variable) => {
                matches!(
                    self.environment.meaning(&variable.name),
                    Some(Meaning::Neighbouring { mutable: true, .. })
                )
            }
            _ => {
                let is_projection = matches!(
                    receiver.without_parentheses().form(),
                    Some(Form::Projection(_))
                );
                is_projection && root.kind == Kind::Local && !is_local_place(receiver)
            }
        }
    }

    /// Binds the clone without `mut`, so that it cannot take a change that the place would never see.
    fn call_on_copy(&mut self, mut call: ExprMethodCall, mut parts: Vec<Part>, span: Span) -> Term {
        let receiver = &parts[0].term;
        if matches!(receiver.root().node, Node::Variable(_)) && changes_receiver(&call.method) {
            self.errors.report(
                span,
                format!("`{}` would change a copy of each entry: a neighbouring value cannot change in place", call.method),
                "assign the variable whole, as in `w = pointwise(changed(w))`",
            );
            return Self::lifting(
                call.into_token_stream(),
                parts,
                Form::Call(Callee::Method),
                span,
            );
        }
        // In a closure or a loop, no variable can last as a temporary does. So the place itself is lent.
        if self.repetition.is_pointwise
            && !consumes_receiver(&call.method)
            && receiver.root().kind == Kind::Local
        {
            parts[0].role = Role::Borrowed;
            return Self::lifting(
                call.into_token_stream(),
                parts,
                Form::Call(Callee::Method),
                span,
            );
        }
        let id = self.environment.fresh_id();
        // rustc's error shows the name only if it is the user's own, so the name must be unusual.
        let copy = format_ident!(
            "copy_for_one_neighbour_so_change_the_place_in_a_fold_{id}",
            span = start_of(receiver.span)
        );
        let (value, question) = (hole(0), Question::OwnsCell.about(&copy, receiver.span));
        *call.receiver = parse_quote!(#copy);
        // Declared at the start of the entry's code, the clone lasts as a temporary would.
        let (template, form) = if self.repetition.is_pointwise {
            (
                quote_spanned!(glue(span)=> (match #value { #copy => { #question; #call } })),
                Form::Call(Callee::Method),
            )
        } else {
            (
                quote_spanned!(glue(span)=> ({ #copy = #value; #question; #call })),
                Form::CallOnCopy(copy),
            )
        };
        Self::lifting(template, parts, form, span)
    }

    /// Refuses an aggregate function as the `argument` of a method, which is plain code and so would
    /// make its calls without running them.
    fn require_plain_function(&mut self, path: &ExprPath, argument: &mut Term) {
        let span = argument.span;
        match syntax::as_name(path).and_then(|name| self.environment.meaning(name)) {
            Some(Meaning::Function(function)) if function.declared_aggregate => self.errors.report(
                span,
                "an aggregate function is given to a plain method, which cannot run it: its calls would send nothing",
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
fn borrows_receiver(method: &Ident) -> bool {
    const NAMES: &str = "len contains contains_key get first last iter keys values clone chars bytes lines \
        starts_with ends_with cmp partial_cmp total_cmp union intersection difference symmetric_difference \
        range windows chunks char_indices first_key_value last_key_value get_key_value front back peek";
    const PREFIXES: [&str; 7] = ["as_", "is_", "to_", "trim", "split", "rsplit", "strip_"];
    let name = method.to_string();
    let consumes = name.ends_with("_and") || name.ends_with("_or");
    NAMES.split_whitespace().any(|known| known == name)
        || (!consumes && PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
}

/// Whether it is a well-known method on `self`.
fn consumes_receiver(method: &Ident) -> bool {
    let name = method.to_string();
    let first_word = name.split('_').next().unwrap_or_default();
    [
        "into", "unwrap", "expect", "map", "and", "or", "ok", "is", "filter",
    ]
    .contains(&first_word)
}

/// Whether it is a method by which a `Cell` or a `RefCell` changes.
fn changes_cell(method: &Ident) -> bool {
    [
        "set",
        "replace",
        "replace_with",
        "take",
        "update",
        "borrow_mut",
    ]
    .iter()
    .any(|name| method == name)
}

/// Whether it is a well-known method on `&mut self`. rustc refuses the others, less clearly.
fn changes_receiver(method: &Ident) -> bool {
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

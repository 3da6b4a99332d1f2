//! Calls of methods and associated functions, any of which may be aggregate.
//!
//! The check for that hides from a call the type that its context expects. So the calls that Rust may need
//! that type for are taken to be plain. If one is not, its `Call` is a type error, or is refused if dropped.

use proc_macro2::{Ident, Span};
use quote::{ToTokens, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, ExprMethodCall, ExprPath, Token};

use super::closures::Use;
use super::coerce::Want;
use super::environment::{Evident, Meaning};
use super::{Resolver, syntax};
use crate::names::{self, glue};
use crate::template::{cut, hole};
use crate::term::{Callee, Form, Kind, Method, Part, Role, Term, Used};

type Arguments = Punctuated<Expr, Token![,]>;

/// The standard library's methods whose result has the type of an argument.
const KEEP_AN_ARGUMENT: &str = "and or ok_or then_some chain zip";

/// Those that take a function last.
const TAKE_A_FUNCTION: &str = "all and_then any filter filter_map find find_map flat_map fold for_each inspect \
    is_none_or is_ok_and is_some_and map map_err map_or map_or_else map_while max_by max_by_key min_by \
    min_by_key ok_or_else or_else position reduce retain rfold scan skip_while sort_by sort_by_key take_while \
    then try_fold try_for_each unwrap_or_else";

const STANDARD_TYPES: &str = "Arc BTreeMap BTreeSet BinaryHeap Box Cell Cow Default Duration From HashMap HashSet \
    Into LazyCell Mutex NValue OnceCell Option Pin Rc RefCell Result RwLock String Vec VecDeque";

fn is_among(name: &Ident, names: &str) -> bool {
    let name = name.to_string();
    names.split_whitespace().any(|known| known == name)
}

impl Resolver<'_> {
    pub(super) fn any_method_call(&mut self, mut call: ExprMethodCall) -> Term {
        let span = call.method.span();
        if is_on_self(&call)
            && let Some(refused) = self.refuse_cycle(&call.method)
        {
            return refused;
        }
        let first = call.receiver.to_token_stream().into_iter().next();
        let extent = first.map(|first| (first.span(), call.paren_token.span.join()));
        let term = if self.signature.is_from_xc || !self.may_be_aggregate_method(&call) {
            return self.method_call(call, Use::Operand, span);
        } else if self.passes_whole(&call.args, span) {
            let receiver = self.local_unless_pointwise(cut(&mut call.receiver, 0));
            let parts = self.whole_arguments(
                vec![Part::new(receiver, Role::Receiver)],
                &mut call.args,
                true,
            );
            Term::rust(
                call.into_token_stream(),
                parts,
                Form::Call(Callee::Method),
                Kind::Local,
                span,
            )
        } else {
            let has_no_temporaries = [&*call.receiver]
                .into_iter()
                .chain(&call.args)
                .all(syntax::is_name_or_closure);
            let term = self.method_call(call, Use::MethodArgument, span);
            // An entry's own methods are too many to check, and a `Call` from one is a type error.
            if term
                .children()
                .first()
                .is_none_or(|receiver| receiver.kind == Kind::Neighbouring)
                || !matches!(term.form(), Some(Form::Call(_)))
            {
                return term;
            }
            return self.as_method(Term { extent, ..term }, has_no_temporaries);
        };
        self.as_method(Term { extent, ..term }, false)
    }

    /// `Type::function(..)`, or a constructor.
    pub(super) fn associated_call(&mut self, path: &ExprPath, call: ExprCall, span: Span) -> Term {
        if self.signature.is_from_xc || !may_be_aggregate_function(path, &call.args) {
            return self.lifted_call(call, Use::Operand, span);
        }
        let has_no_temporaries = call.args.iter().all(syntax::is_name_or_closure);
        let term = match self.passes_whole(&call.args, span) {
            true => self.whole_call(call, true, span),
            false => self.lifted_call(call, Use::MethodArgument, span),
        };
        self.as_method(term, has_no_temporaries)
    }

    fn as_method(&mut self, mut call: Term, has_no_temporaries: bool) -> Term {
        self.readings.has_lifted_call |= call.is_pointwise();
        let checks = self.checks_of_call(&mut call, has_no_temporaries);
        call.method = Some(Box::new(Method {
            checks,
            used: Used::AsLocal,
        }));
        call
    }

    fn may_be_aggregate_method(&self, call: &ExprMethodCall) -> bool {
        let is_function = |argument| match syntax::bare_ref(argument) {
            Expr::Path(path) => {
                match syntax::as_name(path).and_then(|name| self.environment.meaning(name)) {
                    Some(Meaning::Local { evident, .. }) => {
                        matches!(evident, Evident::Closure | Evident::Function)
                    }
                    None => !path
                        .path
                        .segments
                        .last()
                        .is_some_and(|last| names::is_in_capitals(&last.ident)),
                    Some(meaning) => matches!(meaning, Meaning::Function(_) | Meaning::Item),
                }
            }
            other => matches!(other, Expr::Closure(_)),
        };
        let is_standard = (call.args.len() == 1 && is_among(&call.method, KEEP_AN_ARGUMENT))
            || (call.args.last().is_some_and(is_function)
                && is_among(&call.method, TAKE_A_FUNCTION));
        is_on_self(call) || !(is_standard || call.args.iter().any(makes_pointer))
    }

    /// Whether one argument says so, or the call's result has turned out to be needed as a local value.
    fn passes_whole(&self, arguments: &Arguments, call: Span) -> bool {
        let is_marked = |mut argument: &Expr| {
            if let Expr::Reference(lent) = syntax::bare_ref(argument) {
                argument = &lent.expr;
            }
            calls(argument, "NValue", "whole")
        };
        !self.pointwise
            && (arguments.iter().any(is_marked)
                || (!arguments.is_empty() && self.readings.is_unlifted(call)))
    }

    /// Makes an argument a value that can be passed. A neighbouring one must find a parameter that takes it.
    pub(super) fn pass_whole(&mut self, argument: &mut Term) {
        self.coerce(argument, Want::Whole);
        if argument.kind == Kind::Neighbouring {
            let value = hole(0);
            let checked = quote_spanned!(names::covering(argument.span)=> (#value));
            let passed =
                quote_spanned!(glue(argument.span)=> __xc::pass(__xc::Asked::LATER, #checked));
            *argument = argument
                .take()
                .inside_call(passed, Form::Other, Kind::Neighbouring);
        }
    }
}

fn is_on_self(call: &ExprMethodCall) -> bool {
    syntax::as_path(&call.receiver).is_some_and(|path| path.path.is_ident("self"))
}

fn may_be_aggregate_function(path: &ExprPath, arguments: &Arguments) -> bool {
    // What a constructor is given may be coerced to what its type says, or take its parameters from that.
    let is_kept = |argument| {
        matches!(
            syntax::bare_ref(argument),
            Expr::Closure(_) | Expr::Reference(_)
        )
    };
    let is_plain = match syntax::segment_names(&path.path)[..] {
        [.., last] if names::is_capitalised(last) => true,
        [.., owner, _] if owner == "Self" => false,
        [root, _, ..] if is_among(root, "std core alloc") => true,
        [.., owner, _] if names::is_primitive(owner) || is_among(owner, STANDARD_TYPES) => true,
        [.., last] if last == "new" && arguments.iter().any(is_kept) => true,
        _ => arguments.iter().any(makes_pointer),
    };
    !is_plain
}

/// Whether it is `Box::new(..)` or the like, which the context may coerce to a `dyn`.
fn makes_pointer(argument: &Expr) -> bool {
    calls(argument, "Box Rc Arc", "new")
}

fn calls(expr: &Expr, owners: &str, function: &str) -> bool {
    let Expr::Call(call) = syntax::bare_ref(expr) else {
        return false;
    };
    syntax::as_path(&call.func).is_some_and(|path| matches!(syntax::segment_names(&path.path)[..], [.., owner, name] if name == function && is_among(owner, owners)))
}

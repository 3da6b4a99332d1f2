//! Recognises the built-ins, and resolves those without a body.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprCall, ExprPath, Path, parse_quote_spanned};

use super::calls::{self, plural};
use super::coerce::{Need, Want};
use super::{Resolver, closures, lift, syntax};
use crate::align::Zone;
use crate::names::{self, glue};
use crate::template::{cut, hole};
use crate::term::{Form, Kind, Node, Operation, Part, Role, Site, Term};

/// A built-in's name, and the parameters that errors show it with.
#[derive(Clone, Copy)]
pub(super) struct BuiltIn {
    pub(super) name: &'static str,
    parameters: &'static [&'static str],
    /// It is an ordinary call of whatever the name refers to, so a user's own function is safe.
    pub(super) is_called: bool,
}

const fn replaced(name: &'static str, parameters: &'static [&'static str]) -> BuiltIn {
    BuiltIn {
        name,
        parameters,
        is_called: false,
    }
}

const fn called(name: &'static str, parameters: &'static [&'static str]) -> BuiltIn {
    BuiltIn {
        name,
        parameters,
        is_called: true,
    }
}

const BUILT_INS: [BuiltIn; 26] = [
    replaced("exchange", &["init", "|n| (ret, send)"]),
    replaced("retsend", &["value"]),
    replaced("share", &["init", "|n| value"]),
    replaced("rep", &["init", "|old| new"]),
    replaced("nbr", &["init", "send"]),
    replaced("neighbouring", &["value"]),
    replaced("nfold", &["combine", "value", "init"]),
    replaced("self_value", &["value"]),
    replaced("update_self", &["value", "own"]),
    replaced("align_on", &["key", "|| body"]),
    replaced("spawn", &["keys", "|key| (out, status)"]),
    replaced("minimising", &["own", "|x| progress"]),
    replaced("raising", &["own", "|x| progress", "|best, old| raised"]),
    replaced("acyclic", &["rank", "null", "|lower| (ret, send)"]),
    replaced("converging", &["init", "target", "|old, target| next"]),
    replaced("sense_dist", &[]),
    replaced("nbr_lag", &[]),
    replaced("nbr_uid", &[]),
    called("uid", &[]),
    called("now", &[]),
    called("delta_time", &[]),
    called("mux", &["condition", "a", "b"]),
    called("min", &["a", "b"]),
    called("max", &["a", "b"]),
    called("pointwise", &["expression"]),
    called("plain", &["call"]),
];

pub(super) fn find(name: &Ident) -> Option<BuiltIn> {
    BUILT_INS.into_iter().find(|built_in| name == built_in.name)
}

pub(super) fn is_built_in(name: &Ident) -> bool {
    find(name).is_some()
}

/// An expression of type `()` that compiles only if `callee` is the built-in. It also keeps the
/// user's token in the output, which gives it hover.
pub(crate) fn check_built_in(name: &str, callee: &Path) -> TokenStream {
    let name = names::local(name);
    quote_spanned!(glue(syntax::last_span(callee))=> __xc::same(__xc::built_in!(#name), #callee))
}

impl Resolver<'_> {
    pub(super) fn built_in_named(&self, path: &ExprPath, argument_count: usize) -> Option<BuiltIn> {
        let segments = syntax::segment_names(&path.path);
        let built_in = find(segments.last()?).filter(|_| path.qself.is_none())?;
        let is_runtime = |name: &Ident| {
            name == "xc_runtime"
                || self
                    .runtime
                    .segments
                    .last()
                    .is_some_and(|last| last.ident == *name)
        };
        let spelled_as_built_in = match segments[..] {
            [name] => self.environment.meaning(name).is_none(),
            [.., module, _] if module == "cmp" => ["min", "max"].contains(&built_in.name),
            [.., module, _] => module == "prelude" || is_runtime(module),
            [] => false,
        };
        let fits = !built_in.is_called || argument_count == built_in.parameters.len();
        (spelled_as_built_in && fits).then_some(built_in)
    }

    pub(super) fn built_in(&mut self, built_in: BuiltIn, callee: Path, call: ExprCall) -> Term {
        let span = syntax::last_span(&callee);
        self.check_stabilising(built_in.name, span);
        match built_in.name {
            "mux" => self.mux(call, span),
            "min" | "max" => self.lifted_call(call, span),
            "pointwise" => self.with_pointwise(true, |this| this.lifted_call(call, span)),
            "plain" => self.plain(call, span),
            "uid" | "now" | "delta_time" => {
                let checked = Zone::SensorName.require_plain(&call.into_token_stream(), span);
                Term::leaf(
                    quote_spanned!(glue(span)=> __xc::UsedAsLocal::local(#checked)),
                    Form::Other,
                    span,
                )
            }
            _ => {
                let Some(arguments) = self.arguments_of(built_in, &callee, call) else {
                    return Term::leaf(
                        quote_spanned!(glue(span)=> __xc::refused()),
                        Form::Panic,
                        span,
                    );
                };
                self.with_pointwise(false, |this| {
                    this.replaced(built_in.name, callee, arguments, span)
                })
            }
        }
    }

    /// The arguments, if the call has the built-in's form.
    pub(super) fn arguments_of(
        &mut self,
        built_in: BuiltIn,
        callee: &Path,
        call: ExprCall,
    ) -> Option<Vec<Expr>> {
        let (name, span) = (built_in.name, syntax::last_span(callee));
        let (given, wanted) = (call.args.len(), built_in.parameters.len());
        let usage = format!("{name}({})", built_in.parameters.join(", "));
        if given != wanted {
            self.errors.report(
                span,
                format!(
                    "the built-in `{name}` takes {wanted} argument{}, and this call gives {given}",
                    plural(wanted)
                ),
                format!("write `{usage}`; or, for a function of your own, `self::{name}(..)`"),
            );
            return None;
        }
        if callee
            .segments
            .iter()
            .any(|segment| !segment.arguments.is_none())
        {
            let fix = "give an argument its type instead, as in `0_u32` or `None::<f64>`";
            self.errors.report(
                span,
                format!("the built-in `{name}` takes no type arguments"),
                fix,
            );
            return None;
        }
        Some(call.args.into_iter().collect())
    }

    fn replaced(
        &mut self,
        name: &'static str,
        callee: Path,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Term {
        let mut arguments = arguments.into_iter();
        let mut next = || {
            arguments
                .next()
                .unwrap_or_else(|| Expr::Verbatim(TokenStream::new()))
        };
        let (first, second) = (hole(0), hole(1));
        let check = check_built_in(name, &callee);
        match name {
            "exchange" | "share" => {
                let init = self.wanting(next(), Want::Readable);
                self.exchange_with(name, callee, vec![init], next(), span)
            }
            "rep" => self.rep(callee, next(), next(), span),
            "nbr" => self.nbr(callee, next(), next(), span),
            "neighbouring" => self.neighbouring(callee, next(), span),
            "nfold" => self.fold(callee, next(), next(), next(), span),
            "align_on" => self.align_on(callee, next(), next(), span),
            "spawn" => self.spawn(callee, next(), next(), span),
            "minimising" => self.minimising(callee, next(), next(), None, span),
            "raising" => self.minimising(callee, next(), next(), Some(next()), span),
            "acyclic" => self.acyclic(callee, next(), next(), next(), span),
            "converging" => self.converging(callee, next(), next(), next(), span),
            "retsend" => {
                let parts = vec![Part::new(self.expr(next()), Role::Value)];
                Self::lifting(
                    quote_spanned!(glue(span)=> __xc::twice(#first, #check)),
                    parts,
                    Form::Other,
                    span,
                )
            }
            "self_value" => {
                let value = self.expr(next());
                let template =
                    quote_spanned!(glue(span)=> __xc::Lifted::own(#first, { #check; round }));
                self.lift_apart(value)
                    .inside(template, Form::SelfValue, Kind::Local)
            }
            "update_self" => {
                let mut value = self.expr(next());
                self.refuse_entries(&value);
                self.coerce(&mut value, Want::Readable);
                let own = self.wanting(next(), Want::Local(Need::OwnEntry));
                let template =
                    quote_spanned!(glue(span)=> __xc::update_self(#first, #second, #check));
                let parts = vec![Part::new(value, Role::Value), Part::new(own, Role::Value)];
                Term::rust(template, parts, Form::Other, Kind::Neighbouring, span)
            }
            _ => {
                let reading = quote_spanned!(names::covering(span)=> #callee());
                let template =
                    quote_spanned!(glue(span)=> __xc::IsNeighbourSensor::read(#reading, round));
                Term::rust(template, Vec::new(), Form::Other, Kind::Neighbouring, span)
            }
        }
    }

    /// Lifts an expression of its own, which may be moved out of the pointwise code around it.
    fn lift_apart(&mut self, value: Term) -> Term {
        self.refuse_entries(&value);
        self.lift(value)
    }

    fn refuse_entries(&mut self, value: &Term) {
        let outside = self.environment.entries_in_scope();
        let mut pending = vec![value];
        while let Some(term) = pending.pop() {
            if let Node::Rust(rust) = &term.node
                && matches!(rust.form, Form::Entry)
                && outside.contains(&rust.template.to_string())
            {
                return self.errors.report(
                    term.span,
                    "this holds one neighbour's entry, and a whole neighbouring value is needed",
                    "compute the whole value before the code that runs for each neighbour",
                );
            }
            pending.extend(term.children());
        }
    }

    fn fold(&mut self, callee: Path, combine: Expr, value: Expr, init: Expr, span: Span) -> Term {
        let combine = match syntax::bare(combine) {
            Expr::Closure(closure) => self.closure(closure, closures::Use::Fold),
            // As a call it is checked to be plain, and a variable is not moved.
            Expr::Path(path) if self.may_name_aggregate(&path) => {
                let span = glue(syntax::last_span(&path.path));
                self.closure(
                    parse_quote_spanned!(span=> |__so_far, __entry| #path(__so_far, __entry)),
                    closures::Use::Fold,
                )
            }
            Expr::Path(path) if self.is_min_or_max(&path) => extreme(&path.path),
            other => self.wanting(other, Want::Local(Need::Here)),
        };
        let value = self.expr(value);
        let arguments = vec![
            self.lift(value),
            self.wanting(init, Want::Local(Need::FoldStart)),
        ];
        Term::site(
            Site::new(Operation::Fold, Some(callee), arguments).with_body(combine),
            Kind::Local,
            span,
        )
    }

    fn is_min_or_max(&self, path: &ExprPath) -> bool {
        self.built_in_named(path, 2)
            .is_some_and(|built_in| ["min", "max"].contains(&built_in.name))
    }

    fn may_name_aggregate(&self, path: &ExprPath) -> bool {
        calls::may_be_aggregate(&Expr::Path(path.clone())) && self.built_in_named(path, 2).is_none()
    }

    /// Where both choices are already at hand, only the chosen one is cloned.
    fn mux(&mut self, call: ExprCall, span: Span) -> Term {
        let callee = call.func.clone();
        let mut term = self.lifted_call(call, span);
        if let Node::Rust(rust) = &mut term.node
            && let (true, [_, choices @ ..]) = (rust.pointwise, &mut rust.parts[..])
            && choices.iter().all(|choice| is_at_hand(&choice.term))
            && choices
                .iter()
                .any(|choice| !matches!(choice.term.form(), Some(Form::Constant)))
        {
            choices
                .iter_mut()
                .for_each(|choice| choice.role = Role::Borrowed);
            let (condition, a, b) = (hole(0), hole(1), hole(2));
            rust.template =
                quote_spanned!(glue(span)=> __xc::Clone::clone(#callee(#condition, &#a, &#b)));
        }
        term
    }

    fn plain(&mut self, mut call: ExprCall, span: Span) -> Term {
        let Some(argument) = call.args.first_mut() else {
            return self.lifted_call(call, span);
        };
        let inner = match syntax::bare(cut(argument, 0)) {
            Expr::Call(inner) if calls::may_be_aggregate(&inner.func) => {
                let span = syntax::anchor(&inner.func);
                if let Expr::Path(path) = &*inner.func {
                    self.path(path);
                }
                self.whole_call(inner, false, span)
            }
            other => self.expr(other),
        };
        Self::lifting(
            quote!(#call),
            vec![Part::new(inner, Role::Value)],
            Form::Other,
            span,
        )
    }
}

/// The function for a fold of `min` or `max`, which the runtime speeds up for tuples.
pub(super) fn extreme(named: &Path) -> Term {
    let span = syntax::last_span(named);
    let which = named
        .segments
        .last()
        .map(|last| names::local(&names::text(&last.ident)));
    Term::leaf(
        quote_spanned!(glue(span)=> __xc::extreme!(#which, #named)),
        Form::Constant,
        span,
    )
}

fn is_at_hand(term: &Term) -> bool {
    matches!(term.node, Node::Variable(_))
        || matches!(term.form(), Some(Form::Constant))
        || lift::is_local_place(term)
}

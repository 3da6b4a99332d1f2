//! Sends each built-in to where it is resolved, and resolves those that have no site.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprCall, Path};

use super::closures::Use;
use super::coerce::{Need, Want};
use super::spelling::BuiltIn;
use super::{Resolver, calls, places, syntax};
use crate::checks::{check_built_in, require_plain};
use crate::errors::counted;
use crate::names::{self, glue};
use crate::template::{cut, hole};
use crate::term::{Callee, Exchange, Form, Kind, Node, Part, Role, Term};

impl Resolver<'_> {
    pub(super) fn built_in(&mut self, built_in: BuiltIn, callee: Path, call: ExprCall) -> Term {
        let span = names::last_span(&callee);
        self.check_stabilising(built_in.name, span);
        match built_in.name {
            "mux" => self.mux(call, span),
            "min" | "max" => self.lifted_call(call, Use::Operand, span),
            "pointwise" => {
                self.with_pointwise(true, |this| this.lifted_call(call, Use::Operand, span))
            }
            "plain" => self.plain(call, span),
            "uid" | "now" | "delta_time" => {
                let checked =
                    require_plain("AllowedUnderSensorName", &call.into_token_stream(), span);
                Term::leaf(
                    quote_spanned!(glue(span)=> __xc::UsedAsLocal::local(#checked)),
                    Form::Other,
                    span,
                )
                .runtime_call()
            }
            _ => {
                let Some(arguments) = self.arguments_of(built_in, &callee, call) else {
                    return Term::refused(Form::Panic, span);
                };
                self.with_pointwise(false, |this| {
                    this.replaced(built_in.name, callee, arguments, span)
                })
            }
        }
    }

    /// The arguments, if the call has the built-in's form.
    fn arguments_of(
        &mut self,
        built_in: BuiltIn,
        callee: &Path,
        call: ExprCall,
    ) -> Option<Vec<Expr>> {
        let (name, span) = (built_in.name, names::last_span(callee));
        let (given, wanted) = (call.args.len(), built_in.parameters.len());
        let usage = format!("{name}({})", built_in.parameters.join(", "));
        if given != wanted {
            self.errors.report(
                span,
                format!(
                    "the built-in `{name}` takes {}, and this call gives {given}",
                    counted(wanted, "argument")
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
            "exchange" => self.exchange(Exchange::General, callee, next(), next(), span),
            "share" => self.exchange(Exchange::Share, callee, next(), next(), span),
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
                .runtime_call()
            }
            "self_value" => {
                let value = self.expr(next());
                let template =
                    quote_spanned!(glue(span)=> __xc::Lifted::own(#first, { #check; round }));
                self.refuse_entries(&value);
                self.lift(value)
                    .inside_call(template, Form::SelfValue, Kind::Local)
            }
            "update_self" => {
                let mut value = self.expr(next());
                self.refuse_entries(&value);
                self.coerce(&mut value, Want::Readable);
                let own = self.wanting(next(), Want::Local(Need::OwnEntry));
                let template =
                    quote_spanned!(glue(span)=> __xc::update_self(#first, #second, #check));
                let parts = vec![Part::new(value, Role::Value), Part::new(own, Role::Value)];
                Term::rust(template, parts, Form::Other, Kind::Neighbouring, span).runtime_call()
            }
            _ => {
                let reading = quote_spanned!(names::covering(span)=> #callee());
                let template =
                    quote_spanned!(glue(span)=> __xc::IsNeighbourSensor::read(#reading, round));
                Term::rust(template, Vec::new(), Form::Other, Kind::Neighbouring, span)
                    .runtime_call()
            }
        }
    }

    /// A whole value may be moved out of the pointwise code around it, away from that code's entries.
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

    /// Where both choices are already at hand, only the chosen one is cloned.
    fn mux(&mut self, call: ExprCall, span: Span) -> Term {
        let callee = call.func.clone();
        let mut term = self.lifted_call(call, Use::Operand, span);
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
            term.is_runtime_call = true;
        }
        term
    }

    fn plain(&mut self, mut call: ExprCall, span: Span) -> Term {
        let Some(argument) = call.args.first_mut() else {
            return self.lifted_call(call, Use::Operand, span);
        };
        let inner = match syntax::bare(cut(argument, 0)) {
            Expr::Call(inner) if calls::may_be_aggregate(&inner.func) => {
                let span = syntax::anchor(&inner.func);
                if let Expr::Path(path) = &*inner.func {
                    self.path(path);
                }
                self.whole_call(inner, false, span)
            }
            other => Term {
                method: None,
                ..self.expr(other)
            },
        };
        Self::lifting(
            quote!(#call),
            vec![Part::new(inner, Role::Value)],
            Form::Call(Callee::Named),
            span,
        )
    }
}

fn is_at_hand(term: &Term) -> bool {
    matches!(term.node, Node::Variable(_))
        || matches!(term.form(), Some(Form::Constant))
        || places::is_local_place(term)
}

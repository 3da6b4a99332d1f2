//! The built-ins that own a slot.

use std::mem;

use proc_macro2::Span;
use quote::{quote, quote_spanned};
use syn::{Expr, Path, parse_quote, parse_quote_spanned};

use super::bodies::is_move;
use super::calls::assumed_local;
use super::coerce::{Need, Want};
use super::control::Pieces;
use super::{Resolver, syntax};
use crate::checks::check_built_in;
use crate::names::{self, glue};
use crate::template::hole;
use crate::term::{
    Exchange, Form, Kind, Node, Operation, Part, Role, Sending, Site, Term, Variable,
};

/// How the value of an expression is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    Value,
    /// It is the `(ret, send)` that ends an exchange, alone or as one of several arms.
    Exchange {
        in_arm: bool,
    },
}

impl Tail {
    pub(super) fn in_arm(self, lifted: bool) -> Self {
        if self == Self::Value || lifted {
            Self::Value
        } else {
            Self::Exchange { in_arm: true }
        }
    }
}

impl Resolver<'_> {
    pub(super) fn exchange(
        &mut self,
        which: Exchange,
        callee: Path,
        init: Expr,
        body: Expr,
        span: Span,
    ) -> Term {
        let init = self.wanting(init, Want::Readable);
        self.exchange_with(which, callee, vec![init], body, span)
    }

    /// An exchange that starts from `arguments`.
    pub(super) fn exchange_with(
        &mut self,
        which: Exchange,
        callee: Path,
        arguments: Vec<Term>,
        body: Expr,
        span: Span,
    ) -> Term {
        let is_move = is_move(&body);
        let (parameter, body) = self.parameter_and_body(which.name(), body);
        let (outer, id) = (
            mem::take(&mut self.sends_per_neighbour),
            self.environment.next_id(),
        );
        let body = self.moving(is_move, |this| {
            this.environment.declare_neighbouring(&parameter, false);
            if which == Exchange::Share {
                send(
                    Sending::LocalAndReturn,
                    this.wanting(body, Want::Local(Need::Shared)),
                )
            } else {
                this.ending_in(body, Tail::Exchange { in_arm: false })
            }
        });
        let per_neighbour = mem::replace(&mut self.sends_per_neighbour, outer);
        let operation = Operation::Exchange {
            which,
            received: Variable {
                name: parameter,
                id,
            },
            per_neighbour,
        };
        let kind = body.kind;
        Term::site(
            Site::new(operation, Some(callee), arguments).with_body(body),
            kind,
            span,
        )
    }

    pub(super) fn rep(&mut self, callee: Path, init: Expr, body: Expr, span: Span) -> Term {
        let init = self.wanting(init, Want::Local(Need::State));
        let is_move = is_move(&body);
        let (old, body) = self.parameter_and_body("rep", body);
        let body = self.moving(is_move, |this| {
            this.environment.declare_variable(&old, false);
            this.wanting(body, Want::Local(Need::State))
        });
        Term::site(
            Site::new(
                Operation::Rep { name: "rep", old },
                Some(callee),
                vec![init],
            )
            .with_body(body),
            Kind::Local,
            span,
        )
    }

    /// Resolves the `(ret, send)` that ends an exchange into code that sends, and gives `ret`.
    pub(super) fn exchange_result(&mut self, result: Expr, tail: Tail) -> Term {
        let in_arm = tail == Tail::Exchange { in_arm: true };
        let span = syntax::anchor(&result);
        match syntax::bare(result) {
            Expr::Tuple(pair) if pair.elems.len() == 2 => {
                let mut elements: Vec<_> = pair
                    .elems
                    .into_iter()
                    .map(|element| self.expr(element))
                    .collect();
                let (sending, sent) = self.outgoing(elements.remove(1), in_arm);
                self.sends_per_neighbour |= sent.kind == Kind::Neighbouring;
                let returned = elements.remove(0);
                let (first, second, kind) = (hole(0), hole(1), returned.kind);
                let parts = vec![
                    Part::new(returned, Role::Tail),
                    Part::new(send(sending, sent), Role::Value),
                ];
                Term::rust(
                    quote_spanned!(glue(span)=> (#first, #second).0),
                    parts,
                    Form::Other,
                    kind,
                    span,
                )
            }
            Expr::Call(call) if self.is_retsend(&call) => self.retsend(call, in_arm, span),
            inner @ (Expr::Block(syn::ExprBlock { label: None, .. })
            | Expr::If(_)
            | Expr::Match(_))
                if !has_attributes(&inner) =>
            {
                self.ending_in(inner, tail)
            }
            other => {
                let pair = self.expr(other);
                if pair.diverges() && in_arm {
                    pair
                } else {
                    self.split_pair(pair, tail)
                }
            }
        }
    }

    fn is_retsend(&self, call: &syn::ExprCall) -> bool {
        let Expr::Path(path) = syntax::bare_ref(&call.func) else {
            return false;
        };
        call.args.len() == 1
            && self
                .built_in_named(path, 1)
                .is_some_and(|built_in| built_in.name == "retsend")
    }

    fn retsend(&mut self, call: syn::ExprCall, in_arm: bool, span: Span) -> Term {
        let check = match syntax::bare(*call.func) {
            Expr::Path(path) => check_built_in("retsend", &path.path),
            _ => quote!(()),
        };
        let mut value = self.expr(
            call.args
                .into_iter()
                .next()
                .unwrap_or_else(|| parse_quote!(())),
        );
        let sent = if value.kind == Kind::Neighbouring {
            self.sends_per_neighbour = true;
            self.coerce(&mut value, Want::Owned);
            send(Sending::ByType, value)
        } else if value.may_be_neighbouring() && !in_arm {
            self.coerce(&mut value, Want::Readable);
            assumed_local(send(Sending::ByType, value))
        } else {
            send(Sending::LocalAndReturn, value)
        };
        let (value, kind) = (hole(0), sent.kind);
        Term::rust(
            quote_spanned!(glue(span)=> (#check, #value).1),
            vec![Part::new(sent, Role::Tail)],
            Form::Other,
            kind,
            span,
        )
    }

    /// Ends an exchange with a pair that is not written out.
    pub(super) fn split_pair(&mut self, mut pair: Term, tail: Tail) -> Term {
        let span = glue(pair.span);
        let name = names::local("__pair");
        let mut pieces = Pieces::default();
        self.scoped(|this| {
            let result = if pair.kind == Kind::Neighbouring {
                this.coerce(&mut pair, Want::Readable);
                this.environment.declare_neighbouring(&name, false);
                pieces.text(quote_spanned!(span=> let #name =));
                parse_quote_spanned!(span=> (#name.0, #name.1))
            } else {
                if !pair.diverges() {
                    let value = hole(0);
                    let checked = quote_spanned!(span=> __xc::ReturnAndSend::pair(#value));
                    pair = pair.take().inside_call(checked, Form::Other, Kind::Local);
                }
                pieces.text(quote_spanned!(span=> let (__returned, __sent) =));
                parse_quote_spanned!(span=> (__returned, __sent))
            };
            pieces.part(Part::new(pair, Role::Value));
            pieces.text(quote!(;));
            pieces.part(Part::new(this.exchange_result(result, tail), Role::Tail));
        });
        let content = pieces.template;
        pieces.template = quote_spanned!(span=> { #content });
        self.control(
            pieces,
            Form::Block {
                label: None,
                has_statements: true,
                may_declare: false,
            },
            span,
        )
    }

    /// A value to send. Among several arms a call is taken for local, so that they share one slot type.
    fn outgoing(&mut self, mut value: Term, in_arm: bool) -> (Sending, Term) {
        if value.kind == Kind::Neighbouring {
            (Sending::ByType, self.lift(value))
        } else if value.may_be_neighbouring() && !in_arm {
            self.coerce(&mut value, Want::Readable);
            (Sending::ByType, value)
        } else {
            (Sending::Local, value)
        }
    }

    pub(super) fn nbr(&mut self, callee: Path, init: Expr, value: Expr, span: Span) -> Term {
        let (init, value) = (self.wanting(init, Want::Readable), self.expr(value));
        let (sending, value) = self.outgoing(value, false);
        Term::site(
            Site::new(Operation::Nbr(sending), Some(callee), vec![init, value]),
            Kind::Neighbouring,
            span,
        )
    }

    pub(super) fn neighbouring(&mut self, callee: Path, value: Expr, span: Span) -> Term {
        let mut value = self.expr(value);
        let want = if value.kind == Kind::Local {
            Want::Readable
        } else {
            Want::Owned
        };
        self.coerce(&mut value, want);
        Term::site(
            Site::new(Operation::Neighbouring, Some(callee), vec![value]),
            Kind::Neighbouring,
            span,
        )
    }
}

pub(super) fn send(sending: Sending, value: Term) -> Term {
    let (kind, span) = (value.kind, value.span);
    Term::new(Node::Send(sending, Box::new(value)), kind, span)
}

fn has_attributes(expr: &Expr) -> bool {
    matches!(expr, Expr::Block(block) if !block.attrs.is_empty())
}

//! Blocks, loops and exits.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Block, Expr, Item, Stmt};

use super::coerce::{Need, Want, break_landing, carried_kind};
use super::exchange::Tail;
use super::{Resolver, syntax};
use crate::template::{cut, hole};
use crate::term::{Exit, Form, Kind, Node, Part, Role, Rust, Standing, Term};
use crate::zone::Zone;

/// A template and its parts, built side by side.
#[derive(Default)]
pub(super) struct Pieces {
    pub(super) template: TokenStream,
    pub(super) parts: Vec<Part>,
}

impl Pieces {
    pub(super) fn text(&mut self, tokens: impl ToTokens) {
        tokens.to_tokens(&mut self.template);
    }

    pub(super) fn part(&mut self, part: Part) {
        self.text(hole(self.parts.len()));
        self.parts.push(part);
    }

    /// Moves the template so far into braces, after `before`.
    pub(super) fn enclose(&mut self, before: TokenStream, braces: syn::token::Brace) {
        let content = std::mem::replace(&mut self.template, before);
        braces.surround(&mut self.template, |tokens| tokens.extend(content));
    }
}

impl Resolver<'_> {
    /// Rust that runs once, and takes its value from its tail, its arms or its `break`s. In
    /// pointwise code it lifts instead.
    pub(super) fn control(
        &self,
        Pieces {
            template,
            mut parts,
        }: Pieces,
        form: Form,
        span: Span,
    ) -> Term {
        if self.pointwise {
            return Self::lifting(template, parts, form, span);
        }
        let mut kind = Kind::Local;
        for part in &mut parts {
            if matches!(part.role, Role::Tail | Role::Arm) {
                kind = kind.max(part.term.kind);
            }
            if let Some(landing) = break_landing(&form) {
                kind = kind.max(carried_kind(&mut part.term, landing));
            }
        }
        Term::rust(template, parts, form, kind, span)
    }

    /// Resolves what must be local, unless the code around it is pointwise.
    pub(super) fn local_unless_pointwise(&mut self, expr: Expr) -> Term {
        if self.pointwise {
            self.expr(expr)
        } else {
            self.wanting(expr, Want::Local(Need::Here))
        }
    }

    pub(super) fn block(&mut self, block: Block, tail: Tail) -> Term {
        self.block_after(TokenStream::new(), None, block, tail)
    }

    pub(super) fn labelled_block(&mut self, block: syn::ExprBlock) -> Term {
        let (attributes, label) = (&block.attrs, &block.label);
        let outer = attributes
            .iter()
            .filter(|attribute| matches!(attribute.style, syn::AttrStyle::Outer));
        let before = quote!(#(#outer)* #label);
        self.block_after(
            before,
            block.label.map(|label| label.name),
            block.block,
            Tail::Value,
        )
    }

    pub(super) fn unsafe_block(&mut self, block: syn::ExprUnsafe) -> Term {
        let keyword = block.unsafe_token.to_token_stream();
        let was_unsafe = std::mem::replace(&mut self.is_unsafe, true);
        let mut term = self.block_after(keyword, None, block.block, Tail::Value);
        self.is_unsafe = was_unsafe;
        // As with statements, no part may be taken out of it.
        if let Node::Rust(Rust {
            form: Form::Block { has_statements, .. },
            ..
        }) = &mut term.node
        {
            *has_statements = true;
        }
        term
    }

    pub(super) fn async_block(&mut self, block: syn::ExprAsync) -> Term {
        let mut pieces = Pieces::default();
        pieces.text(block.async_token);
        pieces.text(block.capture);
        let mut body = self.repeated(false, |this| this.block(block.block, Tail::Value));
        self.coerce_body(&mut body, Want::Local(Need::Here));
        pieces.part(Part::new(body, Role::Fixed).in_zone(Some(Zone::Closure)));
        self.control(pieces, Form::Closure, block.async_token.span)
    }

    fn block_after(
        &mut self,
        before: TokenStream,
        label: Option<syn::Lifetime>,
        block: Block,
        tail: Tail,
    ) -> Term {
        let mut pieces = Pieces::default();
        let has_items = block
            .stmts
            .iter()
            .any(|statement| matches!(statement, Stmt::Item(_)));
        let has_readers = self.readers.open(has_items);
        self.scoped(|this| {
            block
                .stmts
                .iter()
                .for_each(|statement| this.declare_item(statement));
            let mut rest = block.stmts.into_iter();
            while let Some(statement) = rest.next() {
                this.with_promise(statement, |this, statement| {
                    this.statement(statement, rest.as_slice(), tail, &mut pieces)
                });
            }
        });
        let only_tail = matches!(&pieces.parts[..], [part] if part.role == Role::Tail);
        let has_statements = !only_tail || pieces.template.clone().into_iter().count() > 1;
        let may_declare = has_items || pieces.parts.iter().any(|part| part.term.is_unknown_macro());
        if has_readers {
            self.readers.close(&mut pieces.template);
        }
        pieces.enclose(before, block.brace_token);
        self.control(
            pieces,
            Form::Block {
                label,
                has_statements,
                may_declare,
            },
            block.brace_token.span.join(),
        )
    }

    fn statement(&mut self, statement: Stmt, rest: &[Stmt], tail: Tail, pieces: &mut Pieces) {
        let (attributes, expr, semicolon) = match statement {
            Stmt::Item(item) => {
                if let Item::Macro(definition) = &item {
                    self.define_macro(definition);
                }
                return pieces.text(item);
            }
            Stmt::Local(local) => return self.let_statement(local, rest, pieces),
            Stmt::Macro(call) => {
                let invocation = syn::ExprMacro {
                    attrs: Vec::new(),
                    mac: call.mac,
                };
                (call.attrs, Expr::Macro(invocation), call.semi_token)
            }
            Stmt::Expr(mut expr, semicolon) => {
                (syntax::take_attributes(&mut expr), expr, semicolon)
            }
        };
        let mut part = if semicolon.is_none() && rest.is_empty() {
            Part::new(self.ending_in(expr, tail), Role::Tail)
        } else {
            Part::new(self.discarded(expr), Role::Fixed)
        };
        let conditions = syntax::conditions(&attributes);
        let trusted = match &mut part.term.node {
            Node::Rust(rust) => rust.trusted.as_mut(),
            _ => None,
        };
        match trusted {
            // Its check is a statement too, and needs the same attributes.
            Some(trusted) if part.role == Role::Fixed => {
                trusted.standing = Standing::Statement(attributes)
            }
            trusted => {
                trusted
                    .into_iter()
                    .for_each(|trusted| trusted.standing = Standing::Tail);
                pieces.text(quote!(#(#attributes)*));
            }
        }
        pieces.part(part.under(conditions));
        pieces.text(semicolon);
    }

    fn discarded(&mut self, expr: Expr) -> Term {
        let mut term = self.expr(expr);
        if self.pointwise {
            return term;
        }
        if term.is_pointwise() {
            self.readings.blame(&term);
            self.errors.report(
                term.span,
                "this statement has a neighbouring value in it, so it would run for each neighbour and for the default",
                "gather the neighbours' entries with `nfold`, or take this device's with `self_value`",
            );
            return Term::leaf(quote!({}), Form::Other, term.span);
        }
        if term.kind == Kind::Neighbouring {
            self.coerce(&mut term, Want::Readable);
        } else if term.may_be_neighbouring() || term.method.is_some() {
            self.coerce(&mut term, Want::Whole);
        }
        term
    }

    pub(super) fn any_loop(&mut self, expr: Expr) -> Term {
        let span = syntax::anchor(&expr);
        let repeated = |term, role| Part::new(term, role).in_zone(Some(Zone::Loop));
        let mut pieces = Pieces::default();
        let label = self.scoped(|this| {
            let (label, body) = match expr {
                Expr::ForLoop(syn::ExprForLoop {
                    label,
                    for_token,
                    pat,
                    in_token,
                    expr,
                    body,
                    ..
                }) => {
                    pieces.text(quote!(#label #for_token #pat #in_token));
                    let mut items = this.expr(*expr);
                    if !this.pointwise {
                        this.coerce(&mut items, Want::Local(Need::Iterated));
                    }
                    pieces.part(Part::new(items, Role::Value));
                    pieces.parts[0].binds = this.declare_local(&pat);
                    (label, body)
                }
                Expr::While(syn::ExprWhile {
                    label,
                    while_token,
                    cond,
                    body,
                    ..
                }) => {
                    pieces.text(quote!(#label #while_token));
                    let mut condition = this.repeated(true, |this| this.condition(*cond));
                    if !this.pointwise {
                        this.coerce(&mut condition, Want::Local(Need::Here));
                    }
                    pieces.part(repeated(condition, Role::Value));
                    (label, body)
                }
                Expr::Loop(syn::ExprLoop {
                    label,
                    loop_token,
                    body,
                    ..
                }) => {
                    pieces.text(quote!(#label #loop_token));
                    (label, body)
                }
                _ => return None,
            };
            let body = Expr::Block(syn::ExprBlock {
                attrs: Vec::new(),
                label: None,
                block: body,
            });
            let body = this.repeated(true, |this| this.discarded(body));
            pieces.part(repeated(body, Role::Fixed));
            label
        });
        self.control(
            pieces,
            Form::Loop {
                label: label.map(|label| label.name),
            },
            span,
        )
    }

    pub(super) fn exit(&mut self, mut expr: Expr) -> Term {
        let (exit, span, value) = match &mut expr {
            Expr::Return(exit) => (Exit::Return, exit.return_token.span, exit.expr.as_mut()),
            Expr::Break(exit) => (
                Exit::Break(exit.label.clone()),
                exit.break_token.span,
                exit.expr.as_mut(),
            ),
            Expr::Continue(exit) => (
                Exit::Continue(exit.label.clone()),
                exit.continue_token.span,
                None,
            ),
            Expr::Try(exit) => (Exit::Try, exit.question_token.span, Some(&mut exit.expr)),
            _ => return self.operation(expr),
        };
        // A carried value is coerced by the construct that it lands in.
        let parts = value.map(|value| match exit {
            Exit::Try => Part::new(self.local_unless_pointwise(cut(value, 0)), Role::Value),
            _ => Part::new(self.expr(cut(value, 0)), Role::Carried),
        });
        let pieces = Pieces {
            template: expr.into_token_stream(),
            parts: Vec::from_iter(parts),
        };
        self.control(pieces, Form::Exit(exit), span)
    }
}

//! Splits a pointwise expression into the parts that run once and the code that runs for each entry.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::Resolver;
use super::coerce::Want;
use crate::names::{self, covering, glue};
use crate::template::hole;
use crate::term::{Exit, Form, Hoisted, Kind, Lifted, Node, Role, Term, Variable};
use crate::zone::Zone;

/// When a part of a pointwise expression is reached. Later modes are more guarded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reached {
    Always,
    /// Right of a neighbouring `&&` or `||`.
    AfterNeighbouring,
    /// Right of a local `&&` or `||`.
    AfterLocal,
    /// In an arm that each entry chooses.
    InArm,
    /// Among statements or in a closure, where local code stays as it is.
    InPlace,
}

#[derive(Default)]
struct Split {
    hoisted: Vec<Hoisted>,
    variables: Vec<Variable>,
}

impl Resolver<'_> {
    /// The term as code for one entry. It may be of either kind.
    pub(super) fn lift(&mut self, mut code: Term) -> Term {
        let span = code.span;
        if code.kind == Kind::Local && code.may_be_neighbouring() {
            self.coerce(&mut code, Want::Readable);
        }
        let mut split = Split::default();
        self.operand(&mut code, Role::Value, Reached::Always, &mut split);
        let lifted = Lifted {
            hoisted: split.hoisted,
            variables: split.variables,
            code,
        };
        Term::new(Node::Lifted(Box::new(lifted)), Kind::Neighbouring, span).runtime_call()
    }

    fn operand(&mut self, term: &mut Term, role: Role, reached: Reached, split: &mut Split) {
        // A local receiver that is a variable stays borrowed, so that it need not be `Clone`.
        let borrowed = match role {
            Role::Borrowed | Role::Fixed => true,
            Role::Receiver => is_local_place(term),
            _ => false,
        };
        if self.entry_of(term, borrowed, reached, split) && !borrowed {
            let value = hole(0);
            let clone = quote_spanned!(glue(term.span)=> __xc::Shared(&#value).cloned());
            *term = term.take().inside_call(clone, Form::Other, Kind::Local);
        }
    }

    /// Rewrites `term` for one entry. Returns whether it is then a place that outlives the entry.
    fn entry_of(
        &mut self,
        term: &mut Term,
        borrowed: bool,
        reached: Reached,
        split: &mut Split,
    ) -> bool {
        let span = covering(term.span);
        if let Node::Variable(variable) = &term.node {
            let entry = names::respanned(&variable.entry_name(), span);
            split.variables.push(variable.clone());
            *term = Term::leaf(dereferenced(&entry, 1, term.span), Form::Other, term.span);
            return true;
        }
        if term.is_pointwise() {
            return self.within(term, borrowed, reached, split);
        }
        if term.kind == Kind::Neighbouring {
            self.coerce(term, Want::Readable);
            let zone = (reached >= Reached::InArm).then_some(Zone::PerNeighbour);
            return hoist(term, false, zone, split);
        }
        self.local_part(term, borrowed, reached, split)
    }

    fn local_part(
        &mut self,
        term: &mut Term,
        borrowed: bool,
        reached: Reached,
        split: &mut Split,
    ) -> bool {
        if is_local_place(term) {
            // A later part could change a mutable variable before the entries read it.
            if reached == Reached::Always && !borrowed && is_mutable(term) {
                let value = hole(0);
                let clone = quote_spanned!(glue(term.span)=> __xc::Clone::clone(&#value));
                *term = term.take().inside_call(clone, Form::Other, Kind::Local);
                return hoist(term, false, None, split);
            }
            return true;
        }
        let stays = matches!(term.form(), Some(Form::Constant | Form::Closure)) || term.diverges();
        if stays || reached == Reached::InPlace {
            return false;
        }
        let leaves = term.any(
            &|inner| matches!(inner.form(), Some(Form::Exit(exit)) if !matches!(exit, Exit::Macro)),
        );
        let aligns = term
            .any(&|inner| matches!(&inner.node, Node::Site(site) if site.operation.is_certain()));
        match reached {
            Reached::Always => hoist(term, false, None, split),
            Reached::AfterNeighbouring if leaves || term.has_site() => {
                hoist(term, false, None, split)
            }
            Reached::AfterLocal if aligns => hoist(term, false, None, split),
            _ if leaves => false,
            Reached::InArm => hoist(term, true, Some(Zone::PerNeighbour), split),
            _ => hoist(term, true, Some(Zone::LazyOperator), split),
        }
    }

    /// Rewrites the parts of pointwise Rust.
    fn within(
        &mut self,
        term: &mut Term,
        borrowed: bool,
        reached: Reached,
        split: &mut Split,
    ) -> bool {
        let Node::Rust(rust) = &mut term.node else {
            return false;
        };
        let reached = match rust.form {
            Form::Block {
                has_statements: true,
                ..
            }
            | Form::Closure
            | Form::Loop { .. } => Reached::InPlace,
            _ => reached,
        };
        let mut is_place = false;
        for (position, part) in rust.parts.iter_mut().enumerate() {
            let reached = reached.max(match part.role {
                Role::Arm | Role::Guard => Reached::InArm,
                Role::Conditional(Kind::Neighbouring) => Reached::AfterNeighbouring,
                Role::Conditional(Kind::Local) => Reached::AfterLocal,
                Role::Fixed => Reached::InPlace,
                _ => Reached::Always,
            });
            match (&rust.form, position) {
                (Form::Projection, 0) => {
                    is_place = self.entry_of(&mut part.term, true, reached, split)
                }
                (Form::Parentheses, 0) => {
                    is_place = self.entry_of(&mut part.term, borrowed, reached, split)
                }
                _ => self.operand(&mut part.term, part.role, reached, split),
            }
        }
        is_place
    }
}

fn hoist(term: &mut Term, lazy: bool, zone: Option<Zone>, split: &mut Split) -> bool {
    let name = names::respanned(&Hoisted::name(split.hoisted.len()), glue(term.span));
    let place = dereferenced(&name, if lazy { 2 } else { 1 }, term.span);
    let term = std::mem::replace(term, Term::leaf(place, Form::Other, term.span));
    split.hoisted.push(Hoisted { term, lazy, zone });
    true
}

fn dereferenced(name: &Ident, times: usize, span: Span) -> TokenStream {
    let stars = std::iter::repeat_n(syn::Token![*](glue(span)), times);
    quote_spanned!(covering(span)=> (#(#stars)* #name))
}

/// A local variable, or a field of one: reading it does nothing and cannot fail.
pub(super) fn is_local_place(term: &Term) -> bool {
    match &term.node {
        Node::Rust(rust) if !rust.pointwise => match (&rust.form, &rust.parts[..]) {
            (Form::Variable { .. }, _) => true,
            (Form::Projection | Form::Parentheses, [base]) => is_local_place(&base.term),
            _ => false,
        },
        _ => false,
    }
}

fn is_mutable(place: &Term) -> bool {
    place.any(&|term| matches!(term.form(), Some(Form::Variable { mutable: true })))
}

//! What has been taken out of a pointwise expression so far, to run once.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::Attribute;

use super::places::is_local_place;
use crate::names::{self, covering, glue};
use crate::template::hole;
use crate::term::{Form, Hoisted, Kind, Node, Role, Term, Variable, When};
use crate::zone::Zone;

#[derive(Default)]
pub(super) struct Split {
    pub(super) hoisted: Vec<Hoisted>,
    pub(super) variables: Vec<Variable>,
    pub(super) copies: Vec<Ident>,
    /// The variables that a part which runs once may change.
    pub(super) unsettled: BTreeSet<usize>,
    /// Those among them that such a part evidently changes, and does not declare.
    changed_once: BTreeSet<usize>,
    /// A block around the part at hand may declare names that the compiler does not follow.
    pub(super) may_declare: bool,
    /// The id of the variable at each mention of one.
    mentions: Vec<usize>,
    /// The part at hand is right of a neighbouring `&&` or `||`.
    pub(super) follows_neighbouring: bool,
    /// The part at hand is a `bool`.
    pub(super) is_condition: bool,
    /// The `#[cfg]`s around the part at hand.
    pub(super) conditions: Vec<Attribute>,
}

impl Split {
    pub(super) fn of(code: &Term) -> Self {
        let acting = code
            .descendants()
            .filter(|term| term.acts() && !term.is_pointwise());
        let unsettled = acting
            .flat_map(Term::descendants)
            .filter_map(|term| match term.form() {
                Some(Form::Assignment(neighbouring)) => *neighbouring,
                _ => term.variable(),
            });
        Self {
            mentions: code.descendants().filter_map(Term::variable).collect(),
            unsettled: unsettled.collect(),
            changed_once: changed_once(code),
            ..Self::default()
        }
    }

    /// Whether `term` is a local place that another part may change. A field may lie behind a `&mut`.
    pub(super) fn may_change(&self, term: &Term) -> bool {
        let is_field = term.without_parentheses().variable().is_none();
        is_local_place(term)
            && matches!(term.root().form(), Some(Form::Variable { id, mutable }) if (*mutable || is_field) && self.unsettled.contains(id))
    }

    /// Whether rustc could refuse `part` in a closure: its value may borrow a temporary, it changes a
    /// variable that another part uses, or a remainder may start in it.
    pub(super) fn cannot_wait(&self, part: &Term) -> bool {
        let is_shared = |id| {
            let inside = part
                .descendants()
                .filter(|term| term.variable() == Some(id));
            self.mentions.iter().filter(|&&other| other == id).count() > inside.count()
        };
        part.any(&|term| match term.form() {
            Some(Form::Borrow) => !self.is_condition && term.any(&Term::acts),
            Some(Form::MutableBorrow) => {
                term.children()[0].root().variable().is_some_and(is_shared)
            }
            Some(Form::Block { label, .. }) => label.is_some(),
            _ => false,
        })
    }

    /// Borrows the variables of code that stays in place, so that rustc refuses a later part that would
    /// change one before the entries have read it.
    pub(super) fn pin(&mut self, code: &Term) {
        for variable in code.descendants() {
            if variable
                .variable()
                .is_some_and(|id| self.changed_once.contains(&id))
            {
                let name = variable.tokens();
                let mut borrow = Term::leaf(
                    quote_spanned!(glue(variable.span)=> &#name),
                    Form::Other,
                    variable.span,
                );
                self.hoist(&mut borrow, When::AtOnce, None);
            }
        }
    }

    /// Moves `term` out, and leaves the place at which an entry finds its value.
    pub(super) fn hoist(&mut self, term: &mut Term, when: When, mut zone: Option<Zone>) -> bool {
        let (span, here) = (term.span, glue(term.span));
        let name = names::respanned(&Hoisted::name(self.hoisted.len()), here);
        let mut place = dereferenced(&name, if when == When::AtOnce { 1 } else { 2 }, span);
        let (mut value, conditions) = (term.take(), &self.conditions);
        let is_neighbouring = value.kind == Kind::Neighbouring;
        let is_looked_up = is_neighbouring && when == When::AtOnce && conditions.is_empty();
        if !conditions.is_empty() {
            // A build that leaves it out has an empty tuple, and no use of it.
            let (inner, kind) = (hole(0), value.kind);
            value = value.inside(
                quote_spanned!(here=> (#(#conditions)* (#inner),)),
                Form::Other,
                kind,
            );
            (place, zone) = (quote_spanned!(here=> (#place.0)), Some(Zone::Optional));
        }
        if is_neighbouring && !is_looked_up {
            place = quote_spanned!(here=> (*__xc::Neighbouring::at(&#place, lane)));
        }
        *term = Term::leaf(place, Form::Other, span);
        self.hoisted.push(Hoisted {
            term: value,
            when,
            zone,
            is_looked_up,
        });
        true
    }
}

/// The mutable variables that the operands of `code` change in place, outside its arms and closures.
fn changed_once(code: &Term) -> BTreeSet<usize> {
    let Node::Rust(rust) = &code.node else {
        return BTreeSet::new();
    };
    let operands = rust.parts.iter().filter(|part| match part.role {
        _ if !rust.pointwise => true,
        Role::Value | Role::Borrowed | Role::Receiver | Role::Tail => part.zone.is_none(),
        _ => false,
    });
    let mut changed: BTreeSet<_> = operands.flat_map(|part| changed_once(&part.term)).collect();
    changed.extend(code.changed_places().into_iter().filter_map(
        |place| match place.root().form() {
            Some(Form::Variable { id, mutable: true }) if !rust.pointwise => Some(*id),
            _ => None,
        },
    ));
    for declared in rust.parts.iter().flat_map(|part| &part.binds) {
        changed.remove(declared);
    }
    changed
}

pub(super) fn dereferenced(name: &Ident, times: usize, span: Span) -> TokenStream {
    let stars = std::iter::repeat_n(syn::Token![*](glue(span)), times);
    quote_spanned!(covering(span)=> (#(#stars)* #name))
}

//! Splits a pointwise expression into the parts that run once and the code that runs for each entry.

use quote::quote_spanned;

use super::Resolver;
use super::coerce::Want;
use super::places::{is_indexed, is_local_place, is_mutable, is_within_local, read_by};
use super::split::{Split, dereferenced};
use crate::names::{self, covering, glue};
use crate::template::hole;
use crate::term::{Form, Keyword, Kind, Lifted, Node, Part, Role, Term, When};
use crate::warning::Warning;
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

impl Resolver<'_> {
    /// The term as code for one entry. It may be of either kind.
    pub(super) fn lift(&mut self, mut code: Term) -> Term {
        let span = code.span;
        if code.kind == Kind::Local && (code.may_be_neighbouring() || code.method.is_some()) {
            self.coerce(&mut code, Want::Readable);
        }
        let mut split = Split::of(&code);
        self.operand(&mut code, Role::Value, Reached::Always, &mut split);
        let Split {
            hoisted,
            variables,
            copies,
            ..
        } = split;
        let lifted = Lifted {
            hoisted,
            variables,
            copies,
            code,
        };
        Term::new(Node::Lifted(Box::new(lifted)), Kind::Neighbouring, span).runtime_call()
    }

    fn operand(&mut self, term: &mut Term, role: Role, reached: Reached, split: &mut Split) {
        // A local receiver that is a variable stays borrowed, so that it need not be `Clone`.
        let borrowed = match role {
            Role::Named | Role::Printed => return split.pin(term),
            Role::Borrowed | Role::Fixed => true,
            Role::Receiver => is_local_place(term),
            _ => false,
        };
        if borrowed && role != Role::Fixed && split.may_change(term) {
            return split.hoist_place("snapshot", term, When::AtOnce, None);
        }
        if role == Role::Receiver && !borrowed && is_within_local(term) {
            return self.receiver(term, reached, split);
        }
        if self.entry_of(term, borrowed, reached, split) && !borrowed {
            let value = hole(0);
            let clone = quote_spanned!(glue(term.span)=> __xc::Shared(&#value).cloned());
            *term = term.take().inside_call(clone, Form::Other, Kind::Local);
        }
    }

    /// A place in a local value, for a method that may borrow it or take it.
    fn receiver(&mut self, place: &mut Term, reached: Reached, split: &mut Split) {
        let cannot_move = is_indexed(place);
        let outlives_entry = self.entry_of(place, true, reached, split);
        if cannot_move {
            read_by("copied_or_lent", place);
        } else if outlives_entry {
            read_by("cloned_or_lent", place);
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
        if let Node::Variable(variable) = &term.node {
            if split.unsettled.contains(&variable.id) {
                return self.whole_part(term, Reached::Always, split);
            }
            split.variables.push(variable.clone());
            let entry = Lifted::entry_name(&split.variables, split.variables.len() - 1);
            let entry = names::respanned(&entry, covering(term.span));
            *term = Term::leaf(dereferenced(&entry, 1, term.span), Form::Other, term.span);
            return true;
        }
        // Of two guards, only the neighbouring one keeps such a part from some of its entries.
        let is_whole = term.kind == Kind::Neighbouring && !term.is_pointwise();
        let reached = match reached {
            Reached::AfterLocal if is_whole && split.follows_neighbouring => {
                Reached::AfterNeighbouring
            }
            reached => reached,
        };
        // After a neighbouring guard, a condition may have sites as any other local part may.
        let is_simple = || is_simple_choice(term, reached == Reached::AfterNeighbouring);
        if reached > Reached::Always
            && term.kind == Kind::Neighbouring
            && !term.leaves()
            && is_simple()
        {
            apply_to_each_entry(term);
        }
        if term.is_pointwise() {
            self.within(term, borrowed, reached, split)
        } else if term.kind == Kind::Neighbouring {
            self.whole_part(term, reached, split)
        } else {
            self.local_part(term, borrowed, reached, split)
        }
    }

    /// A neighbouring part that is not lifted with the rest.
    fn whole_part(&mut self, term: &mut Term, reached: Reached, split: &mut Split) -> bool {
        let is_block = matches!(
            term.without_parentheses().form(),
            Some(Form::Block { .. } | Form::Branch(_) | Form::Loop { .. })
        );
        if split.may_declare && !term.children().is_empty() {
            self.errors.warn(Warning::LeavesItsBlock, term.span);
        }
        self.coerce(term, Want::Readable);
        let can_wait = !term.aligns()
            && !term.leaves()
            && !term.children().is_empty()
            && !split.cannot_wait(term);
        let when = if reached > Reached::Always && can_wait {
            When::NeededIfPlain
        } else {
            When::AtOnce
        };
        let is_unguarded = match reached {
            Reached::AfterNeighbouring => true,
            Reached::InArm | Reached::InPlace => !term.aligns() && !term.leaves(),
            Reached::AfterLocal => when == When::AtOnce,
            Reached::Always => false,
        };
        if is_unguarded && term.leaves() {
            self.errors.warn(Warning::ExitIgnoresGuard, term.span);
        } else if is_unguarded
            && (is_block || !term.aligns())
            && term.any(&|inner| matches!(inner.node, Node::Lifted(_)))
        {
            self.errors.warn(Warning::BlockIgnoresGuard, term.span);
        } else if is_unguarded && !term.aligns() && split.cannot_wait(term) {
            self.errors.warn(Warning::CallIgnoresGuard, term.span);
        }
        split.hoist(
            term,
            when,
            (reached >= Reached::InArm).then_some(Zone::PerNeighbour),
        )
    }

    fn local_part(
        &mut self,
        term: &mut Term,
        borrowed: bool,
        reached: Reached,
        split: &mut Split,
    ) -> bool {
        if is_local_place(term) {
            // A later part could change it before the entries read it.
            if !borrowed
                && ((reached == Reached::Always && is_mutable(term)) || split.may_change(term))
            {
                let value = hole(0);
                let clone = quote_spanned!(glue(term.span)=> __xc::Clone::clone(&#value));
                *term = term.take().inside_call(clone, Form::Other, Kind::Local);
                return split.hoist(term, When::AtOnce, None);
            }
            split.pin(term);
            return true;
        }
        let stays = match term.form() {
            Some(Form::Constant | Form::Closure) => true,
            Some(Form::Static) => borrowed,
            _ => term.diverges(),
        };
        if stays || reached == Reached::InPlace {
            split.pin(term);
            return false;
        }
        let (when, zone) = match reached {
            Reached::Always => (When::AtOnce, None),
            Reached::AfterNeighbouring | Reached::AfterLocal if term.aligns() && !term.leaves() => {
                (When::AtOnce, None)
            }
            Reached::AfterNeighbouring | Reached::AfterLocal
                if term.leaves() && (reached == Reached::AfterNeighbouring || term.aligns()) =>
            {
                self.errors.warn(Warning::ExitIgnoresGuard, term.span);
                (When::AtOnce, None)
            }
            Reached::AfterNeighbouring if term.has_site() && split.cannot_wait(term) => {
                self.errors.warn(Warning::CallIgnoresGuard, term.span);
                (When::AtOnce, None)
            }
            Reached::AfterNeighbouring if term.has_site() => (When::NeededIfPlain, None),
            // Left in place, the exit is refused.
            _ if term.leaves() => return false,
            Reached::InArm => (When::Needed, Some(Zone::PerNeighbour)),
            _ => (When::Needed, Some(Zone::LazyOperator)),
        };
        // A part that waits ends its temporaries, so a field of one must be moved out.
        if borrowed && (is_indexed(term) || (when == When::AtOnce && is_within_local(term))) {
            split.hoist_place("held", term, when, zone);
            return true;
        }
        split.hoist(term, when, zone)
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
        if let Form::CallOnCopy(copy) = &rust.form {
            split.copies.push(copy.clone());
        }
        let could_declare = split.may_declare;
        split.may_declare |= matches!(
            rust.form,
            Form::Block {
                may_declare: true,
                ..
            }
        );
        let mut is_place = false;
        for (position, part) in rust.parts.iter_mut().enumerate() {
            let reached = reached.max(match part.role {
                Role::Fixed => Reached::InPlace,
                Role::Arm | Role::Guard => Reached::InArm,
                // The macro may skip it.
                _ if part.zone == Some(Zone::Optional) && part.conditions.is_empty() => {
                    Reached::InArm
                }
                Role::Conditional(Kind::Neighbouring) => Reached::AfterNeighbouring,
                Role::Conditional(Kind::Local) => Reached::AfterLocal,
                _ => Reached::Always,
            });
            split.is_condition = matches!(part.role, Role::Conditional(_));
            let outer_conditions = split.conditions.len();
            let followed = split.follows_neighbouring;
            split.follows_neighbouring |= part.role == Role::Conditional(Kind::Neighbouring);
            split.conditions.extend(part.conditions.iter().cloned());
            match (&rust.form, position) {
                (Form::Projection(_), 0) => {
                    is_place = self.entry_of(&mut part.term, true, reached, split)
                }
                (Form::Parentheses, 0) => {
                    is_place = self.entry_of(&mut part.term, borrowed, reached, split)
                }
                _ => self.operand(&mut part.term, part.role, reached, split),
            }
            split.conditions.truncate(outer_conditions);
            split.follows_neighbouring = followed;
        }
        split.may_declare = could_declare;
        is_place
    }
}

/// Whether a neighbouring term is only braces, and branches on local values that bind nothing, around lifted code.
fn is_simple_choice(term: &Term, condition_may_have_sites: bool) -> bool {
    let Node::Rust(rust) = &term.node else {
        return !term.has_site();
    };
    match (&rust.form, &rust.parts[..]) {
        _ if rust.pointwise || term.kind == Kind::Local => !term.has_site(),
        (Form::Branch(Keyword::If), [condition, arms @ ..]) => {
            (condition_may_have_sites || !condition.term.has_site())
                && !condition
                    .term
                    .any(&|term| matches!(term.form(), Some(Form::Let)))
                && arms.iter().all(|arm| is_simple_choice(&arm.term, false))
        }
        (
            Form::Parentheses
            | Form::Block {
                label: None,
                has_statements: false,
                ..
            },
            [tail],
        ) => is_simple_choice(&tail.term, condition_may_have_sites),
        (Form::Branch(Keyword::Match), [scrutinee, arms @ ..]) => {
            let is_arm = |arm: &Part| arm.role == Role::Arm && is_simple_choice(&arm.term, false);
            scrutinee.role == Role::Value
                && scrutinee.binds.is_empty()
                && !scrutinee.term.has_site()
                && arms.iter().all(is_arm)
        }
        (Form::Branch(_) | Form::Block { .. } | Form::Loop { .. }, _) => false,
        _ => !term.has_site(),
    }
}

/// Makes a simple choice lift with what is around it, so that a guard there reaches its arms.
fn apply_to_each_entry(term: &mut Term) {
    if let (Kind::Neighbouring, Node::Rust(rust)) = (term.kind, &mut term.node)
        && !rust.pointwise
        && matches!(
            rust.form,
            Form::Branch(_) | Form::Parentheses | Form::Block { .. }
        )
    {
        rust.pointwise = true;
        if matches!(rust.form, Form::Branch(Keyword::Match)) {
            // Its patterns bind nothing.
            rust.parts[0].role = Role::Borrowed;
        }
        rust.parts
            .iter_mut()
            .for_each(|part| apply_to_each_entry(&mut part.term));
    }
}

//! What the body of an exchange does with what it received.

use proc_macro2::Span;

use crate::errors::Errors;
use crate::term::{Form, Node, Operation, Role, Term, Variable};
use crate::warning::Warning;

pub(super) fn messages_are_read(body: &Term, errors: &mut Errors) {
    for term in body.descendants() {
        if let Node::Site(site) = &term.node
            && let (Operation::Exchange { received, .. }, Some(body)) =
                (&site.operation, &site.body)
        {
            let mut reads = Vec::new();
            collect_reads(body, received, Read::default(), &mut reads);
            if reads.is_empty() {
                errors.warn(Warning::UnreadMessages, term.span);
            } else if let Some(fold) = fold_in_one_arm(&reads) {
                errors.warn(Warning::FoldInOneArm, fold);
            }
        }
    }
}

fn fold_in_one_arm(reads: &[Read<'_>]) -> Option<Span> {
    let mut reads = reads.iter().filter(|read| !read.own_entry_only);
    let first = reads.clone().find(|read| read.fold.is_some())?;
    let arm = first.arm?;
    let confined = reads.all(|read| read.arm.is_some_and(|other| std::ptr::eq(arm, other)));
    first.fold.filter(|_| confined)
}

/// One use of what an exchange received.
#[derive(Clone, Copy, Default)]
struct Read<'t> {
    /// The outermost arm that it is in, within the body.
    arm: Option<&'t Term>,
    /// The fold that it is an argument of.
    fold: Option<Span>,
    own_entry_only: bool,
}

fn collect_reads<'t>(
    term: &'t Term,
    received: &Variable,
    mut at: Read<'t>,
    reads: &mut Vec<Read<'t>>,
) {
    match &term.node {
        Node::Variable(variable) if variable.id == received.id => reads.push(at),
        Node::Lifted(lifted) if lifted.variables.iter().any(|used| used.id == received.id) => {
            reads.push(at)
        }
        Node::Site(site) if site.operation.reads_aligned() => at.fold = Some(term.span),
        Node::Rust(rust) => {
            at.own_entry_only |= matches!(rust.form, Form::SelfValue);
            for part in &rust.parts {
                let arm = at.arm.or((part.role == Role::Arm).then_some(&part.term));
                collect_reads(&part.term, received, Read { arm, ..at }, reads);
            }
            return;
        }
        _ => {}
    }
    for child in term.children() {
        collect_reads(child, received, at, reads);
    }
}

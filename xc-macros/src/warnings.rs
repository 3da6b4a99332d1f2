//! Finds bodies that compile and are probably not what was meant.

use proc_macro2::Span;

use crate::term::{Form, Node, Operation, Role, Scope, Term, Variable};

pub(crate) struct Warning {
    /// The deprecated item in the runtime's `warning` module that has the text.
    pub(crate) item: &'static str,
    pub(crate) span: Span,
}

pub(crate) fn find(function: &Scope) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut pending = vec![&function.body];
    while let Some(term) = pending.pop() {
        if let Node::Site(site) = &term.node
            && let (Operation::Exchange { received, .. }, Some(body)) =
                (&site.operation, &site.body)
        {
            let mut reads = Vec::new();
            collect_reads(body, received, Read::default(), &mut reads);
            warnings.extend(unread_messages(&reads, term.span));
            warnings.extend(fold_in_one_arm(&reads));
        }
        pending.extend(term.children().into_iter().rev());
    }
    warnings
}

fn unread_messages(reads: &[Read<'_>], span: Span) -> Option<Warning> {
    reads.is_empty().then_some(Warning {
        item: "unread_messages",
        span,
    })
}

fn fold_in_one_arm(reads: &[Read<'_>]) -> Option<Warning> {
    let mut reads = reads.iter().filter(|read| !read.own_entry_only);
    let first = reads.clone().find(|read| read.fold.is_some())?;
    let arm = first.arm?;
    let confined = reads.all(|read| read.arm.is_some_and(|other| std::ptr::eq(arm, other)));
    confined.then_some(Warning {
        item: "fold_in_one_arm",
        span: first.fold?,
    })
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
        Node::Site(site) if matches!(site.operation, Operation::Fold) => at.fold = Some(term.span),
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

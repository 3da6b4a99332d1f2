//! Questions about a term and those inside it.

use super::{Exit, Form, Node, Role, Rust, Term, TermId};

impl Term {
    pub(crate) fn id(&self) -> TermId {
        TermId(self)
    }

    pub(crate) fn form(&self) -> Option<&Form> {
        match &self.node {
            Node::Rust(rust) => Some(&rust.form),
            _ => None,
        }
    }

    pub(crate) fn is_pointwise(&self) -> bool {
        matches!(&self.node, Node::Rust(rust) if rust.pointwise)
    }

    /// Whether it evidently gives no value.
    pub(crate) fn diverges(&self) -> bool {
        matches!(
            self.form(),
            Some(Form::Panic | Form::Exit(Exit::Return | Exit::Break(_) | Exit::Continue(_)))
        )
    }

    /// Whether this term or any inside it passes `test`.
    pub(crate) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    pub(crate) fn has_site(&self) -> bool {
        self.any(&|term| matches!(term.node, Node::Site(_)))
    }

    /// Whether its value is that of a call, which may turn out to be neighbouring.
    pub(crate) fn may_be_neighbouring(&self) -> bool {
        match &self.node {
            Node::Rust(Rust {
                form: Form::AssumedLocal,
                ..
            }) => true,
            Node::Rust(Rust {
                form: Form::Parentheses | Form::Block { label: None, .. },
                parts,
                ..
            }) => parts
                .last()
                .is_some_and(|part| part.role == Role::Tail && part.term.may_be_neighbouring()),
            _ => false,
        }
    }

    pub(crate) fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.node {
            Node::Rust(rust) => rust.parts.iter_mut().map(|part| &mut part.term).collect(),
            Node::Variable(_) => Vec::new(),
            Node::Lifted(lifted) => {
                let hoisted = lifted.hoisted.iter_mut().map(|hoisted| &mut hoisted.term);
                hoisted.chain([&mut lifted.code]).collect()
            }
            Node::Site(site) => site.arguments.iter_mut().chain(&mut site.body).collect(),
            Node::Send(_, value) => vec![value],
            Node::Scope(scope) => vec![&mut scope.body],
        }
    }

    pub(crate) fn children(&self) -> Vec<&Self> {
        match &self.node {
            Node::Rust(rust) => rust.parts.iter().map(|part| &part.term).collect(),
            Node::Variable(_) => Vec::new(),
            Node::Lifted(lifted) => {
                let hoisted = lifted.hoisted.iter().map(|hoisted| &hoisted.term);
                hoisted.chain([&lifted.code]).collect()
            }
            Node::Site(site) => site.arguments.iter().chain(&site.body).collect(),
            Node::Send(_, value) => vec![value],
            Node::Scope(scope) => vec![&scope.body],
        }
    }
}

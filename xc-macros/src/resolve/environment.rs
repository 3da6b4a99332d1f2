//! The names in scope.

use proc_macro2::Ident;

use crate::names;
use crate::signature::FunctionParameter;

#[derive(Clone)]
pub(super) enum Meaning {
    Local {
        mutable: bool,
        /// Known to be a number, a `bool` or a `char`.
        scalar: bool,
    },
    /// A neighbouring variable, with its id.
    Neighbouring(usize),
    /// A variable declared in pointwise code.
    Entry,
    Function(FunctionParameter),
    /// An item or import in the body.
    Item,
}

impl Meaning {
    /// The parameter of a built-in's body, which holds a local value.
    pub(super) const PARAMETER: Self = Self::Local {
        mutable: false,
        scalar: false,
    };
}

/// A variable that a closure uses from outside itself.
pub(super) struct Capture {
    pub(super) name: Ident,
    pub(super) meaning: Meaning,
}

#[derive(Default)]
pub(super) struct Environment {
    names: Vec<(String, Meaning)>,
    /// For each enclosing closure, how many names were in scope outside it, and which it has used.
    closures: Vec<(usize, Vec<Capture>)>,
    next_id: usize,
    /// The neighbouring variables that were declared `mut`.
    mutable: Vec<usize>,
}

impl Environment {
    pub(super) fn declare(&mut self, name: &Ident, meaning: Meaning) {
        self.names.push((names::text(name), meaning));
    }

    pub(super) fn declare_neighbouring(&mut self, name: &Ident) -> usize {
        let id = self.fresh_id();
        self.declare(name, Meaning::Neighbouring(id));
        id
    }

    pub(super) fn declare_binding(&mut self, binding: &syn::PatIdent) {
        let id = self.declare_neighbouring(&binding.ident);
        self.mutable.extend(binding.mutability.map(|_| id));
    }

    pub(super) fn is_mutable(&self, id: usize) -> bool {
        self.mutable.contains(&id)
    }

    pub(super) fn fresh_id(&mut self) -> usize {
        self.next_id += 1;
        self.next_id
    }

    pub(super) fn entries_in_scope(&self) -> Vec<String> {
        let entries = self
            .names
            .iter()
            .filter(|(_, meaning)| matches!(meaning, Meaning::Entry));
        entries.map(|(name, _)| name.clone()).collect()
    }

    pub(super) fn mark(&self) -> usize {
        self.names.len()
    }

    pub(super) fn restore(&mut self, mark: usize) {
        self.names.truncate(mark);
    }

    pub(super) fn meaning(&self, name: &Ident) -> Option<&Meaning> {
        self.position(name).map(|position| &self.names[position].1)
    }

    /// Looks a name up, and notes it as captured by the closures that it is used in.
    pub(super) fn mention(&mut self, name: &Ident) -> Option<Meaning> {
        let position = self.position(name)?;
        let meaning = &self.names[position].1;
        for (outside, captures) in &mut self.closures {
            let is_new = !captures.iter().any(|capture| capture.name == *name);
            if position < *outside && is_new && !matches!(meaning, Meaning::Item) {
                captures.push(Capture {
                    name: name.clone(),
                    meaning: meaning.clone(),
                });
            }
        }
        Some(meaning.clone())
    }

    pub(super) fn start_closure(&mut self) {
        self.closures.push((self.names.len(), Vec::new()));
    }

    pub(super) fn end_closure(&mut self) -> Vec<Capture> {
        let (outside, captures) = self
            .closures
            .pop()
            .unwrap_or((self.names.len(), Vec::new()));
        self.names.truncate(outside);
        captures
    }

    fn position(&self, name: &Ident) -> Option<usize> {
        let name = names::text(name);
        self.names
            .iter()
            .rposition(|(declared, _)| *declared == name)
    }
}

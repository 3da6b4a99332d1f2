//! The names in scope.

use proc_macro2::Ident;

use crate::names;
use crate::signature::FunctionParameter;

#[derive(Clone)]
pub(super) enum Meaning {
    Local {
        id: usize,
        mutable: bool,
        evident: Evident,
    },
    Neighbouring {
        id: usize,
        mutable: bool,
    },
    /// A variable declared in pointwise code.
    Entry,
    Function(FunctionParameter),
    /// An item or import in the body.
    Item,
    /// A `macro_rules!` in the body, with the names that its definition uses.
    Macro(Vec<Declared>),
}

/// What a local variable is, as far as its declaration shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evident {
    /// A number, a `bool` or a `char`.
    Scalar,
    Closure,
    /// A path that may name an aggregate function.
    Function,
    Nothing,
}

/// One declaration, while it is in scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Declared(usize);

/// A variable that a closure uses from outside itself.
pub(super) struct Capture {
    pub(super) name: Ident,
    pub(super) meaning: Meaning,
    declared: Declared,
}

struct Declaration {
    text: String,
    name: Ident,
    meaning: Meaning,
}

#[derive(Default)]
pub(super) struct Environment {
    names: Vec<Declaration>,
    /// For each enclosing closure, how many names were in scope outside it, and which it has used.
    closures: Vec<(usize, Vec<Capture>)>,
    /// The name of each id, if it has one.
    ids: Vec<Option<Ident>>,
}

impl Environment {
    pub(super) fn declare(&mut self, name: &Ident, meaning: Meaning) {
        let (text, name) = (names::text(name), name.clone());
        self.names.push(Declaration {
            text,
            name,
            meaning,
        });
    }

    pub(super) fn declare_variable(&mut self, name: &Ident, mutable: bool) -> usize {
        let (id, evident) = (self.ids.len(), Evident::Nothing);
        self.ids.push(Some(name.clone()));
        self.declare(
            name,
            Meaning::Local {
                id,
                mutable,
                evident,
            },
        );
        id
    }

    pub(super) fn declare_neighbouring(&mut self, name: &Ident, mutable: bool) -> usize {
        let id = self.fresh_id();
        self.declare(name, Meaning::Neighbouring { id, mutable });
        id
    }

    /// Notes what the local variable `name` is.
    pub(super) fn note(&mut self, name: &Ident, noted: Evident) {
        if let Some(Declared(position)) = self.find(name)
            && let Meaning::Local { evident, .. } = &mut self.names[position].meaning
        {
            *evident = noted;
        }
    }

    /// Takes the local variable `name`, which a build may leave out, for the one that it would hide too.
    pub(super) fn merge_with_hidden(&mut self, name: &Ident) -> Option<usize> {
        let Declared(position) = self
            .find(name)
            .filter(|found| found.0 + 1 == self.names.len())?;
        let mut latest = self.names.remove(position);
        if let (
            Some(&Meaning::Local {
                id,
                mutable,
                evident,
            }),
            Meaning::Local {
                mutable: is_mut,
                evident: noted,
                ..
            },
        ) = (self.meaning(name), &latest.meaning)
        {
            let evident = if evident == *noted {
                evident
            } else {
                Evident::Nothing
            };
            latest.meaning = Meaning::Local {
                id,
                mutable: mutable || *is_mut,
                evident,
            };
        }
        let id = match latest.meaning {
            Meaning::Local { id, .. } => Some(id),
            _ => None,
        };
        self.names.push(latest);
        id
    }

    pub(super) fn fresh_id(&mut self) -> usize {
        self.ids.push(None);
        self.ids.len() - 1
    }

    /// Every later id is at least this.
    pub(super) fn next_id(&self) -> usize {
        self.ids.len()
    }

    /// The name of a local variable, unless a later one has had that name.
    pub(super) fn unshadowed(&self, id: usize) -> Option<&Ident> {
        let name = self.ids[id].as_ref()?;
        let mut later = self.ids[id + 1..].iter().flatten();
        later.all(|other| other != name).then_some(name)
    }

    pub(super) fn entries_in_scope(&self) -> Vec<String> {
        let entries = self
            .names
            .iter()
            .filter(|declared| matches!(declared.meaning, Meaning::Entry));
        entries.map(|declared| declared.text.clone()).collect()
    }

    pub(super) fn neighbouring_in_scope(&self) -> Vec<usize> {
        let ids = self
            .names
            .iter()
            .filter_map(|declared| match declared.meaning {
                Meaning::Neighbouring { id, .. } => Some(id),
                _ => None,
            });
        ids.collect()
    }

    pub(super) fn mark(&self) -> usize {
        self.names.len()
    }

    pub(super) fn restore(&mut self, mark: usize) {
        self.names.truncate(mark);
    }

    pub(super) fn meaning(&self, name: &Ident) -> Option<&Meaning> {
        self.find(name)
            .map(|Declared(position)| &self.names[position].meaning)
    }

    /// Looks a name up, and notes it as captured by the closures that it is used in.
    pub(super) fn mention(&mut self, name: &Ident) -> Option<Meaning> {
        let declared = self.find(name)?;
        Some(self.mention_as(name, declared))
    }

    /// Mentions what the definition of the macro `name` uses, if that is in the body.
    pub(super) fn mention_macro(&mut self, name: &Ident) -> Vec<(Ident, Meaning)> {
        let used = self.used_by_macro(name).to_vec();
        let mention = |declared: Declared| {
            let name = self.names[declared.0].name.clone();
            let meaning = self.mention_as(&name, declared);
            (name, meaning)
        };
        used.into_iter().map(mention).collect()
    }

    pub(super) fn used_by_macro(&self, name: &Ident) -> &[Declared] {
        let mut latest_first = self.names.iter().rev();
        let used = latest_first.find_map(|declared| match &declared.meaning {
            Meaning::Macro(used) if declared.name == *name => Some(&used[..]),
            _ => None,
        });
        used.unwrap_or_default()
    }

    fn mention_as(&mut self, name: &Ident, declared: Declared) -> Meaning {
        let meaning = &self.names[declared.0].meaning;
        for (outside, captures) in &mut self.closures {
            let is_new = captures.iter().all(|capture| capture.declared != declared);
            if declared.0 < *outside && is_new && !matches!(meaning, Meaning::Item) {
                let (name, meaning) = (name.clone(), meaning.clone());
                captures.push(Capture {
                    name,
                    meaning,
                    declared,
                });
            }
        }
        meaning.clone()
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

    /// The innermost declaration that has the name's hygiene, or failing that its spelling: another
    /// attribute's output can reach a variable across hygiene.
    pub(super) fn find(&self, name: &Ident) -> Option<Declared> {
        let text = names::text(name);
        let mut spelled = self.names.iter().enumerate().rev().filter(|(_, declared)| {
            declared.text == text && !matches!(declared.meaning, Meaning::Macro(_))
        });
        let innermost = spelled.clone().next()?;
        let same = spelled.find(|(_, declared)| {
            matches!(declared.meaning, Meaning::Item)
                || names::is_same_variable(&declared.name, name)
        });
        Some(Declared(same.unwrap_or(innermost).0))
    }
}

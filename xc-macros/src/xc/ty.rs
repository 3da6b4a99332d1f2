//! How a value is represented once its function has been specialised.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::resolved::Code;

/// Unlike a Hindley-Milner type, it says what is neighbouring and which function a value is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ty {
    Num,
    Bool,
    Opaque(usize),
    Generic(usize),
    /// Each part is local or neighbouring in its own right, so `fst((1, n))` stays local.
    Tuple(Rc<[Ty]>),
    /// One known function. Only what it captured exists at run time.
    Closure(Code, Rc<[Ty]>),
    /// One of several functions: an enum, in [`Choices`].
    Choice(usize),
    /// The entry is not [mixed](Ty::is_mixed), though a closure in it may hold a neighbouring value.
    Neighbouring(Rc<Ty>),
}

impl Ty {
    pub fn is_neighbouring(&self) -> bool {
        matches!(self, Self::Neighbouring(_))
    }

    /// Whether it is neighbouring, or a tuple with such a part.
    pub fn is_mixed(&self) -> bool {
        match self {
            Self::Tuple(parts) => parts.iter().any(Self::is_mixed),
            _ => self.is_neighbouring(),
        }
    }

    /// The type of one device's entry.
    pub fn entry(&self) -> Self {
        match self {
            Self::Neighbouring(entry) => (**entry).clone(),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(Self::entry).collect()),
            _ => self.clone(),
        }
    }

    pub fn to_neighbouring(&self) -> Self {
        Self::Neighbouring(Rc::new(self.entry()))
    }

    /// The types directly inside it, short of an enum's variants.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts) | Self::Closure(_, parts) => parts,
            Self::Neighbouring(entry) => std::slice::from_ref(entry),
            _ => &[],
        }
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Self::Closure(..) | Self::Choice(_))
    }

    pub fn holds_function(&self) -> bool {
        self.is_function() || self.parts().iter().any(Self::holds_function)
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }
}

/// The enums of a program.
#[derive(Default)]
pub(super) struct Choices {
    /// What each variant of each enum holds: for a function value, a [`Ty::Closure`].
    pub variants: Vec<Vec<Ty>>,
    /// The variant that a closure takes in an enum. The variant's captures may be wider than its own.
    pub injections: HashMap<(usize, Ty), usize>,
}

impl Choices {
    pub fn add(&mut self, variants: Vec<Ty>) -> usize {
        self.variants.push(variants);
        self.variants.len() - 1
    }

    /// Every type that a value of one of `types` can hold, those included.
    pub fn reach<'a>(&'a self, types: impl IntoIterator<Item = &'a Ty>) -> Vec<&'a Ty> {
        let mut found: Vec<_> = types.into_iter().collect();
        let (mut opened, mut next) = (HashSet::new(), 0);
        while let Some(&ty) = found.get(next) {
            match ty {
                Ty::Choice(choice) if opened.insert(choice) => {
                    found.extend(&self.variants[*choice])
                }
                _ => found.extend(ty.parts()),
            }
            next += 1;
        }
        found
    }
}

//! Hindley-Milner types, and their unification.

use std::collections::HashMap;

use crate::xc::errors::Place;
use crate::xc::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::xc) struct TypeId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::xc) enum Head {
    Num,
    Bool,
    /// A Rust type that the block names.
    Opaque(usize),
    /// A type parameter of the `pub def` that is being specialised.
    Generic(usize),
    Tuple,
    /// Its parts are the parameters, then the result.
    Function,
}

#[derive(Clone)]
enum Node {
    /// `level` counts the `val`s around it; `compared` is where a comparison reached it.
    Unknown {
        level: usize,
        compared: Option<Place>,
    },
    Link(TypeId),
    /// `origin` is the token that gave rise to it.
    Known {
        head: Head,
        parts: Vec<TypeId>,
        origin: Option<Place>,
    },
}

/// The level of a variable that a type scheme quantifies.
const QUANTIFIED: usize = usize::MAX;

/// Why two types are not one.
pub(in crate::xc) enum Clash {
    Differ { expected: TypeId, found: TypeId },
    Circular,
    ComparesFunction { comparison: Place, function: TypeId },
    TooLarge,
}

/// Bounds one walk over a type, which as a tree can be exponentially larger than the source.
#[derive(Default)]
struct Budget {
    visited: usize,
}

impl Budget {
    fn spend(&mut self, depth: usize) -> Result<(), Clash> {
        self.visited += 1;
        let within = self.visited <= limits::TYPE_SIZE && depth <= limits::TYPE_DEPTH;
        if within { Ok(()) } else { Err(Clash::TooLarge) }
    }
}

#[derive(Clone, Default)]
pub(in crate::xc) struct Types {
    nodes: Vec<Node>,
    pub level: usize,
}

impl Types {
    fn add(&mut self, node: Node) -> TypeId {
        self.nodes.push(node);
        TypeId(self.nodes.len() - 1)
    }

    pub fn unknown(&mut self) -> TypeId {
        self.add(Node::Unknown {
            level: self.level,
            compared: None,
        })
    }

    /// An unknown type that may hold no function, because of the comparison at `place`.
    pub fn comparable(&mut self, place: Option<Place>) -> TypeId {
        self.add(Node::Unknown {
            level: self.level,
            compared: place,
        })
    }

    pub fn known(&mut self, head: Head, parts: Vec<TypeId>, origin: Option<Place>) -> TypeId {
        self.add(Node::Known {
            head,
            parts,
            origin,
        })
    }

    /// The one id that stands for all the types that have been unified with this one.
    pub fn find(&self, mut ty: TypeId) -> TypeId {
        while let Node::Link(next) = self.nodes[ty.0] {
            ty = next;
        }
        ty
    }

    /// Nothing, when the type is unknown.
    pub fn view(&self, ty: TypeId) -> Option<(Head, &[TypeId])> {
        match &self.nodes[self.find(ty).0] {
            Node::Known { head, parts, .. } => Some((*head, parts)),
            _ => None,
        }
    }

    pub fn origin(&self, ty: TypeId) -> Option<Place> {
        match &self.nodes[self.find(ty).0] {
            Node::Known { origin, .. } => *origin,
            _ => None,
        }
    }

    /// Every node of a type, the type itself first.
    pub fn walk(&self, ty: TypeId) -> Result<Vec<TypeId>, Clash> {
        let (mut budget, mut found, mut pending) = (Budget::default(), Vec::new(), vec![(ty, 0)]);
        while let Some((ty, depth)) = pending.pop() {
            budget.spend(depth)?;
            found.push(self.find(ty));
            if let Some((_, parts)) = self.view(ty) {
                pending.extend(parts.iter().rev().map(|part| (*part, depth + 1)));
            }
        }
        Ok(found)
    }

    pub fn unify(&mut self, expected: TypeId, found: TypeId) -> Result<(), Clash> {
        let (mut budget, mut pending) = (Budget::default(), vec![(expected, found, 0)]);
        while let Some((expected, found, depth)) = pending.pop() {
            budget.spend(depth)?;
            let (expected, found) = (self.find(expected), self.find(found));
            match (self.view(expected), self.view(found)) {
                _ if expected == found => {}
                (None, _) => self.bind(expected, found)?,
                (_, None) => self.bind(found, expected)?,
                (Some((head, parts)), Some((other, others))) => {
                    if head != other || parts.len() != others.len() {
                        return Err(Clash::Differ { expected, found });
                    }
                    pending.extend(
                        parts
                            .iter()
                            .zip(others)
                            .rev()
                            .map(|(a, b)| (*a, *b, depth + 1)),
                    );
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, unknown: TypeId, ty: TypeId) -> Result<(), Clash> {
        let Node::Unknown { level, compared } = self.nodes[unknown.0] else {
            return Ok(());
        };
        for inner in self.walk(ty)? {
            match (&mut self.nodes[inner.0], compared) {
                _ if inner == unknown => return Err(Clash::Circular),
                (
                    Node::Known {
                        head: Head::Function,
                        ..
                    },
                    Some(comparison),
                ) => {
                    // The other operand need not be told as well.
                    self.nodes[unknown.0] = Node::Unknown {
                        level,
                        compared: None,
                    };
                    return Err(Clash::ComparesFunction {
                        comparison,
                        function: inner,
                    });
                }
                (
                    Node::Unknown {
                        level: its_level,
                        compared: its_comparison,
                    },
                    _,
                ) => {
                    *its_level = level.min(*its_level);
                    *its_comparison = its_comparison.or(compared);
                }
                _ => {}
            }
        }
        self.nodes[unknown.0] = Node::Link(ty);
        Ok(())
    }

    /// Quantifies the variables that nothing outside the current `val` or `def` shares.
    pub fn generalise(&mut self, ty: TypeId) -> Result<(), Clash> {
        for inner in self.walk(ty)? {
            if let Node::Unknown { level, .. } = &mut self.nodes[inner.0]
                && *level > self.level
            {
                *level = QUANTIFIED;
            }
        }
        Ok(())
    }

    /// A copy with fresh variables in place of the quantified ones.
    pub fn instantiate(&mut self, ty: TypeId) -> Result<TypeId, Clash> {
        self.copy(ty, QUANTIFIED)
    }

    /// A copy that shares no variable with the original.
    pub fn detach(&mut self, ty: TypeId) -> Result<TypeId, Clash> {
        self.copy(ty, 0)
    }

    fn copy(&mut self, ty: TypeId, lowest_renewed: usize) -> Result<TypeId, Clash> {
        let mut copies = HashMap::new();
        // Parts come before the types that hold them.
        for inner in self.walk(ty)?.into_iter().rev() {
            if copies.contains_key(&inner) {
                continue;
            }
            let copy = match self.nodes[inner.0].clone() {
                Node::Unknown { level, compared } if level >= lowest_renewed => {
                    self.comparable(compared)
                }
                Node::Known {
                    head,
                    parts,
                    origin,
                } if !parts.is_empty() => {
                    let parts = parts.iter().map(|part| copies[&self.find(*part)]).collect();
                    self.known(head, parts, origin)
                }
                _ => inner,
            };
            copies.insert(inner, copy);
        }
        Ok(copies[&self.find(ty)])
    }

    /// Runs a query that changes only types of its own making, and then forgets them.
    pub fn scratch<T>(&mut self, query: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.nodes.len();
        let answer = query(self);
        self.nodes.truncate(kept);
        answer
    }
}

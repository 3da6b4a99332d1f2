//! The places where values from several sources meet, and the type that holds them all.
//!
//! Local joins with neighbouring to give neighbouring. Different functions join to give an enum
//! that belongs to the place. Types only widen, so going over a program again comes to an end.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::compatible::Oracle;
use crate::xc::limits;
use crate::xc::resolved::Code;
use crate::xc::ty::{Choices, Ty};

/// A place where values meet, in one instance of a function.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Meeting {
    /// The arguments of its recursive calls.
    Arguments(usize),
    Result(usize),
    /// An expression, then the turns taken through the functions that it applies.
    Within(usize, Vec<usize>),
}

/// A position inside the type of a meeting, which can have an enum of its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    meeting: Meeting,
    /// The kind of closure in whose captures it lies. The path restarts there, so that a closure
    /// which captures its own kind gives a recursive enum and not an endless one.
    closure: Option<usize>,
    path: Vec<usize>,
}

pub(super) enum JoinError {
    Incompatible,
    TooDeep,
}

pub(super) struct Joins<'a> {
    pub oracle: Oracle<'a>,
    pub choices: Choices,
    /// Whether anything has widened since this was cleared.
    pub changed: bool,
    held: HashMap<Meeting, Ty>,
    owned: HashMap<Position, usize>,
    /// For each meeting, one closure of each function and type that has been joined there.
    kinds: HashMap<Meeting, Vec<Ty>>,
    /// The enums that the current join has already poured into others.
    poured: HashSet<(usize, usize)>,
    depth: usize,
}

impl<'a> Joins<'a> {
    pub fn new(oracle: Oracle<'a>) -> Self {
        Self {
            oracle,
            choices: Choices::default(),
            changed: false,
            held: HashMap::new(),
            owned: HashMap::new(),
            kinds: HashMap::new(),
            poured: HashSet::new(),
            depth: 0,
        }
    }

    pub fn held(&self, meeting: &Meeting) -> Option<Ty> {
        self.held.get(meeting).cloned()
    }

    /// Widens a meeting to hold `ty` too, and gives its type.
    pub fn admit(&mut self, meeting: &Meeting, ty: &Ty) -> Result<Ty, JoinError> {
        let old = self.held(meeting);
        let position = Position {
            meeting: meeting.clone(),
            closure: None,
            path: Vec::new(),
        };
        self.poured.clear();
        let joined = old
            .as_ref()
            .map_or(Ok(ty.clone()), |old| self.join(&position, old, ty))?;
        self.changed |= old.is_some_and(|old| old != joined);
        self.held.insert(position.meeting, joined.clone());
        Ok(joined)
    }

    fn join(&mut self, at: &Position, old: &Ty, new: &Ty) -> Result<Ty, JoinError> {
        match (old, new) {
            _ if old == new => Ok(old.clone()),
            (Ty::Tuple(old), Ty::Tuple(new)) => self.join_parts(at, old, new).map(Ty::Tuple),
            (Ty::Neighbouring(_), Ty::Tuple(_)) if new.is_mixed() => {
                self.join(at, &unzipped(old)?, new)
            }
            (Ty::Tuple(_), Ty::Neighbouring(_)) if old.is_mixed() => {
                self.join(at, old, &unzipped(new)?)
            }
            (Ty::Neighbouring(_), _) | (_, Ty::Neighbouring(_)) => {
                Ok(self.join(at, &old.entry(), &new.entry())?.to_neighbouring())
            }
            _ if !old.is_function() || !new.is_function() => Err(JoinError::Incompatible),
            _ if self.depth > limits::TYPE_DEPTH => Err(JoinError::TooDeep),
            _ => {
                self.depth += 1;
                let joined = self.join_functions(at, old, new);
                self.depth -= 1;
                joined
            }
        }
    }

    fn join_parts(&mut self, at: &Position, old: &[Ty], new: &[Ty]) -> Result<Rc<[Ty]>, JoinError> {
        if old.len() != new.len() {
            return Err(JoinError::Incompatible);
        }
        let joined = old.iter().zip(new).enumerate().map(|(index, (old, new))| {
            let mut inner = at.clone();
            inner.path.push(index);
            self.join(&inner, old, new)
        });
        joined.collect()
    }

    fn join_functions(&mut self, at: &Position, old: &Ty, new: &Ty) -> Result<Ty, JoinError> {
        // Another place's enum serves for as long as it has all that is needed.
        if !self.owned.contains_key(at) {
            for (wide, narrow) in [(old, new), (new, old)] {
                if self.already_holds(wide, narrow) {
                    return Ok(wide.clone());
                }
            }
        }
        let choice = *self
            .owned
            .entry(at.clone())
            .or_insert_with(|| self.choices.add(Vec::new()));
        for function in [old, new] {
            if let Ty::Choice(source) = *function
                && (source == choice || !self.poured.insert((source, choice)))
            {
                continue;
            }
            for closure in self.closures(function) {
                self.inject(&at.meeting, closure, choice)?;
            }
        }
        Ok(Ty::Choice(choice))
    }

    fn closures(&self, function: &Ty) -> Vec<Ty> {
        match function {
            Ty::Choice(choice) => self.choices.variants[*choice].clone(),
            closure => vec![closure.clone()],
        }
    }

    fn already_holds(&mut self, wide: &Ty, narrow: &Ty) -> bool {
        let Ty::Choice(choice) = *wide else {
            return false;
        };
        let injections = self.closures(narrow).into_iter().map(|closure| {
            let variant = self.choices.variants[choice]
                .iter()
                .position(|held| *held == closure)?;
            Some(((choice, closure), variant))
        });
        let injections: Option<Vec<_>> = injections.collect();
        injections
            .map(|all| self.choices.injections.extend(all))
            .is_some()
    }

    /// Gives a closure a variant. Closures of one function share it, so that they align.
    fn inject(&mut self, meeting: &Meeting, closure: Ty, choice: usize) -> Result<(), JoinError> {
        let key = (choice, closure.clone());
        let variants = &self.choices.variants[choice];
        let known = self.choices.injections.get(&key).copied();
        let Some(variant) =
            known.or_else(|| self.oracle.find_kind(&self.choices, variants, &closure))
        else {
            self.choices.injections.insert(key, variants.len());
            self.choices.variants[choice].push(closure);
            self.changed = true;
            return Ok(());
        };
        self.choices.injections.insert(key, variant);

        let held = self.choices.variants[choice][variant].clone();
        let kinds = self.kinds.entry(meeting.clone()).or_default();
        let kind = self
            .oracle
            .find_kind(&self.choices, kinds, &held)
            .unwrap_or_else(|| {
                kinds.push(held.clone());
                kinds.len() - 1
            });
        let inside = Position {
            meeting: meeting.clone(),
            closure: Some(kind),
            path: Vec::new(),
        };
        let captures = self.join_parts(&inside, held.parts(), closure.parts())?;
        if let Some(code) = code_of(&held).filter(|_| *captures != *held.parts()) {
            self.choices.variants[choice][variant] = Ty::Closure(code, captures);
            self.changed = true;
        }
        Ok(())
    }
}

impl Oracle<'_> {
    /// The first of `closures` that is the same function as `wanted`, with captures of the same types.
    fn find_kind(&mut self, choices: &Choices, closures: &[Ty], wanted: &Ty) -> Option<usize> {
        closures.iter().position(|other| {
            code_of(other) == code_of(wanted)
                && self.compatible(choices, other.parts(), wanted.parts())
        })
    }
}

pub(super) fn code_of(closure: &Ty) -> Option<Code> {
    match closure {
        Ty::Closure(code, _) => Some(*code),
        _ => None,
    }
}

/// A neighbouring tuple as a tuple of neighbouring values.
fn unzipped(ty: &Ty) -> Result<Ty, JoinError> {
    match ty.entry() {
        Ty::Tuple(parts) => Ok(Ty::Tuple(parts.iter().map(Ty::to_neighbouring).collect())),
        _ => Err(JoinError::Incompatible),
    }
}

//! Finds for each fold that may run early a pass over the same neighbours, which then carries it.
//!
//! The pass is a fold or a `let` that comes before it in the same block, outside any branch or closure.

use std::collections::{BTreeMap, BTreeSet};

use super::demand::Surroundings;
use super::{Layout, Placement, RegionId};
use crate::term::{Form, Node, Operand, Operation, Passenger, Role, Rust, Site, Term, TermId};

/// A fold that a pass carries.
#[derive(Clone)]
pub(crate) struct Ride {
    pub(crate) fold: TermId,
    /// The lifted expression of the pass.
    pub(crate) pass: TermId,
    pub(crate) region: RegionId,
    /// That of the function or keyed body.
    pub(crate) root: RegionId,
    /// The variable whose entries the pass computes.
    pub(crate) kept: Option<usize>,
    pub(crate) passenger: Passenger,
}

struct Pass<'t> {
    lifted: TermId,
    at: Surroundings,
    kind: Kind<'t>,
}

enum Kind<'t> {
    /// A fold, with the neighbouring variables that can be named beside it.
    Fold(&'t [usize]),
    /// The `let` of this variable. It is sure to reach a fold's neighbours only if the fold reads it.
    Let(usize),
}

pub(super) fn rides(
    body: &Term,
    layout: &Layout,
    surroundings: &BTreeMap<TermId, Surroundings>,
) -> Vec<Ride> {
    let assigned = body.descendants().filter_map(|term| match term.form() {
        Some(&Form::Assignment(id)) => id,
        _ => None,
    });
    let mut walk = Walk {
        layout,
        surroundings,
        assigned: assigned.collect(),
        rides: Vec::new(),
    };
    walk.apart(body);
    walk.rides
}

struct Walk<'a> {
    layout: &'a Layout,
    surroundings: &'a BTreeMap<TermId, Surroundings>,
    /// The variables that get a value after their `let`.
    assigned: BTreeSet<usize>,
    rides: Vec<Ride>,
}

impl Walk<'_> {
    /// Walks code that shares no pass with what is around it.
    fn apart(&mut self, term: &Term) {
        let passes = &mut Vec::new();
        match &term.node {
            Node::Rust(rust) if matches!(rust.form, Form::Block { .. }) => self.parts(rust, passes),
            _ => self.term(term, passes),
        }
    }

    fn parts<'t>(&mut self, rust: &'t Rust, passes: &mut Vec<Pass<'t>>) {
        for part in &rust.parts {
            if !part.conditions.is_empty() {
                // A build may leave it out.
            } else if part.zone.is_some() || matches!(part.role, Role::Conditional(_)) {
                self.apart(&part.term);
            } else {
                self.term(&part.term, passes);
            }
            // It may declare variables.
            if part.term.is_macro() {
                passes.clear();
            }
        }
    }

    fn term<'t>(&mut self, term: &'t Term, passes: &mut Vec<Pass<'t>>) {
        match &term.node {
            // It may drop its arguments, and nothing would then give a seat its type.
            Node::Rust(_) if term.is_macro() => return,
            Node::Rust(rust) => match rust.form {
                Form::Parentheses | Form::Other | Form::Call(_) | Form::AssumedLocal => {
                    return self.parts(rust, passes);
                }
                Form::Kept { id: Some(id), .. } => {
                    passes.extend(self.pass(&rust.parts[0].term, Kind::Let(id)))
                }
                Form::Block { .. } => return self.apart(term),
                _ => {}
            },
            Node::Send(_, value) => return self.term(value, passes),
            Node::Site(site) if matches!(site.operation, Operation::Call(_)) => {
                return site
                    .arguments
                    .iter()
                    .for_each(|argument| self.term(argument, passes));
            }
            Node::Site(site) => self.fold(site, term, passes),
            _ => {}
        }
        term.children()
            .into_iter()
            .for_each(|child| self.apart(child));
    }

    fn pass<'t>(&self, lifted: &Term, kind: Kind<'t>) -> Option<Pass<'t>> {
        let (lifted, at) = (lifted.id(), *self.surroundings.get(&lifted.id())?);
        Some(Pass { lifted, at, kind })
    }

    fn fold<'t>(&mut self, site: &'t Site, whole: &Term, passes: &mut Vec<Pass<'t>>) {
        let (
            Operation::Fold {
                fusion: Some(fusion),
                ..
            },
            Some(&Placement::Fold { region, .. }),
        ) = (&site.operation, self.layout.sites.get(&whole.id()))
        else {
            return;
        };
        let ride = fusion.passenger.as_ref().and_then(|passenger| {
            let mut near = passes.iter().filter(|pass| pass.at.region == region);
            let pass = near.find(|pass| self.can_carry(pass, passenger))?;
            Some(Ride {
                fold: whole.id(),
                pass: pass.lifted,
                region,
                root: pass.at.root,
                kept: match pass.kind {
                    Kind::Let(id) => Some(id),
                    Kind::Fold(_) => None,
                },
                passenger: passenger.clone(),
            })
        });
        match ride {
            Some(ride) => self.rides.push(ride),
            None => {
                let pass = self.pass(&site.arguments[0], Kind::Fold(&fusion.in_scope));
                passes.extend(pass.filter(|pass| pass.at.region == region));
            }
        }
    }

    fn can_carry(&self, pass: &Pass<'_>, passenger: &Passenger) -> bool {
        let mut variables = passenger
            .operands
            .iter()
            .filter_map(|operand| match operand {
                Operand::Variable(variable) => Some(variable.id),
                Operand::Distance => None,
            });
        match pass.kind {
            Kind::Fold(in_scope) => {
                variables.all(|id| in_scope.contains(&id) && !self.assigned.contains(&id))
            }
            Kind::Let(kept) => variables.next() == Some(kept) && variables.all(|id| id == kept),
        }
    }
}

//! Finds which entries of a `let` are ever read, so that no others are evaluated.
//!
//! The walk is backwards, and so meets every use of a variable before its `let`.

use std::collections::BTreeMap;
use std::iter::successors;
use std::mem;

use proc_macro2::{TokenStream, TokenTree};

use super::{Layout, Placement, RegionId};
use crate::term::{Form, Node, Term, TermId};

/// The entries that a lifted expression must have.
#[derive(Clone, Copy)]
pub(crate) struct Entries {
    /// All of them, the default too.
    pub(crate) every: bool,
    pub(crate) own: bool,
    /// Those of the neighbours that are aligned in this region.
    pub(crate) neighbours: Option<RegionId>,
    /// The variable that they are for, unless they are read where they stand.
    pub(crate) variable: Option<usize>,
}

/// Where a lifted expression stands.
#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    /// The innermost region that the device is known to have entered.
    pub(super) region: RegionId,
    /// That of the function or keyed body.
    pub(super) root: RegionId,
}

/// What is read of a neighbouring value.
#[derive(Clone, Default, PartialEq)]
struct Demand {
    whole: bool,
    /// It is used other than by lane, and may have to outlive its variable.
    owned: bool,
    own: bool,
    /// The regions whose neighbours' entries are read.
    regions: Vec<RegionId>,
}

impl Demand {
    const WHOLE: Self = Self {
        whole: true,
        owned: true,
        own: false,
        regions: Vec::new(),
    };
}

pub(super) fn entries_read(
    body: &Term,
    layout: &Layout,
    surroundings: &BTreeMap<TermId, Surroundings>,
) -> BTreeMap<TermId, Entries> {
    let mut walk = Walk {
        layout,
        surroundings,
        variables: BTreeMap::new(),
        found: BTreeMap::new(),
    };
    walk.term(body, &Demand::WHOLE);
    walk.found
}

struct Walk<'a> {
    layout: &'a Layout,
    surroundings: &'a BTreeMap<TermId, Surroundings>,
    variables: BTreeMap<usize, Demand>,
    found: BTreeMap<TermId, Entries>,
}

impl Walk<'_> {
    fn term(&mut self, term: &Term, demand: &Demand) {
        let mut of_first = Demand::WHOLE;
        match &term.node {
            Node::Variable(variable) => self.read(variable.id, demand),
            Node::Lifted(lifted) => {
                for variable in &lifted.variables {
                    self.read(
                        variable.id,
                        &Demand {
                            owned: false,
                            ..demand.clone()
                        },
                    );
                }
                self.term(&lifted.code, &Demand::WHOLE);
                for hoisted in lifted.hoisted.iter().rev() {
                    self.term(&hoisted.term, &Demand::WHOLE);
                }
                return;
            }
            // It takes a copy of all that it captures, which may outlive the variable.
            Node::Rust(rust) if matches!(rust.form, Form::Closure) && moves(term.tokens()) => {
                let outside = mem::take(&mut self.variables);
                self.term(&rust.parts[0].term, &Demand::WHOLE);
                for id in mem::replace(&mut self.variables, outside).into_keys() {
                    self.read(id, &Demand::WHOLE);
                }
                return;
            }
            Node::Site(site) if site.operation.reads_aligned() => {
                of_first = Demand::default();
                // One that was refused has been reported.
                if let Some(&Placement::Fold { region, .. }) = self.layout.sites.get(&term.id()) {
                    of_first.regions.push(region);
                }
            }
            Node::Rust(rust) => match rust.form {
                Form::SelfValue => {
                    of_first = Demand {
                        own: true,
                        ..Demand::default()
                    }
                }
                Form::Kept { id, is_unpacked } => {
                    let read = id.map(|id| self.variables.remove(&id).unwrap_or_default());
                    let mut read = read.unwrap_or_else(|| demand.clone());
                    // A value that nothing reads is there for its effects.
                    if !is_unpacked && read == Demand::default() {
                        read = Demand::WHOLE;
                    }
                    read.owned |= is_unpacked && read.whole;
                    of_first = self.kept(&rust.parts[0].term, id, read);
                }
                _ => {}
            },
            _ => {}
        }
        for (position, child) in term.children().into_iter().enumerate().rev() {
            let whole = Demand::WHOLE;
            self.term(child, if position == 0 { &of_first } else { &whole });
        }
    }

    fn read(&mut self, id: usize, more: &Demand) {
        let demand = self.variables.entry(id).or_default();
        demand.whole |= more.whole;
        demand.owned |= more.owned;
        demand.own |= more.own;
        demand.regions.extend(&more.regions);
    }

    /// Decides which entries of `value` a `variable` gets, and gives what that reads in turn.
    fn kept(&mut self, value: &Term, variable: Option<usize>, mut demand: Demand) -> Demand {
        let can_borrow = !demand.whole || (!demand.owned && variable.is_some());
        if can_borrow && let Some(&at) = self.surroundings.get(&value.id()) {
            let neighbours = (!demand.regions.is_empty()).then(|| self.around(at, &demand.regions));
            let (every, own) = (demand.whole, demand.own);
            self.found.insert(
                value.id(),
                Entries {
                    every,
                    own,
                    neighbours,
                    variable,
                },
            );
            demand.regions = Vec::from_iter(neighbours);
        }
        demand
    }

    /// The innermost region around `at` whose export holds all of `regions`. Only that nesting ensures that
    /// it has their neighbours, whatever a frame says.
    fn around(&self, at: Surroundings, regions: &[RegionId]) -> RegionId {
        let outwards = |region: RegionId| {
            successors(Some(region), |&inner| {
                Some(self.layout[self.layout[inner].owner?.0].region)
            })
        };
        let holds = |outer, inner| outwards(inner).any(|region| region == outer);
        outwards(at.region)
            .find(|&outer| regions.iter().all(|&inner| holds(outer, inner)))
            .unwrap_or(at.root)
    }
}

/// Whether a closure's tokens have a `move`, as those of every aggregate one do.
fn moves(closure: TokenStream) -> bool {
    closure.into_iter().any(|token| match token {
        TokenTree::Group(group) => moves(group.stream()),
        TokenTree::Ident(word) => word == "move",
        _ => false,
    })
}

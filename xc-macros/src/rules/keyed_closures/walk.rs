//! Follows each closure with keys through variables, to the uses that may run it.
//!
//! What a call that is given one returns may hold it or not, as `map` shows for an iterator and for an
//! `Option`. So that question goes to rustc.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use super::{Certainty, Closure, Held, Place, Run};
use crate::term::{Callee, Exit, Form, Node, Operation, Role, Rust, Site, Term};
use crate::zone::Zone;

#[derive(Default)]
pub(super) struct Walk<'t> {
    pub(super) closures: Vec<Closure>,
    variables: BTreeMap<usize, Vec<Held<'t>>>,
    /// The variables that are made with a cell in them.
    cells: BTreeSet<usize>,
    pub(super) runs: Vec<Run<'t>>,
    pub(super) lent: Vec<&'t Term>,
    place: Place,
    places_made: usize,
    /// The exits since the start of the innermost closure or loop.
    exits: Vec<&'t Exit>,
    /// The keys of the `align_on`s since the start of the innermost closure.
    keys: Vec<&'t Term>,
}

impl<'t> Walk<'t> {
    /// Gives the closures that the term's value holds.
    pub(super) fn term(&mut self, term: &'t Term) -> Vec<Held<'t>> {
        match &term.node {
            Node::Rust(rust) => self.rust(rust, term),
            Node::Site(site) => self.site(site, term),
            Node::Lifted(lifted) => {
                lifted
                    .hoisted
                    .iter()
                    .for_each(|hoisted| _ = self.term(&hoisted.term));
                self.apart(&lifted.code)
            }
            Node::Scope(scope) => self.apart(&scope.body),
            Node::Send(_, value) => self.term(value),
            Node::Variable(_) => Vec::new(),
        }
    }

    fn fresh(&mut self) -> usize {
        self.places_made += 1;
        self.places_made
    }

    /// Walks code that has other neighbours than the code around it.
    fn apart(&mut self, term: &'t Term) -> Vec<Held<'t>> {
        let place = Place {
            scope: self.fresh(),
            path: Vec::new(),
        };
        let outside = (
            mem::replace(&mut self.place, place),
            mem::take(&mut self.exits),
            mem::take(&mut self.keys),
        );
        self.term(term);
        (self.place, self.exits, self.keys) = outside;
        Vec::new()
    }

    fn site(&mut self, site: &'t Site, whole: &'t Term) -> Vec<Held<'t>> {
        let first_run = self.runs.len();
        let held: Vec<_> = site
            .arguments
            .iter()
            .flat_map(|argument| self.term(argument))
            .collect();
        let is_argument = |run: &Run<'_>| {
            let is_here = site.arguments.iter().any(|call| call.id() == run.user.id());
            is_here && matches!(run.held.certainty, Certainty::Surely) && !held.is_empty()
        };
        match &site.operation {
            Operation::Call { .. } if self.runs[first_run..].iter().any(is_argument) => {
                self.lent.push(whole)
            }
            Operation::Call { .. } => {}
            Operation::AlignOn => self.keys.extend(&site.arguments),
            // The closure would run in the callee's arms.
            Operation::Recurse { .. } => {
                let scope = self.fresh();
                self.note(
                    &held,
                    whole,
                    Place {
                        scope,
                        path: Vec::new(),
                    },
                    None,
                );
            }
            _ => self.note(&held, whole, self.place.clone(), None),
        }
        match (&site.operation, &site.body) {
            (Operation::Fold { .. }, Some(function)) => self.apart(function),
            (_, Some(body)) => self.term(body),
            (_, None) => held,
        }
    }

    fn rust(&mut self, rust: &'t Rust, whole: &'t Term) -> Vec<Held<'t>> {
        match &rust.form {
            Form::Variable { id, .. } => {
                let held = self.variables.get(id).into_iter().flatten();
                return held.map(|held| held.named(Some(whole))).collect();
            }
            Form::Closure if !matches!(rust.parts[0].term.node, Node::Scope(_)) => {
                return self.closure(rust);
            }
            _ => {}
        }
        let (path, exits) = (self.place.path.clone(), self.exits.len());
        let mut values = Vec::new();
        for part in &rust.parts {
            let is_arm = matches!(part.role, Role::Arm | Role::Guard | Role::Conditional(_));
            let before = self.place.path.clone();
            if is_arm {
                let arm = self.fresh();
                self.place.path.push(arm);
            }
            let held = self.term(&part.term);
            if is_arm {
                self.place.path = before;
            }
            if matches!(rust.form, Form::Loop { .. }) && part.zone != Some(Zone::Loop) {
                self.note(&held, &part.term, self.place.clone(), None);
            }
            if !part.binds.is_empty()
                && part
                    .term
                    .any(&|term| matches!(term.form(), Some(Form::Call(Callee::Cell))))
            {
                self.cells.extend(&part.binds);
            }
            for id in &part.binds {
                self.hold(*id, &held);
            }
            values.push(held);
        }
        if let Form::Exit(exit) = &rust.form {
            self.exits.push(exit);
        }
        if matches!(rust.form, Form::Loop { .. }) {
            self.exits
                .extract_if(exits.., |exit| {
                    matches!(exit, Exit::Break(None) | Exit::Continue(None))
                })
                .count();
            self.place.path = path.clone();
        }
        let value = self.value(rust, whole, values);
        if self.exits.len() > exits && self.place.path == path {
            let remainder = self.fresh();
            self.place.path.push(remainder);
        }
        value
    }

    /// What the value of `rust` holds, given what each part's does.
    fn value(
        &mut self,
        rust: &'t Rust,
        whole: &'t Term,
        parts: Vec<Vec<Held<'t>>>,
    ) -> Vec<Held<'t>> {
        let all = parts.concat();
        match &rust.form {
            _ if all.is_empty() => all,
            Form::Call(Callee::Constructor | Callee::Cell) => all,
            Form::Call(callee) => {
                let is_direct = *callee == Callee::FirstPart && !parts[0].is_empty();
                let arguments = rust.parts.iter().skip(1).map(|part| literal(&part.term));
                let literals = arguments.collect::<Option<_>>().filter(|_| is_direct);
                for (position, held) in parts.iter().enumerate() {
                    // A function that is given it in two closures picks among them, as a branch does.
                    let mut place = self.place.clone();
                    let is_rival = |other: &Vec<Held<'t>>| {
                        other
                            .iter()
                            .any(|a| held.iter().any(|b| a.closure == b.closure))
                    };
                    if matches!(rust.parts[position].term.form(), Some(Form::Closure))
                        && parts.iter().filter(|other| is_rival(other)).count() > 1
                    {
                        place.path.push(self.fresh());
                    }
                    self.note(held, whole, place, Option::clone(&literals));
                }
                let given = parts[usize::from(is_direct || *callee == Callee::Collect)..].concat();
                let perhaps = |held: &Held<'t>| Held {
                    certainty: Certainty::Perhaps(None),
                    ..*held
                };
                let given: Vec<_> = given.iter().map(perhaps).collect();
                self.store(rust.parts.iter().map(|part| &part.term), &given);
                given
            }
            Form::Assignment(_) => {
                for id in whole
                    .changed_places()
                    .into_iter()
                    .filter_map(|place| place.root().variable())
                {
                    self.hold(id, &parts[0]);
                }
                Vec::new()
            }
            Form::Block { .. }
            | Form::Branch(_)
            | Form::Loop { .. }
            | Form::Let
            | Form::MoveBody(_) => {
                let results = rust
                    .parts
                    .iter()
                    .zip(parts)
                    .filter(|(part, _)| matches!(part.role, Role::Tail | Role::Arm));
                results
                    .flat_map(|(_, held)| held)
                    .map(|held| held.named(None))
                    .collect()
            }
            // The walk does not follow it to where it lands.
            Form::Exit(Exit::Return | Exit::Break(_)) => {
                let (scope, path) = (self.fresh(), Vec::new());
                let unnamed: Vec<_> = all.iter().map(|held| held.named(None)).collect();
                self.note(&unnamed, whole, Place { scope, path }, None);
                Vec::new()
            }
            _ if whole.is_macro() => {
                // It may be a statement, before which no question can go.
                let unnamed: Vec<_> = all.iter().map(|held| held.named(None)).collect();
                self.note(&unnamed, whole, self.place.clone(), None);
                unnamed
            }
            _ => all,
        }
    }

    /// Notes that the variables among `operands` which can change may now hold `held`.
    fn store(&mut self, operands: impl IntoIterator<Item = &'t Term>, held: &[Held<'t>]) {
        let mut pending = Vec::from_iter(operands);
        while let Some(term) = pending.pop() {
            if let Some(Form::Variable { id, mutable }) = term.form()
                && (*mutable || self.cells.contains(id))
            {
                self.hold(*id, held);
            } else if matches!(
                term.form(),
                Some(
                    Form::MutableBorrow
                        | Form::Projection(_)
                        | Form::Parentheses
                        | Form::Call(Callee::Method | Callee::ChangingMethod)
                )
            ) {
                pending.extend(term.children().first());
            }
        }
    }

    /// Each closure is listed once, or every `let b = a + a` would double the list.
    fn hold(&mut self, variable: usize, held: &[Held<'t>]) {
        let known = self.variables.entry(variable).or_default();
        for new in held {
            match known.iter_mut().find(|old| old.closure == new.closure) {
                Some(old) if matches!(new.certainty, Certainty::Surely) => *old = *new,
                Some(_) => {}
                None => known.push(*new),
            }
        }
    }

    fn closure(&mut self, rust: &'t Rust) -> Vec<Held<'t>> {
        let (body, first_run) = (&rust.parts[0], self.runs.len());
        let outside = (
            self.place.clone(),
            mem::take(&mut self.exits),
            mem::take(&mut self.keys),
        );
        let returned = self.term(&body.term);
        let keys = mem::take(&mut self.keys);
        (self.place, self.exits, self.keys) = outside;

        // What it runs outside any arm of its own runs wherever it is called.
        let has_runs = self.runs[first_run..]
            .iter()
            .any(|run| matches!(run.held.certainty, Certainty::Surely));
        let inherited = self.runs.extract_if(first_run.., |run| {
            run.place == self.place && run.place.scope == self.closures[run.held.closure].scope
        });
        let mut held: Vec<_> = inherited
            .map(|run| run.held)
            .chain(returned)
            .map(|held| held.named(None))
            .collect();
        if has_runs || !keys.is_empty() {
            let is_argument =
                |key: &&Term| matches!(body.binds[..], [id] if key.variable() == Some(id));
            self.closures.push(Closure {
                scope: self.place.scope,
                is_keyed_by_argument: !has_runs && keys.iter().all(is_argument),
            });
            held.push(Held {
                closure: self.closures.len() - 1,
                certainty: Certainty::Surely,
            });
        }
        held
    }

    fn note(
        &mut self,
        held: &[Held<'t>],
        user: &'t Term,
        place: Place,
        literals: Option<Vec<String>>,
    ) {
        for &held in held {
            let (place, literals, order) = (place.clone(), literals.clone(), self.fresh());
            self.runs.push(Run {
                held,
                user,
                place,
                order,
                literals,
            });
        }
    }
}

impl<'t> Held<'t> {
    fn named(self, variable: Option<&'t Term>) -> Self {
        match self.certainty {
            Certainty::Surely => self,
            Certainty::Perhaps(_) => Self {
                certainty: Certainty::Perhaps(variable),
                ..self
            },
        }
    }
}

/// A literal's value, however it is spelled.
fn literal(term: &Term) -> Option<String> {
    let tokens = term.tokens();
    Some(match syn::parse2(tokens.clone()).ok()? {
        syn::Lit::Int(number) => number.base10_digits().to_owned(),
        syn::Lit::Str(text) => text.value(),
        _ => tokens.to_string(),
    })
}

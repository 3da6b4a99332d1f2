//! Follows each closure with keys through variables, to the uses that may run it.
//!
//! What a call that is given one returns may hold it or not, as `map` shows for an iterator and for an
//! `Option`. So that question goes to rustc.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use syn::{Expr, ExprLit, Lit};

use super::{Certainty, Closure, Held, Place, Run};
use crate::names::is_in_capitals;
use crate::term::{Callee, Exit, Form, Node, Operation, Projection, Role, Rust, Site, Term};
use crate::zone::Zone;

#[derive(Default)]
pub(super) struct Walk<'t> {
    pub(super) closures: Vec<Closure>,
    variables: BTreeMap<usize, Vec<Held<'t>>>,
    /// The variables that are made with a cell in them.
    cells: BTreeSet<usize>,
    pub(super) runs: Vec<Run<'t>>,
    /// The calls that may be aggregate, and what each is given.
    pub(super) lent: Vec<(&'t Term, Held<'t>)>,
    /// The `&mut` that a variable was made from.
    borrows: BTreeMap<usize, &'t Term>,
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
            Node::Rust(rust) => {
                let first_run = self.runs.len();
                let held = self.rust(rust, term);
                if term.method.is_some() {
                    self.note_lent(first_run, term, term);
                }
                held
            }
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

    /// Notes the closures that `call` has been lent since `first_run`, for a question about `whole`.
    fn note_lent(&mut self, first_run: usize, call: &Term, whole: &'t Term) {
        let runs = self.runs[first_run..].iter();
        let given = runs.filter(|run| run.is_lent && run.user.id() == call.id());
        self.lent.extend(given.map(|run| (whole, run.held)));
    }

    fn site(&mut self, site: &'t Site, whole: &'t Term) -> Vec<Held<'t>> {
        let first_run = self.runs.len();
        let held: Vec<_> = site
            .arguments
            .iter()
            .flat_map(|argument| self.term(argument))
            .collect();
        match &site.operation {
            Operation::Call(_) => self.note_lent(first_run, &site.arguments[0], whole),
            Operation::AlignOn => self.keys.extend(&site.arguments),
            // The closure would run in the callee's arms.
            Operation::Recurse { .. } | Operation::Help { .. } => self.note_anywhere(&held, whole),
            _ => self.note(&held, whole),
        }
        match (&site.operation, &site.body) {
            (Operation::Fold { .. }, Some(function)) => self.apart(function),
            (_, Some(body)) => self.term(body),
            (_, None) => held.into_iter().map(|held| held.named(None)).collect(),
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
        let mut values: Vec<Vec<Held<'t>>> = Vec::new();
        for part in &rust.parts {
            // A method may give its closure what its other operands hold.
            if let (
                Form::Call(_),
                Node::Rust(Rust {
                    form: Form::Closure,
                    parts,
                    ..
                }),
            ) = (&rust.form, &part.term.node)
            {
                let items: Vec<_> = values
                    .iter()
                    .flatten()
                    .filter(|held| self.closures[held.closure].may_be_item)
                    .map(|held| Held {
                        certainty: Certainty::Perhaps(None),
                        ..*held
                    })
                    .collect();
                parts[0].binds.iter().for_each(|&id| self.hold(id, &items));
            }
            let held = match part.role {
                Role::Arm | Role::Guard | Role::Conditional(_) => {
                    self.in_arm(|this| this.term(&part.term))
                }
                _ => self.term(&part.term),
            };
            if let (Some(Form::MutableBorrow), &[id]) = (part.term.form(), &part.binds[..]) {
                self.borrows.insert(id, &part.term);
            }
            if matches!(rust.form, Form::Loop { .. }) && part.zone != Some(Zone::Loop) {
                self.note(&held, &part.term);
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

    /// What the result of a call holds, given what each of its operands does.
    fn call(
        &mut self,
        callee: Callee,
        rust: &'t Rust,
        whole: &'t Term,
        parts: &[Vec<Held<'t>>],
    ) -> Vec<Held<'t>> {
        let function = rust.parts.first().filter(|_| callee == Callee::FirstPart);
        let is_direct = function.is_some() && !parts[0].is_empty();
        let arguments = rust.parts.iter().skip(1).map(|part| literal(&part.term));
        let literals: Option<Vec<_>> = arguments.collect::<Option<_>>().filter(|_| is_direct);
        for (position, (part, held)) in rust.parts.iter().zip(parts).enumerate() {
            let first_run = self.runs.len();
            let is_rival = |other: &&Vec<Held<'t>>| {
                other
                    .iter()
                    .any(|a| held.iter().any(|b| a.closure == b.closure))
            };
            if position > 0
                && function.is_some_and(|function| function.term.root().variable().is_some())
            {
                // A local closure may call its parameter in any arm.
                self.note_anywhere(held, whole);
            } else if matches!(part.term.form(), Some(Form::Closure))
                && parts.iter().filter(is_rival).count() > 1
            {
                // A function that is given it in two closures picks among them, as a branch does.
                self.in_arm(|this| this.note(held, whole));
            } else {
                self.note(held, whole);
            }
            // An aggregate function can be given what borrows a site only behind a pointer.
            let is_pointer = matches!(
                part.term.form(),
                Some(Form::Borrow | Form::MutableBorrow | Form::Call(Callee::Constructor))
            );
            for run in &mut self.runs[first_run..] {
                run.literals.clone_from(&literals);
                run.is_lent = position > 0
                    && (is_pointer || !matches!(run.held.certainty, Certainty::Perhaps(None)));
            }
        }
        let given = parts.iter().zip(&rust.parts).skip(usize::from(is_direct));
        let result = given.flat_map(|(held, part)| held.iter().map(move |held| (*held, part)));
        let is_method = matches!(callee, Callee::Method | Callee::ChangingMethod);
        let result: Vec<_> = result
            .filter(|(held, _)| {
                callee != Callee::Collect || self.closures[held.closure].may_be_item
            })
            .map(|(held, part)| {
                // What a method makes of its receiver holds no more than the receiver does.
                let receiver =
                    Some(&part.term).filter(|term| is_method && term.variable().is_some());
                Held {
                    certainty: Certainty::Perhaps(
                        receiver.filter(|_| matches!(held.certainty, Certainty::Surely)),
                    ),
                    ..held
                }
            })
            .collect();
        self.store(rust.parts.iter().map(|part| &part.term), &result);
        result
    }

    /// What the value of `rust` holds, given what each part's does.
    fn value(
        &mut self,
        rust: &'t Rust,
        whole: &'t Term,
        parts: Vec<Vec<Held<'t>>>,
    ) -> Vec<Held<'t>> {
        let all = parts.concat();
        let unnamed = || all.iter().map(|held| held.named(None)).collect::<Vec<_>>();
        match &rust.form {
            _ if all.is_empty() => all,
            Form::Call(Callee::Constructor | Callee::Cell) => all,
            Form::Call(callee) => self.call(*callee, rust, whole, &parts),
            Form::Projection(Projection::Field) if rust.parts[0].term.variable().is_some() => {
                all.iter().map(|held| held.named(Some(whole))).collect()
            }
            // A `LazyCell` runs its closure here.
            Form::Projection(Projection::Dereference) if matches!(rust.parts[0].term.variable(), Some(id) if self.cells.contains(&id)) =>
            {
                self.note(&unnamed(), whole);
                all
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
                self.note_anywhere(&unnamed(), whole);
                Vec::new()
            }
            // It may have arms of its own.
            _ if whole.is_unknown_macro() => {
                self.note_anywhere(&all, whole);
                unnamed()
            }
            _ => {
                if whole.is_macro() {
                    self.note(&all, whole);
                }
                if !matches!(
                    rust.form,
                    Form::Borrow | Form::MutableBorrow | Form::Parentheses | Form::AssumedLocal
                ) {
                    self.may_be_items(&all);
                }
                all
            }
        }
    }

    fn may_be_items(&mut self, held: &[Held<'t>]) {
        let sure = held
            .iter()
            .filter(|held| matches!(held.certainty, Certainty::Surely));
        sure.for_each(|held| self.closures[held.closure].may_be_item = true);
    }

    /// Notes that the variables among `operands` which can change may now hold `held`.
    fn store(&mut self, operands: impl IntoIterator<Item = &'t Term>, held: &[Held<'t>]) {
        let mut pending = Vec::from_iter(operands);
        while let Some(term) = pending.pop() {
            if let Some(Form::Variable { id, mutable }) = term.form() {
                pending.extend(self.borrows.get(id));
                if *mutable || self.cells.contains(id) {
                    self.hold(*id, held);
                }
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
        self.may_be_items(&returned);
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
            let is_argument = |key: &&Term| matches!(body.binds[..], [id] if key.variable() == Some(id) && key.mutable_variable().is_none());
            self.closures.push(Closure {
                scope: self.place.scope,
                may_be_item: false,
                is_keyed_by_argument: !has_runs && keys.iter().all(is_argument),
            });
            held.push(Held {
                closure: self.closures.len() - 1,
                certainty: Certainty::Surely,
            });
        }
        held
    }

    fn note(&mut self, held: &[Held<'t>], user: &'t Term) {
        for &held in held {
            let (place, order) = (self.place.clone(), self.fresh());
            self.runs.push(Run {
                held,
                user,
                place,
                order,
                literals: None,
                is_lent: false,
            });
        }
    }

    /// Notes runs in places that the walk cannot see.
    fn note_anywhere(&mut self, held: &[Held<'t>], user: &'t Term) {
        let unknown = self.fresh();
        let scope = mem::replace(&mut self.place.scope, unknown);
        self.note(held, user);
        self.place.scope = scope;
    }

    fn in_arm<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> T {
        let (before, arm) = (self.place.path.len(), self.fresh());
        self.place.path.push(arm);
        let result = walk(self);
        self.place.path.truncate(before);
        result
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

/// A literal's value, however it is spelled, or the name of an enum's variant.
fn literal(term: &Term) -> Option<String> {
    let tokens = term.tokens();
    Some(match syn::parse2(tokens.clone()).ok()? {
        Expr::Lit(ExprLit {
            lit: Lit::Int(number),
            ..
        }) => number.base10_digits().to_owned(),
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => text.value(),
        Expr::Lit(_) => tokens.to_string(),
        Expr::Path(path) if path.path.segments.len() > 1 => {
            let last = &path.path.segments.last()?.ident;
            let name = last.to_string();
            // Two constants, in capitals throughout, may be equal.
            (name.len() == 1 || !is_in_capitals(last)).then_some(name)?
        }
        _ => return None,
    })
}

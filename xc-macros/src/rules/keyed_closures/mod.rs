//! A plain closure that holds `align_on` has one slot, wherever it is called. So it must run under one
//! chain of arms, keys and early exits, or devices in different ones would hear each other.

mod walk;

use self::walk::Walk;
use super::Findings;
use crate::errors::Errors;
use crate::questions::Question;
use crate::term::Term;
use crate::warning::Warning;

pub(super) fn run_in_one_place(function: &Term, findings: &mut Findings, errors: &mut Errors) {
    let mut walk = Walk::default();
    walk.term(function);
    for run in &walk.runs {
        let closure = &walk.closures[run.held.closure];
        let mut rivals = walk
            .runs
            .iter()
            .filter(|other| closure.confuses(run, other));
        let is_elsewhere = run.place.scope != closure.scope;
        let span = run.user.span;
        match run.held.certainty {
            Certainty::Perhaps(Some(variable)) if is_elsewhere || rivals.next().is_some() => {
                let question = Question::HoldsKeys.about(&variable.written(), variable.span);
                findings.questions.entry(run.user.id()).or_default().push(question);
            }
            Certainty::Perhaps(_) => {}
            Certainty::Surely if rivals.clone().any(|other| run.repeats(other)) => errors.report(
                span,
                "this closure holds `align_on`, and is called with the same arguments in another arm: \
                 it has one slot, so the two arms would hear each other",
                "make the closure an aggregate function, or write the `align_on` in each arm",
            ),
            Certainty::Surely if is_elsewhere || rivals.any(|other| other.order < run.order) => {
                errors.warn(Warning::KeysInSeveralPlaces, span);
            }
            Certainty::Surely => {}
        }
    }
    for (call, held) in walk.lent {
        let variable = match held.certainty {
            Certainty::Perhaps(Some(variable)) => Some(variable.written()),
            _ => None,
        };
        findings
            .lent_keys
            .entry(call.id())
            .or_default()
            .push(Question::IsLentKeys(variable));
    }
}

/// A closure that runs an `align_on` of the scope around it.
struct Closure {
    scope: usize,
    /// Its one parameter is every key that it uses.
    is_keyed_by_argument: bool,
    /// It has been returned or put in a list, so an iterator may yield it.
    may_be_item: bool,
}

impl Closure {
    /// Whether two runs of this closure are in different places, and may have one key.
    fn confuses(&self, run: &Run<'_>, other: &Run<'_>) -> bool {
        let differ = match (run.held.certainty, other.held.certainty) {
            (Certainty::Surely, Certainty::Surely) => {
                let literals = run.literals.as_ref().zip(other.literals.as_ref());
                !(self.is_keyed_by_argument && literals.is_some_and(|(a, b)| a != b))
            }
            // One that is made from another before a branch is the same run, handed on.
            (Certainty::Perhaps(Some(a)), Certainty::Perhaps(Some(b))) => {
                a.root().variable() == b.root().variable() || run.place.excludes(&other.place)
            }
            _ => run.place.excludes(&other.place),
        };
        differ && run.held.closure == other.held.closure && run.place != other.place
    }
}

#[derive(Clone, Copy)]
struct Held<'t> {
    closure: usize,
    certainty: Certainty<'t>,
}

#[derive(Clone, Copy)]
enum Certainty<'t> {
    Surely,
    /// With the variable that has the value, if there is one to ask about.
    Perhaps(Option<&'t Term>),
}

#[derive(Clone, Default, PartialEq)]
struct Place {
    /// A function, a key, a process, or code that runs for each neighbour.
    scope: usize,
    /// The arms and the early exits that lead here.
    path: Vec<usize>,
}

impl Place {
    fn excludes(&self, other: &Self) -> bool {
        !self.path.starts_with(&other.path) && !other.path.starts_with(&self.path)
    }
}

/// A use that may run a closure.
struct Run<'t> {
    held: Held<'t>,
    user: &'t Term,
    place: Place,
    order: usize,
    /// The arguments of a direct call, if all are literals.
    literals: Option<Vec<String>>,
    /// It is an argument of the user, and could reach an aggregate function that way.
    is_lent: bool,
}

impl Run<'_> {
    fn repeats(&self, earlier: &Self) -> bool {
        let is_same_call = self.literals.is_some() && self.literals == earlier.literals;
        is_same_call && earlier.order < self.order && self.place.excludes(&earlier.place)
    }
}

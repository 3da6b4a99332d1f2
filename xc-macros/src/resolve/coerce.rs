//! Makes a term what its context wants: promotes local values, builds neighbouring ones that must
//! stand alone, and refuses a neighbouring value where a local one is needed.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::Lifetime;

use super::Resolver;
use crate::names::glue;
use crate::template::hole;
use crate::term::{Exit, Form, Kind, Node, Operation, Role, Rust, Term, Used};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Local(Need),
    /// Either kind, as a value that can be passed on.
    Whole,
    /// An `NValue`.
    Owned,
    /// Anything that can be read by lane, which may be a view of the neighbours' exports.
    Readable,
}

/// Why a value must be local.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Here,
    Result,
    Variable,
    State,
    Shared,
    FoldStart,
    FoldFunction,
    Key,
    OwnEntry,
    Iterated,
}

impl Need {
    fn explain(self) -> (&'static str, &'static str) {
        const REDUCE: &str =
            "combine the neighbours' entries with `nfold`, or take this device's with `self_value`";
        match self {
            Self::Here => ("a local one is needed", REDUCE),
            Self::Result => (
                "the function is declared to return a local one",
                "make it local with `nfold` or `self_value`, or declare the result as `NValue<T>`",
            ),
            Self::Variable => (
                "the variable is local",
                "make it local with `nfold` or `self_value`, or declare the variable as `NValue<_>`",
            ),
            Self::State => (
                "`rep` keeps only local ones: its entries would outlive the neighbours they belong to",
                "make it local with `nfold` or `self_value`, or keep a value for each neighbour with `exchange`",
            ),
            Self::Shared => (
                "`share` sends one value to all",
                "make it local with `nfold` or `self_value`, or use `exchange` to send each neighbour its own",
            ),
            Self::FoldStart => (
                "a fold starts from a local one",
                "take this device's entry with `self_value`",
            ),
            Self::FoldFunction => (
                "the function of `nfold` must give a local one",
                "fold a tuple, as in `nfold(f, (a, b), init)`, to see several entries of one neighbour",
            ),
            Self::Iterated => (
                "a loop takes a local one",
                "go over the neighbours with `for (id, entry) in n.iter()`",
            ),
            Self::Key => ("a key must be local", REDUCE),
            Self::OwnEntry => ("an entry of a neighbouring value must be local", REDUCE),
        }
    }
}

/// Which exits carry a value to the construct at hand.
#[derive(Clone, Copy)]
pub(super) enum Landing<'l> {
    Return,
    Break {
        label: Option<&'l Lifetime>,
        unlabelled: bool,
    },
}

impl Resolver<'_> {
    pub(super) fn wanting(&mut self, expr: syn::Expr, want: Want) -> Term {
        let mut term = self.expr(expr);
        self.coerce(&mut term, want);
        term
    }

    /// Coerces the body of a function or closure, and the values that it returns early.
    pub(super) fn coerce_body(&mut self, body: &mut Term, want: Want) -> Kind {
        let kind = body.kind.max(carried_kind(body, Landing::Return));
        let want = joined(want, kind);
        for_each_carried(body, Landing::Return, &mut |value| self.coerce(value, want));
        self.coerce(body, want);
        kind
    }

    pub(super) fn coerce(&mut self, term: &mut Term, want: Want) {
        if term.diverges() || matches!((term.kind, want), (Kind::Local, Want::Local(_))) {
            return;
        }
        let stays_local = term.kind == Kind::Local && want == Want::Readable;
        match &mut term.node {
            Node::Rust(rust) if passes_value_on(rust, stays_local) => {
                self.coerce_results(rust, term.kind, want)
            }
            Node::Site(site) if matches!(site.operation, Operation::Exchange { .. }) => {
                site.body
                    .iter_mut()
                    .for_each(|body| self.coerce(body, want));
            }
            _ => self.convert(term, want),
        }
        match want {
            Want::Local(_) => term.kind = Kind::Local,
            Want::Owned | Want::Readable => term.kind = Kind::Neighbouring,
            Want::Whole => {}
        }
    }

    /// Coerces each expression that may give the value of a block, a branch or a loop.
    fn coerce_results(&mut self, rust: &mut Rust, kind: Kind, want: Want) {
        let alone = !matches!(
            rust.form,
            Form::Branch(_) | Form::Loop { .. } | Form::Block { label: Some(_), .. }
        );
        let want = if alone { want } else { joined(want, kind) };
        let landing = break_landing(&rust.form);
        for part in &mut rust.parts {
            if let Some(landing) = landing {
                for_each_carried(&mut part.term, landing, &mut |value| {
                    self.coerce(value, want)
                });
            }
            if matches!(part.role, Role::Tail | Role::Arm) {
                self.coerce(&mut part.term, want);
            }
        }
    }

    fn convert(&mut self, term: &mut Term, want: Want) {
        let (span, value) = (glue(term.span), hole(0));
        let is_call = matches!(term.form(), Some(Form::AssumedLocal));
        if is_call && let Node::Rust(rust) = &mut term.node {
            *term = Term {
                extent: term.extent,
                ..rust.parts[0].term.take()
            };
        }
        if let (Some(method), Kind::Local) = (&mut term.method, term.kind) {
            method.used = if want == Want::Whole {
                Used::Whole
            } else {
                Used::AsItIs
            };
        }
        let is_method = term.method.is_some();
        let template = match (term.kind, want) {
            (Kind::Local, Want::Readable) if is_method => {
                quote_spanned!(span=> __xc::identity(#value))
            }
            (Kind::Local, Want::Owned) if is_method => {
                quote_spanned!(span=> __xc::UsedAsNValue::nvalue(#value))
            }
            (_, Want::Whole) if is_call => quote_spanned!(span=> __xc::UsedWhole::whole(#value)),
            (_, Want::Readable) if is_call => return,
            (_, Want::Owned) if is_call => {
                quote_spanned!(span=> __xc::Neighbouring::into_nvalue(#value, round))
            }
            (Kind::Local, Want::Local(_) | Want::Whole) => return,
            (Kind::Local, Want::Readable) => quote_spanned!(span=> __xc::Local(#value)),
            (Kind::Local, Want::Owned) => quote_spanned!(span=> __xc::NValue::uniform(#value)),
            (Kind::Neighbouring, Want::Local(need)) => {
                self.readings.blame(term);
                let (reason, fix) = need.explain();
                self.errors.report(
                    term.span,
                    format!("this is a neighbouring value, and {reason}"),
                    fix,
                );
                // Its own entry stands in, so that the rest of the function still type-checks.
                let own = match need {
                    Need::Iterated => quote_spanned!(span=> [#value.own(round)]),
                    _ => quote_spanned!(span=> #value.own(round)),
                };
                return self.lift_into(term, own);
            }
            (Kind::Neighbouring, Want::Readable) if term.is_pointwise() => {
                return self.lift_into(term, quote_spanned!(span=> #value.keep(round)));
            }
            (Kind::Neighbouring, _) if term.is_pointwise() => {
                return self.lift_into(term, quote_spanned!(span=> #value.build(round)));
            }
            (Kind::Neighbouring, _) => match (matches!(term.node, Node::Variable(_)), want) {
                (true, Want::Readable) => quote_spanned!(span=> __xc::Clone::clone(&#value)),
                (true, _) => quote_spanned!(span=> __xc::Neighbouring::into_nvalue(&#value, round)),
                (false, Want::Readable) => return,
                (false, _) => quote_spanned!(span=> __xc::Neighbouring::into_nvalue(#value, round)),
            },
        };
        let kind = term.kind;
        *term = term.take().inside_call(template, Form::Other, kind);
    }

    fn lift_into(&mut self, term: &mut Term, template: TokenStream) {
        *term = self
            .lift(term.take())
            .inside(template, Form::Other, Kind::Neighbouring);
    }
}

/// Whether a want should reach the term's tail or arms. A local branch is better promoted whole.
fn passes_value_on(rust: &Rust, stays_local: bool) -> bool {
    match &rust.form {
        _ if rust.pointwise => false,
        Form::Branch(_) | Form::Loop { .. } | Form::Block { label: Some(_), .. } => !stays_local,
        Form::Block { .. } | Form::Parentheses => true,
        _ => rust.parts.iter().any(|part| part.role == Role::Tail),
    }
}

/// The want for each of several alternatives, which must come out as one type.
fn joined(want: Want, kind: Kind) -> Want {
    match (want, kind) {
        (Want::Readable, _) | (Want::Whole, Kind::Neighbouring) => Want::Owned,
        _ => want,
    }
}

pub(super) fn break_landing(form: &Form) -> Option<Landing<'_>> {
    match form {
        Form::Loop { label } => Some(Landing::Break {
            label: label.as_ref(),
            unlabelled: true,
        }),
        Form::Block {
            label: Some(label), ..
        } => Some(Landing::Break {
            label: Some(label),
            unlabelled: false,
        }),
        _ => None,
    }
}

pub(super) fn carried_kind(term: &mut Term, landing: Landing<'_>) -> Kind {
    let mut kind = Kind::Local;
    for_each_carried(term, landing, &mut |value| kind = kind.max(value.kind));
    kind
}

/// Visits the values of the `return`s or `break`s in `term` that reach `landing`.
fn for_each_carried(term: &mut Term, mut landing: Landing<'_>, visit: &mut dyn FnMut(&mut Term)) {
    let mut lands = false;
    match (term.form(), &mut landing) {
        (Some(Form::Closure), _) => return,
        (Some(Form::Exit(Exit::Return)), Landing::Return) => lands = true,
        (Some(Form::Exit(Exit::Break(wanted))), Landing::Break { label, unlabelled }) => {
            lands = wanted
                .as_ref()
                .map_or(*unlabelled, |wanted| Some(wanted) == *label);
        }
        (Some(form), Landing::Break { label, unlabelled }) => {
            if let Some(Landing::Break {
                label: inner,
                unlabelled: is_loop,
            }) = break_landing(form)
            {
                *unlabelled &= !is_loop;
                *label = label.filter(|&label| Some(label) != inner);
            }
        }
        _ => {}
    }
    if matches!(term.node, Node::Scope(_)) {
        return;
    }
    for child in term.children_mut() {
        for_each_carried(child, landing, visit);
        if lands {
            visit(child);
        }
    }
}

//! `nfold`.

use proc_macro2::Span;
use quote::quote_spanned;
use syn::{Expr, ExprPath, Path, parse_quote_spanned};

use super::bodies::{is_computed, is_move};
use super::coerce::{Need, Want};
use super::environment::Evident;
use super::{Resolver, calls, closures, syntax};
use crate::names::{self, glue};
use crate::term::{Form, Fusion, Kind, Node, Operation, Site, Term};

impl Resolver<'_> {
    pub(super) fn fold(
        &mut self,
        callee: Path,
        combine: Expr,
        value: Expr,
        init: Expr,
        span: Span,
    ) -> Term {
        // A copy beside another pass would be outside an `#[allow]` that the fold needs.
        let passenger = self.passenger(&combine, &value, &init);
        let fusion = Some(Box::new(Fusion {
            in_scope: self.environment.neighbouring_in_scope(),
            passenger: passenger.filter(|_| !self.is_under_attribute),
        }));
        let (is_move, is_computed) = (is_move(&combine), is_computed(&combine));
        let mut is_extreme = false;
        let combine = match syntax::bare(combine) {
            Expr::Closure(closure) => self.closure(closure, closures::Use::Fold),
            // As a call it is checked to be plain, and a variable is not moved.
            Expr::Path(path) if self.may_name_aggregate(&path) => {
                let span = glue(names::last_span(&path.path));
                self.closure(
                    parse_quote_spanned!(span=> |__so_far, __entry| #path(__so_far, __entry)),
                    closures::Use::Fold,
                )
            }
            // The short cut for tuples takes time to build.
            Expr::Path(path)
                if self.is_min_or_max(&path)
                    && !self.is_number(&value)
                    && !self.is_number(&init) =>
            {
                is_extreme = true;
                extreme(&path.path)
            }
            other => self.wanting(other, Want::Local(Need::Here)),
        };
        let value = self.expr(value);
        let arguments = vec![
            self.lift(value),
            self.wanting(init, Want::Local(Need::FoldStart)),
        ];
        // Otherwise it goes last, where it may borrow what the arguments move or change.
        let later = || arguments.iter().flat_map(Term::descendants);
        let function_first = if is_move {
            let mut changed = later()
                .flat_map(Term::changed_places)
                .filter_map(|place| place.root().mutable_variable());
            changed.any(|id| combine.names(id))
        } else {
            // A site that has no call in it does nothing that the order could show.
            let mut acting =
                later().filter(|term| term.acts() && !matches!(term.node, Node::Site(_)));
            is_computed && (combine.leaves() || (acts_at_once(&combine) && acting.next().is_some()))
        };
        let site = Site::new(
            Operation::Fold {
                function_first,
                is_extreme,
                fusion,
            },
            Some(callee),
            arguments,
        );
        Term::site(site.with_body(combine), Kind::Local, span)
    }

    /// Whether a value, or each entry of it, is evidently no tuple.
    fn is_number(&self, value: &Expr) -> bool {
        match syntax::bare_ref(value) {
            Expr::Binary(_) | Expr::Cast(_) => true,
            Expr::Path(path) if path.path.segments.len() > 1 => {
                names::is_primitive(&path.path.segments[0].ident)
            }
            Expr::Call(call)
                if syntax::as_path(&call.func).is_some_and(|path| path.path.is_ident("nbr")) =>
            {
                call.args.iter().any(|given| self.is_number(given))
            }
            other => self.evident(other) == Evident::Scalar,
        }
    }

    pub(super) fn is_min_or_max(&self, path: &ExprPath) -> bool {
        self.built_in_named(path, 2)
            .is_some_and(|built_in| ["min", "max"].contains(&built_in.name))
    }

    pub(super) fn may_name_aggregate(&self, path: &ExprPath) -> bool {
        calls::may_be_aggregate(&Expr::Path(path.clone())) && self.built_in_named(path, 2).is_none()
    }
}

fn acts_at_once(term: &Term) -> bool {
    !matches!(term.form(), Some(Form::Closure))
        && (term.acts() || term.children().into_iter().any(acts_at_once))
}

/// The step of a fold of `min` or `max`, which the runtime speeds up for tuples.
pub(super) fn extreme(named: &Path) -> Term {
    let span = names::last_span(named);
    let which = named
        .segments
        .last()
        .map(|last| names::local(&names::text(&last.ident)));
    let (best, entry) = (names::local("best"), names::local("entry"));
    Term::leaf(
        quote_spanned!(glue(span)=> __xc::extreme!(#which, #named, #best, #entry)),
        Form::Constant,
        span,
    )
    .runtime_call()
}

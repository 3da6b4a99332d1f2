//! Brings the names of patterns, parameters and items into scope.

use syn::{Expr, Item, Pat, Stmt, Type, UseTree};

use super::environment::Meaning;
use super::{Resolver, spelling, syntax};
use crate::signature::FunctionParameter;
use crate::term::Kind;

impl Resolver<'_> {
    /// Declares the variables of a pattern that matches a local value or, in pointwise code, an entry.
    pub(super) fn declare_local(&mut self, pattern: &Pat) {
        for binding in syntax::bindings(pattern) {
            let mutable = binding.mutability.is_some();
            let meaning = if self.pointwise {
                Meaning::Entry
            } else {
                Meaning::Local {
                    mutable,
                    scalar: false,
                }
            };
            self.environment.declare(&binding.ident, meaning);
        }
    }

    pub(super) fn declare_parameter(
        &mut self,
        pattern: &Pat,
        kind: Kind,
        function: Option<FunctionParameter>,
    ) {
        match (syntax::as_binding(pattern), kind, function) {
            (Some(binding), _, Some(function)) => self
                .environment
                .declare(&binding.ident, Meaning::Function(function)),
            (Some(binding), Kind::Neighbouring, _) => self.environment.declare_binding(binding),
            _ => self.declare_local(pattern),
        }
    }

    /// Notes that the variable just declared by `pattern` has a primitive type.
    pub(super) fn note_scalar(&mut self, pattern: &Pat, written: Option<&Type>, is_scalar: bool) {
        if let Some(binding) = syntax::as_binding(pattern)
            && written.map_or(is_scalar, syntax::is_primitive_type)
            && let Some(&Meaning::Local { mutable, .. }) = self.environment.meaning(&binding.ident)
        {
            self.environment.declare(
                &binding.ident,
                Meaning::Local {
                    mutable,
                    scalar: true,
                },
            );
        }
    }

    pub(super) fn is_scalar(&self, value: &Expr) -> bool {
        match syntax::bare_ref(value) {
            Expr::Lit(literal) => !matches!(literal.lit, syn::Lit::Str(_)),
            Expr::Cast(cast) => syntax::is_primitive_type(&cast.ty),
            Expr::Unary(unary) => self.is_scalar(&unary.expr),
            Expr::Binary(binary) => self.is_scalar(&binary.left) && self.is_scalar(&binary.right),
            Expr::Path(path) => {
                let meaning = syntax::as_name(path).and_then(|name| self.environment.meaning(name));
                matches!(meaning, Some(Meaning::Local { scalar: true, .. }))
            }
            _ => false,
        }
    }

    /// An item is in scope in all of its block, and hides a built-in of its name.
    pub(super) fn declare_item(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Item(Item::Fn(function)) => {
                self.environment.declare(&function.sig.ident, Meaning::Item)
            }
            Stmt::Item(Item::Use(import)) => self.declare_imports(&import.tree),
            _ => {}
        }
    }

    fn declare_imports(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.declare_imports(&path.tree),
            UseTree::Group(group) => group
                .items
                .iter()
                .for_each(|tree| self.declare_imports(tree)),
            UseTree::Name(name) if !spelling::is_built_in(&name.ident) => {
                self.environment.declare(&name.ident, Meaning::Item)
            }
            UseTree::Rename(name) => self.environment.declare(&name.rename, Meaning::Item),
            _ => {}
        }
    }
}

//! Finds whether a fold has nothing but operators, and so may run during another pass.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{BinOp, Expr, ExprPath, Lit, Pat, UnOp};

use super::environment::Meaning;
use super::{Resolver, syntax};
use crate::term::{Operand, Passenger, Variable};
use crate::{names, template};

/// What has been found in the operands of a fold.
#[derive(Default)]
struct Found {
    constants: Vec<TokenStream>,
    has_arithmetic: bool,
    has_integer: bool,
}

impl Resolver<'_> {
    pub(super) fn passenger(
        &self,
        combine: &Expr,
        value: &Expr,
        start: &Expr,
    ) -> Option<Passenger> {
        let mut found = Found::default();
        let is_named = match syntax::bare_ref(combine) {
            Expr::Path(path) if self.is_min_or_max(path) => true,
            Expr::Closure(closure) if closure.attrs.is_empty() && closure.asyncness.is_none() => {
                let parameters = closure.inputs.iter().map(parameter);
                let parameters: Vec<_> = parameters.collect::<Option<_>>()?;
                found.operators(&mut (*closure.body).clone(), &mut |leaf| {
                    let name = name_of(leaf)?;
                    let mut declared = parameters.iter().flatten();
                    declared
                        .any(|other| names::is_same_variable(other, &name))
                        .then_some(())
                })?;
                false
            }
            _ => return None,
        };
        found.operators(&mut start.clone(), &mut |_| None)?;
        let (mut value, mut operands) = (syntax::bare_ref(value).clone(), Vec::new());
        found.operators(&mut value, &mut |leaf| {
            let operand = self.passenger_operand(leaf)?;
            template::cut(leaf, operands.len());
            operands.push(operand);
            Some(())
        })?;
        (!(found.has_arithmetic && found.has_integer)).then(|| Passenger {
            function: syntax::bare_ref(combine).to_token_stream(),
            is_named,
            start: syntax::bare_ref(start).to_token_stream(),
            value: value.into_token_stream(),
            operands,
            constants: found.constants,
            has_arithmetic: found.has_arithmetic,
        })
    }

    fn passenger_operand(&self, leaf: &Expr) -> Option<Operand> {
        if let Expr::Call(call) = leaf {
            let sensor = self.built_in_named(&syntax::as_path(&call.func)?, call.args.len())?;
            return (sensor.name == "sense_dist").then_some(Operand::Distance);
        }
        let name = name_of(leaf)?;
        match self.environment.meaning(&name)? {
            &Meaning::Neighbouring { id, mutable: false } => {
                Some(Operand::Variable(Variable { name, id }))
            }
            _ => None,
        }
    }
}

impl Found {
    /// Succeeds if `expr` has only operators, literals, primitives' constants, and leaves that `accept` does.
    fn operators(
        &mut self,
        expr: &mut Expr,
        accept: &mut dyn FnMut(&mut Expr) -> Option<()>,
    ) -> Option<()> {
        match expr {
            Expr::Group(group) => self.operators(&mut group.expr, accept),
            Expr::Paren(paren) => self.operators(&mut paren.expr, accept),
            Expr::Unary(unary) => {
                match unary.op {
                    UnOp::Neg(_) => self.has_arithmetic = true,
                    UnOp::Not(_) => {}
                    _ => return None,
                }
                self.operators(&mut unary.expr, accept)
            }
            Expr::Binary(binary) => {
                use BinOp::*;
                match binary.op {
                    Add(_) | Sub(_) | Mul(_) | Div(_) | Rem(_) => self.has_arithmetic = true,
                    And(_) | Or(_) | BitAnd(_) | BitOr(_) | BitXor(_) => {}
                    Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => {}
                    _ => return None,
                }
                self.operators(&mut binary.left, accept)?;
                self.operators(&mut binary.right, accept)
            }
            Expr::Lit(literal) => {
                match literal.lit {
                    Lit::Int(_) => self.has_integer = true,
                    Lit::Float(_) | Lit::Bool(_) => {}
                    _ => return None,
                }
                Some(())
            }
            Expr::Path(path) if is_constant_of_primitive(path) => {
                self.constants.push(path.to_token_stream());
                Some(())
            }
            leaf => accept(leaf),
        }
    }
}

fn is_constant_of_primitive(path: &ExprPath) -> bool {
    matches!(syntax::segment_names(&path.path)[..], [of, name]
        if path.qself.is_none() && names::is_primitive(of) && names::is_in_capitals(name))
}

fn name_of(leaf: &Expr) -> Option<Ident> {
    let path = syntax::as_path(leaf).filter(|path| path.qself.is_none())?;
    path.path.get_ident().cloned()
}

/// The name of a parameter that is only a name, or no name for `_`.
fn parameter(pattern: &Pat) -> Option<Option<&Ident>> {
    match pattern {
        Pat::Type(typed) => parameter(&typed.pat),
        Pat::Wild(_) => Some(None),
        Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => {
            Some(Some(&name.ident))
        }
        _ => None,
    }
}

//! Prints an `xc!` block.

use super::rust::pattern;
use super::{braces, fill, join};
use crate::program::term::{Condition, Def, ENTRY, Role, Term, Var};

pub fn block(defs: &[Def]) -> String {
    let mix = "def mix(a, b) { (a * 31 + b) % 1009 }";
    format!("xc! {{\n{mix}\n{}\n}}", join(defs, "\n", def))
}

fn def(Def { header, body }: &Def) -> String {
    let visibility = if header.name == ENTRY { "pub " } else { "" };
    let (name, params) = (&header.name, join(&header.params, ", ", Var::to_string));
    format!("{visibility}def {name}({params}) {}", braces(&expr(body)))
}

fn expr(term: &Term) -> String {
    match term {
        Term::Num(number) => number.to_string(),
        Term::Var(variable) => variable.to_string(),
        Term::Def(name) => name.clone(),
        Term::Apply(form, operands) => fill(form.xc, operands.iter().map(operand)),
        Term::Lambda { params, body, .. } => {
            format!("({}) => {}", join(params, ", ", Var::to_string), expr(body))
        }
        Term::Call(function, args) => format!("{}({})", operand(function), join(args, ", ", expr)),
        Term::Let(binder, value, rest) => {
            let (binder, value) = (pattern(binder), operand(value));
            format!("val {binder} = {value};\n{}", expr(rest))
        }
        Term::If(_, conditions, arms) => {
            let [Condition::Holds(condition)] = &conditions[..] else {
                unreachable!("xc! has no let chains")
            };
            let [then, otherwise] = arms.each_ref().map(|arm| braces(&expr(arm)));
            format!("if ({}) {then} else {otherwise}", expr(condition))
        }
        Term::Catch(_, body) => expr(body),
        _ => unreachable!("generated only for Rust"),
    }
}

fn operand(term: &Term) -> String {
    match term {
        Term::Lambda {
            role: Role::Body, ..
        } => expr(term),
        Term::Let(..) | Term::If(..) | Term::Lambda { .. } => {
            format!("({})", expr(term))
        }
        _ => expr(term),
    }
}

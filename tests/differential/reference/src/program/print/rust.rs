//! Prints `#[aggregate]` functions.

use super::{braces, fill, join, method};
use crate::program::term::{
    Arm, Base, Captures, Condition, Def, Header, Jump, Label, Level, Loop, LoopStyle, Pattern,
    Role, Term, Type, Var,
};

/// The macros that hide an exit, by name.
const MACROS: [(&str, &str); 2] = [
    (
        "leave_if",
        "($test:expr, $e:expr) => { if $test { return $e; } }",
    ),
    ("attempt", "($e:expr) => { $e? }"),
];

pub fn items(defs: &[Def]) -> String {
    let mut functions = join(defs, "\n\n", def);
    for Def { header, .. } in defs {
        if let Some(member) = header.member
            && functions.contains(&format!("via_{}(", header.name))
        {
            functions += &format!("\n\n{}", method::generic_caller(header, member));
        }
    }
    if functions.contains("Holder") {
        functions.insert_str(0, method::HOLDER);
    }
    let used = MACROS.iter().filter(|(name, _)| functions.contains(name));
    let macros = used.map(|(name, rules)| format!("macro_rules! {name} {{ {rules} }}\n\n"));
    macros.collect::<String>() + &functions
}

fn def(Def { header, body }: &Def) -> String {
    if let Some(member) = header.member {
        return method::item(
            header,
            member,
            &statements(body).unwrap_or_else(|| expr(body)),
        );
    }
    let (name, params) = (&header.name, join(&header.params, ", ", typed));
    let (generics, result, body) = (generics(header, true, None), result(header), block(body));
    format!("#[aggregate]\npub fn {name}{generics}({params}){result} {body}")
}

/// The type parameters of a function: its `T` if it `declares` that, its named bounds, and `more`.
pub fn generics(header: &Header, declares: bool, more: Option<String>) -> String {
    let is_generic = declares && header.result.base == Base::Generic;
    let mut all = Vec::from_iter(is_generic.then(|| "T: Message + Copy".to_owned()));
    let named = header.params.iter().filter(|param| has_named_bound(param));
    all.extend(named.map(|param| ty(param.ty).replace("impl", &format!("F{}:", param.id))));
    all.extend(more);
    match all.is_empty() {
        true => String::new(),
        false => format!("<{}>", all.join(", ")),
    }
}

/// Half of the function parameters have a type `F: Fn(..)`, and half an `impl Fn(..)`.
fn has_named_bound(param: &Var) -> bool {
    matches!(param.ty.base, Base::Function(_)) && param.id % 2 == 1
}

pub fn result(header: &Header) -> String {
    format!(" -> {}", ty(header.result))
}

pub fn typed(variable: &Var) -> String {
    match has_named_bound(variable) {
        true => format!("{variable}: F{}", variable.id),
        false => format!("{variable}: {}", ty(variable.ty)),
    }
}

fn ty(Type { base, level }: Type) -> String {
    let local = match base {
        Base::Num => "i64",
        Base::Bool => "bool",
        Base::Pair => "(i64, i64)",
        Base::Maybe => "Option<i64>",
        Base::Generic => "T",
        Base::Function(signature) => {
            let [takes, gives] = [signature.takes, signature.gives].map(|at| ty(Base::Num.at(at)));
            return match signature.captures {
                Captures::Anything => format!("impl Fn({takes}) -> {gives}"),
                _ => format!("impl AggregateFn({takes}) -> {gives} + Copy"),
            };
        }
    };
    match level {
        Level::Local => local.to_owned(),
        Level::Neighbouring => format!("NValue<{local}>"),
    }
}

fn block(term: &Term) -> String {
    braces(&statements(term).unwrap_or_else(|| expr(term)))
}

/// The term as statements and a last expression, if it needs that form.
fn statements(term: &Term) -> Option<String> {
    let (first, rest) = match term {
        Term::Let(binder, value, rest) => {
            let first = format!("let {} = {};", pattern(binder), expr(value));
            (first, &**rest)
        }
        Term::LetElse(binder, terms) => {
            let [value, exit, rest] = &**terms;
            let (binder, value, exit) = (pattern(binder), operand(value), expr(exit));
            (
                format!("let {binder} = {value} else {{\n{exit};\n}};"),
                rest,
            )
        }
        Term::If(_, conditions, arms) if matches!(arms[0], Term::Exit(..)) => {
            let first = format!("if {} {{\n{};\n}}", chain(conditions), expr(&arms[0]));
            (first, &arms[1])
        }
        Term::InMacro(hidden) => {
            let Term::If(_, test, arms) = &**hidden else {
                return None;
            };
            let Term::Exit(_, value) = &arms[0] else {
                unreachable!("the first arm returns")
            };
            let first = format!("leave_if!({}, {});", chain(test), expr(value));
            (first, &arms[1])
        }
        Term::Reassign(terms) => {
            let [first, test, second] = terms.each_ref().map(operand);
            return Some(format!(
                "let mut latest = {first};\nif {test} {{\nlatest = {second};\n}}\nlatest"
            ));
        }
        Term::Loop(looped) => return Some(keyed_loop(looped)),
        Term::Catch(label, body) if label.jump != Jump::BreakBlock => return statements(body),
        _ => return None,
    };
    let rest = statements(rest).unwrap_or_else(|| expr(rest));
    Some(format!("{first}\n{rest}"))
}

fn expr(term: &Term) -> String {
    if let Some(statements) = statements(term) {
        return braces(&statements);
    }
    match term {
        Term::Num(number) => format!("{number}i64"),
        Term::Var(variable) => variable.to_string(),
        Term::Def(name) => name.clone(),
        Term::Apply(form, operands) => fill(form.rust, operands.iter().map(operand)),
        Term::Lambda { params, body, role } => match role {
            Role::Body => format!("|{}| {}", join(params, ", ", Var::to_string), expr(body)),
            Role::Local => format!("|{}| {}", join(params, ", ", typed), block(body)),
            Role::Value => closure(params, body),
            Role::MarkedValue => format!("#[aggregate] {}", closure(params, body)),
        },
        Term::Call(function, args) => format!("{}({})", expr(function), join(args, ", ", expr)),
        Term::MethodCall(header, notation, args) => {
            method::call(header, *notation, args.iter().map(expr))
        }
        Term::If(_, conditions, arms) => {
            let otherwise = match &arms[1] {
                Term::If(_, _, inner) if !matches!(inner[0], Term::Exit(..)) => expr(&arms[1]),
                other => block(other),
            };
            let then = block(&arms[0]);
            format!("if {} {then} else {otherwise}", chain(conditions))
        }
        Term::Match(_, value, arms) => {
            format!(
                "match {} {}",
                operand(value),
                braces(&join(arms, "\n", arm))
            )
        }
        Term::Try(_, maybe) => format!("{}?", operand(maybe)),
        Term::InMacro(hidden) => match &**hidden {
            Term::Try(_, maybe) => format!("attempt!({})", expr(maybe)),
            _ => unreachable!("printed as statements"),
        },
        Term::Catch(label, body) if label.jump == Jump::BreakBlock => {
            format!("'l{}: {}", label.id, block(body))
        }
        Term::Catch(_, body) => expr(body),
        Term::Exit(Label { id, jump }, value) => match jump {
            Jump::Return => format!("return {}", expr(value)),
            Jump::BreakBlock => format!("break 'l{id} {}", operand(value)),
            Jump::BreakLoop => format!("break 'l{id}"),
            Jump::Continue => format!("continue 'l{id}"),
        },
        Term::Let(..) | Term::LetElse(..) | Term::Reassign(_) | Term::Loop(_) => {
            unreachable!("printed as statements")
        }
    }
}

/// The term in a form that is one operand wherever it stands.
fn operand(term: &Term) -> String {
    let text = expr(term);
    if text.ends_with('}') && !matches!(term, Term::Lambda { .. }) {
        format!("({text})")
    } else {
        text
    }
}

fn closure(params: &[Var], body: &Term) -> String {
    format!("move |{}| {}", join(params, ", ", typed), block(body))
}

fn chain(conditions: &[Condition]) -> String {
    join(conditions, " && ", |condition| match condition {
        Condition::Holds(term) => operand(term),
        Condition::Matches(binder, term) => format!("let {} = {}", pattern(binder), operand(term)),
    })
}

fn arm(arm: &Arm) -> String {
    let guard = (arm.guard.as_ref()).map_or(String::new(), |term| format!(" if {}", operand(term)));
    format!("{}{guard} => {},", pattern(&arm.pattern), expr(&arm.body))
}

pub fn pattern(binder: &Pattern) -> String {
    match binder {
        Pattern::Any => "_".to_owned(),
        Pattern::Bind(variable) => variable.to_string(),
        Pattern::UpTo(variable, limit) => format!("{variable} @ 0..={limit}"),
        Pattern::Either(a, b) => format!("({a} | {b})"),
        Pattern::Some(inner) => format!("Some({})", pattern(inner)),
        Pattern::None => "None".to_owned(),
        Pattern::Pair(parts) => format!("({})", join(&parts[..], ", ", pattern)),
    }
}

fn keyed_loop(looped: &Loop) -> String {
    let (label, total, key) = (looped.label, looped.total, looped.key);
    let [first, seed, step] = [&looped.first, &looped.seed, &looped.step].map(expr);
    let start = format!("let mut {total} = {first};\nlet mut pending = keys({seed}).into_iter();");
    let closure = format!("let step = |{total}: i64, {key}: i64| {step};");
    let head = match looped.style {
        LoopStyle::For => format!("for {key} in pending"),
        LoopStyle::While => format!("while let Some({key}) = pending.next()"),
        LoopStyle::Closure => {
            return format!("{start}\npending.fold({total}, |{total}, {key}| {step})");
        }
        LoopStyle::CalledInLoop => {
            let call = format!("{total} = step({total}, {key});");
            return format!("{start}\n{closure}\nfor {key} in pending {{\n{call}\n}}\n{total}");
        }
        LoopStyle::CalledTwice => {
            let start = format!("let {total} = {first};\nlet {key} = ({seed}) % 2;");
            return format!("{start}\n{closure}\nstep(step({total}, {key}), 1 - {key})");
        }
    };
    format!("{start}\n'l{label}: {head} {{\n{total} = {step};\n}}\n{total}")
}

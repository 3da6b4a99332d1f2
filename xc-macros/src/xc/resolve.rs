//! Traces names to their definitions, and finds what each function captures.

use std::collections::{BTreeSet, HashMap};

use super::builtin::{self, Constant, Meaning};
use super::errors::{Errors, Place};
use super::resolved::{Def, Expr, ExprKind, Function, Module, Pattern, Variable};
use super::syntax::{self, ExternKind, Name, Source};

pub(super) fn resolve(source: Source, errors: &mut Errors) -> Module {
    let mut resolver = Resolver {
        items: items(&source, errors),
        scope: Vec::new(),
        variables: Vec::new(),
        used: BTreeSet::new(),
        mentions: Vec::new(),
        first_lambda: source.defs.len(),
        lambdas: Vec::new(),
        errors,
    };
    let (mut defs, mut functions) = (Vec::new(), Vec::new());
    let mut exported = BTreeSet::new();
    for syntax::Def {
        name,
        public,
        stabilising,
        function,
    } in source.defs
    {
        let (place, readable) = (name.place, function.is_some());
        // A second function of one name would be a second error, from Rust.
        let public = public.filter(|public| exported.insert(public.name.to_string()));
        let function = function.unwrap_or(syntax::Function {
            params: Vec::new(),
            body: syntax::Expr {
                place,
                kind: syntax::ExprKind::Invalid,
            },
        });
        functions.push(resolver.function(place, None, function));
        defs.push(Def {
            name,
            public,
            stabilising,
            readable,
            mentions: std::mem::take(&mut resolver.mentions),
        });
    }
    functions.append(&mut resolver.lambdas);
    Module {
        functions,
        defs,
        externs: source.externs,
        variables: resolver.variables,
    }
}

#[derive(Clone, Copy)]
enum Item {
    Def(usize),
    Extern(usize),
    ExternConstant(usize),
    Unreadable,
}

/// The names that the whole block can see, in whatever order it defines them.
fn items(source: &Source, errors: &mut Errors) -> HashMap<String, Item> {
    let defs = source.defs.iter().enumerate().map(|(index, def)| {
        (
            &def.name,
            if def.function.is_some() {
                Item::Def(index)
            } else {
                Item::Unreadable
            },
        )
    });
    let externs = source
        .externs
        .iter()
        .enumerate()
        .map(|(index, item)| match item.kind {
            ExternKind::Constant => (&item.name, Item::ExternConstant(index)),
            _ => (&item.name, Item::Extern(index)),
        });
    let unreadable = source
        .unreadable
        .iter()
        .map(|name| (name, Item::Unreadable));
    let mut named: Vec<_> = defs.chain(externs).chain(unreadable).collect();
    named.sort_by_key(|(name, _)| name.place.order);

    let (mut items, mut first_places) = (HashMap::new(), HashMap::new());
    for (name, mut item) in named {
        // `a-b` and `a_b` would be one function in Rust.
        let first = *first_places.entry(name.in_rust()).or_insert(name.place);
        if first.order != name.place.order {
            let note = Some((first, "its first definition is here".into()));
            errors.report_with_note(
                name.place,
                format!("`{}` is defined twice", name.text),
                note,
            );
            item = Item::Unreadable;
        }
        items.insert(name.text.clone(), item);
    }
    items
}

struct Resolver<'a> {
    items: HashMap<String, Item>,
    scope: Vec<Variable>,
    variables: Vec<Name>,
    /// The variables that the current function has named so far.
    used: BTreeSet<Variable>,
    mentions: Vec<usize>,
    first_lambda: usize,
    lambdas: Vec<Function>,
    errors: &'a mut Errors,
}

impl Resolver<'_> {
    fn function(
        &mut self,
        place: Place,
        name: Option<Name>,
        function: syntax::Function,
    ) -> Function {
        let (outer_scope, first_own) = (self.scope.len(), Variable(self.variables.len()));
        let outer_used = std::mem::take(&mut self.used);
        let itself = name.map(|name| self.declare(name));
        let start = self.scope.len();
        let params = function
            .params
            .into_iter()
            .map(|param| self.pattern(param, start))
            .collect();
        let body = self.expr(function.body);
        self.scope.truncate(outer_scope);

        let used = std::mem::replace(&mut self.used, outer_used);
        let captures: Vec<_> = used.range(..first_own).copied().collect();
        self.used.extend(&captures);
        Function {
            place,
            itself: itself.filter(|own| used.contains(own)),
            captures,
            params,
            body,
        }
    }

    fn declare(&mut self, name: Name) -> Variable {
        let variable = Variable(self.variables.len());
        self.variables.push(name);
        self.scope.push(variable);
        variable
    }

    /// `start` is where the variables that are bound together with these begin in the scope.
    fn pattern(&mut self, pattern: syntax::Pattern<Name>, start: usize) -> Pattern {
        match pattern {
            syntax::Pattern::Ignored => Pattern::Ignored,
            syntax::Pattern::Tuple(place, parts) => Pattern::Tuple(
                place,
                parts
                    .into_iter()
                    .map(|part| self.pattern(part, start))
                    .collect(),
            ),
            syntax::Pattern::Variable(name) => {
                if self.scope[start..]
                    .iter()
                    .any(|other| self.variables[other.0].text == name.text)
                {
                    self.errors
                        .report(name.place, format!("`{}` is bound twice here", name.text));
                } else if let Some(Meaning::Constant(_)) = builtin::meaning(&name.text) {
                    self.errors.report(
                        name.place,
                        format!("`{}` is a constant, not a name to bind", name.text),
                    );
                }
                Pattern::Variable(self.declare(name))
            }
        }
    }

    fn exprs(&mut self, exprs: Vec<syntax::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, syntax::Expr { place, kind }: syntax::Expr) -> Expr {
        use syntax::ExprKind as Written;
        let kind = match kind {
            Written::Number(number) => ExprKind::Constant(Constant::Number(number)),
            Written::Name(name) => self.name(&name, place),
            Written::Builtin(builtin) => ExprKind::Builtin(builtin),
            Written::Tuple(parts) => ExprKind::Tuple(self.exprs(parts)),
            Written::Retsend(both) => ExprKind::Retsend(Box::new(self.expr(*both))),
            Written::If(parts) => ExprKind::If(Box::new(parts.map(|part| self.expr(part)))),
            Written::Function(name, function) => {
                let function = self.function(place, name, *function);
                self.lambdas.push(function);
                ExprKind::Lambda(self.first_lambda + self.lambdas.len() - 1)
            }
            Written::Call(callee, args) => match self.expr(*callee) {
                // The papers write both `uid` and `uid()`.
                sensor @ Expr {
                    kind: ExprKind::Sensor(_),
                    ..
                } if args.is_empty() => sensor.kind,
                callee => ExprKind::Call(Box::new(callee), self.exprs(args)),
            },
            Written::Vals(bindings, result) => {
                let outer_scope = self.scope.len();
                let bindings = bindings.into_iter().map(|(pattern, value)| {
                    let value = self.expr(value);
                    (self.pattern(pattern, self.scope.len()), value)
                });
                let vals = ExprKind::Vals(bindings.collect(), Box::new(self.expr(*result)));
                self.scope.truncate(outer_scope);
                vals
            }
            Written::Invalid => ExprKind::Invalid,
        };
        Expr { place, kind }
    }

    fn variable(&self, name: &str) -> Option<Variable> {
        self.scope
            .iter()
            .rev()
            .copied()
            .find(|variable| self.variables[variable.0].text == name)
    }

    fn name(&mut self, name: &str, place: Place) -> ExprKind {
        if let Some(variable) = self.variable(name) {
            self.used.insert(variable);
            return ExprKind::Variable(variable);
        }
        if self.could_be_subtraction(name) {
            let message = format!(
                "`{name}` names a `def`, but could be a subtraction too: rename one of them"
            );
            self.errors.report(place, message);
            return ExprKind::Invalid;
        }
        match (self.items.get(name), builtin::meaning(name)) {
            (Some(&Item::Def(def)), _) => {
                self.mentions.push(def);
                ExprKind::Def(def)
            }
            (Some(&Item::Extern(index)), _) => ExprKind::Extern(index),
            (Some(&Item::ExternConstant(index)), _) => ExprKind::ExternConstant(index),
            (Some(Item::Unreadable), _) => ExprKind::Invalid,
            (None, Some(Meaning::Function(builtin))) => ExprKind::Builtin(builtin),
            (None, Some(Meaning::Sensor(sensor))) => ExprKind::Sensor(sensor),
            (None, Some(Meaning::Constant(constant))) => ExprKind::Constant(constant),
            (None, None) => {
                let advice = self.nearest(name).map_or_else(
                    || "; a Rust item must be declared with `extern`".into(),
                    |nearest| format!(": did you mean `{nearest}`?"),
                );
                self.errors
                    .report(place, format!("unknown name `{name}`{advice}"));
                ExprKind::Invalid
            }
        }
    }

    fn could_be_subtraction(&self, name: &str) -> bool {
        let known = |word| {
            self.variable(word).is_some()
                || self.items.contains_key(word)
                || builtin::meaning(word).is_some()
        };
        name.split_once('-').is_some_and(|(first, rest)| {
            self.variable(first).is_some() && (known(rest) || rest.split('-').all(known))
        })
    }

    /// The closest name in scope, taking no notice of case, `_` and `-`.
    fn nearest(&self, name: &str) -> Option<&str> {
        let plain = |text: &str| text.replace(['_', '-'], "").to_lowercase();
        let wanted = plain(name);
        let variables = self
            .scope
            .iter()
            .map(|variable| self.variables[variable.0].text.as_str());
        let builtins = builtin::NAMES.iter().map(|(name, _)| *name);
        let known = variables
            .chain(self.items.keys().map(String::as_str))
            .chain(builtins);
        known
            .filter(|known| known.starts_with(char::is_alphabetic))
            .map(|known| (strsim::osa_distance(&wanted, &plain(known)), known))
            .filter(|(distance, _)| *distance <= wanted.len() / 3)
            .min()
            .map(|(_, known)| known)
    }
}

//! The rules of Fig. 8, one match arm each.

use std::collections::BTreeMap;
use std::iter::zip;

use super::pointwise::{FST, SND};
use super::{Bindings, Builtin, Environment, Expr, Id, Local, NValue, Sensor, Tree};

/// The part of a judgement that is fixed for a round.
pub struct Round {
    /// δ
    pub device: Id,
    /// σ
    pub sensors: BTreeMap<Sensor, NValue>,
}

impl Round {
    /// `δ; σ; Θ ⊢ e ⇓ w; θ`, where `e` is `expr` after the substitutions in `bound`.
    pub fn eval(&self, env: &Environment, bound: &Bindings, expr: &Expr) -> (NValue, Tree) {
        match expr {
            // [E-NVAL]
            Expr::NVal(w) => (w.clone(), Tree::default()),

            // [E-LIT]. Substitution has closed a `fun`, which makes it a literal.
            Expr::Lit(local) => (local.clone().into(), Tree::default()),
            Expr::Fun(fun) => {
                let closed = Local::Closure(fun.clone(), bound.clone());
                (closed.into(), Tree::default())
            }

            // [E-VAR]
            Expr::Var(x) => (bound.get(x).clone(), Tree::default()),

            // [E-VAL]
            Expr::Val(x, e1, e2) => {
                let (w1, tree1) = self.eval(&env.project(1), bound, e1);
                let (w2, tree2) = self.eval(&env.project(2), &bound.and(x, w1), e2);
                (w2, Tree::bare(vec![tree1, tree2]))
            }

            // [E-APP]
            Expr::App(e0, args) => {
                let n = args.len();
                let (w, mut trees): (Vec<_>, Vec<_>) = zip(0.., [&**e0].into_iter().chain(args))
                    .map(|(i, e)| self.eval(&env.project(i + 1), bound, e))
                    .unzip();
                let f = w[0].at(self.device);
                let (result, tree) = self.apply(&env.restrict(f).project(n + 2), f, &w[1..]);
                trees.push(tree);
                (result, Tree::tagged(f.clone().into(), trees))
            }
        }
    }

    /// `δ; σ; Θ ⊢ f(w̄) ⇓* w; θ`
    fn apply(&self, env: &Environment, f: &Local, args: &[NValue]) -> (NValue, Tree) {
        let own = |w: &NValue| w.at(self.device).clone();
        let leaf = |w: NValue| (w, Tree::default());
        match (f, args) {
            // [A-FUN]
            (Local::Closure(fun, captured), _) if fun.params.len() == args.len() => {
                let itself = captured.and(&fun.name, f.clone().into());
                let bound =
                    zip(&fun.params, args).fold(itself, |bound, (x, w)| bound.and(x, w.clone()));
                self.eval(env, &bound, &fun.body)
            }

            // [A-XC]
            (Local::Builtin(Builtin::Exchange), [init, body]) => {
                let received = env.iter().map(|(sender, tree)| (sender, own(tree.root())));
                let w = init.clone().with(received);
                let (pair, tree) = self.call(&env.project(1), body, [w]);
                let pair = [pair];
                (FST.lift(&pair), Tree::tagged(SND.lift(&pair), vec![tree]))
            }

            // [A-FOLD]
            (Local::Builtin(Builtin::Nfold), [w1, w2, w3]) => {
                let mut folded = own(w3);
                for (device, _) in env.iter().filter(|(device, _)| *device != self.device) {
                    let args = [folded.into(), w2.at(device).clone().into()];
                    folded = own(&self.call(&Environment::default(), w1, args).0);
                }
                leaf(folded.into())
            }

            // [A-SENS]
            (Local::Builtin(Builtin::Sensor(s)), []) => leaf(self.sensors[s].clone()),

            // [A-UID]
            (Local::Builtin(Builtin::Uid), []) => leaf(Local::Num(self.device as f64).into()),

            // [A-SELF]
            (Local::Builtin(Builtin::SelfValue), [w]) => leaf(own(w).into()),

            // The figure leaves these two to section 2.2.
            (Local::Builtin(Builtin::UpdateSelf), [w, value]) => {
                leaf(w.clone().with([(self.device, own(value))]))
            }
            (Local::Builtin(Builtin::Pointwise(function)), _) => leaf(function.lift(args)),

            // EXTENSION. The tree has a child `key⟨θ⟩` for each key, and a step sees the
            // devices whose trees have a child with its key, wherever it comes in their lists.
            (Local::Builtin(Builtin::FoldKeys), [step, keys, init]) => {
                let mut folded = init.clone();
                let mut trees = Vec::new();
                for key in own(keys).parts() {
                    let aligned = env.select(key).project(1);
                    let (next, tree) = self.call(&aligned, step, [folded, key.clone().into()]);
                    folded = next;
                    trees.push(Tree::tagged(key.clone().into(), vec![tree]));
                }
                (folded, Tree::bare(trees))
            }

            // EXTENSION
            (Local::Builtin(Builtin::Spawn), [keys, body]) => self.spawn(env, &own(keys), body),

            _ => panic!("stuck: no rule applies {f:?} to {} arguments", args.len()),
        }
    }

    /// `δ; σ; Θ ⊢ w(w̄) ⇓ w; θ`, the premise by which a built-in calls its argument.
    pub(super) fn call<const N: usize>(
        &self,
        env: &Environment,
        f: &NValue,
        args: [NValue; N],
    ) -> (NValue, Tree) {
        let call = Expr::App(Expr::NVal(f.clone()).into(), args.map(Expr::NVal).into());
        self.eval(env, &Bindings::default(), &call)
    }
}

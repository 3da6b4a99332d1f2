//! Applications of built-in functions.

use super::{Outcome, Specialiser};
use crate::xc::builtin::{Builtin, Operator};
use crate::xc::errors::Place;
use crate::xc::ir::{Block, Op, Var};
use crate::xc::resolved::Code;
use crate::xc::ty::Ty;

impl Specialiser<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Var], place: Place) -> Outcome {
        self.check_stabilising(builtin.name(), place);
        match (builtin, args) {
            (Builtin::Operator(operator), _) => self.operator(operator, args, place),
            (Builtin::Mux, &[condition, a, b]) => self.mux(condition, [a, b], place),
            (Builtin::Pair, [_, _]) => self.pack(None, args, place),
            (Builtin::Fst, &[pair]) => self.part(pair, 0, place),
            (Builtin::Snd, &[pair]) => self.part(pair, 1, place),
            (Builtin::SelfValue, &[value]) => self.own(value, place),
            (Builtin::UpdateSelf, &[value, own]) => self.update_self(value, own, place),
            (Builtin::Nfold, &[function, value, init]) => self.fold(function, value, init, place),
            (Builtin::Nbr, &[init, sent]) => self.nbr(init, sent, place),
            (Builtin::Exchange | Builtin::Share | Builtin::Rep, &[init, function]) => {
                self.exchange(builtin, init, function, None, place)
            }
            (Builtin::Minimising, &[own, progress]) => self.minimising(own, progress, None, place),
            (Builtin::Raising, &[own, progress, raise]) => {
                self.minimising(own, progress, Some(raise), place)
            }
            (Builtin::Acyclic, &[rank, null, function]) => {
                let (lower, null) = (self.lower_ranks(rank, place)?, self.own(null, place)?);
                self.exchange(builtin, null, function, Some(lower), place)
            }
            (Builtin::Converging, &[init, target, step]) => {
                let target = self.own(target, place)?;
                self.exchange(Builtin::Rep, init, step, Some(target), place)
            }
            _ => self.confused(place),
        }
    }

    fn entry_types(&self, values: &[Var]) -> Vec<Ty> {
        values.iter().map(|value| self.ty(*value).entry()).collect()
    }

    fn operator(&mut self, operator: Operator, args: &[Var], place: Place) -> Outcome {
        let unary = matches!(operator, Operator::Not | Operator::Negate);
        let entry = match (&self.entry_types(args)[..], unary) {
            ([only], true) => only.clone(),
            ([a, b], false) if a == b && !a.holds_function() => a.clone(),
            _ => return self.confused(place),
        };
        let result = if operator.is_relation() {
            Ty::Bool
        } else {
            entry
        };
        self.entrywise(Op::Operator(operator), args, result, place)
    }

    fn mux(&mut self, condition: Var, choices: [Var; 2], place: Place) -> Outcome {
        let types = if self.ty(condition).is_neighbouring() {
            self.entry_types(&choices)
        } else {
            choices.map(|choice| self.ty(choice)).to_vec()
        };
        let ty = self.join(&types, place)?;
        self.select(condition, choices, &ty, place)
    }

    /// Takes a mixed tuple part by part, so that its local parts stay local.
    fn select(&mut self, condition: Var, [a, b]: [Var; 2], ty: &Ty, place: Place) -> Outcome {
        if let (Ty::Tuple(types), true) = (ty, ty.is_mixed()) {
            let parts = self
                .parts(a, place)?
                .into_iter()
                .zip(self.parts(b, place)?)
                .zip(types.iter());
            let parts = parts.map(|((a, b), ty)| self.select(condition, [a, b], ty, place));
            let parts = parts.collect::<Outcome<Vec<_>>>()?;
            return self.pack(None, &parts, place);
        }
        let entry = ty.entry();
        let args = [
            condition,
            self.coerce_entries(a, &entry, place)?,
            self.coerce_entries(b, &entry, place)?,
        ];
        self.entrywise(Op::Mux, &args, entry, place)
    }

    fn update_self(&mut self, value: Var, own: Var, place: Place) -> Outcome {
        let own = self.own(own, place)?;
        if self.frame.folding {
            self.frame.effects.drops_entries = true;
            return Ok(own);
        }
        let entry = self.join(&self.entry_types(&[value, own]), place)?;
        let args = [
            self.coerce_entries(value, &entry, place)?,
            self.coerce_entries(own, &entry, place)?,
        ];
        Ok(self.step(Op::UpdateSelf, &args, entry.to_neighbouring(), place))
    }

    fn nbr(&mut self, init: Var, sent: Var, place: Place) -> Outcome {
        self.frame.effects.aggregate.get_or_insert(place);
        let message = self.join(&self.entry_types(&[init, sent]), place)?;
        self.check_message(Builtin::Nbr, &message, place);
        let args = [
            self.coerce_entries(init, &message, place)?,
            self.coerce_entries(sent, &message, place)?,
        ];
        Ok(self.step(Op::Nbr, &args, message.to_neighbouring(), place))
    }

    /// `share(e, f)` is `exchange(e, (n) => retsend f(n))`, and `rep` gives `f` only `self(n)`.
    ///
    /// `pattern` is the neighbours that `acyclic` hears, or the target that makes a `rep` `converging`.
    fn exchange(
        &mut self,
        form: Builtin,
        init: Var,
        function: Var,
        pattern: Option<Var>,
        place: Place,
    ) -> Outcome {
        self.frame.effects.aggregate.get_or_insert(place);
        let mut message = self.join(&self.entry_types(&[init]), place)?;
        let received = if form == Builtin::Rep {
            message.clone()
        } else {
            message.to_neighbouring()
        };
        let body = self.block(&[received], |this, received| {
            let value = match (form, pattern) {
                (Builtin::Rep, Some(target)) => {
                    this.apply_unchecked(function, [received[0], target], place)?
                }
                (_, Some(lower)) => {
                    let args = [
                        lower,
                        received[0],
                        this.coerce_entries(init, &message, place)?,
                    ];
                    let heard = this.entrywise(Op::Mux, &args, message.clone(), place)?;
                    this.apply_in_turn(0, function, &[heard], place)?
                }
                (_, None) => this.apply_in_turn(0, function, received, place)?,
            };
            let (returned, sent) = match form {
                Builtin::Exchange | Builtin::Acyclic => {
                    (this.part(value, 0, place)?, this.part(value, 1, place)?)
                }
                Builtin::Rep => (value, this.own(value, place)?),
                _ => (value, value),
            };
            message = this.join(&this.entry_types(&[sent]), place)?;
            Ok(vec![returned, this.coerce_entries(sent, &message, place)?])
        })?;
        self.check_message(form, &message, place);
        let init = if form == Builtin::Rep {
            self.own(init, place)?
        } else {
            init
        };
        let init = self.coerce_entries(init, &message, place)?;
        let (op, body) = if form == Builtin::Rep {
            self.rep_body(body, place)?
        } else {
            (Op::Exchange, body)
        };
        let ty = self.ty(body.results[0]);
        Ok(self.step_with_blocks(op, &[init], vec![body], ty, place))
    }

    /// State stays off the wire, unless the result is neighbouring and so is more than the state.
    fn rep_body(&mut self, mut body: Block, place: Place) -> Outcome<(Op, Block)> {
        if !self.ty(body.results[0]).is_mixed() {
            body.results.remove(0);
            return Ok((Op::Rep, body));
        }
        let old = body.params[0];
        let mut outer = self.block(&[self.ty(old).to_neighbouring()], |this, received| {
            Ok(vec![this.own(received[0], place)?])
        })?;
        outer.steps[0].var = old;
        outer.steps.append(&mut body.steps);
        Ok((
            Op::Exchange,
            Block {
                results: body.results,
                ..outer
            },
        ))
    }

    fn check_message(&mut self, form: Builtin, message: &Ty, place: Place) {
        let travels = if form == Builtin::Rep {
            "kept between rounds"
        } else {
            "sent"
        };
        for ty in self.joins.choices.reach([message]) {
            let (message, note) = match ty {
                Ty::Closure(Code::Function(index), captures) => {
                    let Some(position) = captures.iter().position(Ty::is_mixed) else {
                        continue;
                    };
                    let function = &self.module.functions[*index];
                    let name = &self.module.variables[function.captures[position].0].text;
                    let message = format!(
                        "a function that captures a neighbouring value cannot be {travels}: its \
                         entries belong to this round of this device"
                    );
                    let note = format!(
                        "this captures `{name}`: capture `self({name})` or a fold of it instead"
                    );
                    (message, Some((function.place, note)))
                }
                Ty::Closure(Code::Callback(_), _) => {
                    let message = format!(
                        "a function that is a parameter of a `pub def` cannot be {travels}: define \
                         it in the block, or declare it with `extern fn`"
                    );
                    (message, None)
                }
                _ => continue,
            };
            self.pass.errors.report_with_note(place, message, note);
        }
    }
}

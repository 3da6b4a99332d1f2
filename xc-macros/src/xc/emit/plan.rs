//! Decides which steps get a `let`, and which are written where they are used.
//!
//! The back end builds a neighbouring value for each `let`, but runs a whole expression in the one
//! loop of the fold or the send that takes it.

use std::collections::HashMap;

use proc_macro2::Ident;

use crate::names::local;
use crate::xc::ir::{Block, Op, Step, Var};
use crate::xc::ty::Ty;

/// The most levels in one expression.
const DEPTH: usize = 16;

#[derive(Default)]
pub(super) struct Plan<'a> {
    fused: HashMap<Var, &'a Step>,
    names: HashMap<Var, Ident>,
}

#[derive(Clone, Copy)]
struct Use {
    /// Whether it is the only one, and runs exactly when the step does.
    sole: bool,
    /// Whether it is an operand of an operation on each entry.
    lifted: bool,
    depth: usize,
}

struct Planner<'a> {
    types: &'a [Ty],
    /// With the block that the use is in.
    uses: HashMap<Var, (Use, &'a Block)>,
    plan: Plan<'a>,
}

impl<'a> Plan<'a> {
    /// Parameters beyond `param_names` are numbered, like all other variables.
    pub fn new(body: &'a Block, types: &'a [Ty], param_names: &[Ident]) -> Self {
        let mut planner = Planner {
            types,
            uses: HashMap::new(),
            plan: Self::default(),
        };
        planner.block(body);
        let mut plan = planner.plan;
        let inner = body.all_steps().into_iter().flat_map(|step| {
            [&step.var]
                .into_iter()
                .chain(step.blocks.iter().flat_map(|block| &block.params))
        });
        let numbered = body
            .params
            .iter()
            .skip(param_names.len())
            .chain(inner)
            .filter(|var| !plan.fused.contains_key(var));
        plan.names = numbered
            .enumerate()
            .map(|(number, var)| (*var, local(&format!("v{number}"))))
            .collect();
        plan.names
            .extend(body.params.iter().copied().zip(param_names.iter().cloned()));
        plan
    }

    pub fn fused(&self, var: Var) -> Option<&'a Step> {
        self.fused.get(&var).copied()
    }

    pub fn name(&self, var: Var) -> Ident {
        self.names[&var].clone()
    }
}

impl<'a> Planner<'a> {
    /// Goes backwards, so that all the uses of a step are known when it is reached.
    fn block(&mut self, block: &'a Block) {
        let whole = Use {
            sole: true,
            lifted: false,
            depth: 0,
        };
        // `retsend` names its value once.
        self.note(block.retsent().unwrap_or(&block.results), whole, block);
        for step in block.steps.iter().rev() {
            step.blocks.iter().for_each(|inner| self.block(inner));
            let used = self.uses.get(&step.var).map(|&(used, at)| Use {
                sole: used.sole && std::ptr::eq(at, block),
                ..used
            });
            let fusion = used.filter(|used| self.can_fuse(step, *used));
            if fusion.is_some() {
                self.plan.fused.insert(step.var, step);
            }
            let outer = fusion.unwrap_or(whole);
            let operand = Use {
                sole: outer.sole,
                lifted: step.is_lifted(self.types),
                depth: outer.depth + 1,
            };
            self.note(&step.args, operand, block);
        }
    }

    fn note(&mut self, vars: &[Var], used: Use, block: &'a Block) {
        for var in vars {
            let shared = |(earlier, _): &mut (Use, _)| {
                *earlier = Use {
                    sole: false,
                    lifted: true,
                    depth: earlier.depth.max(used.depth),
                };
            };
            self.uses
                .entry(*var)
                .and_modify(shared)
                .or_insert((used, block));
        }
    }

    fn can_fuse(&self, step: &Step, used: Use) -> bool {
        let lifted = step.is_lifted(self.types);
        match step.op {
            Op::Constant(_) => true,
            // These cost nothing to repeat.
            Op::Sensor(sensor) if sensor.is_neighbouring() => true,
            Op::Part(_) if lifted => used.depth < DEPTH,
            _ if !used.sole || used.depth >= DEPTH => false,
            _ if self.types[step.var.0].is_neighbouring() => lifted,
            op => op.is_pure() && !used.lifted && !matches!(op, Op::Payload(_)),
        }
    }
}

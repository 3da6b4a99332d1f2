//! Aggregate functions that call each other. rustc refuses them too, in several errors full of generated
//! types. A cycle is reported here only if each name in it can mean nothing else.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::blocks::{Block, Blocks, text, tokens};

/// The aggregate functions of a file, by where their block starts and by name.
#[derive(Default)]
pub(super) struct CallGraph(BTreeMap<(Option<usize>, String), Function>);

struct Function {
    heading: Range<usize>,
    callees: BTreeSet<String>,
}

impl CallGraph {
    pub(super) fn of(blocks: &Blocks) -> Self {
        let braces = blocks.all.iter().filter(|block| blocks.is_braced(block));
        Self(
            braces
                .filter_map(|block| Self::function(blocks, block))
                .collect(),
        )
    }

    fn function(blocks: &Blocks, body: &Block) -> Option<((Option<usize>, String), Function)> {
        let heading = blocks.code[body.heading.clone()].trim_ascii_start();
        let heading = tokens(Some(heading).filter(|heading| heading.starts_with(b"#"))?);
        let keyword = heading.iter().position(|word| word == b"fn")?;
        let is_marked = heading[..keyword]
            .windows(2)
            .any(|pair| pair == [&b"["[..], b"aggregate"]);
        let name = heading.get(keyword + 1).filter(|_| is_marked)?;
        let outer = blocks.around(body.heading.end);
        let outer_heading = outer.map(|outer| tokens(&blocks.code[outer.heading.clone()]));
        let is_associated = outer_heading
            .into_iter()
            .flatten()
            .any(|word| word == b"impl" || word == b"trait");

        let all = tokens(&blocks.code[body.heading.start..body.end]);
        let (mut callees, mut others) = (BTreeSet::new(), BTreeSet::new());
        for at in keyword + 2..all.len() {
            match (&all[..at], all.get(at + 1).copied()) {
                ([.., b"self", b"."] | [.., b"Self", b":", b":"], Some(b"(")) if is_associated => {
                    callees.insert(all[at])
                }
                ([.., b"." | b":"], Some(b"(")) => false,
                ([.., before], Some(b"(")) if before != b"fn" && !is_associated => {
                    callees.insert(all[at])
                }
                _ => !is_associated && others.insert(all[at]),
            };
        }
        // These can hide a name, leave a call out, or keep it from running.
        let is_doubtful = all.windows(2).any(|pair| {
            matches!(
                pair,
                [b"use" | b"cfg" | b"cfg_attr" | b"plain" | b"macro_rules", _]
                    | [b"stringify", b"!"]
            )
        });
        let certain = callees.difference(&others).filter(|_| !is_doubtful);
        let function = Function {
            heading: body.heading.clone(),
            callees: certain
                .filter(|callee| *callee != name)
                .map(|callee| text(callee))
                .collect(),
        };
        Some(((outer.map(|outer| outer.heading.end), text(name)), function))
    }

    /// The way from the function whose heading has the place `at` back to it, through later ones only.
    pub(super) fn cycle_from(&self, at: usize) -> Option<Vec<String>> {
        let ((outer, name), first) = self
            .0
            .iter()
            .find(|(_, function)| function.heading.contains(&at))?;
        let (mut pending, mut seen) = (vec![(first, Vec::new())], BTreeSet::new());
        while let Some((function, way)) = pending.pop() {
            if function.callees.contains(name) {
                return Some(way);
            }
            for callee in function
                .callees
                .iter()
                .filter(|&callee| seen.insert(callee))
            {
                let next = self
                    .0
                    .get(&(*outer, callee.clone()))
                    .filter(|next| next.heading.start > at);
                pending.extend(
                    next.map(|next| (next, [&way[..], std::slice::from_ref(callee)].concat())),
                );
            }
        }
        None
    }
}

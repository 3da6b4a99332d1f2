//! Gives each site its place in the export, or refuses it.
//!
//! The walk is in the order of evaluation. Each arm of a branch is a region, and so is what follows
//! an early exit. A region's tag says by itself whether a device ran it, so branches, remainders and
//! keyed blocks need not nest inside the remainder that they follow, and stay side by side.

mod exits;
mod layout;
mod sites;
mod zone;

use std::collections::BTreeSet;
use std::mem;

use proc_macro2::Span;
use quote::quote_spanned;

use self::exits::Frame;
pub(crate) use self::layout::{Content, Layout, Placement, RegionId, SlotId};
pub(crate) use self::zone::{Zone, refusals, require_plain, sorted};
use crate::errors::Errors;
use crate::names::glue;
use crate::template::hole;
use crate::term::{Form, Node, Owner, Part, Role, Rust, Scope, Term};

/// Lays out a function. Function parameters that it calls where nothing aligns join `plain_parameters`.
pub(crate) fn place(
    function: &mut Scope,
    plain_parameters: &mut BTreeSet<String>,
    errors: &mut Errors,
) -> Layout {
    let mut aligner = Aligner {
        layout: Layout::default(),
        errors,
        plain_parameters,
        frames: Vec::new(),
        zones: Vec::new(),
        at: Position::start_of(RegionId(0), RegionId(0)),
        outermost_exit: usize::MAX,
        closure_depth: 0,
    };
    aligner.scope(function);
    aligner.layout
}

struct Aligner<'a> {
    layout: Layout,
    errors: &'a mut Errors,
    plain_parameters: &'a mut BTreeSet<String>,
    frames: Vec<Frame>,
    zones: Vec<Zone>,
    at: Position,
    /// The outermost frame that an exit in the current construct leaves.
    outermost_exit: usize,
    /// How many functions, counting aggregate closures, enclose the walk.
    closure_depth: usize,
}

#[derive(Clone, Copy)]
struct Position {
    /// The region of the enclosing function or keyed body.
    root: RegionId,
    /// The region of the enclosing arm, or else `root`.
    block: RegionId,
    /// Where the next site goes, or `None` if some devices have left since the last.
    current: Option<RegionId>,
}

impl Position {
    fn start_of(block: RegionId, root: RegionId) -> Self {
        Self {
            root,
            block,
            current: Some(block),
        }
    }
}

impl Aligner<'_> {
    fn scope(&mut self, scope: &mut Scope) -> RegionId {
        let root = self.layout.add_region(scope.body.span);
        scope.region = Some(root);
        let depth = usize::from(scope.owner != Owner::Key);
        if scope.owner != Owner::Key {
            self.layout.roots.push((root, scope.owner.clone()));
        }
        let zones = mem::take(&mut self.zones);
        self.closure_depth += depth;
        self.construct(Some(Frame::Body), |this| {
            this.at = Position::start_of(root, root);
            this.term(&mut scope.body);
        });
        self.closure_depth -= depth;
        self.zones = zones;
        root
    }

    /// Walks a construct after which the devices that entered it are together again, but for those
    /// that left for somewhere outside it.
    fn construct(&mut self, frame: Option<Frame>, walk: impl FnOnce(&mut Self)) {
        let (before, depth) = (self.at, self.frames.len());
        let earlier_exit = mem::replace(&mut self.outermost_exit, usize::MAX);
        self.frames.extend(frame);
        walk(self);
        self.frames.truncate(depth);
        self.at = before;
        if self.outermost_exit < depth {
            self.at.current = None;
            self.outermost_exit = self.outermost_exit.min(earlier_exit);
        } else {
            self.outermost_exit = earlier_exit;
        }
    }

    fn in_zone(&mut self, zone: Option<Zone>, walk: impl FnOnce(&mut Self)) {
        let depth = self.zones.len();
        self.zones.extend(zone);
        walk(self);
        self.zones.truncate(depth);
    }

    fn term(&mut self, term: &mut Term) {
        match &mut term.node {
            Node::Rust(rust) => self.rust(rust, term.span),
            Node::Variable(_) => {}
            Node::Lifted(lifted) => {
                for hoisted in &mut lifted.hoisted {
                    self.in_zone(hoisted.zone, |this| this.term(&mut hoisted.term));
                }
                self.in_zone(Some(Zone::PerNeighbour), |this| {
                    this.construct(Some(Frame::PerNeighbour), |this| {
                        this.term(&mut lifted.code)
                    });
                });
            }
            Node::Site(site) => self.site(site, term.span),
            Node::Send(_, value) => self.term(value),
            Node::Scope(scope) => {
                self.scope(scope);
            }
        }
    }

    fn rust(&mut self, rust: &mut Rust, span: Span) {
        let frame = match &rust.form {
            Form::Branch(keyword) => return self.branch(keyword, &mut rust.parts, span),
            Form::Closure => Some(Frame::Body),
            Form::Block {
                label: Some(label), ..
            } => Some(Frame::Labelled(label.clone())),
            _ => None,
        };
        if frame.is_some() {
            self.construct(frame, |this| {
                rust.parts.iter_mut().for_each(|part| this.part(part))
            });
        } else {
            for part in &mut rust.parts {
                match &rust.form {
                    Form::Loop { label } if part.zone.is_some() => {
                        self.construct(Some(Frame::Loop(label.clone())), |this| this.part(part));
                    }
                    _ => self.part(part),
                }
            }
        }
        let Form::Exit(exit) = &rust.form else { return };
        let errors = self.errors.len();
        if let Some(target) = exits::target(&self.frames, exit, span, self.errors) {
            self.at.current = None;
            self.outermost_exit = self.outermost_exit.min(target);
        } else if self.errors.len() > errors {
            // Left in, it would cause a type error as well.
            let value = rust.parts.first().map(|_| hole(0));
            rust.template = quote_spanned!(glue(span)=> ((#value), __xc::refused()).1);
        }
    }

    fn part(&mut self, part: &mut Part) {
        self.in_zone(part.zone, |this| this.term(&mut part.term));
    }

    fn branch(&mut self, keyword: &'static str, parts: &mut [Part], span: Span) {
        let mut arms = Vec::new();
        self.arms(keyword, parts, &mut arms);
        self.add_choice(keyword, arms, span);
    }

    fn arms(&mut self, keyword: &'static str, parts: &mut [Part], arms: &mut Vec<RegionId>) {
        for part in parts {
            match (part.role, &mut part.term.node) {
                // `else if` adds arms to the same choice, unless its condition has sites of its own.
                (
                    Role::Arm,
                    Node::Rust(Rust {
                        form: Form::Branch("if"),
                        parts,
                        ..
                    }),
                ) if keyword == "if" && !parts[0].term.has_site() => {
                    self.arms(keyword, parts, arms);
                }
                (Role::Arm, _) => arms.extend(self.arm(part)),
                (Role::Guard, _) => {
                    let guard = self.arm(part);
                    let construct = if keyword == "match" { "guard" } else { keyword };
                    self.add_choice(construct, Vec::from_iter(guard), part.term.span);
                }
                _ => self.part(part),
            }
        }
    }

    /// Walks an arm, and gives its region if it needs one.
    fn arm(&mut self, part: &mut Part) -> Option<RegionId> {
        let region = self.layout.add_region(part.term.span);
        self.construct(None, |this| {
            this.at = Position::start_of(region, this.at.root);
            this.part(part);
        });
        part.region = (!self.layout[region].is_empty()).then_some(region);
        part.region
    }

    fn add_choice(&mut self, construct: &'static str, arms: Vec<RegionId>, span: Span) {
        if !arms.is_empty() {
            self.layout
                .add_slot(self.at.block, construct, Content::Choice(arms), span);
        }
    }
}

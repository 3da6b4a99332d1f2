//! One search for one node.

use serde::de::Visitor;

use super::{Choices, Kind, Node, Probe};

/// How many runs may be spent on reaching one node.
pub(in crate::wire::shape) const MAX_ATTEMPTS: u32 = 256;

/// What a run does besides finding a node. A fingerprint needs nothing, which is `()`.
pub(in crate::wire::shape) trait Errand {
    /// Takes the visitor of the text, bytes, sequence or map at the end of the path.
    #[inline(always)]
    fn collection<'de, V: Visitor<'de>>(&mut self, _kind: Kind, _visitor: V) {}

    /// A number to make samples from, if they should differ from one run to the next.
    #[inline(always)]
    fn serial(&self) -> Option<u16> {
        None
    }
}

impl Errand for () {}

/// What the probes of one call of `Deserialize` share.
pub(in crate::wire::shape) struct Run<'p, E> {
    path: &'p [u16],
    pub(in crate::wire::shape) choices: Choices,
    pub(in crate::wire::shape) found: Option<Node>,
    pub(in crate::wire::shape) errand: E,
}

impl<'p, E: Errand> Run<'p, E> {
    pub(in crate::wire::shape) fn new(path: &'p [u16], errand: E) -> Self {
        Self {
            path,
            choices: Choices::default(),
            found: None,
            errand,
        }
    }

    /// Runs `deserialize` until it gets as far as the node at the end of the path.
    pub(in crate::wire::shape) fn seek(&mut self, deserialize: fn(Probe<'_, '_, E>)) {
        for _ in 0..MAX_ATTEMPTS {
            deserialize(Probe {
                path: Some(self.path),
                ..self.sampler()
            });
            if self.found.is_some() || !self.choices.advance() {
                break;
            }
        }
    }

    /// A probe that is off the path, and so makes a sample.
    pub(in crate::wire::shape) fn sampler(&mut self) -> Probe<'_, 'p, E> {
        Probe {
            run: self,
            path: None,
            enclosing: None,
        }
    }
}

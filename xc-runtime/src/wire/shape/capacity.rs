//! Finds how much a string, sequence or map holds, by offering it more until it refuses.

use core::fmt;

use serde::de::{self, DeserializeSeed, Visitor};

use super::node::Kind;
use super::probe::{Errand, MAX_ATTEMPTS, Probe, Run};

/// The greatest capacity that is believed.
const MAX_CAPACITY: usize = 4096;
/// Every length from here down to a capacity must be refused. So a type that refuses only some
/// lengths, such as the odd ones, is not taken to be full.
const LONGEST_OFFER: usize = 2 * MAX_CAPACITY;

static FILLER: [u8; LONGEST_OFFER] = [b'a'; LONGEST_OFFER];

/// The most bytes, elements or entries that the collection at `path` takes, if it has a limit.
pub(super) fn capacity(deserialize: fn(Probe<'_, '_, Offer>), path: &[u16]) -> Option<usize> {
    // Equal elements suit types that validate them, but never fill a set or a map.
    [None, Some(0)].into_iter().find_map(|serial| {
        let offer = Offer {
            len: LONGEST_OFFER,
            given: 0,
            elements: Run::new(&[], Serial(serial)),
            answer: Err(Refusal::Other),
        };
        longest_taken(deserialize, Run::new(path, offer))
    })
}

fn longest_taken(deserialize: fn(Probe<'_, '_, Offer>), mut run: Run<'_, Offer>) -> Option<usize> {
    let mut attempts = 1..MAX_ATTEMPTS;
    loop {
        run.found = None;
        run.choices.rewind();
        run.errand.answer = Err(Refusal::Other);
        run.seek(deserialize);
        let offer = &mut run.errand;
        match offer.answer {
            Ok(()) => return Some(offer.len).filter(|&len| len <= MAX_CAPACITY),
            // It is not told how many are to come, so it would refuse any longer offer too.
            Err(Refusal::Length) => offer.len = offer.given.checked_sub(1)?,
            Err(Refusal::Element) if offer.elements.choices.advance() => _ = attempts.next()?,
            Err(_) => return None,
        }
    }
}

/// Offers a collection `len` bytes, elements or entries.
pub(super) struct Offer {
    len: usize,
    /// How many of them it has seen.
    given: usize,
    elements: Run<'static, Serial>,
    answer: Result<(), Refusal>,
}

impl Errand for Offer {
    fn collection<'de, V: Visitor<'de>>(&mut self, kind: Kind, visitor: V) {
        let filler = &FILLER[..self.len];
        let all_at_once = matches!(kind, Kind::Text | Kind::Bytes);
        self.given = if all_at_once { self.len } else { 0 };
        let value = match kind {
            Kind::Text => visitor.visit_borrowed_str(str::from_utf8(filler).unwrap_or_default()),
            Kind::Bytes => visitor.visit_borrowed_bytes(filler),
            Kind::Map => visitor.visit_map(&mut *self),
            _ => visitor.visit_seq(&mut *self),
        };
        self.answer = value.map(drop);
    }
}

impl<'de> de::SeqAccess<'de> for Offer {
    type Error = Refusal;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Refusal> {
        if self.given == self.len {
            return Ok(None);
        }
        self.given += 1;
        self.elements.choices.rewind();
        if let Serial(Some(serial)) = &mut self.elements.errand {
            *serial = self.given as u16;
        }
        de::MapAccess::next_value_seed(self, seed).map(Some)
    }
}

impl<'de> de::MapAccess<'de> for Offer {
    type Error = Refusal;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Refusal> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Refusal> {
        seed.deserialize(self.elements.sampler())
            .map_err(|_| Refusal::Element)
    }
}

/// Makes each element from its place, if it holds a number.
struct Serial(Option<u16>);

impl Errand for Serial {
    fn serial(&self) -> Option<u16> {
        self.0
    }
}

/// Why an offer was refused.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    /// The collection itself said `invalid_length`.
    Length,
    /// An element rejected its sample.
    Element,
    Other,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the offer was refused")
    }
}

impl de::StdError for Refusal {}

impl de::Error for Refusal {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Other
    }

    fn invalid_length(_: usize, _: &dyn de::Expected) -> Self {
        Self::Length
    }
}

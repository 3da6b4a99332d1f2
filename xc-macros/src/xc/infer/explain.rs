//! Puts a failed unification into words.

use super::schemes::Opaques;
use super::types::{Clash, Head, TypeId, Types};
use crate::xc::errors::{Errors, Place};
use crate::xc::limits;

/// Writes types as the paper does, giving one letter to each variable throughout an error.
pub(super) struct Printer<'a> {
    types: &'a Types,
    opaques: &'a Opaques,
    lettered: Vec<TypeId>,
}

/// `A` to `Z`, then `A1` and so on.
pub(in crate::xc) fn letter(index: usize) -> String {
    let letter = ('A'..='Z').cycle().nth(index % 26).unwrap_or('A');
    if index < 26 {
        letter.into()
    } else {
        format!("{letter}{}", index / 26)
    }
}

impl<'a> Printer<'a> {
    pub fn new(types: &'a Types, opaques: &'a Opaques) -> Self {
        Self {
            types,
            opaques,
            lettered: Vec::new(),
        }
    }

    pub fn show(&mut self, ty: TypeId) -> String {
        if self.types.walk(ty).is_ok() {
            self.write(ty)
        } else {
            "...".into()
        }
    }

    fn write(&mut self, ty: TypeId) -> String {
        let Some((head, parts)) = self.types.view(ty) else {
            let ty = self.types.find(ty);
            if !self.lettered.contains(&ty) {
                self.lettered.push(ty);
            }
            return letter(
                self.lettered
                    .iter()
                    .take_while(|other| **other != ty)
                    .count(),
            );
        };
        let mut parts: Vec<_> = parts.iter().map(|part| self.write(*part)).collect();
        match head {
            Head::Num => "num".into(),
            Head::Bool => "bool".into(),
            Head::Opaque(index) => Opaques::spelling(&self.opaques.0[index]),
            Head::Generic(index) => letter(index),
            Head::Tuple => format!("({})", parts.join(", ")),
            Head::Function => {
                let result = parts.pop().unwrap_or_default();
                format!("({}) -> {result}", parts.join(", "))
            }
        }
    }

    /// Reports that the expression at `place` has the type `whole.1`, and needed `whole.0`.
    pub fn report(
        mut self,
        clash: &Clash,
        whole: (TypeId, TypeId),
        place: Place,
        errors: &mut Errors,
    ) {
        let (wanted, got) = (self.show(whole.0), self.show(whole.1));
        match *clash {
            Clash::Differ { expected, found } => {
                let mut because = |ty, verb| {
                    let origin = self
                        .types
                        .origin(ty)
                        .filter(|origin| origin.order != place.order)?;
                    Some((origin, format!("`{}` {verb} this", self.show(ty))))
                };
                let note = because(expected, "is expected because of")
                    .or_else(|| because(found, "comes from"));
                let message = format!("mismatched types: expected `{wanted}`, found `{got}`");
                errors.report_with_note(place, message, note);
            }
            Clash::Circular => errors.report(
                place,
                format!(
                    "mismatched types: `{got}` cannot be `{wanted}`, as a type would contain itself"
                ),
            ),
            Clash::ComparesFunction {
                comparison,
                function,
            } => {
                let function = self.show(function);
                let verb = if function == got { "is" } else { "holds" };
                let message =
                    format!("functions cannot be compared, and this {verb} one: `{function}`");
                errors.report_with_note(
                    place,
                    message,
                    Some((comparison, "the comparison is here".into())),
                );
            }
            Clash::TooLarge => errors.report(place, too_large()),
        }
    }
}

pub(in crate::xc) fn too_large() -> String {
    format!(
        "this value is too complex: a type has at most {} parts, nested at most {} deep",
        limits::TYPE_SIZE,
        limits::TYPE_DEPTH
    )
}

//! Enters one arm of a branch, with the neighbours that took it.

use super::Round;
use super::raw::view::{Table, View};
use super::site::Site;
use crate::export::branches::Select;
use crate::export::{Export, Held, Shaped};

/// The site of an arm, from that of its branch.
#[inline(always)]
pub fn enter<'r, Which: Select<E, Arm: Export>, E: Shaped>(
    site: Site<'r, E>,
    table: &'r mut Table,
) -> Site<'r, Which::Arm> {
    Site {
        round: site.round,
        own: site.own.and_then(Which::of),
        spare: site.spare.and_then(Which::of_mut),
        neighbours: match Which::Arm::OBSERVED {
            true => site.neighbours.narrow(table, Which::of_held),
            false => View::empty(),
        },
    }
}

/// The site of some of the arms of a long branch. Its type leaves the others out: named in every arm,
/// they would make the build grow with the square of their number.
pub struct Group<'r, 'f, G: Shaped> {
    round: &'r Round<'r>,
    find: &'f dyn Fn(usize) -> Option<&'r Held<G>>,
    own: Option<&'r G>,
    spare: Option<&'r mut G>,
}

/// Finds a group in each neighbour's export.
#[inline(always)]
pub fn finder<'r, Which: Select<E, Arm: 'r>, E: Shaped>(
    site: &Site<'r, E>,
) -> impl Fn(usize) -> Option<&'r Held<Which::Arm>> + Copy + use<'r, Which, E> {
    let neighbours = site.neighbours;
    #[inline(always)]
    move |index| neighbours.get(index).and_then(Which::of_held)
}

/// Takes a group out of the site of its branch.
#[inline(always)]
pub fn group<'r, 'f, Which: Select<E>, E: Shaped>(
    mut site: Site<'r, E>,
    find: &'f dyn Fn(usize) -> Option<&'r Held<Which::Arm>>,
) -> (Group<'r, 'f, Which::Arm>, Site<'r, E>) {
    let spare = site.spare.take_if(|spare| Which::of(spare).is_some());
    let group = Group {
        round: site.round,
        find,
        own: site.own.and_then(Which::of),
        spare: spare.and_then(Which::of_mut),
    };
    (group, site)
}

/// The site of an arm, from that of its group.
#[inline(always)]
pub fn enter_in<'r: 't, 't, Which: Select<G, Arm: Export>, G: Shaped>(
    group: Group<'r, '_, G>,
    table: &'t mut Table,
) -> Site<'t, Which::Arm> {
    let (find, count) = (group.find, group.round.ids.len());
    Site {
        round: group.round,
        own: group.own.and_then(Which::of),
        spare: group.spare.and_then(Which::of_mut),
        neighbours: match Which::Arm::OBSERVED {
            true => View::found(table, count, |index| find(index).and_then(Which::of_held)),
            false => View::empty(),
        },
    }
}

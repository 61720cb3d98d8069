//! Which letter has which range, and which is the unknown.

use alloc::format;
use alloc::vec::Vec;

use super::unknown::Unknown;
use crate::Integer;
use crate::formula::interval::{End, Interval};
use crate::formula::tree::{Node, Operation};
use crate::formula::{Error, ErrorKind, Formula};

/// The ranges as they were given.
#[derive(Clone, Debug, Default)]
pub(super) struct Given {
    pub(super) ranges: Vec<(char, Interval)>,
    /// The ends for the letters that have no range of their own.
    pub(super) from: Option<Integer>,
    pub(super) to: Option<Integer>,
    /// Whether those letters start without an end too, unless they are given a first value.
    pub(super) is_everywhere: bool,
}

pub(super) struct Roles {
    pub(super) ranges: Vec<(char, Interval)>,
    pub(super) unknown: Option<char>,
    /// Whether the search is refused unless its hits are known to be finite.
    pub(super) must_end: bool,
}

pub(super) fn no_range(formula: &Formula, letter: char, cause: &str) -> Error {
    let index = formula.letters.iter().position(|&other| other == letter);
    let at = index.and_then(|index| {
        formula.trees().find(|tree| tree.has(index)).map(|tree| tree.place_of(index))
    });
    Error::at(at.unwrap_or(0), format!("{letter} has no range{cause}")).of_kind(ErrorKind::NoRange)
}

/// Whether a letter or its power is a whole side.
fn is_alone(formula: &Formula, letter: usize) -> bool {
    formula.sides.iter().any(|side| match (&side.operation, &side.operands[..]) {
        (Operation::Power, [base, exponent]) => {
            *base == Node::letter(letter) && !exponent.has(letter)
        }
        _ => *side == Node::letter(letter),
    })
}

/// Of the letters with no range of their own, the unknown. Where there are several, it is the one whose power stands alone
/// on a side. Of just two, it is first of all the only one in which the equation is a pure power or a quadratic.
/// If no end is given, any will do.
fn unknown(
    formula: &Formula,
    tree: &Node,
    free: &[usize],
    has_ends: bool,
    max_bits: u64,
) -> Option<usize> {
    let solved = |&letter: &usize| {
        Some((letter, Unknown::new(tree.clone(), letter, formula.letters.len(), max_bits).ok()?))
    };
    let solvable: Vec<(usize, Unknown)> = free
        .iter()
        .filter(|&&letter| tree.has(letter) || formula.conditions.is_empty())
        .filter_map(solved)
        .collect();
    let only = |is_chosen: &dyn Fn(usize, &Unknown) -> bool| {
        let mut chosen = solvable.iter().filter(|(letter, unknown)| is_chosen(*letter, unknown));
        chosen.next().filter(|_| chosen.next().is_none()).map(|&(letter, _)| letter)
    };
    let is_plainly_alone =
        |letter, unknown: &Unknown| unknown.is_simple() && is_alone(formula, letter);
    only(&|_, unknown| free.len() == 2 && unknown.is_simple())
        .or_else(|| only(&is_plainly_alone))
        .or_else(|| only(&|letter, _| is_alone(formula, letter)))
        .or_else(|| {
            solvable
                .iter()
                .filter(|_| !has_ends)
                .max_by_key(|(_, unknown)| unknown.is_simple())
                .map(|&(letter, _)| letter)
        })
}

impl Given {
    /// `tree` is the formula's, with its constants folded.
    pub(super) fn roles(
        &self,
        formula: &Formula,
        tree: &Node,
        max_bits: u64,
    ) -> Result<Roles, Error> {
        let (letters, mut ranges) = (&formula.letters, self.ranges.clone());
        for (index, (letter, _)) in ranges.iter().enumerate() {
            // A constant may have a range, unless its letter was read as a part of a number, as in `2e+1`.
            let is_spare = letters.is_empty() && ranges.len() == 1 && !['e', 'E'].contains(letter);
            if !(letters.contains(letter) || is_spare) {
                return Err(Error::new(format!("{letter} has a range, and is not in the formula")));
            } else if ranges[..index].iter().any(|(other, _)| other == letter) {
                return Err(Error::new(format!("{letter} has two ranges")));
            }
        }
        let is_free = |&index: &usize| ranges.iter().all(|(letter, _)| *letter != letters[index]);
        let mut free: Vec<usize> = (0..letters.len()).filter(is_free).collect();
        let has_ends = self.from.is_some() || self.to.is_some();
        let unknown = match free[..] {
            _ if !formula.is_equation() => None,
            [] if ranges.is_empty() => return Err(Error::new("the equation has no letter")),
            [only] if !formula.sides.iter().any(|side| side.has(only)) => None,
            [only] => (letters.len() > 1 || !has_ends).then_some(only),
            _ => unknown(formula, tree, &free, has_ends, max_bits),
        };
        free.retain(|&letter| Some(letter) != unknown);
        let mut names: Vec<char> = free.iter().map(|&letter| letters[letter]).collect();
        names.extend((letters.is_empty() && ranges.is_empty()).then_some('x'));
        if names.is_empty() && has_ends {
            return Err(Error::new(
                "a first or last value is given, but for no letter: each is the unknown, or has its own",
            ));
        }
        // Only a lone letter runs from 0 without being told to.
        let must_end = self.is_everywhere
            || (!has_ends && !names.is_empty() && names.len() + ranges.len() > 1);
        let first = self.from.clone().or((!must_end || self.to.is_some()).then(Integer::default));
        let shared = Interval::new(
            first.map_or(End::Below, End::At),
            self.to.clone().map_or(End::Above, End::At),
        );
        ranges.extend(names.into_iter().map(|name| (name, shared.clone())));
        Ok(Roles { ranges, unknown: unknown.map(|letter| letters[letter]), must_end })
    }
}

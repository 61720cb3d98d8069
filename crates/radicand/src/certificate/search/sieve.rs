//! The classes of one row. Every point of the row is a member of one, or has been ruled out.
//!
//! A class gives each letter its least value in the range, and its members differ from those by multiples of a modulus M.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::claim::{Ends, Step};
use super::limits::{Budget, MAX_CLASS_WORDS, MAX_SPLIT, limbs, within};
use super::residues::{Test, residue};
use super::target::Target;
use crate::certificate::error::Error;
use crate::certificate::modular::mul_mod;

/// A letter that varies in a row.
struct Letter {
    index: usize,
    /// The last value and the number of values, if the range has both ends.
    bound: Option<(IBig, IBig)>,
}

pub(super) struct Sieve<'a> {
    budget: &'a Budget,
    target: &'a Target,
    letters: Vec<Letter>,
    modulus: IBig,
    /// No first value has more limbs.
    first_limbs: u64,
    classes: Vec<Vec<IBig>>,
}

impl<'a> Sieve<'a> {
    /// For the letters with these indices and ranges. One that has no first value starts anywhere, and none of its classes is
    /// taken to be outside its range.
    pub(super) fn new(budget: &'a Budget, target: &'a Target, ranges: &[(usize, &Ends)]) -> Self {
        let letter = |&(index, [first, last]): &(usize, &Ends)| {
            let bound = first.as_ref().zip(last.as_ref());
            Letter { index, bound: bound.map(|(first, last)| (last.clone(), last - first + 1)) }
        };
        let letters: Vec<Letter> = ranges.iter().map(letter).collect();
        let first: Vec<IBig> =
            ranges.iter().map(|(_, [first, _])| first.clone().unwrap_or_default()).collect();
        let first_limbs = first.iter().map(|value| limbs(value.bit_len())).max().unwrap_or(0);
        let mut sieve =
            Self { budget, target, letters, modulus: IBig::ONE, first_limbs, classes: Vec::new() };
        sieve.classes.extend(sieve.is_inside(&first).then_some(first));
        sieve
    }

    fn is_inside(&self, class: &[IBig]) -> bool {
        let bounds = self.letters.iter().map(|letter| &letter.bound);
        bounds.zip(class).all(|(bound, value)| bound.as_ref().is_none_or(|(last, _)| value <= last))
    }

    /// Whether a class modulo this has only one member in the ranges.
    fn separates(&self, modulus: &IBig) -> bool {
        self.letters
            .iter()
            .all(|letter| letter.bound.as_ref().is_some_and(|(_, len)| len <= modulus))
    }

    /// Multiplies M by a factor. It gives the step as far as it was needed, with the number of classes that are left.
    pub(super) fn step(&mut self, step: &Step) -> Result<Step, Error> {
        let words = self.first_limbs + limbs(self.modulus.bit_len()) + 3;
        let class_words = words * self.letters.len().max(1) as u64 + 3;
        self.budget.spend(class_words * 40)?;
        let larger = &self.modulus * step.factor;
        // A new class is an old one with some turns of M in each letter. Those are the digits of one number.
        let turns_of = |letter: &Letter| match &letter.bound {
            Some((_, len)) if *len < larger => {
                u64::try_from((len - 1) / &self.modulus + 1).unwrap_or(1)
            }
            _ => step.factor,
        };
        let radices: Vec<u64> =
            self.letters.iter().map(turns_of).map(|turns| turns.max(1)).collect();
        let each = radices.iter().fold(1, |count: u64, &radix| count.saturating_mul(radix));
        let count = each.saturating_mul(self.classes.len() as u64);
        within(count <= MAX_SPLIT, "the classes of a step are", "2^23")?;
        self.budget.spend(count)?;
        let mut split: Vec<u32> = (0..count as u32).collect();
        let (each, radices) = (each as u32, &radices);
        let digits = |mut number: u32| {
            radices.iter().map(move |&radix| {
                let digit = number % radix as u32;
                number /= radix as u32;
                u64::from(digit)
            })
        };

        let mut tests = Vec::new();
        let class_work = self.target.size() * 2 + 8 * self.letters.len() as u64;
        let mut point = vec![0; self.letters.last().map_or(0, |letter| letter.index + 1)];
        for &[modulus, period] in &step.tests {
            let mut test = Test::new(self.budget, [modulus, period])?;
            if residue(&larger, period) != 0 && !self.separates(&larger) {
                return Err(Error::new(format!("the period {period} does not fit its step")));
            }
            let (count, turn) = (split.len(), residue(&self.modulus, period));
            self.budget.spend(
                class_words * (self.classes.len() as u64 + 1) * 4
                    + class_work * count as u64 * if period >> 32 == 0 { 1 } else { 2 },
            )?;
            let residues = self.classes.iter().flatten().map(|value| residue(value, period));
            let (old, mut kept): (Vec<u64>, _) = (residues.collect(), Vec::new());
            for number in split {
                let old = &old[(number / each) as usize * self.letters.len()..];
                for ((letter, old), turns) in self.letters.iter().zip(old).zip(digits(number)) {
                    point[letter.index] = (old + mul_mod(turns, turn, period)) % period;
                }
                kept.extend((!test.rules_out(self.target, &point)?).then_some(number));
            }
            tests.extend((kept.len() < count).then_some([modulus, period]));
            split = kept;
        }

        self.budget.spend(split.len() as u64 * class_words * 4)?;
        let mut classes = Vec::new();
        for number in split {
            let old = self.classes[(number / each) as usize].iter().zip(digits(number));
            let class: Vec<IBig> = old.map(|(old, turns)| old + &self.modulus * turns).collect();
            classes.extend(self.is_inside(&class).then_some(class));
            if classes.len() as u64 > step.left {
                return Err(Error::new("a step leaves more classes than it says"));
            }
            within(
                classes.len() as u64 * class_words <= MAX_CLASS_WORDS,
                "the classes that are left are",
                "2^22 words",
            )?;
        }
        (self.modulus, self.classes) = (larger, classes);
        Ok(Step { factor: step.factor, tests, left: self.classes.len() as u64 })
    }

    /// The points that have not been ruled out.
    pub(super) fn points(self) -> Result<Vec<Vec<IBig>>, Error> {
        let is_done = self.classes.is_empty() || self.separates(&self.modulus);
        is_done
            .then_some(self.classes)
            .ok_or_else(|| Error::new("the steps do not cover the ranges"))
    }
}

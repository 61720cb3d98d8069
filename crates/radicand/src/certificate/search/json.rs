//! Version 3 of the stored format. `docs/certificates.md` specifies it.

use core::fmt;
use core::marker::PhantomData;

use dashu_int::IBig;
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::json;

use super::claim::{Ends, SearchCertificate, Step};
use super::limits::{MAX_BYTES, MAX_DIGITS, MAX_HITS, MAX_LETTERS, within};
use super::parse::{Statement, is_letter};
use crate::certificate::error::Error;
use crate::certificate::fields::{self, Header};

/// An object whose keys are distinct letters.
struct ByLetter<T>(Vec<(char, T)>);

impl<'a, T: Deserialize<'a>> Deserialize<'a> for ByLetter<T> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);
        impl<'a, T: Deserialize<'a>> Visitor<'a> for Entries<T> {
            type Value = ByLetter<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object whose keys are letters")
            }

            fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<ByLetter<T>, A::Error> {
                let mut entries = Vec::<(char, T)>::new();
                while let Some((letter, value)) = map.next_entry::<char, T>()? {
                    if !is_letter(letter) || entries.iter().any(|entry| entry.0 == letter) {
                        return Err(A::Error::custom(format!(
                            "{letter:?} is repeated, or no letter"
                        )));
                    } else if entries.len() == MAX_LETTERS {
                        return Err(A::Error::custom(format!(
                            "there are over {MAX_LETTERS} letters"
                        )));
                    }
                    entries.reserve_exact(1);
                    entries.push((letter, value));
                }
                Ok(ByLetter(entries))
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

#[derive(Deserialize)]
struct Fields {
    formula: String,
    k: Option<u32>,
    ranges: ByLetter<[Option<String>; 2]>,
    hits: Vec<ByLetter<String>>,
    fixed: Vec<char>,
    sieves: Vec<Vec<Step>>,
}

fn integer(text: &str, key: &str) -> Result<IBig, Error> {
    within(fields::digit_count(text, key)? <= MAX_DIGITS, "a number is", "100000 digits")?;
    text.parse().map_err(|_| fields::not_decimal(key))
}

impl SearchCertificate {
    /// The certificate as one line of JSON, which every later release will read.
    #[must_use]
    pub fn to_json(&self) -> String {
        let object = |values: &mut dyn Iterator<Item = serde_json::Value>| {
            let entries =
                self.letters().zip(values).map(|(key, value)| format!("\"{key}\":{value}"));
            format!("{{{}}}", Vec::from_iter(entries).join(","))
        };
        let texts =
            |ends: &Ends| json!(ends.each_ref().map(|end| end.as_ref().map(IBig::to_string)));
        let ranges = object(&mut self.ranges.iter().map(|(_, ends)| texts(ends)));
        let hit = |hit: &Vec<IBig>| object(&mut hit.iter().map(|value| value.to_string().into()));
        let hits = Vec::from_iter(self.hits.iter().map(hit)).join(",");
        let (formula, k) =
            (json!(self.formula), self.k.map(|k| format!("\"k\":{k},")).unwrap_or_default());
        let fixed = json!(Vec::from_iter(self.fixed.iter().map(|&letter| self.ranges[letter].0)));
        let sieves = serde_json::to_string(&self.sieves).expect("steps hold only words");
        format!(
            r#"{{"version":3,"kind":"search","formula":{formula},{k}"ranges":{ranges},"hits":[{hits}],"fixed":{fixed},"sieves":{sieves}}}"#
        )
    }

    /// Reads a certificate without checking its claim.
    ///
    /// # Errors
    ///
    /// Says how the text departs from the format, or which limit it is over.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let Header { version, kind } = fields::read(text)?;
        fields::expect_version(&version, 3)?;
        if kind.as_str() != Some("search") {
            return Err(Error::new("in version 3, \"kind\" must be search"));
        }
        within(text.len() <= MAX_BYTES, "a certificate of a search is", "2^22 bytes")?;
        let Fields { formula, k, ranges, hits, fixed, sieves } = fields::read(text)?;
        let ranged: Vec<char> = ranges.0.iter().map(|range| range.0).collect();
        let Statement { letters, is_equation, .. } = Statement::read(&formula, &ranged)?;
        let place = |(at, letter): (usize, &char)| {
            ranged
                .iter()
                .position(|other| other == letter)
                .filter(|_| !fixed[..at].contains(letter))
        };
        let fixed: Option<Vec<usize>> = fixed.iter().enumerate().map(place).collect();
        let fixed = fixed
            .ok_or_else(|| Error::new("\"fixed\" must list distinct letters that have a range"))?;
        if k == Some(0) || k.is_some() == is_equation {
            return Err(Error::new(
                "\"k\" must be 1 or more for a formula, and absent for an equation",
            ));
        } else if sieves.iter().flatten().any(|step| step.factor == 0) {
            return Err(Error::new("\"factor\" must be 1 or more"));
        }
        within(hits.len() <= MAX_HITS, "the hits are", "2^16")?;
        let hit = |ByLetter(values): ByLetter<String>| {
            let value = |letter: &char| {
                let entry = values.iter().find(|entry| entry.0 == *letter);
                let entry = entry.filter(|_| values.len() == letters.len());
                let wrong = || Error::new("a hit must have one value for each letter");
                integer(&entry.ok_or_else(wrong)?.1, "hits")
            };
            letters.iter().map(value).collect()
        };
        let end = |end: Option<String>| end.map(|end| integer(&end, "ranges")).transpose();
        let range =
            |(letter, [first, last]): (char, [_; 2])| Ok((letter, [end(first)?, end(last)?]));
        Ok(Self {
            ranges: ranges.0.into_iter().map(range).collect::<Result<_, Error>>()?,
            unknown: letters.get(ranged.len()).copied(),
            hits: hits.into_iter().map(hit).collect::<Result<_, _>>()?,
            formula,
            k,
            fixed,
            sieves,
        })
    }
}

//! Version 1 of the stored format. `docs/certificates.md` specifies it.

use serde::Deserialize;

use super::claim::{Certificate, Evidence};
use super::modulus::MAX_MODULUS;
use crate::Integer;
use crate::certificate::error::Error;
use crate::certificate::fields::{self, Field, small};

/// A repeated key is an error, and an unknown one is ignored.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Fields<'a> {
    version: Field<'a>,
    n: Field<'a>,
    k: Field<'a>,
    kind: Field<'a>,
    root: Field<'a>,
    modulus: Field<'a>,
}

fn integer(value: &Field, key: &str) -> Result<Integer, Error> {
    value.as_str().and_then(|digits| digits.parse().ok()).ok_or_else(|| fields::not_decimal(key))
}

impl Certificate {
    /// The certificate as one line of JSON, which every later release will read.
    ///
    /// ```
    /// let json = radicand::certificate::Certificate::new(&9.into(), 2).unwrap().to_json();
    /// assert_eq!(json, r#"{"version":1,"n":"9","k":2,"kind":"root","root":"3"}"#);
    /// ```
    #[must_use]
    pub fn to_json(&self) -> String {
        let evidence = match &self.evidence {
            Evidence::Root(root) => format!(r#""root","root":"{root}""#),
            Evidence::Residue(modulus) => format!(r#""residue","modulus":{modulus}"#),
            Evidence::Between(root) => format!(r#""between","root":"{root}""#),
            Evidence::Sign => r#""sign""#.into(),
        };
        format!(r#"{{"version":1,"n":"{}","k":{},"kind":{evidence}}}"#, self.n, self.k)
    }

    /// Reads a certificate without checking its claim.
    ///
    /// # Errors
    ///
    /// Says how the text departs from the format.
    ///
    /// ```
    /// use radicand::certificate::Certificate;
    ///
    /// assert!(Certificate::from_json(r#"{"version":1,"n":"-4","k":2,"kind":"sign"}"#).is_ok());
    /// assert!(Certificate::from_json(r#"{"version":1,"n":"2","k":2,"kind":"residue","modulus":0}"#).is_err());
    /// ```
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let fields: Fields = fields::read(text)?;
        fields::expect_version(&fields.version, 1)?;
        let k = small(&fields.k, "k", 1, u32::MAX)?;
        let evidence = match fields.kind.as_str() {
            Some("root") => Evidence::Root(integer(&fields.root, "root")?),
            Some("residue") => {
                Evidence::Residue(small(&fields.modulus, "modulus", 2, MAX_MODULUS)?)
            }
            Some("between") => match integer(&fields.root, "root")? {
                root if root.is_negative() => {
                    return Err(Error::new("the \"root\" of a bracket cannot be negative"));
                }
                root => Evidence::Between(root.into_magnitude()),
            },
            Some("sign") => Evidence::Sign,
            _ => return Err(Error::new("\"kind\" must be root, residue, between or sign")),
        };
        Ok(Self { n: integer(&fields.n, "n")?, k, evidence })
    }
}

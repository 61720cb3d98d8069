//! Version 2 of the stored format. `docs/certificates.md` specifies it.

use dashu_int::IBig;
use serde::Deserialize;

use super::claim::{MAX_BASE_BITS, PowerCertificate, base_too_long};
use crate::Integer;
use crate::certificate::error::Error;
use crate::certificate::fields::{self, Field};
use crate::number::foreign::to_integer;

/// The decimal digits of the longest base.
const MAX_BASE_DIGITS: usize = 315_653;

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Fields<'a> {
    version: Field<'a>,
    kind: Field<'a>,
    n: Field<'a>,
    base: Field<'a>,
    exponent: Field<'a>,
    moduli: Field<'a>,
}

/// The text of an integer, and the number of its significant digits.
fn decimal<'a>(value: &'a Field, key: &str) -> Result<(&'a str, usize), Error> {
    let text = value.as_str().unwrap_or_default();
    Ok((text, fields::digit_count(text, key)?))
}

fn integer(text: &str) -> Result<Integer, Error> {
    Ok(to_integer(&text.parse::<IBig>().map_err(|error| Error::new(error.to_string()))?))
}

impl PowerCertificate {
    /// The certificate as one line of JSON, which every later release will read.
    ///
    /// ```
    /// let json = radicand::certificate::PowerCertificate::new(&36.into())?.to_json();
    /// assert_eq!(json, r#"{"version":2,"kind":"power","n":"36","base":"6","exponent":2,"moduli":[7]}"#);
    /// # Ok::<(), radicand::certificate::Error>(())
    /// ```
    #[must_use]
    pub fn to_json(&self) -> String {
        let Self { n, base, exponent, moduli } = self;
        let moduli = serde_json::Value::from(&moduli[..]);
        format!(
            r#"{{"version":2,"kind":"power","n":"{n}","base":"{base}","exponent":{exponent},"moduli":{moduli}}}"#
        )
    }

    /// Reads a certificate without checking its claim.
    ///
    /// # Errors
    ///
    /// Says how the text departs from the format, or that the base has more than 2^20 bits.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let fields: Fields = fields::read(text)?;
        fields::expect_version(&fields.version, 2)?;
        if fields.kind.as_str() != Some("power") {
            return Err(Error::new("in version 2, \"kind\" must be power"));
        }
        let (base, base_digits) = decimal(&fields.base, "base")?;
        let base = (base_digits <= MAX_BASE_DIGITS).then(|| integer(base)).transpose()?;
        let base = base.filter(|base| base.magnitude().bit_len() <= MAX_BASE_BITS);
        let base = base.ok_or_else(base_too_long)?;
        let exponent = fields::small(&fields.exponent, "exponent", 1, u32::MAX)?;
        let Field::Words(moduli) = fields.moduli else {
            let most = fields::MAX_WORDS;
            return Err(Error::new(format!(
                "\"moduli\" must be an array of up to {most} integers below 2^64"
            )));
        };
        Ok(Self { n: integer(decimal(&fields.n, "n")?.0)?, base, exponent, moduli })
    }
}

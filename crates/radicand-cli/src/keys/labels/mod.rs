//! Step 3: what a text says about keys. It names moduli, lists them, and announces keys that the
//! first two steps must then have found.

mod announcements;
mod dnskey;
mod fields;
mod lists;
mod values;

use std::collections::HashSet;
use std::ops::Range;

use super::sighting::{Basis, Key, Sighting, Taken, merge};

pub(super) use lists::lone_modulus;

/// The named moduli of a text, and the places that are sure to wrap nothing else.
pub(super) fn named(text: &[u8]) -> (Vec<Sighting>, Taken) {
    let mut found = fields::read(text);
    found.extend(dnskey::read(text));
    // No key and no text starts with its top bit set, but for OpenPGP, which has no such name.
    let is_sure = |sighting: &&Sighting| matches!(&sighting.key, Key::Rsa(n) if n.bit_len() % 8 == 0 && n.as_limbs().first().is_some_and(|low| low % 2 == 1));
    let spans = found.iter().filter(is_sure).map(|sighting| sighting.span.clone());
    let certain = Taken::new(spans.chain(lists::certain_lines(text)).collect());
    (found, certain)
}

/// Completes what unwrapping `found`, in order. The text in `decoded` stands for other text.
pub(super) fn complete(
    text: &[u8],
    has_lines: bool,
    found: &mut Vec<Sighting>,
    named: Vec<Sighting>,
    decoded: Vec<Range<usize>>,
) {
    let unwrapped = found.len();
    found.extend(named);
    let announced = announcements::read(text);
    if has_lines {
        let spans = found.iter().map(|sighting| sighting.shown..sighting.span.end);
        let blocks = announced.iter().map(|announcement| announcement.span.clone());
        found.extend(lists::read(text, &Taken::new(spans.chain(blocks).chain(decoded).collect())));
    }
    let has_labels = found.len() > unwrapped;
    if has_labels {
        merge(found);
    }
    announcements::settle(announced, found);
    if has_labels {
        drop_repeats(found);
    }
    if found.iter().all(|sighting| sighting.basis == Basis::Doubtful) {
        found.extend(announcements::of_dump(text));
    }
}

/// A dump, a JWK or an XML signature may show a modulus and then its certificate.
fn drop_repeats(found: &mut Vec<Sighting>) {
    let is_label = |sighting: &Sighting| sighting.basis == Basis::Label;
    let by_bytes = found.iter().filter(|sighting| sighting.basis == Basis::Bytes);
    let known: HashSet<Key> = by_bytes
        .map(|sighting| sighting.key.clone())
        .filter(|key| matches!(key, Key::Rsa(_)))
        .collect();
    found.retain(|sighting| !is_label(sighting) || !known.contains(&sighting.key));
}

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

/// Completes what unwrapping `found`, in order. The text in `decoded` stands for other text.
pub(super) fn read(
    text: &[u8],
    has_lines: bool,
    found: &mut Vec<Sighting>,
    decoded: Vec<Range<usize>>,
) {
    let unwrapped = found.len();
    found.extend(fields::read(text));
    found.extend(dnskey::read(text));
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

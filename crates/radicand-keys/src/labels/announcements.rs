//! Text that says what stands in it: blocks between `BEGIN` and `END`, SSH lines and XML certificates.

use std::ops::Range;

use crate::sighting::{Basis, Key, Sighting};
use crate::text::{count_while, find, find_all, is_base64};
use crate::unwrap::{LookInto, armour};

struct Announcement {
    span: Range<usize>,
    /// What is reported if nothing is found in it.
    otherwise: Key,
    holds: Holds,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Anything,
    RsaKey,
    /// A private key. Only a public key's own bytes count in it.
    Secret,
}

/// A line such as `-----BEGIN CERTIFICATE-----`, wherever it stands.
struct Marker<'a> {
    span: Range<usize>,
    begins: bool,
    label: &'a str,
}

fn markers(text: &[u8]) -> Vec<Marker<'_>> {
    let of = |word: &'static str| {
        find_all(text, word).filter_map(move |at| {
            let before = text[..at].strip_suffix(b" ").unwrap_or(&text[..at]);
            let dashes = before.iter().rev().take(5).take_while(|&&byte| byte == b'-').count();
            let rest = &text[at + word.len()..text.len().min(at + 64)];
            let len =
                count_while(rest, |byte| byte.is_ascii_alphanumeric() || b" .#".contains(&byte));
            let end = at
                + word.len()
                + len
                + rest[len..].iter().take(5).take_while(|&&byte| byte == b'-').count();
            let label = std::str::from_utf8(&rest[..len]).ok()?.trim();
            (dashes >= 3).then_some(Marker {
                span: before.len() - dashes..end,
                begins: word == "BEGIN ",
                label,
            })
        })
    };
    let mut all: Vec<Marker> = of("BEGIN ").chain(of("END ")).collect();
    all.sort_by_key(|marker| marker.span.start);
    all
}

/// The length of the lines of one word each that `text` starts with, in either direction.
fn body_len<'a>(text: impl Iterator<Item = &'a u8>) -> usize {
    let mut len = 0;
    let mut words_in_line = 0;
    let mut is_in_word = false;
    for (at, &byte) in text.enumerate() {
        words_in_line += usize::from(!is_in_word && is_base64(byte));
        is_in_word = is_base64(byte);
        if words_in_line > 1 {
            return len;
        }
        if byte == b'\n' || byte == b'\r' {
            len = at;
            words_in_line = 0;
        }
    }
    usize::MAX
}

fn block(label: &str, span: Range<usize>, body: &[u8], fault: &str) -> Option<Announcement> {
    // The two commonest labels hold no other word, and are spared the searches.
    let is_common = matches!(label, "CERTIFICATE" | "PUBLIC KEY");
    let has = |word: &str| if is_common { label == word } else { label.contains(word) };
    let (otherwise, holds) = if has("PRIVATE KEY") {
        let is_encrypted =
            has("ENCRYPTED") || find(&body[..body.len().min(100)], "ENCRYPTED").is_some();
        (if is_encrypted { Key::ENCRYPTED_PRIVATE } else { Key::private() }, Holds::Secret)
    } else if label == "PGP MESSAGE" || has("ENCRYPTED") {
        (Key::ENCRYPTED_DATA, Holds::Anything)
    } else if ["PARAMETERS", "SIGNATURE", "CRL", "ATTRIBUTE"].into_iter().any(has) {
        (Key::Skipped(format!("a {label} block, which is no key")), Holds::Anything)
    } else if ["CERTIFICATE", "PUBLIC KEY", "PKCS", "CMS"].into_iter().any(has) {
        let holds = if has("RSA") { Holds::RsaKey } else { Holds::Anything };
        (Key::Unreadable(["the ", label, " block ", fault].concat()), holds)
    } else {
        return None;
    };
    Some(Announcement { span, otherwise, holds })
}

fn blocks(text: &[u8]) -> Vec<Announcement> {
    let markers = markers(text);
    let mut found = Vec::new();
    let mut index = 0;
    while let Some(marker) = markers.get(index) {
        let Range { start, end } = marker.span;
        let next = markers.get(index + 1);
        let closing =
            next.filter(|next| marker.begins && !next.begins && next.label == marker.label);
        let after = &text[end..next.map_or(text.len(), |next| next.span.start.max(end))];
        let before =
            &text[index.checked_sub(1).map_or(0, |last| markers[last].span.end.min(start))..start];
        let (span, fault) = match closing {
            Some(closing) => (start..closing.span.end, "holds no key that can be read"),
            None if marker.begins => {
                (start..end + body_len(after.iter()).min(after.len()), "has no END line")
            }
            None => {
                (start - body_len(before.iter().rev()).min(before.len())..end, "has no BEGIN line")
            }
        };
        // A marker in a program or a sentence has no digits with it, and no line of its own.
        let has_digits = || {
            text[span.clone()]
                .split(|&byte| !is_base64(byte) || byte == b'-')
                .any(|word| word.len() >= 16)
        };
        let is_alone = matches!(text.get(end), None | Some(b'\r' | b'\n'))
            && matches!(before.last(), None | Some(b'\r' | b'\n'));
        if is_alone || has_digits() {
            let is_pair = closing.is_some();
            let announcement = block(marker.label, span, after, fault);
            // Without both markers, what follows may be any other key.
            found.extend(announcement.map(|all| Announcement {
                holds: if is_pair { all.holds } else { Holds::Anything },
                ..all
            }));
        }
        index += 1 + usize::from(closing.is_some());
    }
    found
}

/// The name of the type, then what is meant to be a key.
fn ssh_lines(text: &[u8]) -> impl Iterator<Item = Announcement> {
    find_all(text, "ssh-rsa ").filter_map(|start| {
        let word = &text[start + 8..text.len().min(start + (1 << 16))];
        let word = &word[..count_while(word, |byte| byte.is_ascii_graphic())];
        let is_key =
            word.starts_with(b"AAAA") || (word.len() >= 100 && !word[..100].contains(&b','));
        let otherwise = Key::unreadable("the SSH key is not valid base64, or is cut short");
        is_key.then(|| Announcement {
            span: start..start + 8 + count_while(word, is_base64),
            otherwise,
            holds: Holds::Anything,
        })
    })
}

fn xml_certificates(text: &[u8]) -> impl Iterator<Item = Announcement> {
    find_all(text, "X509Certificate>").filter_map(|start| {
        let content = &text[start + 16..];
        let content = &content[..count_while(content, |byte| byte != b'<' && byte != b'>')];
        let otherwise = Key::unreadable("the X509Certificate holds no key that can be read");
        let has_digits = content.split(|&byte| !is_base64(byte)).any(|word| word.len() >= 40);
        let tag = &text[start.saturating_sub(16)..start];
        let is_end_tag = tag
            .iter()
            .rposition(|&byte| byte == b'<')
            .is_none_or(|open| tag[open..].starts_with(b"</"));
        (has_digits && !is_end_tag).then(|| Announcement {
            span: start..start + 16 + content.len(),
            otherwise,
            holds: Holds::Anything,
        })
    })
}

/// Gives each announcement its keys, or one error. The keys are in order.
pub(super) fn settle(text: &[u8], found: &mut Vec<Sighting>, look_into: &mut LookInto) {
    let mut announced = blocks(text);
    announced.extend(ssh_lines(text).chain(xml_certificates(text)));
    announced.sort_by_key(|announcement| announcement.span.start);
    if announced.is_empty() {
        return;
    }
    let mut rest = std::mem::take(found).into_iter().peekable();
    let mut read_to = 0;
    for Announcement { span, mut otherwise, holds } in announced {
        if span.end <= read_to {
            continue;
        }
        read_to = span.end;
        found.extend(std::iter::from_fn(|| rest.next_if(|next| next.span.start < span.start)));
        let mut inside =
            Vec::from_iter(std::iter::from_fn(|| rest.next_if(|next| next.span.start < span.end)));
        let is_unread = inside.iter().all(|it| it.basis == Basis::Doubtful)
            || inside.iter().any(|it| it.key.is_error());
        if otherwise.is_error() && is_unread {
            inside = armour::by_lines(text, span.clone(), look_into).unwrap_or(inside);
        }
        inside.retain(|it| it.basis != Basis::Doubtful || holds == Holds::RsaKey);
        if holds == Holds::Secret {
            otherwise = inside
                .iter()
                .map(|it| it.key.clone())
                .find(|key| *key == Key::ENCRYPTED_PRIVATE)
                .unwrap_or(otherwise);
            inside.retain(|it| matches!(it.key, Key::Rsa(_)));
        }
        let mut errors = 0..;
        inside.retain(|it| !it.key.is_error() || errors.next() == Some(0));
        for sighting in inside.iter_mut().filter(|it| it.basis != Basis::Label) {
            sighting.shown = sighting.shown.min(span.start);
            sighting.basis =
                if sighting.basis == Basis::Doubtful { Basis::Bytes } else { sighting.basis };
        }
        found.extend(inside.is_empty().then(|| Sighting::new(span, otherwise, Basis::Bytes)));
        found.append(&mut inside);
    }
    found.extend(rest);
}

/// What a dump by `openssl -text` or `certtool` holds, if no key was found in it.
pub(super) fn of_dump(text: &[u8]) -> Option<Sighting> {
    let start = find(text, "Public Key Algorithm: ").or_else(|| find(text, "Public-Key: ("))?;
    let is_rsa =
        find(&text[start..text.len().min(start + 100)].to_ascii_lowercase(), "rsa").is_some();
    let key = if is_rsa { Key::unreadable("the dump has no modulus") } else { Key::not_rsa() };
    Some(Sighting::new(start..start + 1, key, Basis::Label))
}

//! Blocks between `BEGIN` and `END` lines: PEM, and the SSH public keys of RFC 4716.

use super::loose::lines;
use super::{Key, asn1, base64, ssh};

/// A line such as `-----BEGIN CERTIFICATE-----`, wherever it stands in the text.
#[derive(Clone, Copy)]
pub(super) struct Marker<'a> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) begins: bool,
    pub(super) label: &'a str,
}

const MAX_LABEL: usize = 64;

pub(super) fn markers(text: &str) -> impl Iterator<Item = Marker<'_>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let start = from + memchr::memmem::find(&text.as_bytes()[from..], b"---")?;
            let words = text[start..].trim_start_matches(['-', ' ']);
            from = text.len() - words.len();
            let Some((begins, rest)) = [(true, "BEGIN "), (false, "END ")]
                .iter()
                .find_map(|(begins, word)| Some((*begins, words.strip_prefix(word)?)))
            else {
                continue;
            };
            let len = rest
                .bytes()
                .take(MAX_LABEL)
                .take_while(|byte| byte.is_ascii_alphanumeric() || b" .#".contains(byte))
                .count();
            // Only the marker's own dashes, since the next marker may follow at once.
            from = text.len() - rest.len()
                + len
                + rest[len..].bytes().take(5).take_while(|&byte| byte == b'-').count();
            return Some(Marker { start, end: from, begins, label: rest[..len].trim() });
        }
    })
}

/// The bytes of a block, without its headers. Lines may be indented, quoted or commented out, or
/// end in the escapes of a JSON string.
fn contents(body: &str) -> Option<Vec<u8>> {
    let body = if body.contains("\\n") {
        body.replace("\\r", "").replace("\\n", "\n").replace("\\/", "/")
    } else {
        body.into()
    };
    let (mut digits, mut in_header) = (String::with_capacity(body.len()), false);
    for line in lines(&body).map(str::trim).filter(|line| !line.is_empty()) {
        let is_header = in_header || line.contains(':');
        in_header = is_header && line.ends_with('\\');
        if !is_header {
            let line = line
                .trim_matches(|letter: char| letter.is_whitespace() || ">#\"',".contains(letter));
            line.split_whitespace().for_each(|piece| digits.push_str(piece));
        }
    }
    base64(&digits)
}

/// The keys of a block. `body` is missing if the block never ends.
pub(super) fn read_block(label: &str, body: Option<&str>) -> Vec<Key> {
    let unreadable = |cause: &str| vec![Key::Unreadable(format!("the {label} block {cause}"))];
    if label.contains("PRIVATE") {
        return vec![Key::private()];
    }
    if label.ends_with("PARAMETERS") || label.contains("SIGNATURE") || label.ends_with("MESSAGE") {
        return vec![Key::Skipped(format!("a {label} block, which is no key"))];
    }
    if label.starts_with("PGP") {
        return unreadable("is OpenPGP, which is not read");
    }
    match body.map(contents) {
        None => unreadable("has no END line"),
        Some(None) => unreadable("is not valid base64"),
        Some(Some(bytes)) if label.starts_with("SSH2") => vec![ssh::read_blob(&bytes)],
        // Trust settings follow the certificate.
        Some(Some(bytes)) if label.starts_with("TRUSTED") => {
            asn1::read_all(&bytes).into_iter().take(1).collect()
        }
        Some(Some(bytes)) => asn1::read_all(&bytes),
    }
}

//! OpenSSH public keys and certificates, alone or in `authorized_keys` and `known_hosts`.

use ssh_encoding::Decode;

use super::{Key, base64};

fn is_type(word: &str) -> bool {
    ["ssh-", "ecdsa-", "sk-", "rsa-sha2-"].iter().any(|prefix| word.starts_with(prefix))
}

/// A key in the wire format. The type inside decides, whatever the line called it.
pub(super) fn read_blob(mut blob: &[u8]) -> Key {
    let mut field = || Vec::<u8>::decode(&mut blob).ok();
    let kind = field().and_then(|kind| String::from_utf8(kind).ok()).filter(|kind| is_type(kind));
    let modulus = match kind {
        Some(kind) if !kind.contains("rsa") => return Key::not_rsa(),
        // A certificate has a nonce before the exponent.
        Some(kind) if kind.contains("-cert-") => field().and(field()).and(field()),
        Some(_) => field().and(field()),
        None => None,
    };
    modulus.map_or_else(
        || Key::Unreadable("the SSH key is malformed or cut short".into()),
        |bytes| Key::from_modulus(&bytes),
    )
}

/// The words of a line, of which a quoted option is one however many spaces it has.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_gap = move |letter: char| {
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        letter.is_whitespace() && !is_quoted
    };
    line.split(is_gap).filter(|word| !word.is_empty())
}

/// The keys on a line. There are two where a line end went missing between them.
pub(super) fn read_line(line: &str) -> Vec<Key> {
    let words: Vec<&str> = words(line).collect();
    let malformed = || Key::Unreadable("the SSH key is missing, or is not valid base64".into());
    // A host may be named like a key type, but every key starts with three zero bytes.
    let pairs =
        words.windows(2).filter(|pair| pair[0].contains('-') && pair[1].starts_with("AAAA"));
    let keys: Vec<Key> =
        pairs.map(|pair| base64(pair[1]).map_or_else(malformed, |blob| read_blob(&blob))).collect();
    if keys.is_empty() && (words.first() == Some(&"ssh-rsa") || line.contains("ssh-rsa AAAA")) {
        vec![malformed()]
    } else {
        keys
    }
}

//! Keys in text: the blocks between `BEGIN` and `END` lines, and whatever stands between them.

use super::loose::{self, lines};
use super::{Key, pem};

fn line_ends(text: &str) -> u64 {
    lines(text).count() as u64 - 1
}

/// Each key with its line.
pub(super) fn read(text: &str) -> Vec<(u64, Key)> {
    let mentions = |words: &str| memchr::memmem::find(text.as_bytes(), words.as_bytes()).is_some();
    let mut markers = pem::markers(text).peekable();
    let has_blocks = markers.peek().is_some();
    if !has_blocks && (text.starts_with("PuTTY-User-Key-File") || mentions("Private-Key: (")) {
        return vec![(1, Key::private())];
    }
    let is_dump = mentions("Public-Key:") || mentions("Public Key Algorithm:");
    let mut loose = loose::Reader::new(has_blocks || is_dump);
    let (mut keys, mut read_to, mut line) = (Vec::new(), 0, 1);
    while let Some(marker) = markers.next() {
        loose.read(&text[read_to..marker.start], line);
        line += line_ends(&text[read_to..marker.start]);
        let end = markers.next_if(|next| marker.begins && !next.begins);
        let found = match marker.begins {
            true => {
                pem::read_block(marker.label, end.as_ref().map(|end| &text[marker.end..end.start]))
            }
            false => vec![Key::Unreadable(format!("the {} block has no BEGIN line", marker.label))],
        };
        // The lines of a broken block are reported with it, and not again.
        if !marker.begins {
            loose.forget_run_before(line);
        }
        loose.skips_next_run = marker.begins && end.is_none();
        keys.extend(found.into_iter().map(|key| (line, key)));
        read_to = end.unwrap_or(marker).end;
        line += line_ends(&text[marker.start..read_to]);
    }
    loose.read(&text[read_to..], line);

    // `openssl -text` shows a key and then writes its block.
    let in_blocks: std::collections::HashSet<&Key> =
        keys.iter().map(|(_, key)| key).filter(|key| matches!(key, Key::Rsa(_))).collect();
    let mut others = loose.finish();
    others.retain(|(_, key)| !in_blocks.contains(key));
    if keys.is_empty() && others.is_empty() && is_dump {
        others.push((
            1,
            if mentions("rsa") {
                Key::Unreadable("the dump has no modulus".into())
            } else {
                Key::not_rsa()
            },
        ));
    }
    keys.append(&mut others);
    keys.sort_by_key(|(line, _)| *line);
    keys
}

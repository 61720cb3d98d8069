//! Step 1: from text to the bytes that it stands for. Nothing here knows what a key looks like.

pub(super) mod escapes;
pub(super) mod runs;
mod words;

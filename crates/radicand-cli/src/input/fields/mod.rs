//! From lines to the text of each number, in order. `records` sends each line to its reader, and
//! `table` and `lists` cut theirs with the one tokenizer in `tokens`.

mod comments;
mod labels;
mod lists;
mod records;
mod table;
mod titles;
mod tokens;

pub(crate) use comments::is_comment;
pub(super) use records::{Records, take_argument};

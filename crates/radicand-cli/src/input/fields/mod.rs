//! From lines to the text of each number, in order.

mod comments;
mod labels;
mod lists;
mod records;
mod table;
mod titles;

pub(crate) use comments::is_comment;
pub(super) use records::{Records, take_argument};

//! From the text of one number to its value.

mod expression;
mod literal;
mod number;
mod spelling;

pub(crate) use expression::Terms;
pub(crate) use expression::{read_expression, read_formula};
pub(super) use literal::{BARE_HEX, COLUMNS, TRY_GROUPED};
pub(super) use number::read;
pub(super) use spelling::{after_type, normalised};

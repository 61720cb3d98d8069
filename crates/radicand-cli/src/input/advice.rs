//! A refusal names an option only if the input is read with it. Each is tried.

use radicand::Integer;

use super::batch::Item;
use super::layout::{Column, Layout};
use super::stream::read_stream;
use super::syntax::{Place, Syntax};
use super::values::{self, BARE_HEX, COLUMNS, TRY_GROUPED, Terms};

/// A trial must not take long. A value over this size counts as read.
const TRIAL_BITS: u64 = 1 << 16;

fn is_read(text: &str, place: Place, syntax: Syntax) -> bool {
    let syntax = Syntax { max_bits: syntax.max_bits.min(TRIAL_BITS), explains: false, ..syntax };
    values::read(text, place, syntax)
        .err()
        .is_none_or(|cause| cause.contains("over the limit of") && syntax.max_bits == TRIAL_BITS)
}

/// How many numbers a line gives with this layout, if it gives no error.
fn numbers_in(line: &str, layout: &Layout) -> usize {
    let mut count = 0;
    let mut is_clean = true;
    read_stream("", line.as_bytes(), layout, &mut |batch, _| {
        for (_, item) in batch.items() {
            count += 1;
            is_clean &=
                matches!(item, Item::Number(text, place) if is_read(text, place, layout.syntax));
        }
    });
    if is_clean { count } else { 0 }
}

fn advised(cause: String, text: &str, place: Place, syntax: Syntax) -> String {
    let plain = Layout { batch_bytes: 1 << 16, ..Layout::plain(syntax) };
    let is_grouped = || is_read(text, place, Syntax { grouped: true, ..syntax });
    let is_list = || {
        matches!(place, Place::Line | Place::Argument | Place::Item)
            && text.contains([',', ';', ' ', '\t'])
            && numbers_in(text, &Layout { list: true, ..plain.clone() }) > 1
    };
    if cause == COLUMNS {
        let has_column = |index| {
            numbers_in(text, &Layout { column: Some(Column::Index(index)), ..plain.clone() }) > 0
        };
        let column = match (has_column(0), has_column(1)) {
            (true, true) => Some("--column N for a table"),
            (true, false) => Some("--column 1 for a table"),
            (false, is_second) => is_second.then_some("--column 2 for a table"),
        };
        let ways = [
            is_list().then_some("--list for many to a line"),
            column,
            is_grouped().then_some("--grouped for groups of digits"),
        ];
        let ways: Vec<&str> = ways.into_iter().flatten().collect();
        return if ways.is_empty() { cause } else { format!("{cause} Use {}", ways.join(", or ")) };
    }
    if cause == BARE_HEX {
        return if is_read(text, place, Syntax { radix: 16, ..syntax }) {
            cause
        } else {
            "this is not a number, and no name in an expression is known".into()
        };
    }
    let without_advice = TRY_GROUPED.iter().find_map(|advice| cause.strip_suffix(advice));
    let cause = without_advice.filter(|_| !is_grouped()).unwrap_or(&cause);
    if syntax.has_rational
        && !syntax.rational
        && !cause.contains("limit")
        && is_read(text, place, Syntax { rational: true, ..syntax })
    {
        return format!("{cause}; use --rational to read fractions and decimals");
    }
    if !cause.contains("limit") && is_list() {
        format!("{cause}; if this is several numbers, use --list")
    } else {
        cause.into()
    }
}

/// A numerator and any denominator, or why the text has no value.
#[inline]
pub(crate) fn read_terms(text: &str, place: Place, syntax: Syntax) -> Result<Terms, String> {
    values::read(text, place, syntax).map_err(|cause| advised(cause, text, place, syntax))
}

/// The value of an integer or an expression, or why it has none.
pub fn read_number(text: &str, place: Place, syntax: Syntax) -> Result<Integer, String> {
    read_terms(text, place, Syntax { rational: false, ..syntax }).map(|it| it.numerator)
}

/// The value of an option. No other option changes how it is read.
pub(crate) fn read_option(option: &str, text: &str, max_bits: u64) -> Result<Integer, String> {
    read_number(text, Place::Argument, Syntax::plain(max_bits))
        .map_err(|cause| format!("{option}: {}", cause.split("; ").next().unwrap_or_default()))
}

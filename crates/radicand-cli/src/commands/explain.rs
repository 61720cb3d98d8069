//! `radicand explain`.

use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use radicand::libby::{self, Method};

use super::numbers::{Number, Plan, answer_each};
use crate::arguments::{Format, Input, Style};
use crate::input::Syntax;
use crate::output::{Report, Spilling};

/// Without a format, the output is JSON.
pub fn run(k: u32, format: Option<Format>, full: bool, input: &Input) {
    let limit = libby::practical_bits(k);
    let syntax = input.syntax();
    let style = Style { json: format.is_none(), ..Style::default() };
    let plan = Plan { threads: 1, batch_bytes: 0, has_own_progress: false };
    let is_first = AtomicBool::new(true);
    // The reader refuses a long number before it computes it.
    let syntax = if limit < syntax.max_bits {
        Syntax { max_bits: limit, explains: true, ..syntax }
    } else {
        syntax
    };
    answer_each(input, syntax, style, plan, |out, number| {
        let method = Method::new(number.value, k);
        let Some(format) = format else { return write_json(out, &number, k, &method) };
        let format = match format {
            Format::Text => libby::Format::Text,
            Format::Markdown => libby::Format::Markdown,
            Format::Latex => libby::Format::Latex,
        };
        out.answer(method.root().is_some());
        let gap = if is_first.swap(false, Ordering::Relaxed) { "" } else { "\n\n" };
        write!(Spilling(out), "{gap}{}", method.explanation(format, full))
            .expect("the report takes every write");
    });
}

fn write_json(out: &mut Report, number: &Number, k: u32, method: &Method) {
    let root = method.root();
    out.answer(root.is_some());
    out.object(number.text).key("k").count(k).key("root").json_integer(root.as_ref());
    out.key("estimated_steps")
        .show(format_args!("{:.2}", method.estimated_steps()))
        .key("candidates")
        .raw("[");
    for (index, candidate) in method.candidates().iter().enumerate() {
        out.raw(if index == 0 { "{\"a\":" } else { ",{\"a\":" })
            .count(candidate.a())
            .key("start")
            .string(candidate.start().name())
            .key("steps")
            .raw("[");
        for (index, step) in candidate.steps().enumerate() {
            out.raw(if index == 0 { "{\"n\":" } else { ",{\"n\":" })
                .json_natural(&step.n)
                .key("digit_root")
                .count(step.digit_root);
            out.key("b")
                .count(step.b)
                .key("p")
                .json_natural(&step.p)
                .key("frac")
                .json_integer(Some(&step.frac));
            out.key("f").json_natural(&step.f).raw("}").spill();
        }
        out.raw("]}");
    }
    out.raw("]}\n");
}

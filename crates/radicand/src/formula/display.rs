//! From a tree back to text, which reads as the same tree. Every product has its sign.

use core::fmt::{self, Display, Formatter};

use super::tree::{NAMED_RECURRENCES, Node, Operation, recurrence_parts};

/// How tightly a text binds. An operand that binds less tightly than its place asks for gets brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Factorial,
    Atom,
}

/// A tree with the names of its letters.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub(crate) node: &'a Node,
    pub(crate) letters: &'a [char],
}

fn binding(node: &Node) -> Binding {
    match &node.operation {
        Operation::Sum => Binding::Sum,
        Operation::Product | Operation::Reciprocal => Binding::Product,
        Operation::Negative => Binding::Sign,
        Operation::Number(value) if value.is_negative() => Binding::Sign,
        Operation::Power => Binding::Power,
        Operation::Factorial => Binding::Factorial,
        Operation::Number(_)
        | Operation::Letter(_)
        | Operation::Binomial
        | Operation::Recurrence
        | Operation::Function(_) => Binding::Atom,
    }
}

impl Written<'_> {
    /// Writes a sign, and then an operand.
    fn after(self, f: &mut Formatter, sign: &str, node: &Node, least: Binding) -> fmt::Result {
        let operand = Written { node, ..self };
        if binding(node) < least {
            write!(f, "{sign}({operand})")
        } else {
            write!(f, "{sign}{operand}")
        }
    }

    fn list(self, f: &mut Formatter, open: &str, items: &[Node], close: &str) -> fmt::Result {
        for (index, item) in items.iter().enumerate() {
            self.after(f, if index == 0 { open } else { ", " }, item, Binding::Sum)?;
        }
        f.write_str(close)
    }

    fn recurrence(self, f: &mut Formatter) -> fmt::Result {
        let operands = &self.node.operands;
        let is_same = |(_, numbers): &&(&str, [u8; 4])| operands[1..] == numbers.map(Node::number);
        if let Some((name, _)) = NAMED_RECURRENCES.iter().find(is_same) {
            f.write_str(name)?;
            return self.list(f, "(", &operands[..1], ")");
        }
        let (_, weights, first) = recurrence_parts(operands);
        self.list(f, "linear_recurrence([", weights, "], ")?;
        self.list(f, "[", first, "], ")?;
        self.list(f, "", &operands[..1], ")")
    }
}

impl Display for Written<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let operands = &self.node.operands[..];
        match &self.node.operation {
            Operation::Number(value) => write!(f, "{value}"),
            &Operation::Letter(index) => write!(f, "{}", self.letters[index]),
            Operation::Sum => {
                self.after(f, "", &operands[0], Binding::Product)?;
                operands[1..].iter().try_for_each(|term| match term.operation {
                    Operation::Negative => {
                        self.after(f, " - ", &term.operands[0], Binding::Product)
                    }
                    _ => self.after(f, " + ", term, Binding::Product),
                })
            }
            Operation::Product => {
                self.after(f, "", &operands[0], Binding::Sign)?;
                operands[1..].iter().try_for_each(|factor| match factor.operation {
                    Operation::Reciprocal => {
                        self.after(f, "/", &factor.operands[0], Binding::Power)
                    }
                    _ => self.after(f, "*", factor, Binding::Power),
                })
            }
            Operation::Negative => self.after(f, "-", &operands[0], Binding::Power),
            Operation::Reciprocal => self.after(f, "1/", &operands[0], Binding::Power),
            Operation::Power => {
                self.after(f, "", &operands[0], Binding::Atom)?;
                // Without its brackets, `x^(1)/2` would get a warning.
                if operands[1] == Node::number(1) {
                    return f.write_str("^(1)");
                }
                self.after(f, "^", &operands[1], Binding::Atom)
            }
            Operation::Factorial => {
                self.after(f, "", &operands[0], Binding::Atom)?;
                f.write_str("!")
            }
            Operation::Binomial => self.list(f, "binomial(", operands, ")"),
            Operation::Recurrence => self.recurrence(f),
            Operation::Function(function) => {
                self.list(f, function.brackets()[0], operands, function.brackets()[1])
            }
        }
    }
}

//! What must also hold at a hit.

use core::cmp::Ordering::{self, Equal, Greater, Less};

use super::tree::Node;

/// Each sign, and how a left side may then compare with its right. A sign comes before those that it starts with.
pub(super) const RELATIONS: [(&str, &[Ordering]); 7] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("==", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
    ("=", &[Equal]),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Condition {
    Compare([Node; 2], &'static [Ordering]),
    /// The value is a prime, or above 2^64 a probable one.
    Prime(Node),
}

impl Condition {
    /// The value that decides it: a left side less its right, or what is to be a prime.
    pub(crate) fn tree(&self) -> Node {
        match self {
            Self::Compare([left, right], _) => {
                Node::sum([left.clone(), right.clone().negative()].into())
            }
            Self::Prime(value) => value.clone(),
        }
    }
}

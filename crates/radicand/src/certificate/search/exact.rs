//! Exact values, in dashu's fractions. A tree is undefined wherever a part of it is.

use dashu_int::ops::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::limits::{Budget, MAX_TREE_SIZE, MAX_VALUE_BITS, limbs, within};
use super::tree::{Operation, Stop, Tree, bits};
use crate::certificate::error::Error;

/// The work of an operation on short numbers, with its allocations.
const NODE_WORK: u64 = 40;

pub(super) fn whole(number: &RBig) -> Result<&IBig, Stop> {
    number.is_int().then(|| number.numerator()).ok_or(Stop::Undefined)
}

fn natural(number: &RBig) -> Result<UBig, Stop> {
    whole(number)?.clone().try_into().map_err(|_| Stop::Undefined)
}

pub(super) fn fit(bits: usize) -> Result<(), Error> {
    within(bits <= MAX_VALUE_BITS, "a value that must be computed is", "2^20 bits")
}

#[derive(Clone, Copy)]
pub(super) struct Exact<'a> {
    pub(super) budget: &'a Budget,
}

impl Exact<'_> {
    /// Pays for an operation on two numbers. None takes longer than their product or quotient by the school method, and a
    /// greatest common divisor after that.
    pub(super) fn pay(self, a: &RBig, b: &RBig) -> Result<(), Error> {
        let [of_a, of_b] = [a, b].map(|number| limbs(bits(number)));
        fit(bits(a).max(bits(b)))?;
        self.budget.spend(NODE_WORK + (of_a + 8) * (of_b + 8))
    }

    fn join(self, operation: Operation, a: &RBig, b: &RBig) -> Result<RBig, Error> {
        self.pay(a, b).map(|()| if operation == Operation::Sum { a + b } else { a * b })
    }

    fn power(self, base: &RBig, exponent: &IBig) -> Result<RBig, Stop> {
        let size = exponent.unsigned_abs();
        let times = match base.numerator().unsigned_abs().max(base.denominator().clone()) {
            _ if base.is_zero() && *exponent < IBig::ZERO => return Err(Stop::Undefined),
            // The powers of 0, 1 and -1 repeat from the first on.
            height if height.is_one() && !size.is_zero() => 2 - usize::from(size.bit(0)),
            height => {
                let times = usize::try_from(size).unwrap_or(usize::MAX);
                fit(times.saturating_mul(height.bit_len() - 1))?;
                self.budget.spend(limbs(times * height.bit_len()).pow(2) / 8)?;
                times
            }
        } as isize;
        Ok(base.pow(if *exponent < IBig::ZERO { -times } else { times }))
    }

    /// The product of `factor(0)`, `factor(1)` and so on.
    fn product(self, count: &UBig, factor: impl Fn(u64) -> RBig) -> Result<RBig, Error> {
        let count = u64::try_from(count).unwrap_or(u64::MAX);
        self.budget.foresee(count.saturating_mul(NODE_WORK))?;
        (0..count).try_fold(RBig::ONE, |all, at| self.join(Operation::Product, &all, &factor(at)))
    }

    /// One term after another, forward or backward.
    fn term(self, index: &IBig, weights: &[&RBig], first: &[&RBig]) -> Result<RBig, Stop> {
        let (last, others) = weights.split_last().expect("a recurrence has a weight");
        let steps = u64::try_from(index.unsigned_abs()).unwrap_or(u64::MAX);
        let mut terms: Vec<RBig> = first.iter().copied().cloned().collect();
        let weighted = |weights: &[&RBig], terms: &[RBig]| {
            weights.iter().zip(terms.iter().rev()).try_fold(RBig::ZERO, |sum, (weight, term)| {
                let product = self.join(Operation::Product, weight, term)?;
                // A sum of integers needs no common divisor.
                if sum.is_int() && product.is_int() {
                    return Ok(sum + product);
                }
                self.join(Operation::Sum, &sum, &product)
            })
        };
        if *index < IBig::ZERO && last.is_zero() {
            return Err(Stop::Undefined);
        }
        self.budget.foresee(steps.saturating_mul(NODE_WORK))?;
        for _ in 0..steps {
            if *index < IBig::ZERO {
                let latest = terms.pop().expect("it has as many terms as weights");
                let rest = self.join(Operation::Sum, &latest, &-weighted(others, &terms)?)?;
                terms.insert(0, self.join(Operation::Product, &rest, &(RBig::ONE / *last))?);
            } else {
                terms.push(weighted(weights, &terms)?);
                terms.remove(0);
            }
        }
        Ok(terms.remove(0))
    }

    fn apply(self, operation: Operation, operands: &[&RBig]) -> Result<RBig, Stop> {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        self.pay(a, b)?;
        let sqrt = |rounded: IBig| natural(&a.floor().into()).and(natural(&rounded.into()));
        Ok(match operation {
            Operation::Sum | Operation::Product => {
                unreachable!("their operands are joined as they come")
            }
            Operation::Power => self.power(a, whole(b)?)?,
            Operation::Factorial => self.product(&natural(a)?, |at| (at + 1).into())?,
            Operation::Binomial => match (whole(a)?, UBig::try_from(whole(b)?.clone())) {
                (upper, Ok(count)) => {
                    self.product(&count, |at| RBig::from_parts(upper - at, (at + 1).into()))?
                }
                (_, Err(_)) => RBig::ZERO,
            },
            Operation::Term => {
                operands.iter().try_for_each(|operand| whole(operand).map(drop))?;
                let (weights, first) = operands[1..].split_at(operands.len() / 2);
                self.term(whole(a)?, weights, first)?
            }
            Operation::Floor => a.floor().into(),
            Operation::Ceil => a.ceil().into(),
            Operation::FloorSqrt => sqrt(a.floor())?.sqrt().into(),
            Operation::CeilSqrt if a.is_zero() => RBig::ZERO,
            Operation::CeilSqrt => ((sqrt(a.ceil())? - 1u8).sqrt() + 1u8).into(),
            Operation::Abs => a.clone().max(-a),
            Operation::Gcd if a.is_zero() && b.is_zero() => RBig::ZERO,
            Operation::Gcd => whole(a)?.gcd(whole(b)?).into(),
            Operation::Mod if b.is_zero() => return Err(Stop::Undefined),
            Operation::Mod => a - b * RBig::from((a / b).floor()),
        })
    }

    /// The tree with these values for its letters, and with each part computed that has no letter left.
    ///
    /// If a letter is left, the result may be defined where the tree is not: a binomial coefficient becomes a polynomial.
    pub(super) fn reduced(self, tree: &Tree, values: &[Option<&IBig>]) -> Result<Tree, Stop> {
        self.reduced_beside(tree, values, 0)
    }

    /// The same while trees of the size `held` wait for it.
    fn reduced_beside(
        self,
        tree: &Tree,
        values: &[Option<&IBig>],
        held: u64,
    ) -> Result<Tree, Stop> {
        let (operation, parts) = match *tree {
            Tree::Node(operation, ref parts) => (operation, parts),
            Tree::Letter(letter) if values[letter].is_some() => {
                return Ok(Tree::number(values[letter].cloned().unwrap_or_default()));
            }
            _ => return Ok(tree.clone()),
        };
        let (mut operands, mut size) = (Vec::<Tree>::new(), 0);
        let fit_tree = |size: u64| {
            within(size.saturating_add(held) <= MAX_TREE_SIZE, "the formula is", "2^17 parts")
        };
        for part in parts {
            let operand = self.reduced_beside(part, values, held + size)?;
            let operand_size = operand.size();
            self.budget.spend(NODE_WORK + operand_size)?;
            match (operation, &mut operands[..], operand) {
                (Operation::Sum | Operation::Product, [Tree::Number(all)], Tree::Number(next)) => {
                    *all = self.join(operation, all, &next)?;
                }
                (.., operand) => {
                    size += operand_size;
                    fit_tree(size)?;
                    operands.push(operand);
                }
            }
        }
        if let Some(numbers) = operands.iter().map(Tree::as_number).collect::<Option<Vec<_>>>() {
            let is_chain = matches!(operation, Operation::Sum | Operation::Product);
            return Ok(match is_chain {
                true => operands.remove(0),
                false => Tree::Number(self.apply(operation, &numbers)?),
            });
        }
        let (Operation::Binomial, [upper, Tree::Number(lower)]) = (operation, &operands[..]) else {
            return Ok(Tree::Node(operation, operands));
        };
        let Ok(count) = UBig::try_from(whole(lower)?.clone()) else { return Ok(Tree::number(0)) };
        let count = u64::try_from(count).unwrap_or(u64::MAX);
        fit_tree(count.saturating_mul(size + 7))?;
        self.budget.spend(count * (size + 7) * NODE_WORK)?;
        let factor = |at: u64| {
            let shifted =
                Tree::node(Operation::Sum, [upper.clone(), Tree::number(-IBig::from(at))]);
            shifted.times(RBig::from_parts(IBig::ONE, (at + 1).into()))
        };
        Ok(if count == 0 {
            Tree::number(1)
        } else {
            Tree::node(Operation::Product, Vec::from_iter((0..count).map(factor)))
        })
    }

    /// The value at a point that has each letter of the tree.
    pub(super) fn value(self, tree: &Tree, values: &[Option<&IBig>]) -> Result<RBig, Stop> {
        let Tree::Number(value) = self.reduced(tree, values)? else {
            unreachable!("each letter has a value")
        };
        // Whoever asked may take its root, or compare it.
        self.pay(&value, &value)?;
        Ok(value)
    }
}

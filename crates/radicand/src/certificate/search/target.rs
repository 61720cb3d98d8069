//! What holds at every hit of a row: `top = bottom * t`, where the form says what t can be.
//!
//! With an unknown y, the sides of the equation differ by a polynomial g in y, or in a power `b^y`. Its coefficients follow
//! from the trees `g(0)`, `g(1)` and `g(-1)`.

use std::collections::BTreeSet;

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::exact::Exact;
use super::limits::limbs;
use super::tree::{Operation, Stop, Tree, bits};
use crate::certificate::error::Error;

pub(super) enum Form {
    /// t is the `k`-th power of an integer.
    Power(u32),
    /// t is the square of a fraction. With `g = a y² + b y + c`, the trees are `2a`, `2b` and `2c`.
    Discriminant([Tree; 3]),
    /// t is `b^y`, for this b.
    PowerOf(IBig),
}

pub(super) struct Target {
    pub(super) top: Tree,
    pub(super) bottom: Tree,
    pub(super) form: Form,
    /// The unknown, if t gives its values. Any other is sieved as a letter whose range has no ends.
    pub(super) solved: Option<usize>,
}

/// The exponents that a variable may have in a tree. `None` if there are over three, or if the unknown stands elsewhere.
fn exponents(tree: &Tree, variable: &Tree, unknown: usize) -> Option<BTreeSet<u32>> {
    let of = |operand| exponents(operand, variable, unknown);
    let (operation, operands) = match tree {
        _ if tree == variable => return Some([1].into()),
        Tree::Node(operation, operands) => (operation, operands),
        _ => return (*tree != Tree::Letter(unknown)).then(|| [0].into()),
    };
    let each: Vec<BTreeSet<u32>> = operands.iter().map(of).collect::<Option<_>>()?;
    let few = |set: Option<BTreeSet<u32>>| set.filter(|set| set.len() <= 3);
    let times = |a: BTreeSet<u32>, b: &BTreeSet<u32>| {
        few(a.iter().flat_map(|i| b.iter().map(|j| i.checked_add(*j))).collect())
    };
    let has_unknown = || tree.find(&mut |node| (*node == Tree::Letter(unknown)).then_some(()));
    match operation {
        Operation::Sum => few(Some(each.into_iter().flatten().collect())),
        Operation::Product => each.iter().try_fold([0].into(), times),
        _ if has_unknown().is_none() => Some([0].into()),
        Operation::Power => {
            let power = operands[1].as_number().filter(|power| power.is_int())?;
            match (u32::try_from(power.numerator()).ok()?, Vec::from_iter(&each[0]).as_slice()) {
                (power, [only]) => Some([only.checked_mul(power)?].into()),
                (power, _) => (0..power).try_fold([0].into(), |all, _| times(all, &each[0])),
            }
        }
        _ => None,
    }
}

impl Target {
    /// For a row's tree, which has so many letters. An equation has no degree.
    pub(super) fn new(
        exact: Exact,
        tree: Tree,
        k: Option<u32>,
        unknown: Option<usize>,
    ) -> Result<Self, Stop> {
        let plain = |top| {
            let (bottom, form) = (Tree::number(u8::from(k.is_some())), Form::Power(k.unwrap_or(1)));
            Self { top, bottom, form, solved: None }
        };
        let Some(letter) = unknown else { return Ok(plain(tree)) };
        let power = tree.find(&mut |node| match node {
            Tree::Node(Operation::Power, operands) if operands[1] == Tree::Letter(letter) => {
                let base = operands[0].as_number().filter(|base| base.is_int())?.numerator();
                (base.unsigned_abs() > UBig::ONE).then(|| (node, base.clone()))
            }
            _ => None,
        });
        exact.budget.spend(tree.size() * 256)?;
        let variable = power.as_ref().map_or(Tree::Letter(letter), |(node, _)| (*node).clone());
        let Some(mut exponents) = exponents(&tree, &variable, letter) else {
            return Ok(plain(tree));
        };
        exponents.remove(&0);
        let g = |y: i8| {
            let y = IBig::from(y);
            exact.reduced(&tree, &[vec![None; letter], vec![Some(&y)]].concat())
        };
        let (top, bottom, form) = match (power, Vec::from_iter(exponents).as_slice()) {
            (Some((_, b)), [1]) => {
                (g(1)?.minus(g(0)?.times(b.clone())), g(1)?.minus(g(0)?), Form::PowerOf(b))
            }
            (None, &[k]) => (g(0)?, g(0)?.minus(g(1)?), Form::Power(k)),
            (None, [1, 2]) => {
                let a = Tree::node(Operation::Sum, [g(1)?, g(-1)?, g(0)?.times(-2)]);
                let (b, c) = (g(1)?.minus(g(-1)?), g(0)?.times(2));
                let square = Tree::node(Operation::Power, [b.clone(), Tree::number(2)]);
                let product = Tree::node(Operation::Product, [a.clone(), c.clone()]);
                (square.minus(product.times(4)), Tree::number(1), Form::Discriminant([a, b, c]))
            }
            _ => return Ok(plain(tree)),
        };
        let folded = |tree| exact.reduced(&tree, &vec![None; letter + 1]);
        Ok(Self { top: folded(top)?, bottom: folded(bottom)?, form, solved: unknown })
    }

    /// What a test of one class goes through.
    pub(super) fn size(&self) -> u64 {
        let base = if let Form::PowerOf(base) = &self.form { limbs(base.bit_len()) } else { 0 };
        self.top.size() + self.bottom.size() + base
    }

    /// Among these are all the values that a solved unknown has at a point.
    pub(super) fn candidates(
        &self,
        exact: Exact,
        point: &[Option<&IBig>],
    ) -> Result<Vec<IBig>, Stop> {
        let value = |tree| exact.value(tree, point);
        // The solution of `top = bottom * t`, if there is one.
        let quotient = |top: RBig, bottom: RBig| match (top.is_zero(), bottom.is_zero()) {
            (true, true) => {
                Err(Error::new("at one point, every value of the unknown may be a solution"))
            }
            (_, is_zero) => Ok((!is_zero).then(|| top / bottom)),
        };
        let Some(t) = quotient(value(&self.top)?, value(&self.bottom)?)? else {
            return Ok(Vec::new());
        };
        let (size, below) = (t.numerator().unsigned_abs(), t.denominator());
        let both_signs = |size: UBig| vec![-IBig::from(size.clone()), size.into()];
        Ok(match &self.form {
            Form::Power(k) => both_signs(floor_root(exact, &size, *k)?),
            Form::PowerOf(base) => {
                exact.pay(&t, &t)?;
                both_signs(below.max(&size).ilog(&base.unsigned_abs()).into())
            }
            Form::Discriminant([a, b, c]) => {
                let (a, b, c) = (value(a)?, value(b)?, value(c)?);
                exact.budget.spend(limbs(bits(&t) + bits(&a) + bits(&b)).pow(2))?;
                let root = RBig::from_parts(size.sqrt().into(), below.sqrt());
                match a.is_zero() {
                    true => Vec::from_iter(quotient(-c, b)?.map(|y| y.floor())),
                    false => [-&root, root].map(|root| ((root - &b) / (&a + &a)).floor()).into(),
                }
            }
        })
    }
}

/// By bisection, one bit after another from the top, unless Newton's method is as sure to be quick.
pub(super) fn floor_root(exact: Exact, n: &UBig, k: u32) -> Result<UBig, Error> {
    let (bits, k) = (n.bit_len(), k as usize);
    exact.budget.spend(limbs(bits).pow(2))?;
    if k <= 8 {
        return Ok(n.nth_root(k));
    }
    let mut root = UBig::ZERO;
    for bit in (0..bits.div_ceil(k)).rev() {
        exact.budget.spend(limbs(bits).pow(2) / 8 + 64)?;
        let larger = &root + (UBig::ONE << bit);
        if larger.is_one() || larger.pow(k) <= *n {
            root = larger;
        }
    }
    Ok(root)
}

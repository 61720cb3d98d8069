//! The planner: the one place that chooses how a space is searched.
//!
//! It weighs each *route*, which is a target and perhaps a letter to solve for, with each *layout*: the letters that a
//! method takes together, and those that are fixed for one *row* after another. `estimate` prices the methods. The order in
//! which the ranges were given counts only for the work of sorting the hits.

use alloc::vec::Vec;

use super::estimate::{Cost, MANY_ROOTS, Task, Verdict, of_coefficients, quickest};
use super::finite;
use super::goal::{Claim, Goal};
use super::methods::Method;
use super::size::Size;
use super::space::Space;
use super::target::{Form, Target};
use super::tuning::{PLANNING_COST, ROW_COST, SET_UP_COST, SORTING_PENALTY, WORD_TEST_COST};
use super::unknown::Unknown;
use crate::formula::shape::Shape;
use crate::formula::tree::Node;
use crate::settings::switches::is_on;
use crate::{Integer, Natural};

/// Only so many of the longest ranges are tried along a row, or as the letter to solve for.
const LONG_LETTERS: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Route {
    target: Target,
    /// The equation that the target comes from, if that is solved for a letter.
    unknown: Option<Unknown>,
    /// Whether that letter has a range.
    is_ranged: bool,
}

impl Route {
    fn of(unknown: Unknown, is_ranged: bool) -> Self {
        Self { target: unknown.target.clone(), unknown: Some(unknown), is_ranged }
    }

    /// A letter that has a range, and is solved for all the same.
    pub(super) fn solved(&self) -> Option<&Unknown> {
        self.unknown.as_ref().filter(|_| self.is_ranged)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) route: usize,
    /// The letters that are fixed for each row, and those that vary in it, with the fastest last.
    pub(super) outer: Vec<usize>,
    pub(super) inner: Vec<usize>,
    /// For a typical row: the method, and the verdict on each.
    pub(super) method: Method,
    pub(super) verdicts: Vec<(Method, Verdict)>,
    pub(super) obstacle: &'static str,
    pub(super) cost: Cost,
    /// Whether the hits come in the order that was asked for.
    pub(super) is_ordered: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Planner {
    /// The coefficients of a polynomial have none.
    pub(super) routes: Vec<Route>,
}

/// The letters that have several values, from the one with most.
fn by_length(space: &Space) -> Vec<usize> {
    let mut letters: Vec<usize> =
        (0..space.spans.len()).rev().filter(|&letter| !space.spans[letter].len.is_one()).collect();
    letters.sort_by(|&a, &b| space.spans[b].len.cmp(&space.spans[a].len));
    letters
}

/// The inner letters of each layout that is worth pricing.
fn layouts(route: &Route, space: &Space, solved: Option<usize>) -> Vec<Vec<usize>> {
    let longest: Vec<usize> =
        by_length(space).into_iter().filter(|&letter| Some(letter) != solved).collect();
    let mut all = longest.clone();
    all.sort_unstable();
    let tree = route
        .unknown
        .as_ref()
        .map_or_else(|| route.target.tree(), |unknown| unknown.difference.clone());
    let mut layouts = Vec::from([all.clone()]);
    if !is_on!("search: letters in any order") {
        layouts.extend(all.last().map(|&last| [last].into()));
        return layouts;
    }
    for &last in longest.iter().take(LONG_LETTERS) {
        let with_last = |others: &mut dyn Iterator<Item = usize>| {
            others.filter(|&other| other != last).chain([last]).collect()
        };
        // The letters with which the last keeps its shape, so that they can share its method.
        let kind =
            |letters: &[usize]| match Shape::in_letters(&tree, &|letter| letters.contains(&letter))
            {
                Shape::Quotient => Shape::Polynomial,
                shape => shape,
            };
        let mut alike = Vec::from([last]);
        for &other in &longest {
            alike.push(other);
            if kind(&alike) != kind(&[last]) {
                alike.pop();
            }
        }
        let is_alike = |letter: &usize| alike.contains(letter);
        for layout in [
            [last].into(),
            with_last(&mut all.iter().copied().filter(is_alike)),
            with_last(&mut all.iter().copied()),
        ] {
            if !layouts.contains(&layout) {
                layouts.push(layout);
            }
        }
    }
    layouts
}

impl Planner {
    pub(super) fn new(goal: &Goal, space: &Space) -> Self {
        let plain = |target| Route { target, unknown: None, is_ranged: false };
        let (letters, max_bits) = (space.spans.len(), goal.max_bits);
        let (mut routes, mut equations) = (Vec::new(), Vec::new());
        match &goal.claim {
            Claim::Coefficients(_) => {}
            Claim::Power(..) => routes.push(plain(goal.target())),
            Claim::Zero(tree) => equations.push(tree),
            Claim::Solvable(unknown) => routes.push(Route::of(unknown.clone(), false)),
        }
        // Each equation of a system holds at every hit, so each may be sieved by.
        equations.extend(
            goal.checks.iter().filter(|check| check.is_equation()).map(|check| &check.tree),
        );
        for tree in equations {
            let is_cheap =
                Size::expansion_cost(tree) < SET_UP_COST.min(space.count() * WORD_TEST_COST);
            let unknown = |letter| {
                (is_cheap && tree.has(letter))
                    .then(|| Unknown::new(tree.clone(), letter, letters + 1, max_bits).ok())?
            };
            if tree.has(letters) {
                routes.extend(unknown(letters).map(|unknown| Route::of(unknown, false)));
            } else {
                routes.push(plain(Target::of(tree.clone(), Form::Zero)));
                let unknowns = by_length(space).into_iter().filter_map(unknown).take(LONG_LETTERS);
                routes.extend(unknowns.map(|unknown| Route::of(unknown, true)));
            }
        }
        Self { routes }
    }

    /// The target in the inner letters, where the others have the values of a point. `None` if it is then undefined.
    pub(super) fn target_of_row(
        &self,
        route: usize,
        inner: &[usize],
        point: &[Integer],
    ) -> Option<Target> {
        let route = &self.routes[route];
        let place = |(letter, value): (usize, &Integer)| match inner
            .iter()
            .position(|&other| other == letter)
        {
            Some(place) => Node::letter(place),
            None => Node::number(value.clone()),
        };
        let mut letters: Vec<Node> = point.iter().enumerate().map(place).collect();
        match &route.unknown {
            None => route.target.restricted(&letters),
            Some(unknown) => {
                letters.resize(letters.len().max(unknown.letter + 1), Node::number(0));
                letters[unknown.letter] = Node::letter(inner.len());
                unknown.target_of_row(&letters, inner.len())
            }
        }
    }

    /// The target and the space of the row through a point, as far as it can have a hit.
    pub(super) fn row(
        &self,
        goal: &Goal,
        space: &Space,
        (route, inner): (usize, &[usize]),
        point: &[Integer],
    ) -> Option<(Target, Space)> {
        let (target, mut space) = (self.target_of_row(route, inner, point)?, space.select(inner));
        // Bounding a row may take a part of the time that a loop or a sieve would.
        let budget = if target.shape() == Shape::Quotient {
            space.count() * WORD_TEST_COST
        } else {
            libm::sqrt(space.count())
        };
        if let Some((values, _)) = (inner.len() == 1 && budget > ROW_COST)
            .then(|| finite::bound(&target, goal.max_bits, budget))
            .flatten()
        {
            space = [space.spans[0].within(&values)].into_iter().collect();
        }
        Some((target, space))
    }

    /// The time to judge a survivor of a route.
    pub(super) fn judge_cost(&self, goal: &Goal, space: &Space, route: usize) -> f64 {
        self.routes[route]
            .solved()
            .map_or_else(|| goal.cost(&space.bits()), |unknown| unknown.cost(&space.bits()))
    }

    fn price(&self, goal: &Goal, space: &Space, route: usize, inner: Vec<usize>) -> Choice {
        let solved = self.routes[route].solved().map(|unknown| unknown.letter);
        let outer: Vec<usize> = (0..space.spans.len())
            .filter(|letter| !inner.contains(letter) && Some(*letter) != solved)
            .collect();
        // A typical row is neither at an end nor at 0. Where the target is undefined in it, the next is tried.
        let sample = |sevenths: u8| {
            let offset =
                |len: &Natural| Integer::from(len.times(&sevenths.into())).floor_over(&7u8.into());
            let point: Vec<Integer> =
                space.spans.iter().map(|span| span.first.plus(&offset(&span.len))).collect();
            let (target, row) = self.row(goal, space, (route, &inner), &point)?;
            let task = Task::new(&target, &row, self.judge_cost(goal, space, route), true);
            Some((task.verdicts(), task.obstacle()))
        };
        let plain = || {
            let total = space.select(&inner).count() * goal.cost(&space.bits());
            (
                [(Method::Loop, Ok(Cost { total, start: 0.0 }))].into(),
                "it is undefined at most points",
            )
        };
        let (verdicts, obstacle) = [5, 6, 4].into_iter().find_map(sample).unwrap_or_else(plain);
        let (method, Cost { total, start }) = quickest(&verdicts);
        let varying = outer
            .iter()
            .chain(&inner)
            .chain(&solved)
            .filter(|&&letter| !space.spans[letter].len.is_one());
        let is_ordered = varying.is_sorted() && method != Method::Degrees;
        let total = space.select(&outer).count()
            * (total + ROW_COST)
            * if is_ordered { 1.0 } else { SORTING_PENALTY };
        Choice {
            route,
            outer,
            inner,
            method,
            verdicts,
            obstacle,
            cost: Cost { total, start },
            is_ordered,
        }
    }

    /// The quickest way through a space that has points.
    pub(super) fn choose(&self, goal: &Goal, space: &Space, may_solve: bool) -> Choice {
        if let Claim::Coefficients(congruence) = &goal.claim {
            let verdicts = of_coefficients(congruence, space);
            let ((method, cost), outer, inner) = (quickest(&verdicts), Vec::new(), [0].into());
            return Choice {
                route: 0,
                outer,
                inner,
                method,
                verdicts,
                obstacle: MANY_ROOTS,
                cost,
                is_ordered: true,
            };
        }
        let mut best: Option<Choice> = None;
        for (index, route) in self.routes.iter().enumerate() {
            let solved = route.solved().map(|unknown| unknown.letter);
            let is_open = |letter: usize| {
                may_solve
                    && !space.spans[letter].len.is_one()
                    && is_on!("search: solve for a letter that has a range")
            };
            for inner in solved
                .is_none_or(is_open)
                .then(|| layouts(route, space, solved))
                .into_iter()
                .flatten()
            {
                // Further planning could cost more than it saves.
                if best.as_ref().is_some_and(|best| best.cost.total < PLANNING_COST) {
                    break;
                }
                let choice = self.price(goal, space, index, inner);
                best = best.filter(|best| best.cost.total <= choice.cost.total).or(Some(choice));
            }
        }
        best.expect("the first route solves for no letter")
    }
}

//! The free semiring, which the others also use to hold derivations.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Semiring;

/// Sums and products left as they are: all derivations, as an expression whose parts are shared. It is the
/// parse forest in the form of a semiring, and [`Self::evaluate`] maps it to any other.
pub struct Free<T>(Expression<T>);

enum Expression<T> {
    Zero,
    One,
    Label(Arc<T>),
    Compound(Arc<Compound<T>>),
}

struct Compound<T> {
    operator: Operator,
    operands: [Free<T>; 2],
}

#[derive(Clone, Copy)]
enum Operator {
    Plus,
    Times,
    /// Of the first operand.
    Star,
}

impl<T> Free<T> {
    /// The value of one step.
    pub fn step(label: T) -> Self {
        Self(Expression::Label(Arc::new(label)))
    }

    /// The same sums and products in another semiring. None if that lacks a star which they need.
    pub fn evaluate<S: Semiring>(&self, mut valuation: impl FnMut(&T) -> S) -> Option<S> {
        let mut known = BTreeMap::new();
        let mut values = Vec::<S>::new();
        let mut pending = vec![(self, false)];
        while let Some((free, has_operands)) = pending.pop() {
            let value = match &free.0 {
                Expression::Zero => S::zero(),
                Expression::One => S::one(),
                Expression::Label(label) => valuation(label),
                Expression::Compound(compound) if has_operands => {
                    let right = values.pop()?;
                    let left = values.pop()?;
                    let value = compound.operator.apply(&left, &right)?;
                    if Arc::strong_count(compound) > 1 {
                        known.insert(Arc::as_ptr(compound), value.clone());
                    }
                    value
                }
                Expression::Compound(compound) => {
                    let Some(value) = known.get(&Arc::as_ptr(compound)) else {
                        pending.extend([
                            (free, true),
                            (&compound.operands[1], false),
                            (&compound.operands[0], false),
                        ]);
                        continue;
                    };
                    value.clone()
                }
            };
            values.push(value);
        }
        values.pop()
    }

    /// The labels of a product, in order.
    pub(super) fn labels(&self) -> impl Iterator<Item = &T> {
        let mut pending = vec![self];
        core::iter::from_fn(move || {
            loop {
                match &pending.pop()?.0 {
                    Expression::Label(label) => return Some(&**label),
                    Expression::Compound(compound) => pending.extend(compound.operands.iter().rev()),
                    Expression::Zero | Expression::One => {}
                }
            }
        })
    }

    fn compound(operator: Operator, left: &Self, right: &Self) -> Self {
        Self(Expression::Compound(Arc::new(Compound { operator, operands: [left.clone(), right.clone()] })))
    }
}

impl Operator {
    fn apply<S: Semiring>(self, left: &S, right: &S) -> Option<S> {
        match self {
            Self::Plus => Some(left.plus(right)),
            Self::Times => Some(left.times(right)),
            Self::Star => left.star(),
        }
    }
}

impl<T> Semiring for Free<T> {
    fn zero() -> Self {
        Self(Expression::Zero)
    }

    fn one() -> Self {
        Self(Expression::One)
    }

    fn plus(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Expression::Zero, _) => other.clone(),
            (_, Expression::Zero) => self.clone(),
            _ => Self::compound(Operator::Plus, self, other),
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Expression::One, _) | (_, Expression::Zero) => other.clone(),
            (_, Expression::One) | (Expression::Zero, _) => self.clone(),
            _ => Self::compound(Operator::Times, self, other),
        }
    }

    fn star(&self) -> Option<Self> {
        Some(Self::compound(Operator::Star, self, &Self::one()))
    }
}

impl<T> Clone for Free<T> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Expression::Zero => Expression::Zero,
            Expression::One => Expression::One,
            Expression::Label(label) => Expression::Label(Arc::clone(label)),
            Expression::Compound(compound) => Expression::Compound(Arc::clone(compound)),
        })
    }
}

/// An expression is as deep as its input is long, so dropping it must not recurse.
impl<T> Drop for Compound<T> {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}

impl<T> Compound<T> {
    fn release(&mut self, orphans: &mut Vec<Self>) {
        for operand in &mut self.operands {
            if let Expression::Compound(compound) = core::mem::replace(&mut operand.0, Expression::Zero) {
                orphans.extend(Arc::into_inner(compound));
            }
        }
    }
}

impl<T> fmt::Debug for Free<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Free").finish_non_exhaustive()
    }
}

//! Searches for values that break a side condition.

use core::fmt::{self, Debug, Display};
use std::vec::Vec;

/// How many times `check_progress` also applies the function to each sample, for more samples.
const IMAGES: usize = 2;
/// How many steps a value may take to arrive.
const STEP_LIMIT: usize = 10_000;

/// Values for which a side condition fails.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Counterexample<T> {
    /// `value` becomes `result`, which is no greater and is not the greatest value.
    #[non_exhaustive]
    NotProgressive { value: T, result: T },
    /// The first of `values` is less than the second, but the first of `results` is greater.
    #[non_exhaustive]
    NotMonotone { values: [T; 2], results: [T; 2] },
    /// `best` and `old` give `result`, which is below both, or differs though they are equal.
    #[non_exhaustive]
    NotRaising { best: T, old: T, result: T },
    /// A step from `old` gives `result`, which is no nearer to `target`, or has left it.
    #[non_exhaustive]
    NotConverging { old: T, target: T, result: T },
    /// Steps from `start` had come only to `reached` after ten thousand, and not to `target`.
    #[non_exhaustive]
    NeverArrives { start: T, target: T, reached: T },
}

/// Checks that `progress` suits [`minimising`](crate::minimising): it is monotone, and gives more
/// than it is given, or `top`.
///
/// It tries `top`, the `samples`, what `progress` makes of them, and every pair of all those. Pass
/// `None` for a type with no greatest value.
///
/// ```
/// use xc_runtime::stabilisation::{Counterexample, check_progress};
///
/// assert_eq!(check_progress(0..=255, Some(255), |x: u8| x.saturating_add(1)), Ok(()));
/// let stuck = check_progress(0..=255, Some(255), |x: u8| x.saturating_mul(2));
/// assert!(matches!(stuck, Err(Counterexample::NotProgressive { value: 0, result: 0, .. })));
/// ```
///
/// # Errors
///
/// The first counterexample found. One to progress comes before one to monotonicity.
///
/// # Panics
///
/// If there are no samples.
#[track_caller]
pub fn check_progress<T: Clone + PartialOrd>(
    samples: impl IntoIterator<Item = T>,
    top: Option<T>,
    progress: impl Fn(T) -> T,
) -> Result<(), Counterexample<T>> {
    let mut values = gather(samples);
    values.extend(top.clone());
    let mut steps: Vec<(T, T)> = Vec::new();
    for _ in 0..=IMAGES {
        for value in &mut values {
            let result = progress(value.clone());
            let value = core::mem::replace(value, result.clone());
            if !(result > value || Some(&result) == top.as_ref()) {
                return Err(Counterexample::NotProgressive { value, result });
            }
            if steps.iter().all(|(tried, _)| *tried != value) {
                steps.push((value, result));
            }
        }
    }
    match pairs(&steps).find(|(low, high)| low.0 < high.0 && low.1 > high.1) {
        None => Ok(()),
        Some((low, high)) => Err(Counterexample::NotMonotone {
            values: [low.0.clone(), high.0.clone()],
            results: [low.1.clone(), high.1.clone()],
        }),
    }
}

/// Checks that `raise(best, old)` suits the last body of [`raising`](crate::raising): it keeps a
/// value that is already the best, never goes below both, and in the end gives `best`.
///
/// It starts from every pair of `samples`, and feeds each result back as `old`.
///
/// ```
/// use xc_runtime::stabilisation::check_raising;
///
/// assert!(check_raising(0..20, |best: u8, old: u8| best.min(old + 3)).is_ok());
/// assert!(check_raising(0..20, |best: u8, old: u8| best.max(old)).is_err());
/// ```
///
/// # Errors
///
/// The first counterexample found.
///
/// # Panics
///
/// If there are no samples.
#[track_caller]
pub fn check_raising<T: Clone + PartialOrd>(
    samples: impl IntoIterator<Item = T>,
    raise: impl Fn(T, T) -> T,
) -> Result<(), Counterexample<T>> {
    follow_every_pair(&gather(samples), |old, best| {
        let result = raise(best.clone(), old.clone());
        if result == *best || (old != *best && (result >= *best || result >= old)) {
            return Ok(result);
        }
        let best = best.clone();
        Err(Counterexample::NotRaising { best, old, result })
    })
}

/// Checks that `step(old, target)` suits [`converging`](crate::converging): it always comes nearer
/// to the target by `distance`, gets there, and stays.
///
/// It starts from every pair of `samples`, and feeds each result back as `old`.
///
/// ```
/// use xc_runtime::stabilisation::check_converging;
///
/// let gap = |a: &i32, b: &i32| a.abs_diff(*b);
/// assert!(check_converging(-5..5, gap, |old, target| old + (target - old).signum()).is_ok());
/// assert!(check_converging(-5..5, gap, |old, target| (old + target) / 2).is_err());
/// ```
///
/// # Errors
///
/// The first counterexample found.
///
/// # Panics
///
/// If there are no samples.
#[track_caller]
pub fn check_converging<T: Clone + PartialEq, D: PartialOrd>(
    samples: impl IntoIterator<Item = T>,
    distance: impl Fn(&T, &T) -> D,
    step: impl Fn(T, T) -> T,
) -> Result<(), Counterexample<T>> {
    follow_every_pair(&gather(samples), |old, target| {
        let result = step(old.clone(), target.clone());
        if result == *target || distance(&result, target) < distance(&old, target) {
            return Ok(result);
        }
        let target = target.clone();
        Err(Counterexample::NotConverging {
            old,
            target,
            result,
        })
    })
}

/// Steps from each sample until it is at each other. The pairs of equals show that it stays.
fn follow_every_pair<T: Clone + PartialEq>(
    samples: &[T],
    step: impl Fn(T, &T) -> Result<T, Counterexample<T>>,
) -> Result<(), Counterexample<T>> {
    pairs(samples).try_for_each(|(start, target)| {
        let mut reached = start.clone();
        for _ in 0..STEP_LIMIT {
            reached = step(reached, target)?;
            if reached == *target {
                return Ok(());
            }
        }
        let (start, target) = (start.clone(), target.clone());
        Err(Counterexample::NeverArrives {
            start,
            target,
            reached,
        })
    })
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .flat_map(move |a| items.iter().map(move |b| (a, b)))
}

#[track_caller]
fn gather<T>(samples: impl IntoIterator<Item = T>) -> Vec<T> {
    let samples = Vec::from_iter(samples);
    assert!(
        !samples.is_empty(),
        "a side condition cannot be checked with no samples"
    );
    samples
}

impl<T: Debug> Display for Counterexample<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotProgressive { value, result } => {
                write!(f, "not progressive: {value:?} becomes {result:?}")
            }
            Self::NotMonotone { values, results } => {
                write!(f, "not monotone: {values:?} become {results:?}")
            }
            Self::NotRaising { best, old, result } => {
                write!(
                    f,
                    "not raising: best {best:?} and old {old:?} give {result:?}"
                )
            }
            Self::NotConverging {
                old,
                target,
                result,
            } => {
                write!(
                    f,
                    "not converging: {old:?} steps to {result:?} on its way to {target:?}"
                )
            }
            Self::NeverArrives {
                start,
                target,
                reached,
            } => write!(
                f,
                "{start:?} is at {reached:?} after {STEP_LIMIT} steps towards {target:?}"
            ),
        }
    }
}

impl<T: Debug> core::error::Error for Counterexample<T> {}

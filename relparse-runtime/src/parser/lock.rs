//! Locks. With `std` a thread waits for one, and without, it can only spin.

use core::ops::DerefMut;

#[cfg(not(feature = "std"))]
use spin::mutex::SpinMutex as Mutex;
#[cfg(feature = "std")]
use std::sync::Mutex;

pub(super) struct Lock<T>(Mutex<T>);

impl<T> Lock<T> {
    pub(super) const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// The user's code never runs under a lock, so no panic of theirs can leave the value half changed.
    #[inline]
    pub(super) fn lock(&self) -> impl DerefMut<Target = T> {
        let guard = self.0.lock();
        #[cfg(feature = "std")]
        let guard = guard.unwrap_or_else(std::sync::PoisonError::into_inner);
        guard
    }
}

impl<T> core::panic::RefUnwindSafe for Lock<T> {}

/// How many copies to keep of what all threads would otherwise contend for.
pub(super) const LANES: usize = if cfg!(feature = "std") { 16 } else { 1 };

/// The copy that this thread uses. Threads are given them in turn.
#[inline]
pub(super) fn lane() -> usize {
    #[cfg(feature = "std")]
    {
        use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        std::thread_local!(static LANE: usize = THREADS.fetch_add(1, Relaxed) % LANES);
        LANE.with(|lane| *lane)
    }
    #[cfg(not(feature = "std"))]
    0
}

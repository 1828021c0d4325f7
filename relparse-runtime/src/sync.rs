//! Locks. With `std` a thread waits for one, and without, it can only spin.

use core::ops::DerefMut;

#[cfg(not(feature = "std"))]
use spin::{Once as OnceLock, mutex::SpinMutex as Mutex};
#[cfg(feature = "std")]
use std::sync::{Mutex, OnceLock};

pub(crate) struct Lock<T>(Mutex<T>);

impl<T> Lock<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// The user's code never runs under a lock, so no panic of theirs can leave the value half changed.
    #[inline]
    pub(crate) fn lock(&self) -> impl DerefMut<Target = T> {
        let guard = self.0.lock();
        #[cfg(feature = "std")]
        let guard = guard.unwrap_or_else(std::sync::PoisonError::into_inner);
        guard
    }
}

impl<T> core::panic::RefUnwindSafe for Lock<T> {}

/// A value that is made when it is first asked for.
pub(crate) struct Once<T>(OnceLock<T>);

impl<T> Once<T> {
    pub(crate) const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    pub(crate) fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        #[cfg(feature = "std")]
        return self.0.get_or_init(make);
        #[cfg(not(feature = "std"))]
        self.0.call_once(make)
    }
}

impl<T> From<T> for Once<T> {
    fn from(value: T) -> Self {
        Self(value.into())
    }
}

impl<T: core::panic::RefUnwindSafe> core::panic::RefUnwindSafe for Once<T> {}

/// How many copies to keep of what all threads would otherwise contend for.
pub(crate) const LANES: usize = if cfg!(feature = "std") { 16 } else { 1 };

/// The copy that this thread uses. Threads are given them in turn.
#[inline]
pub(crate) fn lane() -> usize {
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

//! Measuring the heap. A program that links this crate gets its allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

/// The heap bytes that some work had at its peak, and that its result holds.
pub struct Memory {
    pub peak: f64,
    pub held: f64,
}

/// Only what this thread allocates counts, so tests may run side by side.
pub fn memory<T>(work: impl FnOnce() -> T) -> Memory {
    COUNTS.set(Some((0, 0)));
    let _result = black_box(work());
    let (held, peak) = COUNTS.take().unwrap_or_default();
    Memory { peak: peak as f64, held: held as f64 }
}

thread_local! {
    /// The bytes held, and their peak.
    static COUNTS: Cell<Option<(isize, isize)>> = const { Cell::new(None) };
}

/// It counts only on demand. The allocators that crates offer always count, which would distort the timings.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[inline]
fn count(change: isize) {
    if let Some((held, peak)) = COUNTS.get() {
        COUNTS.set(Some((held + change, peak.max(held + change))));
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

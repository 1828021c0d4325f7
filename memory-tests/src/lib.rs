//! Measuring the heap. A program that links this crate gets its allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

/// What some work asked of the heap.
pub struct Memory {
    /// The bytes that it had at its peak.
    pub peak: f64,
    /// The bytes that its result holds.
    pub held: f64,
    /// How often it allocated, or changed the size of an allocation.
    pub allocations: usize,
}

/// Only what this thread allocates counts, so tests may run side by side.
pub fn memory<T>(work: impl FnOnce() -> T) -> Memory {
    COUNTS.set(Some(Counts::default()));
    let _result = black_box(work());
    let Counts { held, peak, allocations } = COUNTS.take().unwrap_or_default();
    Memory { peak: peak as f64, held: held as f64, allocations }
}

#[derive(Clone, Copy, Default)]
struct Counts {
    held: isize,
    peak: isize,
    allocations: usize,
}

thread_local! {
    static COUNTS: Cell<Option<Counts>> = const { Cell::new(None) };
}

/// It counts only on demand. The allocators that crates offer always count, which would distort the timings.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Notes that a block of `before` bytes now has `after`.
#[inline]
fn count(before: usize, after: usize) {
    if let Some(mut counts) = COUNTS.get() {
        counts.held += after as isize - before as isize;
        counts.peak = counts.peak.max(counts.held);
        counts.allocations += usize::from(after > 0);
        COUNTS.set(Some(counts));
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

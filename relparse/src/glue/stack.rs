//! The stacks of typed values.
//!
//! Room is made before a value is built, and nothing here unwinds while one is in hand. Otherwise the compiler
//! keeps each value in memory, ready to drop, and copying it from there stalls the processor.

use alloc::vec::Vec;

/// Values of one type, each with its depth.
pub struct Stack<T>(Vec<(T, u32)>);

impl<T> Stack<T> {
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    #[inline(always)]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Must come before each [`Self::push`] that follows no pop.
    #[inline(always)]
    pub fn make_room(&mut self) {
        make_room(&mut self.0);
    }

    #[inline(always)]
    pub fn push(&mut self, value: T, depth: u32) {
        add_to(&mut self.0, (value, depth));
    }

    /// The depth of the value that has this many above it.
    #[inline(always)]
    pub fn depth(&self, above: usize) -> u32 {
        self.0[self.0.len() - 1 - above].1
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some((value, _)) => value,
            None => impossible(),
        }
    }

    pub fn drop_top(&mut self) {
        self.0.pop();
    }

    /// The top values, and the greatest of their depths.
    pub fn pop_many(&mut self, count: usize) -> (Vec<T>, u32) {
        let depth = (0..count).map(|above| self.depth(above)).max().unwrap_or(0);
        (self.0.drain(self.0.len() - count..).map(|(value, _)| value).collect(), depth)
    }
}

impl<T> Stack<Vec<T>> {
    #[inline(always)]
    pub fn make_room_in_top(&mut self) {
        let Some((list, _)) = self.0.last_mut() else { impossible() };
        make_room(list);
    }

    #[inline(always)]
    pub fn extend_top(&mut self, item: T, depth: u32) {
        let Some((list, deepest)) = self.0.last_mut() else { impossible() };
        add_to(list, item);
        *deepest = depth.max(*deepest);
    }
}

/// A list with room for `items`, and if there are any, for a few more.
#[inline(always)]
pub fn new_list<T>(items: usize) -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() > 256 { items } else { 4 * items })
}

#[inline(always)]
fn make_room<T>(list: &mut Vec<T>) {
    if list.len() == list.capacity() {
        list.reserve(1);
    }
}

/// There must be room.
#[inline(always)]
pub fn add_to<T>(list: &mut Vec<T>, item: T) {
    if list.len() == list.capacity() {
        impossible();
    }
    list.push(item);
}

/// The C convention tells the compiler that it does not unwind. So it aborts, and whether it is reached must never
/// depend on the user's code.
#[cold]
pub extern "C" fn impossible() -> ! {
    unreachable!("relparse's tables and its generated code disagree")
}

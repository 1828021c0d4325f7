//! What one parse may use, and the meter that holds it to that.

use crate::span::Span;
use crate::tables::NameId;

/// Bounds on what one parse may use. Passing one gives an error of kind `Limit`.
///
/// Start from [`Limits::new`], change what you need, and hand the result to a parser's `with_limits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Limits {
    pub(crate) input_bytes: usize,
    pub(crate) depth: u32,
    pub(crate) work: u64,
    pub(crate) memory_bytes: usize,
    pub(crate) memo_bytes: usize,
}

impl Limits {
    /// The defaults, which each method states.
    pub const fn new() -> Self {
        Self {
            input_bytes: 1 << 30,
            depth: 2_500,
            work: 150_000_000,
            memory_bytes: 1 << 30,
            memo_bytes: 96 << 20,
        }
    }

    /// The longest input. The default is 1 GiB. Offsets have 32 bits, so more than 4 GiB is never read.
    pub const fn input_bytes(mut self, bytes: usize) -> Self {
        self.input_bytes = if bytes as u64 > u32::MAX as u64 { u32::MAX as usize } else { bytes };
        self
    }

    /// How deeply a typed value may nest. The default is 2,500, which a debug build can drop on a 2 MiB
    /// stack. Trees and forests live in arenas and have no such limit.
    pub const fn depth(mut self, levels: u32) -> Self {
        self.depth = levels;
        self
    }

    /// Steps of work outside the memo. The default, 150 million, takes seconds in a release build, or tens of
    /// seconds if it goes into a huge forest. The same amount is granted again for every 500,000 tokens read,
    /// so length alone never exhausts it.
    pub const fn work(mut self, steps: u64) -> Self {
        self.work = steps;
        self
    }

    /// The working memory of one parse, with its tree or forest, and your own tokens as far as `size_of` tells. The
    /// default is 1 GiB. The memo has its own limit, and typed values have none.
    pub const fn memory_bytes(mut self, bytes: usize) -> Self {
        self.memory_bytes = bytes;
        self
    }

    /// The size at which a memo is emptied. This is no error, and results do not change, though a parse may
    /// then need more work and memory. The default is 96 MiB. Parses that run at the same time have one memo each.
    pub const fn memo_bytes(mut self, bytes: usize) -> Self {
        self.memo_bytes = bytes;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// How a parser reuses the work that it has done for earlier tokens. Results are the same under each, within the limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Memoization {
    /// Nothing is reused.
    None,
    /// A token's work is reused where the whole parser state recurs.
    Trivial,
    /// It is reused where the innermost part of that state recurs, at any depth.
    #[default]
    Dominators,
}

/// The limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// [`Limits::input_bytes`].
    Input,
    /// [`Limits::depth`].
    Depth,
    /// [`Limits::work`].
    Work,
    /// [`Limits::memory_bytes`].
    Memory,
    /// The readings of an ambiguous variant are too many to build.
    Readings,
}

/// A token where a rule has several readings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hotspot {
    pub(crate) rule: NameId,
    pub(crate) span: Span,
    pub(crate) readings: usize,
}

impl Hotspot {
    /// An unambiguous grammar may well call a rule from fewer places at once.
    pub(crate) const FEWEST: usize = 8;
}

/// Counts the work of one parse.
#[derive(Clone, Debug)]
pub struct Meter {
    pub(crate) limits: Limits,
    pub(crate) work: u64,
    pub(crate) tokens: usize,
    /// The bytes that earlier stages, and the source of the tokens, still hold.
    pub(crate) beside: usize,
    /// The most ambiguous place so far, which is blamed if a limit is passed.
    pub(crate) hotspot: Option<Hotspot>,
}

impl Meter {
    const TOKENS_PER_GRANT: u64 = 500_000;

    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, work: 0, tokens: 0, beside: 0, hotspot: None }
    }

    pub(crate) fn note(&mut self, hotspot: Hotspot) {
        if hotspot.readings >= self.hotspot.map_or(Hotspot::FEWEST, |known| known.readings) {
            self.hotspot = Some(hotspot);
        }
    }

    /// The steps granted for the tokens read so far.
    fn granted(&self) -> u64 {
        self.limits
            .work
            .saturating_add(self.limits.work.saturating_mul(self.tokens as u64) / Self::TOKENS_PER_GRANT)
    }

    pub(crate) fn work_left(&self) -> u64 {
        self.granted().saturating_sub(self.work)
    }

    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Exceeded> {
        self.work += steps;
        if self.work > self.granted() { Err(Exceeded::Work) } else { Ok(()) }
    }

    /// Vectors have up to a quarter more room than they use.
    fn usable_bytes(&self) -> usize {
        self.limits.memory_bytes / 5 * 4
    }

    pub(crate) fn bytes_left(&self, held: usize) -> usize {
        self.usable_bytes().saturating_sub(held + self.beside)
    }

    /// Checks that a stage may hold `bytes`.
    pub fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        if bytes.saturating_add(self.beside) > self.usable_bytes() { Err(Exceeded::Memory) } else { Ok(()) }
    }
}

/// Why a token was not read.
pub enum Halt {
    /// The run is as it was before the token.
    Rejected,
    /// It passed this limit.
    Limit(Exceeded),
}

impl From<Exceeded> for Halt {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

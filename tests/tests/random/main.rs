//! Random grammars, run through `relparse-core` and held against the oracle.

mod children;
mod climbing;
mod collections;
mod counts;
mod depths;
mod diagnostics;
mod gaps;
mod growth;
mod lexers;
mod precedence;
mod promises;
mod readers;
mod readings;
mod recovery;
mod semirings;
mod sketch;
mod spelling;
mod streams;

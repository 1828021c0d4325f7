//! From a row for each state to a column for each kind of byte.

use crate::prelude::*;
use relparse_runtime::tables::Table;

/// The `columns` and `transitions` of a `Dfa`. Its states are those of `rows` in this `order`, and get these `numbers`.
pub(super) fn transpose(rows: &[[u16; 256]], order: &[usize], numbers: &[u16]) -> (Table<u32>, Table<u16>) {
    let mut distinct: Interner<Vec<u16>> = Interner::default();
    let mut columns = Table::default();
    let mut column = vec![0; rows.len()];
    for byte in 0..256 {
        // The macro runs this without optimisation, where indexing a slice is far quicker than an iterator.
        let cells = column.as_mut_slice();
        let mut state = 0;
        while state < cells.len() {
            cells[state] = numbers[rows[order[state]][byte] as usize];
            state += 1;
        }
        columns.push(distinct.intern(&column) * rows.len() as u32);
    }
    (columns, distinct.values.into_iter().flatten().collect())
}

//! The interner against the standard library's map.

use std::collections::HashMap;

use relparse_runtime::collections::Interner;

#[test]
fn an_interner_agrees_with_a_hash_map() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut model = HashMap::new();
    let mut interner = Interner::default();
    for _ in 0..15_000 {
        let key = random.u32(..5_000).to_string();
        let is_known = model.contains_key(&key);
        assert_eq!(interner.contains(key.as_str()), is_known);
        if random.bool() {
            assert_eq!(interner.insert(key.clone()), !is_known);
        }
        let next = model.len() as u32;
        let number = *model.entry(key.clone()).or_insert(next);
        assert_eq!(interner.intern(&key), number);
        assert_eq!(interner.values[number as usize], key);
    }
}

//! The collections against plain models.

use std::collections::HashMap;

use relparse_runtime::collections::Interner;
use relparse_runtime::tables::Set;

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

#[test]
fn a_window_on_a_set_has_its_members_moved_down() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let set: Set = (0..random.usize(..60)).map(|_| random.u32(..200)).collect();
        let [first, count] = [random.u32(..220), random.u32(..100)];
        let inside = set.iter().filter(|member| (first..first + count).contains(member));
        assert_eq!(set.window(first, count), inside.map(|member| member - first).collect());
    }
}

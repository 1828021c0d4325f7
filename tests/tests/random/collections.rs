//! Our maps against the standard library's.

use std::collections::HashMap;

use relparse_runtime::collections::{Interner, Map};

#[test]
fn maps_and_interners_agree_with_a_hash_map() {
    let (mut random, mut map) = (fastrand::Rng::with_seed(1), Map::<String, u32>::default());
    // After a large use, a small one makes `clear` free the room.
    for size in [10, 5_000, 3, 0, 300] {
        let (mut model, mut order, mut keys) = (HashMap::new(), Vec::new(), Interner::default());
        for value in 0..3 * size {
            let key = random.u32(..size).to_string();
            let is_new = !model.contains_key(&key);
            assert_eq!((map.get(key.as_str()), keys.insert(key.clone())), (model.get(&key), is_new));
            order.extend(is_new.then(|| key.clone()));
            assert_eq!(order[keys.intern(&key) as usize], key);
            if random.bool() {
                assert_eq!(map.get_or_make(key.clone(), |_| value), model.entry(key).or_insert(value));
            } else {
                map.insert(key.clone(), value);
                model.insert(key, value);
            }
        }
        assert!(map.iter().eq(order.iter().map(|key| (key, &model[key]))));
        map.clear();
        assert!(map.is_empty() && order.iter().all(|key| !map.contains_key(key)));
    }
}

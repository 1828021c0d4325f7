//! Damaged grammars, for the fuzzers of both readers.

/// So many of the `seeds`, or as many as `FUZZ_CASES` says. In each, some characters are deleted, or replaced by one of the
/// `pieces`, which spaces part.
pub(super) fn damaged(seeds: &[&str], pieces: &str, usual_count: usize) -> Vec<String> {
    let count = std::env::var("FUZZ_CASES").map_or(usual_count, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = Vec::from_iter(pieces.split(' '));
    let one = |_| {
        let mut text: Vec<char> = seeds[random.usize(..seeds.len())].chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..text.len());
            let piece = if random.bool() { pieces[random.usize(..pieces.len())] } else { "" };
            text.splice(start..text.len().min(start + random.usize(..4)), piece.chars());
        }
        String::from_iter(text)
    };
    (0..count).map(one).collect()
}

//! Whether an example accepts what its language does, on whole files and on damaged ones.

use std::ops::Range;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::report::{heading, row, size};

const DAMAGED: usize = 3_000;

pub struct Judges<'a> {
    pub ours: fn(&str) -> bool,
    pub tokens: fn(&str) -> Vec<Range<usize>>,
    pub theirs: &'a mut dyn FnMut(&Path) -> std::io::Result<bool>,
}

/// Prints a table, and returns the texts that the language accepts. Each disagreement goes to standard error.
pub fn check(language: &str, files: Vec<(PathBuf, String)>, judges: Judges) -> std::io::Result<Vec<String>> {
    let count = files.len();
    let mut valid = Vec::new();
    for (path, text) in files {
        let is_valid = (judges.theirs)(&path)?;
        assert!(!is_valid || (judges.ours)(&text), "{} is refused", path.display());
        if is_valid {
            valid.push(text);
        }
    }
    let scratch = Path::new(env!("OUT_DIR")).join("damaged");
    let mut random = Rng::with_seed(1);
    let mut tally = [[0; 2]; 2];
    let originals: Vec<_> = valid
        .iter()
        .map(|text| (text, (judges.tokens)(text)))
        .filter(|(_, tokens)| tokens.len() > 1)
        .collect();
    for _ in 0..DAMAGED {
        let (text, tokens) = &originals[random.usize(..originals.len())];
        let (damaged, at) = damage(text, tokens, &mut random);
        std::fs::write(&scratch, &damaged)?;
        let ours = (judges.ours)(&damaged);
        let theirs = (judges.theirs)(&scratch)?;
        tally[usize::from(ours)][usize::from(theirs)] += 1;
        if ours != theirs {
            let line = damaged[damaged[..at].rfind('\n').map_or(0, |newline| newline + 1)..].lines().next();
            eprintln!(
                "only {} accepts: {}",
                if ours { "relparse" } else { language },
                line.unwrap_or_default().trim()
            );
        }
    }
    heading(
        language,
        &[
            "Files",
            "Valid",
            "Size",
            "Damaged",
            "Both refuse",
            "Both accept",
            "Only we accept",
            "Only we refuse",
        ],
    );
    let bytes = size(valid.iter().map(String::len).sum::<usize>() as f64);
    let counts = [DAMAGED, tally[0][0], tally[1][1], tally[1][0], tally[0][1]].map(|count| count.to_string());
    row(&count.to_string(), [valid.len().to_string(), bytes].into_iter().chain(counts));
    Ok(valid)
}

/// Deletes a token, replaces it with another of the file, or puts that before it. Also returns where.
fn damage(text: &str, tokens: &[Range<usize>], random: &mut Rng) -> (String, usize) {
    let [victim, other] = [(); 2].map(|()| tokens[random.usize(..tokens.len())].clone());
    let new = match random.u8(..3) {
        0 => String::new(),
        1 => format!("{} ", &text[other]),
        _ => format!("{} {}", &text[other], &text[victim.clone()]),
    };
    ([&text[..victim.start], &new, &text[victim.end..]].concat(), victim.start)
}

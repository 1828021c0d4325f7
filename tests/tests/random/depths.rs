//! A pattern that passes its `#[depth_limit]` never gives other tokens than a deeper one would.

use std::ops::Range;

use fastrand::Rng;
use relparse::Memoization;
use relparse_runtime::parser::Program;
use relparse_runtime::tables::ClassId;
use tests::engine::parser;

use crate::sketch::program_of_text;

/// No text has more openings.
const DEEPEST: usize = 4;
/// `DEPTH` stands for the depth's attribute, and `NESTED` for what a comment needs to go past that.
const LEXERS: [&str; 5] = [
    r#"DEPTH token A = r"<((?&A)|[a!])*>";"#,
    r#"DEPTH token A = r"<((?&A)|.)*?>";"#,
    r#"DEPTH NESTED token A = r"<((?&A)|.)*?>"; token B = r"<+a>+!";"#,
    r#"NESTED token B = r"<!((?&A)|.)*?>"; DEPTH NESTED skip A = r"<((?&A)|.)*?>";"#,
    r#"DEPTH NESTED token A = r"<((?&B)|[^<>])*>"; DEPTH pattern B = r"(?&A)";"#,
];

fn program(lexer: &str, depth: &str, nested: &str) -> Program {
    let items = lexer.replace("DEPTH", depth).replace("NESTED", nested);
    program_of_text(&format!(r#"#[like_antlr] struct G; {items} token OTHER = r"."; pub all = _*;"#)).unwrap()
}

fn tokens(program: &Program, text: &str) -> Option<Vec<(ClassId, Range<usize>)>> {
    parser(program, Memoization::Dominators).tokens(text.into()).collect::<Result<_, _>>().ok()
}

#[test]
fn a_text_that_is_too_deep_is_read_alike_or_refused() {
    let mut random = Rng::with_seed(tests::seed());
    for lexer in LEXERS {
        let deep = program(lexer, &format!("#[depth = {DEEPEST}]"), "");
        for limit in 1..=2 {
            let limited = program(lexer, &format!("#[depth_limit = {limit}]"), r#"#[nested("<", ">")]"#);
            let mut refusals = 0;
            for _ in 0..3_000 {
                let text: String = (0..random.usize(..12))
                    .map(|_| random.choice("<<>>>a!".chars().collect::<Vec<_>>()).unwrap())
                    .collect();
                let openings = text.matches('<').count();
                match tokens(&limited, &text) {
                    _ if openings > DEEPEST => {}
                    Some(found) => {
                        assert_eq!(Some(found), tokens(&deep, &text), "{text:?} at {limit} with {lexer}")
                    }
                    None => {
                        assert!(openings > limit, "{text:?} at {limit} with {lexer}");
                        refusals += 1;
                    }
                }
            }
            assert!((1..1_500).contains(&refusals), "{refusals} at {limit} with {lexer}");
        }
    }
}

//! Damaged grammars give a result or an error, and what is written can be read.

use super::project::Unit;
use super::{Project, convert, predicates};
use crate::files::File;
use crate::import::Draft;
use crate::import::damage::damaged;
use crate::stderr::Notice;

const SEEDS: [&str; 2] = [
    include_str!("../../../tests/grammars/Calc.g4"),
    r##"lexer grammar L; options { caseInsensitive = true; } tokens { A, B } @members { "}" }
    A: ~('a' | [\p{Zs}\u{10}-\]] | '0'..'9') '\uD800' EOF? -> more, pushMode(M); mode M;
    B options { caseInsensitive = false; }: '(' (B | .)*? ')' {a}? -> type(A), popMode; fragment C: 'é"#' C?;"##,
];
const PIECES: &str = r#"( ) | ; : ~ . .. ? * + -> ' " [ ] { } \ \u \p{ < > # , = EOF A expr mode fragment /* */ // é 😀 '' () @ {!a}?"#;

fn draft(mut project: Project) -> Result<Draft, Notice> {
    predicates::decide(&mut project, &[])?;
    convert(&project, None)
}

#[test]
fn damaged_grammars_never_panic() {
    let texts = damaged(&SEEDS, PIECES, 800);
    let mut converted = 0;
    for text in &texts {
        let project = Unit::new(File::new("G.g4".to_string(), text.clone()))
            .and_then(|unit| Project::new(vec![unit], 0));
        if let Ok(draft) = project.and_then(draft) {
            let mistakes = relparse_syntax::read_text("", &draft.text, Default::default()).mistakes;
            assert!(mistakes.is_empty(), "{mistakes:?}\n{text}\n{}", draft.text);
            converted += 1;
        }
    }
    assert!(converted > texts.len() / 10, "only {converted} were converted");
}

//! Damaged ABNF gives a result or an error, and what is written can be read.

use super::book::{Book, RuleId};
use super::values::Alphabet;
use super::{document, reader};
use crate::files::File;
use crate::import::Draft;
use crate::stderr::Notice;

const SEEDS: [&str; 2] = [
    include_str!("../../../tests/grammars/route.abnf"),
    "a = 2*[b] 0<c> <d, see e> / \"\" %b1.10\r\nb = *1(%i\"x\\\" / %x22-23 / a) LWSP ; é\r\nB =/ 3*4(1*self) %xD7FF-D800",
];
const PIECES: &str =
    "( ) [ ] / = =/ * 0 2 99999 % %x %s \" < > ; - . _ \n \r \t \x0c \u{feff} é a b DIGIT D800 110000 \n\n";

fn draft(text: String, alphabet: Alphabet) -> Result<Draft, Notice> {
    let units = [reader::read(File::new("g.abnf".to_string(), text))?];
    document::write(&Book::new(&units)?, RuleId::FIRST, alphabet).map(Draft::new)
}

#[test]
fn damaged_grammars_never_panic() {
    let cases = std::env::var("FUZZ_CASES").map_or(1_500, |cases| cases.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = Vec::from_iter(PIECES.split(' '));
    let mut converted = 0;
    for _ in 0..cases {
        let mut text: Vec<char> = SEEDS[random.usize(..SEEDS.len())].chars().collect();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..text.len());
            let piece = if random.bool() { pieces[random.usize(..pieces.len())] } else { "" };
            text.splice(start..text.len().min(start + random.usize(..4)), piece.chars());
        }
        let text = String::from_iter(text);
        let alphabet = if random.bool() { Alphabet::Bytes } else { Alphabet::Characters };
        if let Ok(draft) = draft(text.clone(), alphabet) {
            let mut mistakes = relparse_syntax::read_text("", &draft.text, Default::default()).mistakes;
            mistakes.retain(|mistake| !mistake.message.contains("can count at most"));
            assert!(mistakes.is_empty(), "{mistakes:?}\n{text}\n{}", draft.text);
            converted += usize::from(draft.lexer_states.is_some());
        }
    }
    assert!(converted > cases / 10, "only {converted} were converted");
}

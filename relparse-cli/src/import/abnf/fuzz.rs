//! Damaged ABNF gives a result or an error, and what is written can be read.

use super::book::{Book, RuleId};
use super::values::Alphabet;
use super::{document, reader};
use crate::files::File;
use crate::import::Draft;
use crate::import::damage::damaged;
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
    let texts = damaged(&SEEDS, PIECES, 1_500);
    let mut converted = 0;
    for (text, alphabet) in texts.iter().zip([Alphabet::Bytes, Alphabet::Characters].into_iter().cycle()) {
        if let Ok(draft) = draft(text.clone(), alphabet) {
            let mut mistakes = relparse_syntax::read_text("", &draft.text, Default::default()).mistakes;
            mistakes.retain(|mistake| !mistake.message.contains("can count at most"));
            assert!(mistakes.is_empty(), "{mistakes:?}\n{text}\n{}", draft.text);
            converted += usize::from(draft.lexer_states.is_some());
        }
    }
    assert!(converted > texts.len() / 10, "only {converted} were converted");
}

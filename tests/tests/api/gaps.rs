//! Rules that ask what was skipped.

use relparse::{ErrorKind, Tokens};

relparse::grammar! {
    struct Script;
    skip r"\s+";
    skip COMMENT = r"(?s)/\*.*?\*/";
    #[label = "a line break"]
    gap BREAK = r"\n";
    #[label = "a space"]
    gap SPACE = r"(?s).";
    token NAME = r"[a-z]+";
    #[contextual]
    token REGEX = r"/[a-z]+/";
    pub file = statement*;
    #[label = "a statement"]
    statement = ("throw" !BREAK value | value) (";" | &BREAK &_ | !_);
    value = NAME | REGEX | value !SPACE "[" value "]" | value "." NAME;
}

fn message(text: &str) -> String {
    Script::new().recognize(text).unwrap_err().message().to_string()
}

fn mended(text: &str) -> String {
    crate::repairs::mended(text, &Script::new().tree_recovering(text).errors)
}

#[test]
fn an_error_lists_what_could_come_after_this_gap_and_blames_one() {
    assert_eq!(
        message("a b"),
        "expected `;`, `.` or the end of the input, found `b`, which can come here only after a line break"
    );
    assert!(
        message("a\n[b]").ends_with(
            "a statement or the end of the input, found `[`, which cannot come here after a space"
        )
    );
    assert_eq!(message("throw\na"), "`a` cannot come here after a line break");
    assert_eq!(message("throw\n/a/"), "`/a/` cannot come here after a line break");
    assert!(message("a ]").ends_with("found `]`"));
}

#[test]
fn a_text_is_incomplete_only_if_its_last_gap_allows_more() {
    let kinds = ["throw ", "throw\n"].map(|text| Script::new().recognize(text).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::Incomplete, ErrorKind::Syntax]);
    assert!(
        Script::new().text_prefix("throw /* a").is_ok() && Script::new().text_prefix("throw /* a\n").is_err()
    );
    let may_index =
        |text| Script::new().text_prefix(text).unwrap().expected().any(|next| next.literal() == Some("["));
    assert_eq!(["a", "a "].map(may_index), [true, false]);
}

#[test]
fn a_token_that_is_fed_may_have_any_gap() {
    let name = Script::new().empty_prefix().feed(ScriptTerminal::Name).unwrap();
    assert!(name.is_complete() && name.expected().all(|next| name.feed(next).is_ok()));
    assert_eq!(name.expected().count(), ScriptTerminal::ALL.len() - 1);
}

#[test]
fn a_repair_can_change_what_is_skipped() {
    assert_eq!(mended("a [b]; c[d]"), "a[b]; c[d]");
    assert_eq!(mended("throw\n  a\nb\n"), "throw a\nb\n");
    assert_eq!(mended("a[b\nc[d]\n"), "a[b]\nc[d]\n");
    assert!(Script::new().recognize(&mended("throw /*\n*/ a")).is_ok());
}

#[test]
fn anchors_see_the_skipped_text_alone() {
    relparse::grammar! {
        struct Stanzas;
        skip r"\s+";
        gap FIRST_COLUMN = r"\n\z";
        token WORD = r"[a-z]+";
        pub stanzas: Vec<Vec<&str>> = (WORD ++ (!FIRST_COLUMN)) ++ (&FIRST_COLUMN);
    }
    assert_eq!(Stanzas::new().parse("a b\n c\n \nd\n").unwrap(), [vec!["a", "b", "c"], vec!["d"]]);
}

#[test]
fn a_gap_can_be_an_argument_or_in_a_rule_for_tests() {
    relparse::grammar! {
        struct Lines;
        skip r"\s+";
        gap BREAK = "\n";
        token WORD = r"[a-z]+";
        pub lines: Vec<&str> = ended<stop>* "."?;
        ended<end>: &str = WORD &end;
        stop = BREAK | ".";
    }
    assert_eq!(Lines::new().parse("a\nb.").unwrap(), ["a", "b"]);
    assert!(Lines::new().parse("a b.").is_err());
}

#[test]
fn between_own_tokens_the_gap_is_the_text_between_their_spans() {
    relparse::grammar! {
        struct Words;
        tokens char;
        gap SPACE = " ";
        token LETTER: char = letter;
        pub words: Vec<Vec<char>> = (LETTER ++ (!SPACE)) ++ (&SPACE) !SPACE;
    }
    let tokens = |text: &'static str| {
        let letters = text.char_indices().filter(|(_, letter)| *letter != ' ');
        Tokens::infallible(text, letters.map(|(at, letter)| (letter, at..at + 1)))
    };
    assert_eq!(Words::new().parse(tokens("ab c")).unwrap(), [vec!['a', 'b'], vec!['c']]);
    assert!(Words::new().parse(tokens("ab ")).unwrap_err().message().contains("after SPACE"));
    assert_eq!(Words::new().tree_recovering(tokens("ab ")).errors.len(), 1);
    let outside = [('a', 7..9), ('b', 1..3)];
    assert_eq!(Words::new().parse(Tokens::infallible("é", outside)).unwrap().len(), 1);
}

#[test]
fn a_contextual_token_is_tried_only_in_its_mode_and_may_change_it() {
    relparse::grammar! {
        struct Notes;
        skip BLANK = " ";
        token NAME = r"[a-z]+";
        #[contextual] #[push(RAW)] token OPEN = "<";
        mode RAW {
            skip DASH = "-";
            #[contextual] token TITLE = r"[a-z]+:";
            token TEXT = r"[a-z:]+";
            #[pop] token CLOSE = ">";
        }
        pub notes = (NAME LESS NAME | OPEN TITLE TEXT ">")*;
        token LESS = r"<";
    }
    let tree = Notes::new().tree("a < b <-c:-d:> e < f").unwrap();
    let skips: Vec<_> =
        tree.tokens().flat_map(|token| token.skips_before()).map(|skip| skip.name().unwrap()).collect();
    assert_eq!(skips, ["BLANK", "BLANK", "BLANK", "DASH", "DASH", "BLANK", "BLANK", "BLANK"]);
    assert!(Notes::new().recognize("c: < a").is_err());
}

//! A tree's skips. The long inputs would take hours if a pass over the text were made for each gap.

use relparse::{Grammar, Tree};

fn skips<'input, G: Grammar>(tree: &Tree<'input, G>) -> Vec<(Option<&'static str>, &'input str)> {
    let all = tree.tokens().flat_map(|token| token.skips_before()).chain(tree.skips_at_end());
    all.map(|skip| (skip.name(), skip.text())).collect()
}

#[test]
fn comments_that_are_never_closed_stay_linear() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        skip nested("(*", "*)");
        token NAME = r"[a-z]+";
        pub file = (NAME ".")*;
    }
    let text = "one. (* two\n".repeat(50_000);
    let tree = G::new().tree_recovering(&text).value.unwrap();
    let skipped: usize = skips(&tree).iter().map(|skip| skip.1.len()).sum();
    let read: usize = tree.tokens().map(|token| token.text().len()).sum();
    assert_eq!(skipped + read, text.len());
}

#[test]
fn look_ahead_stays_linear() {
    relparse::grammar! {
        struct G;
        skip DASH = r"-(?=[-x]*!)";
        pub shout = "x"* "!";
    }
    let text = "x-".repeat(100_000) + "!";
    assert_eq!(skips(&G::new().tree(&text).unwrap()), vec![(Some("DASH"), "-"); 100_000]);
}

#[test]
fn a_deleted_token_is_one_piece_without_a_name() {
    relparse::grammar! {
        struct G;
        skip BLANK = " ";
        skip NOTE = r"#.*";
        token TEXT = r"'[^']*'";
        pub line = "go" "on" | TEXT;
    }
    let tree = G::new().tree_recovering("go 'a #b' on").value.unwrap();
    assert_eq!(skips(&tree), [(Some("BLANK"), " "), (None, "'a #b'"), (Some("BLANK"), " ")]);
}

#[test]
fn modes_follow_the_repairs() {
    relparse::grammar! {
        struct G;
        skip OUTER = " ";
        token WORD = r"[a-z]+";
        #[push(INSIDE)] token OPEN = "<";
        mode INSIDE {
            skip INNER = " ";
            token NUMBER = r"[0-9]+";
            #[pop] token CLOSE = ">";
        }
        pub line = WORD WORD WORD WORD ("<" NUMBER ">")?;
    }
    let recovered = G::new().tree_recovering("a< b c d<1 >");
    assert_eq!(recovered.errors[0].repair()[0].to_string(), "delete `<`");
    let names: Vec<_> = skips(&recovered.value.unwrap()).iter().map(|skip| skip.0).collect();
    assert_eq!(names, [None, Some("OUTER"), Some("OUTER"), Some("OUTER"), Some("INNER")]);
}

//! `#[cfg]`, `#[cfg_attr]` and `#[expect]`.
#![deny(warnings)]

#[test]
fn items_and_alternatives_can_be_left_out() {
    relparse::grammar! {
        #[cfg_attr(test, ignore_case, prefer_first)]
        #[cfg_attr(not(test), no_such_attribute)]
        struct G;
        #[cfg(test)]
        token N: u8 = r"[0-9]";
        #[cfg(not(test))]
        token N: u16 = r"[0-9]+";
        #[cfg(false)]
        include "no such file";
        pub top: u8
            = #[cfg(false)] missing | N | #[cfg(all(test, true))] "x" => { 10 }
            > left { #[cfg(false)] top "*" top => { no_such_function() } }
            > left { a:top "+" b:top => { a + b } };
        #[cfg(false)]
        missing: u8 = "?";
    }
    relparse::grammar! { #[cfg(false)] struct G; pub top = "a"; }
    assert_eq!((G::new().parse("1+X"), GRule::ALL, GProduction::ALL.len()), (Ok(11), &[GRule::Top][..], 3));
    assert!(G::new().parse("1*1").is_err());
}

#[test]
fn an_expected_lint_is_silent() {
    relparse::grammar! {
        struct G;
        #[expect(ambiguity, unused_variables, reason = "on purpose")]
        pub top = top top | letter:"a" => {};
        #[expect(unused, unused_variables)]
        spare = "b";
        #[allow(unused)]
        pub other = letter:"c" => {};
    }
    assert_eq!(G::new().count("aaa").unwrap(), 2);
}

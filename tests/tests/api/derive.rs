use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use relparse::{Ast, ErrorKind};

#[test]
fn values_fit_their_fields() {
    #[derive(Debug, PartialEq, Ast)]
    struct Function<'input> {
        #[ast(span)]
        span: Range<usize>,
        body: Vec<Rc<Statement<'input>>>,
        r#type: Option<String>,
        name: Cow<'input, str>,
        public: bool,
    }
    #[derive(Debug, PartialEq, Ast)]
    enum Statement<'input> {
        Pass,
        Nested(Rc<Function<'input>>),
        Call(&'input str, #[ast(span)] Range<usize>, Vec<(String, Box<Name>)>),
        Return { value: Option<Arc<Name>> },
    }
    #[derive(Debug, PartialEq, Ast)]
    struct Name(Box<str>);
    relparse::grammar! {
        struct G;
        skip " ";
        token W = r"[a-z]+";
        pub function: Function<'input> = public:"pub"? "fn" name:W type:(":" W)? "{" body:statement* "}" => Self;
        statement: Statement<'_> = ";" => Pass | function => Nested | W "(" (W "=" name)* ")" => Call | "return" value:name? "." => Return;
        name: Name = W => Self;
    }
    let name = |text: &str| Box::new(Name(text.into()));
    let inner = Function { span: 15..22, body: Vec::new(), r#type: None, name: "g".into(), public: false };
    let body = [
        Statement::Pass,
        Statement::Nested(Rc::new(inner)),
        Statement::Call("h", 23..29, vec![("a".into(), name("b"))]),
        Statement::Return { value: Some(name("c").into()) },
    ];
    let want = Function {
        span: 0..40,
        body: body.map(Rc::new).into(),
        r#type: Some("t".into()),
        name: "f".into(),
        public: true,
    };
    assert_eq!(G::new().parse("pub fn f: t {; fn g {} h(a=b) return c.}").unwrap(), want);
}

#[test]
fn tuples_are_fitted_too() {
    #[derive(Debug, PartialEq, Ast)]
    struct Rows {
        rows: Vec<(u8, String, Box<u8>)>,
        last: Option<String>,
    }
    relparse::grammar! { struct G; token N: u8 = r"[0-9]"; token W = r"[a-z]"; pub top: Rows = rows:(N W N)* (";" last:W)? => Self; }
    assert_eq!(
        G::new().parse("1a2;z").unwrap(),
        Rows { rows: vec![(1, "a".into(), Box::new(2))], last: Some("z".into()) }
    );
}

#[test]
fn generic_types_go_with_parameters() {
    #[derive(Debug, PartialEq, Ast)]
    enum List<T> {
        Nil,
        Cons(T, Box<Self>),
    }
    relparse::grammar! { struct G; token N: u8 = r"[0-9]"; pub top: List<u8> = list<N>; list<x>: List<x> = () => Nil | x list<x> => Cons; }
    assert_eq!(G::new().parse("1").unwrap(), List::Cons(1, Box::new(List::Nil)));
}

#[derive(Debug, PartialEq, Ast)]
enum Phrase {
    Word,
    Pair(Box<Self>, Box<Self>),
    Bracketed(Box<Self>),
    Lists(Vec<Self>, Vec<Self>),
    Strict(Strict),
    #[ast(ambiguous)]
    Either(Vec<Self>),
}

#[derive(Debug, PartialEq, Ast)]
enum Strict {
    First,
    Second,
}

relparse::grammar! {
    #[allow(ambiguity)]
    struct Phrases;
    pub phrase: Phrase
        = "w" => Word | "(" phrase ")" => Bracketed | "[" words words "]" => Lists | strict => Strict
        > phrase "." phrase => Pair;
    words: Vec<Phrase> = word*;
    word: Phrase = "w" => Word;
    strict: Strict = "s" => First | "s" => Second;
}

#[test]
fn the_sum_is_at_the_smallest_node_that_can_hold_it() {
    let show = |text: &str| format!("{:?}", Phrases::new().parse(text).unwrap());
    assert_eq!(
        show("(w.w.w)"),
        "Bracketed(Either([Pair(Word, Pair(Word, Word)), Pair(Pair(Word, Word), Word)]))"
    );
    assert_eq!(show("w.[w]"), "Pair(Word, Either([Lists([Word], []), Lists([], [Word])]))");
    let error = Phrases::new().parse("(s)").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 1..2));
    assert_eq!(Phrases::new().tree("w.w.w").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_sum_too_large_to_build_is_refused() {
    assert_eq!(Phrases::new().parse(&("w.".repeat(40) + "w")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn prefer_first_settles_its_own_choices_before_the_sum() {
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        pub top: Phrase = "w" => Word | settled => Bracketed;
        #[prefer_first]
        settled: Phrase = "w" => Word | "w" => { Phrase::Strict(Strict::First) };
    }
    assert_eq!(format!("{:?}", G::new().parse("w").unwrap()), "Either([Word, Bracketed(Word)])");
}

#[test]
fn braces_give_the_fields_that_no_symbol_supplies() {
    #[derive(Debug, PartialEq)]
    struct Owned(usize);
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum Item {
        Binary(Box<Self>, char, Box<Self>),
        Word {
            name: String,
            length: usize,
            #[ast(default)]
            is_marked: bool,
            #[ast(default)]
            notes: Vec<u8>,
        },
        Count(#[ast(span)] std::ops::Range<usize>, Option<Owned>, u8),
        Pair(u8, u8, (u8, u8)),
    }
    relparse::grammar! {
        struct G;
        context step: &u8;
        token W = r"[a-z]+";
        token N: u8 = r"[0-9]";
        pub item: Item
            = name:W => Word { length: name.len() }
            | "!" name:W => Word { name: format!("{name}!"), is_marked: true, length: span!(name).start, }
            | "#" size:size N => Count { 1: Some(size) }
            | sign:"-" N => Count { 0: span!(sign), 1: None }
            | "<" first:N N => Pair { 2: (first + step, std::cmp::max::<u8>(1, 2)) }
            > left { item "+" item => Binary { 1: '+' } };
        size: Owned = marks:"."* => { Owned(marks.len()) };
    }
    let word = |name: &str, length, is_marked| {
        Box::new(Item::Word { name: name.into(), length, is_marked, notes: vec![] })
    };
    let parse = |text| G::new().parse_with(text, &1).unwrap();
    assert_eq!(parse("-7"), Item::Count(0..1, None, 7));
    assert_eq!(parse("ab+!c"), Item::Binary(word("ab", 2, false), '+', word("c!", 4, true)));
    assert_eq!(
        [parse("#..7"), parse("<34")],
        [Item::Count(0..4, Some(Owned(2)), 7), Item::Pair(3, 4, (4, 2))]
    );
}

#[test]
fn a_span_is_anything_made_from_a_range_and_an_absent_list_is_empty() {
    macro_rules! node {
        ($item:item) => {
            #[derive(Debug, PartialEq, relparse::Ast)]
            $item
        };
    }
    node! { struct Call<S, N> { #[ast(span)] span: S, #[ast(default)] note: N, arguments: Vec<String> } }
    relparse::grammar! {
        struct G;
        token W = r"[a-z]";
        pub call: Call<Box<std::ops::Range<usize>>, u8> = "." arguments:("(" W* ")")? => Self;
    }
    assert_eq!(G::new().parse("."), Ok(Call { span: Box::new(0..1), note: 0, arguments: vec![] }));
    assert_eq!(G::new().parse(".(ab)").unwrap().arguments, ["a", "b"]);
}

//! Seeded fuzzing of the whole macro: it never panics, and each mistake says how to mend it.

use proc_macro2::TokenStream;

const SEEDS: [&str; 8] = [
    r##"struct G ; pattern D = r"[0-9]+" ; skip C = nested ( "/*" , "*/" ) ; # [ scan ( f ) ] # [ priority = - 1 ] token L = r"\[=*\[" ;
        indentation NL IN OUT except ( "(" ")" | L "]" ) ; token N = r"\b(?&D)(?!\.)" ; # [ expect ( unused ) ] skip r"^#.*" ;
        # [ inline ] pub s : T = n : N NL ( IN s OUT ) ? => V { 0 : f ( n ) , n , } | "(" w ")" => W { a : span ! ( n ) } ;
        w : & 'static str = "]" | ( "a" | "b" ) ;"##,
    r##"# [ prefer_longest ] struct G ; token A = r"[a-z]" ; token B : u8 = r"[a-f0-9]" ; k = A | "if" ;
        pub s : Vec < & str > = x : ( ! k _ ) * & _ t => { x } ; t = "if" t ! "else" | "if" t "else" t | B ( ";" | ! _ ) ;"##,
    r##"# [ prefer_first ] pub struct G ; skip r"\s+" ; token N : u8 = r"[0-9]+" ; # [ contextual ] token S = ">>" ;
        pub e : Expr < 'input > = N => Number | "(" e ")" | list < e > => List > right { e "^" e => Power } > "-" e => Negate
        > left { e ( "+" | S ) e => Plus } > e "!" ; list < x > : Vec < x > = "[" x ** "," "]" ;"##,
    r##"struct G ; context names : & mut Names ; token W = r"[a-z]+?;" ; # [ label = "a word" ] w : & str = W | "if" ;
        pub s : ( u8 , u8 ) = a : w * b : ( t | w "x" ) ? =>? { f ( a , span ! ( ) ) } | ( ) => { g } ; t = s ++ "," "." | t *? "y" ;"##,
    r##"struct G ; tokens Token < 'input > ; token "+" = Token :: Plus ; token N : u8 = Token :: N ( n ) if * n > 0 ;
        # [ deny ( ambiguity ) ] pub s = ( s "+" ) ? N + | pair < N , "+" > ; pair < a , b > = a b ?? a ;"##,
    r##"# [ prefer_first ] struct G ; scannerless ; bytes ; token N : u8 = r"[0-9]*" ; # [ leaf ] w = ( r"[a-z]" - "e" ) + - "if" ;
        pub s : & [ u8 ] = w ! r"[a-z]" | "(" _ : t { 1 , 3 } s b"\xFF" ; # [ leaf ] t : u8 = N ( "," _ ) { 2 } ? ;"##,
    r##"struct G ; token A = "a" ; skip C = "#" ; pattern P = "p" ; indentation NL IN OUT ; # [ more ] token H = r"(?&P)" ;
        pub s : u8 = l < A > => { 1 } > left { s "+" s => { 2 } } ; l < x > = x NL ; s | = IN s OUT ; l < x > | = "[" x "]" ;
        # [ override ] A = "b" C ; # [ override ] token C = "c" ; # [ override ] pattern P = "q" ; # [ override ] skip H = "h" ;"##,
    r##"pub ( crate ) struct G ; pub nodes ast ; token N = r"[0-9]" ; token Self = "s" ; # [ leaf ] cast = N N ;
        pub s = a : N * b : l < N > => kind | t => Self_ > left { s "+" kind : s => Add } ; t = cast | "(" s _ ")" => t ;
        # [ inline ] l < x > = "[" x ++ ( c : "," l < x > ) "]" | Self { 2 } ;"##,
];

/// Changes a few words, leaving the brackets balanced.
fn mutate(random: &mut fastrand::Rng) -> String {
    let is_free = |word: &&str| !["(", ")", "[", "]", "{", "}"].contains(word);
    let vocabulary: Vec<&str> = SEEDS
        .iter()
        .flat_map(|seed| seed.split_whitespace())
        .filter(is_free)
        .filter(|word| word.matches('"').count() != 1)
        .collect();
    let mut words: Vec<&str> = SEEDS[random.usize(..SEEDS.len())].split_whitespace().collect();
    for _ in 0..random.usize(..4) {
        let position = random.usize(..words.len());
        let other = vocabulary[random.usize(..vocabulary.len())];
        match random.u8(..3) {
            0 if is_free(&words[position]) => _ = words.remove(position),
            1 if is_free(&words[position]) => words[position] = other,
            _ => words.insert(position, other),
        }
    }
    format!("(relparse) {}", words.join(" "))
}

#[test]
fn mutated_grammars_give_a_parser_or_a_message() {
    let cases = std::env::var("FUZZ_CASES").map_or(600, |cases| cases.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut sound = 0;
    for _ in 0..cases {
        let text = mutate(&mut random);
        let Ok(tokens) = text.parse::<TokenStream>() else { continue };
        let expansion = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| crate::expand(tokens)))
            .unwrap_or_else(|_| panic!("on {text}"));
        assert!(
            expansion.mistakes.iter().all(|mistake| !mistake.message.is_empty() && !mistake.help.is_empty()),
            "{text}"
        );
        assert!(!expansion.code.is_empty() || !expansion.mistakes.is_empty(), "{text}");
        sound += usize::from(expansion.mistakes.is_empty());
    }
    assert!(sound > cases / 10, "only {sound} grammars got past the checks");
}

#[test]
fn random_patterns_give_a_parser_or_a_message() {
    const PIECES: [&str; 24] = [
        "(?=", "(?!", "(?&", "(?&P)", "(?&Q)", "(?<=", "(?x)", "(?i:", "( ?=", "(", ")", ")", "|", "*", "+?",
        "?", "a", "é", " ", "#", "[", "^", r"\b", "P",
    ];
    let cases = std::env::var("FUZZ_CASES").map_or(1_500, |cases| cases.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut sound = 0;
    for _ in 0..cases {
        let [piece, token] = [3, 6].map(|longest| {
            (0..random.usize(1..longest)).map(|_| PIECES[random.usize(..PIECES.len())]).collect::<String>()
        });
        let text = format!(
            r#"(relparse) struct G; pattern P = r"b(?!c)"; pattern Q = r"a{piece}"; token T = r"{token}"; pub top = T;"#
        );
        let expansion = std::panic::catch_unwind(|| crate::expand(text.parse().unwrap()).mistakes.len());
        sound += usize::from(expansion.unwrap_or_else(|_| panic!("on {text}")) == 0);
    }
    assert!(sound > cases / 100, "only {sound} grammars got past the checks");
}

use std::cell::Cell;

use relparse_core::grammar::{Associativity, LintLevel};
use tests::engine::compilation;
use tests::model::{Expr, Grammar, Rule, any_grammar, sound_grammar};
use tests::oracle::{Chart, all_rules_match, derivations, derives_itself};
use tests::{check, texts};

#[test]
fn exactly_the_unsound_grammars_are_refused() {
    check(3_000, any_grammar(), |grammar| {
        let messages = compilation(&grammar, false, LintLevel::Allow).diagnostics;
        let says = |words: &str| messages.iter().any(|diagnostic| diagnostic.message.contains(words));
        assert_eq!(says("matches nothing: each"), !all_rules_match(&grammar));
        let is_sound = all_rules_match(&grammar) && !derives_itself(&grammar);
        assert_eq!(says("matches nothing: no input"), is_sound && !Chart::new(&grammar, "", true).accepts());
        assert!(!all_rules_match(&grammar) || says("infinitely ambiguous") == derives_itself(&grammar));
    });
}

/// None if the oracle cannot tell.
fn is_ambiguous(grammar: &Grammar, text: &str) -> Option<bool> {
    let all = derivations(grammar, text)?;
    let is_ordered = !grammar.0.iter().any(|rule| rule.prefer_first || rule.prefer_longest)
        || !all.iter().any(|derivation| derivation.has_empty_rounds);
    is_ordered
        .then(|| all.iter().filter(|derivation| !all.iter().any(|other| other.beats(derivation))).count() > 1)
}

#[test]
fn the_ambiguity_lint_is_never_wrong_and_seldom_misses() {
    let texts = texts("ab", 5);
    let [ambiguous, missed, longer] = [const { Cell::new(0) }; 3];
    check(1_000, sound_grammar(), |grammar| {
        let messages = compilation(&grammar, false, LintLevel::Warn).diagnostics;
        let inputs = messages.iter().map(|found| {
            found
                .message
                .split_once("the input `")
                .map_or("", |(_, rest)| rest.split('`').next().unwrap())
                .replace(' ', "")
        });
        let inputs: Vec<String> = inputs.collect();
        assert!(
            inputs.iter().all(|input| input.len() > 12 || is_ambiguous(&grammar, input) != Some(false)),
            "{messages:?}"
        );
        if let Some(shortest) = texts.iter().find(|text| is_ambiguous(&grammar, text) == Some(true)) {
            ambiguous.set(ambiguous.get() + 1);
            missed.set(missed.get() + usize::from(inputs.is_empty()));
            longer
                .set(longer.get() + usize::from(inputs.iter().map(String::len).min() > Some(shortest.len())));
        }
    });
    let [ambiguous, missed, longer] = [ambiguous, missed, longer].map(Cell::into_inner);
    println!("of {ambiguous} ambiguous grammars, {missed} were missed and {longer} had a shorter input");
    assert!(ambiguous > 100 && missed * 50 <= ambiguous && longer == 0);
}

/// Does as `help` says. Each alternative gets a level of its own.
fn mended(mut grammar: Grammar, help: &str) -> Grammar {
    for step in help.split("put ").skip(1) {
        for number in step.split('`').filter_map(|word| word.strip_prefix('r')?.parse::<usize>().ok()) {
            let rule = &mut grammar.0[number];
            rule.prefer_first |= step.contains("prefer_first");
            rule.prefer_longest |= step.contains("prefer_longest");
            if step.contains("levels") {
                rule.levels = vec![(Some(Associativity::Left), 1); rule.alternatives.len()];
            }
        }
    }
    grammar
}

#[test]
fn the_help_of_the_ambiguity_lint_ends_the_warning() {
    let [warnings, stayed] = [const { Cell::new(0) }; 2];
    check(800, sound_grammar(), |grammar| {
        for warning in compilation(&grammar, false, LintLevel::Warn).diagnostics {
            let mended = mended(grammar.clone(), &warning.help);
            let after = compilation(&mended, false, LintLevel::Warn).diagnostics;
            warnings.set(warnings.get() + 1);
            if let Some(left) = after.iter().find(|left| left.place == warning.place) {
                println!("{grammar:?}\n  {}\n  {}\n  {}", warning.message, warning.help, left.message);
                stayed.set(stayed.get() + 1);
            }
        }
    });
    let [warnings, stayed] = [warnings, stayed].map(Cell::into_inner);
    // Levels are not tried out, and can uncover another ambiguity in the same rule.
    assert!(warnings > 100 && stayed * 50 <= warnings, "{stayed} of {warnings} warnings stayed");
}

/// Far down a tall grammar, `w(n):` is a list in brackets or a bracketed item.
#[test]
fn the_ambiguity_lint_sees_through_many_levels() {
    let level = |level: usize| {
        let operator =
            vec![Expr::Rule(level), Expr::Letter(char::from(b'A' + level as u8)), Expr::Rule(level + 1)];
        Rule { alternatives: vec![vec![Expr::Rule(level + 1)], operator], ..Rule::default() }
    };
    let mut grammar = Grammar::plain("w(1):|w1:;2|1,2;n|(2)|[2]");
    let atom = grammar.0.pop();
    grammar.0.extend((2..24).map(level).chain(atom));
    let messages = compilation(&grammar, false, LintLevel::Warn).diagnostics;
    assert!(matches!(&messages[..], [only] if only.message.contains("`w ( n ) :`")), "{messages:?}");
}

#[test]
fn constructions_have_budgets() {
    let refusal =
        |grammar: Grammar| compilation(&grammar, false, LintLevel::Warn).diagnostics.remove(0).message;
    let rule = |alternatives| Rule { alternatives, ..Rule::default() };
    let chain = |length: usize, body: fn(usize) -> Vec<Vec<Expr>>| {
        Grammar((1..length).map(body).chain([vec![Vec::new()]]).map(rule).collect())
    };
    assert!(
        refusal(chain(25_000, |next| vec![vec![Expr::Letter('a'), Expr::Rule(next)]]))
            .contains("20000 rules")
    );
    let levels =
        |next| vec![vec![Expr::Rule(next), Expr::Letter('a')], vec![Expr::Letter('b'), Expr::Rule(next)]];
    assert!(refusal(chain(1_500, levels)).contains("atomic automata"));
}

//! A REPL whose grammar alone drives Tab completion, and says when a line is unfinished.

use std::collections::BTreeMap;

use relparse::ErrorKind;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

type Variables = BTreeMap<String, f64>;

relparse::grammar! {
    struct Commands;

    context variables: &mut Variables;

    skip r"\s+";
    #[label = "a number"] token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?";
    #[label = "a name"] token NAME = r"[a-z_]+";

    pub command: String
        = "let" name:NAME "=" value:expr => {
            variables.insert(name.to_string(), value);
            format!("{name} = {value}")
        }
        | "print" value:expr => { value.to_string() }
        | "variables" => { format!("{variables:?}") }
        | () => { String::new() };

    #[label = "an expression"]
    expr: f64
        = NUMBER
        | name:NAME =>? { variables.get(name).copied().ok_or(format!("`{name}` has no value")) }
        | "(" expr ")"
        > "-" a:expr => { -a }
        > left { a:expr "*" b:expr => { a * b } | a:expr "/" b:expr => { a / b } }
        > left { a:expr "+" b:expr => { a + b } | a:expr "-" b:expr => { a - b } }
        > "if" a:expr "<" b:expr "then" yes:expr "else" no:expr => { if a < b { yes } else { no } };
}

#[derive(Default)]
struct Session {
    variables: Variables,
}

impl Session {
    /// What could be typed for a token.
    fn words(&self, terminal: CommandsTerminal) -> Vec<&str> {
        match terminal {
            CommandsTerminal::Name => self.variables.keys().map(String::as_str).collect(),
            other => other.literal().into_iter().collect(),
        }
    }

    /// Where the text to replace begins, and what it can become: the word being typed, or else the next token.
    fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let Ok(prefix) = Commands::new().text_prefix(typed) else { return (typed.len(), Vec::new()) };
        let words = prefix
            .unfinished()
            .flat_map(|(start, terminal)| self.words(terminal).into_iter().map(move |word| (start, word)));
        let words: Vec<_> = words.filter(|&(start, word)| word.starts_with(&typed[start..])).collect();
        if let Some(&(start, _)) = words.first() {
            return (start, words.iter().map(|(_, word)| format!("{word} ")).collect());
        }
        let gap = if typed.ends_with(char::is_alphanumeric) { " " } else { "" };
        (
            typed.len(),
            prefix
                .expected()
                .flat_map(|terminal| self.words(terminal))
                .map(|word| format!("{gap}{word} "))
                .collect(),
        )
    }
}

impl Completer for Session {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Validator for Session {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_unfinished = Commands::new()
            .recognize(context.input())
            .is_err_and(|error| error.kind() == ErrorKind::Incomplete);
        Ok(if is_unfinished { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Session {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Session {}

impl Helper for Session {}

fn main() -> rustyline::Result<()> {
    let mut editor = Editor::with_config(
        Config::builder().completion_type(CompletionType::List).auto_add_history(true).build(),
    )?;
    editor.set_helper(Some(Session::default()));
    println!("Try `let x = 2 * (3 + 4)` and `print x`. Tab completes, and Ctrl-D ends.");
    loop {
        let line = match editor.readline("> ") {
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Interrupted) => continue,
            line => line?,
        };
        match editor.helper_mut().map(|session| Commands::new().parse_with(&line, &mut session.variables)) {
            Some(Ok(answer)) if !answer.is_empty() => println!("{answer}"),
            Some(Err(error)) => println!("{}", error.report("input", &line)),
            _ => {}
        }
    }
}

#[test]
fn completes_words_and_next_tokens() {
    let session = Session { variables: [("total".to_string(), 1.0)].into() };
    assert_eq!(session.completions("pr"), (0, vec!["print ".to_string()]));
    assert_eq!(session.completions("print if 1 < 2 t"), (15, vec!["then ".to_string()]));
    assert_eq!(session.completions("print 1 + t"), (10, vec!["total ".to_string()]));
    assert_eq!(session.completions("let x"), (5, vec![" = ".to_string()]));
    assert_eq!(session.completions("print )").1, Vec::<String>::new());
}

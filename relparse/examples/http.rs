//! The head of an HTTP request: a grammar over bytes, with no lexer.
//!
//! ```sh
//! printf 'GET /a?b HTTP/1.1\r\nHost: example.org\r\nFrom: caf\351 \r\n\r\n' | cargo run --example http
//! ```

use std::io::Read;
use std::process::ExitCode;

#[derive(relparse::Ast)]
struct Head<'input> {
    method: &'input [u8],
    target: String,
    minor_version: u8,
    fields: Vec<(&'input [u8], &'input [u8])>,
}

relparse::grammar! {
    struct Http;
    bytes;
    scannerless;

    token TARGET: String = r"[!-~]+";
    token MINOR: u8 = r"[01]";

    pub head: Head<'input>
        = method:name " " target:TARGET " HTTP/1." minor_version:MINOR "\r\n" fields:field{0,100} "\r\n" => Self;
    field: (&[u8], &[u8]) = name ":" _:blanks value _:blanks "\r\n" | name:name ":" _:blanks "\r\n" => { (name, b"") };

    /// Any visible character but those that part things.
    #[leaf]
    #[label = "a name"]
    name = (r"[!-~]" - r#"["(),/:;<=>?@\[\\\]{}]"#)+;

    /// It need not be UTF-8, and has no blanks at its ends.
    #[leaf]
    #[label = "a value"]
    value = (r"[!-~\x80-\xFF]"+) ++ r"[ \t]+";

    #[leaf]
    #[label = "blanks"]
    blanks = r"[ \t]*";
}

fn main() -> std::io::Result<ExitCode> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    match Http::new().parse(&input) {
        Ok(head) => {
            println!("{} {}, by HTTP/1.{}", head.method.escape_ascii(), head.target, head.minor_version);
            for (name, value) in head.fields {
                println!("  {} = \"{}\"", name.escape_ascii(), value.escape_ascii());
            }
            Ok(ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("{}", error.report_bytes("the request", &input));
            Ok(ExitCode::FAILURE)
        }
    }
}

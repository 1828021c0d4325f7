//! The procedural macros behind `relparse`. Use them through that crate.
//!
//! `relparse-syntax` reads the grammar language, `relparse-core` checks the grammar and builds its tables, and `emit`
//! writes the parser. `derive` is `#[derive(Ast)]`.

mod derive;
mod emit;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use relparse_core::{Settings, compile};

/// Takes the path of the `relparse` crate in parentheses, and then a grammar.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).finish()
}

/// Lets a grammar build this type with `=> Variant`, or for a struct with `=> Self`.
#[proc_macro_derive(Ast, attributes(ast))]
pub fn ast(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::expand(&syn::parse_macro_input!(input)).finish()
}

/// A compiler error.
struct Mistake {
    span: Span,
    message: String,
    help: String,
}

/// The code comes even with mistakes, so that its uses add no errors of their own.
struct Expansion {
    code: TokenStream,
    mistakes: Vec<Mistake>,
}

impl Expansion {
    fn finish(self) -> proc_macro::TokenStream {
        let errors = self.mistakes.into_iter().map(|Mistake { span, message, help }| {
            let text = format!("{message}\n\n  = help: {help}\n\n");
            quote_spanned!(span=> compile_error! { #text })
        });
        errors.chain([self.code]).collect::<TokenStream>().into()
    }
}

fn expand(input: TokenStream) -> Expansion {
    let source = relparse_syntax::read(input.clone());
    let question = source.conditions.ask(&source.library, &input.into_iter().skip(1).collect());
    if question.is_some() || source.is_struct_left_out && source.header.is_none() {
        return Expansion { code: question.unwrap_or_default(), mistakes: Vec::new() };
    }
    let settings = Settings {
        has_mistakes: !source.mistakes.is_empty(),
        counts_children: source.nodes.is_some(),
        ..Settings::default()
    };
    let mut compilation = compile(&source.grammar, settings);
    let diagnostics = std::mem::take(&mut compilation.diagnostics);
    let (mut errors, warnings): (Vec<_>, Vec<_>) =
        diagnostics.into_iter().chain(source.mistakes.clone()).partition(|found| found.is_error);
    errors.sort_by_key(|error| error.place);
    let mistakes = errors.into_iter().map(|error| Mistake {
        span: source.places.span(error.place),
        message: source.places.locate(&error),
        help: error.help,
    });
    Expansion { mistakes: mistakes.collect(), code: emit::parser(&source, compilation, &warnings) }
}

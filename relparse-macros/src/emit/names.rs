//! The enums that name a grammar's terminals, rules and productions.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use relparse_runtime::tables::{Terminal, TerminalId};

use super::Emitter;
use super::identifiers::{Namespace, camel_case};

/// Each character with its name.
const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe \
    (LeftParen )RightParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equals >Greater \
    ?Question @At [LeftBracket \\Backslash ]RightBracket ^Caret _Underscore `Backtick {LeftBrace \
    |Bar }RightBrace ~Tilde \nNewline \tTab \rReturn";

fn spell_literal(text: &str) -> String {
    let piece = |character: char| match PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(character))
    {
        _ if character.is_ascii_alphanumeric()
            || character == '_' && text.contains(char::is_alphanumeric) =>
        {
            character.to_string()
        }
        Some(name) => format!("_{name}_"),
        None if character == ' ' => "_Space_".to_string(),
        None => format!("_U{:x}_", u32::from(character)),
    };
    camel_case(&text.chars().map(piece).collect::<String>())
}

fn variants(names: impl Iterator<Item = String>) -> Vec<Ident> {
    let mut namespace = Namespace::without(&["Self", "ALL"]);
    names.map(|name| namespace.take(&name)).collect()
}

impl Emitter<'_> {
    /// The enums, and the impls that go inside the private block.
    pub(super) fn names(&self, terminals: &[Terminal]) -> (TokenStream, TokenStream) {
        let rules = &self.source.grammar.rules;
        let private = &self.private;
        let library = &self.source.library;
        let name = &self.header.name;
        let [terminal, rule, production] =
            ["Terminal", "Rule", "Production"].map(|suffix| format_ident!("{}{suffix}", name));
        let terminals = &terminals[1..];
        let terminal_variants = variants((1..).zip(terminals).map(|(number, terminal)| {
            let declared = self.source.grammar.token(TerminalId(number)).filter(|token| !token.spelled);
            match (declared, &terminal.literal) {
                (Some(token), _) => camel_case(&token.name.text),
                (None, Some(literal)) => spell_literal(literal),
                (None, None) if terminal.rule.is_some() => camel_case(&terminal.name),
                (None, None) if terminal.name == "_" => "Any".to_string(),
                (None, None) => "Pattern".to_string(),
            }
        }));
        let rule_variants = variants(rules.iter().map(|rule| camel_case(&rule.name.text)));
        let (owners, productions): (Vec<usize>, Vec<String>) = self.productions().unzip();
        let production_variants =
            variants(productions.iter().map(|name| camel_case(&name.replace('/', "_"))));
        let owners = owners.iter().map(|&owner| &rule_variants[owner]);
        let enums = [
            self.enumeration(
                &terminal,
                "terminals",
                &terminal_variants,
                terminals.iter().map(|terminal| terminal.name.clone()).collect(),
            ),
            self.enumeration(
                &rule,
                "rules",
                &rule_variants,
                rules.iter().map(|rule| rule.name.text.clone()).collect(),
            ),
            self.enumeration(&production, "alternatives", &production_variants, productions),
        ];
        let literals = terminals.iter().map(|terminal| match &terminal.literal {
            Some(text) => quote!(::core::option::Option::Some(#text)),
            None => quote!(::core::option::Option::None),
        });
        let impls = quote! {
            impl #terminal {
                /// The text of a literal. A pattern has none.
                #[must_use]
                pub const fn literal(self) -> ::core::option::Option<&'static ::core::primitive::str> {
                    const LITERALS: &[::core::option::Option<&::core::primitive::str>] = &[#(#literals),*];
                    LITERALS[self as ::core::primitive::usize]
                }
            }
            impl #production {
                /// The rule that this is an alternative of.
                #[must_use]
                pub const fn rule(self) -> #rule {
                    const RULES: &[#rule] = &[#(#rule::#owners),*];
                    RULES[self as ::core::primitive::usize]
                }
            }
            impl #library::Grammar for #name {
                type Terminal = #terminal;
                type Rule = #rule;
                type Production = #production;
                const NAMES: #private::Names<Self> = #private::Names {
                    terminals: #terminal::ALL,
                    rules: #rule::ALL,
                    productions: #production::ALL,
                    terminal_number: |__terminal| __terminal as ::core::primitive::usize,
                    rule_of: #production::rule,
                };
            }
        };
        (enums.into_iter().collect(), impls)
    }

    /// Each alternative's rule, and its name: the rule's, with its variant or else its position from 1.
    fn productions(&self) -> impl Iterator<Item = (usize, String)> {
        self.source.grammar.rules.iter().zip(&self.source.rules).enumerate().flat_map(
            |(owner, (rule, code))| {
                (1..).zip(&code.actions).map(move |(position, action)| {
                    let own = action.name().unwrap_or_else(|| position.to_string());
                    (owner, format!("{}/{own}", rule.name.text))
                })
            },
        )
    }

    fn enumeration(&self, name: &Ident, what: &str, variants: &[Ident], names: Vec<String>) -> TokenStream {
        let visibility = &self.header.visibility;
        let doc = format!("The {what} of [`{}`].", self.header.name);
        let docs = names.iter().map(|name| format!("``` {name} ```"));
        let docs = docs.map(|doc| format!("This is {doc}."));
        quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq)]
            #[derive(::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
            #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic)]
            #visibility enum #name { #(#[doc = #docs] #variants),* }

            #[allow(dead_code, unreachable_code, unreachable_pub)]
            impl #name {
                /// All of them, in the order of the grammar.
                pub const ALL: &'static [Self] = &[#(Self::#variants),*];

                /// How the grammar writes it.
                #[must_use]
                pub const fn name(self) -> &'static ::core::primitive::str {
                    const NAMES: &[&::core::primitive::str] = &[#(#names),*];
                    NAMES[self as ::core::primitive::usize]
                }
            }

            impl ::core::fmt::Display for #name {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.pad(self.name())
                }
            }
        }
    }
}

//! Writing the parser.
//!
//! Only the struct, three enums and any module of views are named where the user can see them. The rest is in an unnamed
//! constant, which unlike a module can see the types of an enclosing function. Every path is absolute.

mod actions;
mod identifiers;
mod methods;
mod names;
mod nesting;
mod own_tokens;
mod partial;
mod types;
mod values;
mod variants;
mod views;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use relparse_core::{Compilation, Diagnostic, Output};
use syn::Lifetime;

use relparse_runtime::parser::Parts;
use relparse_runtime::tables::{Symbol, Tables};
use relparse_syntax::{Header, Source};
use values::Machine;

struct Emitter<'a> {
    source: &'a Source,
    header: &'a Header,
    /// The path of the library's hidden module.
    private: TokenStream,
    error: TokenStream,
    /// `str`, or `[u8]`.
    unit: TokenStream,
    /// `()` for a grammar over text.
    token_type: TokenStream,
    lifetimes: Vec<Lifetime>,
}

pub(crate) fn parser(source: &Source, compilation: Compilation, warnings: &[Diagnostic]) -> TokenStream {
    let Some(header) = &source.header else { return TokenStream::new() };
    let library = &source.library;
    let lints = &source.lints;
    let private = quote!(#library::__private);
    let error = quote!(#library::Error);
    let emitter = Emitter {
        source,
        header,
        private,
        error,
        unit: if source.grammar.bytes.is_some() {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        },
        token_type: types::declared(&source.token_type),
        lifetimes: types::lifetimes(source),
    };
    let (enums, names) = emitter.names(&compilation.terminals);
    let parser_struct = emitter.parser_struct();
    let methods = emitter.common_methods();
    let stream = emitter.stream_struct();
    let classify = emitter.classify();
    let views = source.nodes.as_ref().map(|module| emitter.views(module, &compilation));
    let body = compilation.output.map_or_else(|| emitter.shell(), |output| emitter.body(output));
    let warnings = warnings.iter().map(|warning| emitter.warning(warning));
    let files = source.included.iter().filter_map(|file| file.to_str());
    quote! {
        #parser_struct
        #enums
        #views
        #[allow(dead_code, private_interfaces, unreachable_pub)]
        #[allow(clippy::type_complexity, clippy::redundant_closure_call, clippy::ptr_arg)]
        #(#lints)*
        const _: () = {
            // These make Cargo rebuild when an included file changes.
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            #names
            #methods
            #stream
            #classify
            #body
        };
    }
}

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

impl Emitter<'_> {
    fn body(&self, Output { mut tables, values, .. }: Output) -> TokenStream {
        let private = &self.private;
        let context = self.context_argument();
        let [machine, tokens] = ["machine", "tokens"].map(local);
        let mut stacks = Machine::new(self, &values, &mut tables);
        let methods = self.entries().map(|(position, rule)| {
            let stack = values
                .type_of(Symbol::Rule(values.entries[position as usize]))
                .map(|value| stacks.stack(value));
            let value =
                stack.map_or(quote!(::core::mem::drop), |stack| quote!(|mut __stacks| __stacks.#stack.pop()));
            let build =
                quote!(move |#machine, #tokens| __relparse_run(#machine, #tokens, #context).map(#value));
            self.typed_methods(position, &self.rule_type(rule), &build)
        });
        let methods: TokenStream = methods.collect();
        let scans = self.scan_functions();
        let machine = stacks.finish();
        let bytes = Literal::byte_string(&tables.encode());
        let parts = self.parts(&tables);
        quote! {
            static __RELPARSE_PROGRAM: #private::Program = #private::Program::new(#bytes, &[#(#scans),*], #parts);
            #machine
            #methods
        }
    }

    fn scan_functions(&self) -> Vec<TokenStream> {
        let Self { private, unit, .. } = self;
        let kind = if self.source.grammar.bytes.is_some() { quote!(Bytes) } else { quote!(Text) };
        let signature = quote!(fn(&#unit, &#unit) -> ::core::option::Option<::core::primitive::usize>);
        // With a constant between, a wrong signature is blamed on the user's function alone.
        let wrapped = |function| {
            quote!(const {
                const __RELPARSE_SCAN: #signature = #function;
                #private::ScanFunction::#kind(__RELPARSE_SCAN)
            })
        };
        self.source.scans.iter().map(wrapped).collect()
    }

    /// The parts of the engine that the program must link.
    fn parts(&self, tables: &Tables) -> TokenStream {
        let private = &self.private;
        let methods = Parts::needed(tables).map(|(name, _)| Ident::new(name, Span::call_site()));
        quote!(#private::Parts::NONE #(.#methods())*)
    }

    /// After a mistake, the methods still exist. The build fails, so they never run.
    fn shell(&self) -> TokenStream {
        let private = &self.private;
        let scans = self.scan_functions();
        let value = |rule: usize| {
            let has_parameters = !self.source.grammar.rules[rule].parameters.is_empty();
            if has_parameters { quote!(()) } else { self.rule_type(rule) }
        };
        let mut entries: Vec<(u32, TokenStream)> =
            self.entries().map(|(position, rule)| (position, value(rule))).collect();
        if entries.is_empty() {
            entries.push((0, quote!(())));
        }
        let methods = entries.iter().map(|(position, value)| {
            self.typed_methods(*position, value, &quote!(|_, _| #private::impossible()))
        });
        quote! {
            static __RELPARSE_PROGRAM: #private::Program = #private::Program::new(&[], &[#(#scans),*], #private::Parts::NONE);
            const __RELPARSE_SHAPE: #private::Shape = #private::Shape::new(&[], &[], &[]);
            #(#methods)*
        }
    }

    /// Stable Rust gives a macro no way to warn, except by using something deprecated.
    fn warning(&self, warning: &Diagnostic) -> TokenStream {
        let span = self.source.places.span(warning.place);
        let note = format!("{}\nhelp: {}", self.source.places.locate(warning), warning.help);
        let lint = Ident::new(warning.lint.map_or("lint", |lint| lint.name()), span);
        let used = quote_spanned!(span=> let _ = #lint;);
        quote!({
            #[deprecated(note = #note)]
            #[allow(non_upper_case_globals)]
            const #lint: () = ();
            #used
        })
    }
}

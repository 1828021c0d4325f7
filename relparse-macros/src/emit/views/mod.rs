//! The module that `nodes` declares, with a view of each rule's nodes.
//!
//! A module inside a function cannot name that function's items. So it reaches the parser struct through a trait, which
//! is implemented outside it.

mod accessors;
mod plan;
mod shown;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use relparse_core::Compilation;
use relparse_runtime::tables::{AlternativeId, NodeKind};
use relparse_syntax::Header;
use syn::Visibility;

use super::Emitter;
use plan::{Choice, Kinds, Plan, Subject, View};

/// Writes the items of the module.
struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    compilation: &'a Compilation,
    plan: &'a Plan<'a>,
    /// That of the parser struct. No view can be seen further than that.
    visibility: TokenStream,
    /// The path of what views are made of.
    glue: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn views(&self, module: &Header, compilation: &Compilation) -> TokenStream {
        let Header { docs, visibility: outer, name } = module;
        let Self { private, source, .. } = self;
        let library = &source.library;
        let parser = &self.header.name;
        let plan = Plan::new(source, compilation);
        let visibility = one_level_down(&self.header.visibility);
        let writer =
            Writer { emitter: self, compilation, plan: &plan, visibility, glue: quote!(#private::views) };
        let views = plan.views.iter().map(|view| writer.view(view));
        let visibility = &writer.visibility;
        let summary = format!("A view of the nodes of each rule of `{parser}`.");
        let docs = if docs.is_empty() { quote!(#[doc = #summary]) } else { docs.clone() };
        quote! {
            #docs
            #[allow(dead_code, non_camel_case_types, non_snake_case, unreachable_pub, unused_qualifications)]
            #[allow(clippy::all, clippy::pedantic, rustdoc::broken_intra_doc_links)]
            #outer mod #name {
                #[doc(hidden)]
                #visibility trait __Link { type Parser; }
                type __Node<'tree, 'input> = #library::Node<'tree, 'input, <() as __Link>::Parser>;
                #(#views)*
            }
            impl #name::__Link for () {
                type Parser = #parser;
            }
        }
    }
}

/// The same `visibility`, as it is written inside a module.
fn one_level_down(visibility: &TokenStream) -> TokenStream {
    let Ok(Visibility::Restricted(restricted)) = syn::parse2(visibility.clone()) else {
        return if visibility.is_empty() { quote!(pub(super)) } else { visibility.clone() };
    };
    let mut segments = restricted.path.segments.iter().peekable();
    if !segments.peek().is_some_and(|first| first.ident == "self" || first.ident == "super") {
        return visibility.clone();
    }
    segments.next_if(|first| first.ident == "self");
    quote!(pub(in super #(::#segments)*))
}

impl Writer<'_> {
    fn view(&self, view: &View) -> TokenStream {
        let Self { visibility, glue, .. } = self;
        let View { name, docs, .. } = view;
        let derives = derives();
        let test = match &view.subject {
            Subject::Rule(kind) => {
                let kind = self.kind(*kind);
                quote!(#glue::is(node, #kind))
            }
            Subject::Alternatives(alternatives) => {
                let pattern = pattern(alternatives);
                quote!(::core::matches!(#glue::alternative(node), #pattern))
            }
        };
        let accessors = self.accessors(view);
        let kinds = view.kinds.as_ref().map(|kinds| self.kinds(view, kinds));
        quote! {
            #docs
            #derives
            #visibility struct #name<'tree, 'input>(__Node<'tree, 'input>);
            impl<'tree, 'input> ::core::ops::Deref for #name<'tree, 'input> {
                type Target = __Node<'tree, 'input>;

                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }
            impl<'tree, 'input> #name<'tree, 'input> {
                /// The view of `node`, if that is such a one.
                #[must_use]
                pub fn cast(node: __Node<'tree, 'input>) -> ::core::option::Option<Self> {
                    #test.then_some(Self(node))
                }
                #accessors
            }
            #kinds
        }
    }

    /// The enum of a rule's alternatives, and the method that gives it.
    fn kinds(&self, view: &View, Kinds { name, choices }: &Kinds) -> TokenStream {
        let Self { visibility, glue, .. } = self;
        let private = &self.emitter.private;
        let owner = &view.name;
        let derives = derives();
        let summary = format!("What a [`{owner}`] can be.");
        let variants = choices.iter().map(|Choice { variant, view, docs, .. }| {
            let view = &self.plan.views[*view].name;
            quote!(#docs #variant(#view<'tree, 'input>))
        });
        let arms = choices.iter().map(|Choice { variant, view, alternatives, .. }| {
            let View { name: view, subject, .. } = &self.plan.views[*view];
            let pattern = pattern(alternatives);
            let node = match subject {
                Subject::Rule(_) => quote!(#glue::only(self.0.children())),
                Subject::Alternatives(_) => quote!(self.0),
            };
            quote!(#pattern => #name::#variant(#view(#node)))
        });
        quote! {
            #[doc = #summary]
            #derives
            #visibility enum #name<'tree, 'input> { #(#variants),* }
            impl<'tree, 'input> #owner<'tree, 'input> {
                /// The alternative that was taken.
                #[must_use]
                pub fn kind(self) -> #name<'tree, 'input> {
                    match #glue::alternative(self.0) {
                        #(#arms,)*
                        _ => #private::impossible(),
                    }
                }
            }
        }
    }

    /// An expression for `kind`.
    fn kind(&self, kind: NodeKind) -> TokenStream {
        let glue = &self.glue;
        match kind {
            NodeKind::Rule(name) => {
                let number = name.0;
                quote!(#glue::rule(#number))
            }
            NodeKind::Token(terminal) => {
                let number = terminal.0;
                quote!(#glue::token(#number))
            }
        }
    }
}

fn derives() -> TokenStream {
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
    }
}

/// Matches the number of any of the `alternatives`.
fn pattern(alternatives: &[AlternativeId]) -> TokenStream {
    let numbers = alternatives.iter().map(|alternative| Literal::u32_unsuffixed(alternative.0));
    quote!(::core::option::Option::Some(#(#numbers)|*))
}

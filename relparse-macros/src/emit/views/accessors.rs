//! The methods that give a view's children.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use relparse_core::{Selection, Tally};
use relparse_runtime::tables::{FieldId, NodeKind};

use super::Writer;
use super::plan::View;
use crate::emit::identifiers::{Namespace, snake_case};

struct Accessor {
    name: String,
    doc: String,
    /// An iterator over the nodes.
    nodes: TokenStream,
}

impl Writer<'_> {
    /// Bindings come first, so where two would have one name, the binding keeps it.
    pub(super) fn accessors(&self, view: &View) -> TokenStream {
        let mut names = Namespace::without(if view.kinds.is_some() { &["cast", "kind"] } else { &["cast"] });
        let mut methods = TokenStream::new();
        for (&selection, &tally) in &view.children.0 {
            let accessor = match selection {
                Selection::All => None,
                Selection::Field(field) => Some(self.bound(field)),
                Selection::Unbound(kind) => self.unbound(kind),
            };
            if let Some(accessor) = accessor {
                methods.extend(self.method(&names.take(&accessor.name), &accessor, tally));
            }
        }
        methods
    }

    fn bound(&self, field: FieldId) -> Accessor {
        let glue = &self.glue;
        let name = self.compilation.fields[field].clone();
        let number = field.0;
        Accessor {
            doc: format!("What `{name}:` covers."),
            name,
            nodes: quote!(#glue::bound(self.0, #number)),
        }
    }

    /// None for a token that has no name.
    fn unbound(&self, kind: NodeKind) -> Option<Accessor> {
        let grammar = &self.emitter.source.grammar;
        let (written, name) = match (self.plan.by_kind.get(&kind), kind) {
            (Some(&(_, rule)), _) => (&grammar.rules[rule].name.text, grammar.rules[rule].name.text.clone()),
            (None, NodeKind::Token(terminal)) => {
                let written = &grammar.token(terminal).filter(|token| !token.spelled)?.name.text;
                (written, format!("{}_token", snake_case(written)))
            }
            (None, NodeKind::Rule(_)) => return None,
        };
        let glue = &self.glue;
        let kind = self.kind(kind);
        let doc = format!("The `{written}` that no binding covers.");
        Some(Accessor { name, doc, nodes: quote!(#glue::unbound(self.0, #kind)) })
    }

    fn method(&self, name: &Ident, Accessor { doc, nodes, .. }: &Accessor, tally: Tally) -> TokenStream {
        let glue = &self.glue;
        let view = tally.kind.and_then(|kind| self.plan.by_kind.get(&kind));
        let (item, items) = match view.map(|&(view, _)| &self.plan.views[view].name) {
            Some(view) => (quote!(#view<'tree, 'input>), quote!(::core::iter::Iterator::map(#nodes, #view))),
            None => (quote!(__Node<'tree, 'input>), nodes.clone()),
        };
        let (result, body) = match (tally.least, tally.most) {
            (1, 1) => (item, quote!(#glue::only(#items))),
            (_, 1) => {
                (quote!(::core::option::Option<#item>), quote!(::core::iter::Iterator::next(&mut #items)))
            }
            _ => {
                let bounds =
                    quote!(::core::iter::DoubleEndedIterator<Item = #item> + ::core::iter::ExactSizeIterator);
                (quote!(impl #bounds + ::core::clone::Clone + use<'tree, 'input>), items)
            }
        };
        quote! {
            #[doc = #doc]
            pub fn #name(self) -> #result {
                #body
            }
        }
    }
}

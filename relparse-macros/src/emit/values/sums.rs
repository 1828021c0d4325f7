//! The steps that join readings in an ambiguous variant. With no readings, they give the missing variant.

use proc_macro2::TokenStream;
use quote::quote;
use relparse_runtime::collections::Interner;
use relparse_runtime::tables::{RuleId, Tables, ValueStackId};

use super::{Machine, Step, field_name};
use crate::emit::{local, types};

impl Machine<'_> {
    /// Whether a type can join readings is known only to the compiler, so every rule's type gets a step.
    pub(super) fn sums(&mut self, tables: &Tables) {
        let private = &self.emitter.private;
        let [machine, stacks, values, depth] = ["machine", "stacks", "values", "depth"].map(local);
        let used: Interner<RuleId> =
            tables.productions.iter().map(|production| tables.rules.at(production.rule).base).collect();
        let declared =
            RuleId::all(self.values.rules.len()).take_while(|&rule| tables.rules.at(rule).name.is_some());
        let mut summings = Vec::new();
        let mut joiners = Vec::<(ValueStackId, TokenStream, Vec<u32>)>::new();
        let mut missings = Vec::new();
        for rule in declared {
            let Some(value) = self.values.rules[rule].as_ref().filter(|_| used.contains(&rule)) else {
                summings.push(quote!(#private::Summing::Lifts));
                missings.push(quote!(false));
                continue;
            };
            let stack = self.stack_id(value);
            let result = self.emitter.rust_type(value);
            let fixed = types::with_static_lifetimes(&result);
            summings.push(quote!(#private::summing(<#fixed>::__RELPARSE_AST)));
            missings.push(quote!(<#fixed>::__RELPARSE_HAS_MISSING));
            match joiners.iter_mut().find(|joiner| joiner.0 == stack) {
                Some(joiner) => joiner.2.push(tables.sum_code(rule)),
                None => joiners.push((stack, result, vec![tables.sum_code(rule)])),
            }
        }
        self.steps.extend(joiners.into_iter().map(|(target, result, codes)| {
let stack = field_name(target);
            let body = quote! {
                let (#values, #depth) = #stacks.#stack.pop_many(#machine.readings());
                let #values = if #values.is_empty() { <#result>::__relparse_missing() } else { <#result>::__relparse_sum(#values) };
                #stacks.#stack.make_room();
                #stacks.#stack.push(#values, #machine.deeper::<#result>(#depth)?);
            };
            Step { codes, body, target: Some(target) }
        }));
        self.constants.extend(quote! {
            const __RELPARSE_SUMMINGS: &[#private::Summing] = &[#(#summings),*];
            const __RELPARSE_MISSINGS: &[::core::primitive::bool] = &[#(#missings),*];
        });
    }
}

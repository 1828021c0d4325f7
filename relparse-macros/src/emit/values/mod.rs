//! The stack machine for typed values: a stack for each type, and a function for each action code.
//!
//! Every value carries its depth, so that one too deep to drop is refused before it is built.

mod sums;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use relparse_core::{Recipe, Type, Values};
use relparse_runtime::tables::{OriginId, Symbol, Table, Tables, Terminal, TerminalId, ValueStackId};
use syn::spanned::Spanned;

use crate::emit::actions::{Argument, Ending};
use crate::emit::nesting::nests;
use crate::emit::{Emitter, local};
use relparse_syntax::Action;

pub(super) struct Machine<'a> {
    emitter: &'a Emitter<'a>,
    values: &'a Values,
    terminals: Vec<Terminal>,
    /// By terminal, in a grammar over bytes.
    stand_ins: Vec<Vec<u8>>,
    /// Each type as text, and as tokens.
    stacks: Vec<(String, TokenStream)>,
    steps: Vec<Step>,
    constants: TokenStream,
    needs_span: Vec<TokenStream>,
}

/// One function.
struct Step {
    codes: Vec<u32>,
    body: TokenStream,
    /// Where it leaves a value.
    target: Option<ValueStackId>,
}

/// A value taken off its stack for an action.
struct Operand {
    /// Its position in the production.
    position: usize,
    value: TokenStream,
    /// None for a symbol without a value.
    depth: Option<TokenStream>,
}

impl<'a> Machine<'a> {
    /// Also notes in `tables` which action codes do something, and where they leave their values.
    pub(super) fn new(emitter: &'a Emitter, values: &'a Values, tables: &mut Tables) -> Self {
        let mut machine = Self {
            emitter,
            values,
            terminals: tables.terminals.to_vec(),
            stand_ins: tables.lexicon.stand_ins.to_vec(),
            stacks: Default::default(),
            steps: Default::default(),
            constants: Default::default(),
            needs_span: Default::default(),
        };
        for terminal in TerminalId::all(values.terminals.len()) {
            if let Some(body) = machine.shift(terminal) {
                machine.add_step(tables.shift_code(terminal), body, values.terminals[terminal].as_ref());
            }
        }
        let mut origins: Vec<OriginId> =
            tables.productions.iter().filter_map(|production| production.origin).collect();
        origins.sort();
        origins.dedup();
        for origin in origins {
            let Some(recipe) = values.recipes.get(origin.index()) else { continue };
            // The value of an entry point stays on its stack.
            let is_start =
                recipe.parts.first().is_some_and(|part| part.symbol == Symbol::Terminal(TerminalId::EDGE));
            let body = if is_start { None } else { machine.reduce(recipe, origin) };
            let Some(body) = body else { continue };
            let result = values.rules[recipe.rule].as_ref();
            machine.add_step(tables.reduce_code(origin), body, result);
            if let Some(Symbol::Terminal(last)) = recipe.parts.last().map(|part| part.symbol)
                && values.type_of(Symbol::Terminal(last)).is_some()
            {
                let calls =
                    [tables.shift_code(last), tables.reduce_code(origin)].map(|code| emitter.call_step(code));
                machine.add_step(tables.fused_code(origin), quote!(#(#calls?;)*), result);
            }
        }
        tables.actions = machine.steps.iter().flat_map(|step| &step.codes).copied().collect();
        machine.sums(tables);
        tables.targets = machine.targets();
        machine.drops(tables);
        machine
    }

    fn add_step(&mut self, code: u32, body: TokenStream, result: Option<&Type>) {
        let target = result.map(|result| self.stack_id(result));
        self.steps.push(Step { codes: vec![code], body, target });
    }

    fn targets(&self) -> Table<Option<ValueStackId>> {
        let mut targets = Vec::new();
        for step in &self.steps {
            for &code in &step.codes {
                targets.resize(targets.len().max(code as usize + 1), None);
                targets[code as usize] = step.target;
            }
        }
        targets.into_iter().collect()
    }

    /// The steps for the values that a failed action leaves without a use.
    fn drops(&mut self, tables: &Tables) {
        let stacks = local("stacks");
        for stack in ValueStackId::all(self.stacks.len()) {
            let field = field_name(stack);
            self.add_step(tables.drop_code(stack), quote!(#stacks.#field.drop_top();), None);
        }
    }

    /// The field that holds values of this type.
    pub(super) fn stack(&mut self, value: &Type) -> Ident {
        field_name(self.stack_id(value))
    }

    fn stack_id(&mut self, value: &Type) -> ValueStackId {
        let tokens = self.emitter.rust_type(value);
        let text = tokens.to_string();
        let position = self.stacks.iter().position(|stack| stack.0 == text).unwrap_or_else(|| {
            self.stacks.push((text, tokens));
            self.stacks.len() - 1
        });
        ValueStackId::new(position)
    }

    fn shift(&mut self, terminal: TerminalId) -> Option<TokenStream> {
        let value_type = self.values.terminals[terminal].as_ref()?;
        let stack = self.stack(value_type);
        let result = self.emitter.rust_type(value_type);
        let Emitter { private, unit, .. } = self.emitter;
        let [machine, stacks, value, error] = ["machine", "stacks", "value", "error"].map(local);
        let code = terminal.index().checked_sub(1).and_then(|token| self.emitter.source.tokens.get(token));
        let shown = &self.terminals[terminal.index()];
        let name = self.emitter.source.grammar.token(terminal).map_or(&shown.name, |token| &token.name.text);
        let number = terminal.0;
        let text = match shown.is_spelled_out {
            true => quote!(#machine.leaf_text::<#unit>(#private::TerminalId(#number))),
            false => quote!(#machine.text::<#unit>()),
        };
        if self.values.empty_tokens.contains(number) {
            self.needs_span.push(quote!(true));
        }
        let expression = match (value_type, code.and_then(|code| Some((code, code.payload.as_ref()?)))) {
            (Type::Text, _) => text,
            // The closure gives `return` a place to go.
            (_, Some((code, payload))) => {
                let payload = self.emitter.payload(name, code, payload, &result);
                let error = &self.emitter.error;
                quote!({
                    #[allow(unused_variables, unreachable_patterns, unreachable_code)]
                    let #value = (|| -> ::core::result::Result<#result, #error> #payload)()?;
                    #value
                })
            }
            _ => quote_spanned! {Span::call_site().located_at(result.span())=>
                match <#result as ::core::str::FromStr>::from_str(#private::Unit::to_text(#text, #machine, #name)?) {
                    ::core::result::Result::Ok(#value) => #value,
                    ::core::result::Result::Err(#error) => {
                        let #error = #machine.token_failed(#name, #private::Failure(#error).cause());
                        return ::core::result::Result::Err(#error);
                    }
                }
            },
        };
        Some(
            quote!(#stacks.#stack.make_room(); let #value: #result = #expression; #stacks.#stack.push(#value, 0);),
        )
    }

    /// None if the production leaves the stacks as they are.
    fn reduce(&mut self, recipe: &Recipe, origin: OriginId) -> Option<TokenStream> {
        let result = self.values.rules[recipe.rule].as_ref();
        let target = result.map(|result| self.stack(result));
        let sources: Vec<Option<Ident>> =
            recipe.parts.iter().map(|part| Some(self.stack(self.values.type_of(part.symbol)?))).collect();
        let is_idle = recipe.parts.iter().zip(&sources).all(|(part, source)| part.kept == source.is_some())
            && sources.iter().flatten().eq(&target);
        if is_idle
            && (recipe.action == relparse_core::Action::Pass
                || target.is_none() && recipe.action != relparse_core::Action::User)
        {
            return None;
        }
        let [stacks, value, depth] = ["stacks", "value", "depth"].map(local);
        // The list that grows stays where it is.
        let stays = usize::from(recipe.action == relparse_core::Action::Push && target.is_some());
        let (pops, operands) = self.pop(recipe, &sources, stays);
        let rust_type = self.emitter.rust_type(result.unwrap_or(&Type::UNIT));
        let depths = self.depth(recipe, &operands, &rust_type);
        let expression = self.expression(recipe, origin, &operands, &rust_type);
        // Whatever can fail comes before the values leave their stacks, so that they can stay in registers.
        let ready = quote!(let #depth = #depths;);
        Some(match (target, recipe.action) {
            (None, relparse_core::Action::User) => quote!(#pops let (): () = #expression;),
            (None, _) => pops,
            (Some(stack), relparse_core::Action::Push) => {
                quote! {
                    #ready
                    #stacks.#stack.make_room_in_top();
                    #pops
                    #stacks.#stack.extend_top(#expression, #depth);
                }
            }
            (Some(stack), relparse_core::Action::NewList) => {
                let private = &self.emitter.private;
                let list = local("list");
                let items = operands.len();
                let fill = (items > 0).then(|| quote!(#private::add_to(&mut #list, #expression);));
                quote! {
                    #ready
                    #stacks.#stack.make_room();
                    #[allow(unused_mut)]
                    let mut #list = #private::new_list(#items);
                    #pops
                    #fill
                    #stacks.#stack.push(#list, #depth);
                }
            }
            (Some(stack), _) => {
                quote! {
                    #ready
                    #stacks.#stack.make_room();
                    #pops
                    let #value: #rust_type = #expression;
                    #stacks.#stack.push(#value, #depth);
                }
            }
        })
    }

    fn pop(&self, recipe: &Recipe, sources: &[Option<Ident>], stays: usize) -> (TokenStream, Vec<Operand>) {
        let stacks = local("stacks");
        let mut pops = TokenStream::new();
        let mut operands = Vec::new();
        for (position, (part, source)) in recipe.parts.iter().zip(sources).enumerate().skip(stays).rev() {
            let span = Span::mixed_site().located_at(self.span(recipe, position));
            let value = Ident::new(&format!("__value_{position}"), span);
            let above = sources[position + 1..].iter().filter(|other| *other == source).count();
            pops.extend(source.iter().map(|source| quote!(let #value = #stacks.#source.pop();)));
            let value = if source.is_some() { quote!(#value) } else { quote_spanned!(span=> ()) };
            let depth = source.as_ref().map(|source| quote!(#stacks.#source.depth(#above)));
            if part.kept {
                operands.push(Operand { position, value, depth });
            }
        }
        operands.reverse();
        (pops, operands)
    }

    fn span(&self, recipe: &Recipe, position: usize) -> Span {
        let source = self.emitter.source;
        let term = recipe
            .source
            .map(|(rule, alternative)| &source.grammar.rules[rule].alternatives[alternative].terms[position]);
        source.places.span(term.map_or(self.values.places[recipe.rule], |term| term.place))
    }

    /// A variant is one level deeper than its fields. So is a block than the values that it seems to nest.
    /// Lists and options add none.
    fn depth(&self, recipe: &Recipe, operands: &[Operand], result: &TokenStream) -> TokenStream {
        let source = self.emitter.source;
        let machine = local("machine");
        let ending = recipe.source.map(|(rule, position)| {
            (&source.rules[rule].actions[position], &source.grammar.rules[rule].alternatives[position].terms)
        });
        let depths = operands.iter().filter_map(|Operand { position, depth, .. }| {
            let deepens = match ending {
                Some((Action::Variant(..), _)) => true,
                Some((Action::Block { block, .. }, terms)) => {
                    let is_enclosed = recipe.parts[*position].enclosed;
                    terms[*position]
                        .binding
                        .as_ref()
                        .is_some_and(|name| nests(block, &name.text, is_enclosed, result))
                }
                _ => false,
            };
            depth.as_ref().map(|depth| {
                if deepens { quote!(#machine.deeper::<#result>(#depth)?) } else { quote!(#depth) }
            })
        });
        depths.reduce(|left, right| quote!(::core::cmp::Ord::max(#left, #right))).unwrap_or(quote!(0))
    }

    fn expression(
        &mut self,
        recipe: &Recipe,
        origin: OriginId,
        operands: &[Operand],
        result: &TokenStream,
    ) -> TokenStream {
        let emitter = self.emitter;
        let values = operands.iter().map(|operand| &operand.value);
        let span = operands.first().map_or(Span::call_site(), |first| {
            Span::call_site().located_at(self.span(recipe, first.position))
        });
        let (rule, position) = match (recipe.action, recipe.source) {
            (relparse_core::Action::User, Some(source)) => source,
            (relparse_core::Action::Present, _) => return quote!(::core::option::Option::Some(#(#values)*)),
            (relparse_core::Action::Text, _) => {
                let machine = local("machine");
                let unit = &emitter.unit;
                return quote!(#machine.text::<#unit>());
            }
            (relparse_core::Action::Spell(terminal), _) => {
                return self.spelling(terminal);
            }
            (relparse_core::Action::Absent, _) => return quote!(::core::option::Option::None),
            _ if operands.len() == 1 => return quote!(#(#values)*),
            _ => return quote_spanned!(span=> (#(#values),*)),
        };
        let terms = &emitter.source.grammar.rules[rule].alternatives[position].terms;
        let symbols = |end: usize| recipe.parts[..end].iter().filter(|part| !part.is_test).count();
        let argument = |&Operand { position, ref value, .. }: &Operand| Argument {
            term: &terms[position],
            value: value.clone(),
            symbols: symbols(position)..symbols(position + 1),
        };
        let arguments: Vec<_> = operands.iter().map(argument).collect();
        let ending = Ending {
            emitter,
            rule: &emitter.source.grammar.rules[rule],
            arguments,
            symbols: symbols(terms.len()),
            result,
        };
        let built = match &emitter.source.rules[rule].actions[position] {
            Action::Block { block, fallible } => ending.block(block, *fallible),
            Action::Variant(variant, given) => {
                let (built, constants) =
                    ending.variant(variant, given, &format_ident!("__RELPARSE_CALL_{}", origin.0));
                self.constants.extend(constants);
                built
            }
            Action::Pass => return quote!(()),
        };
        self.needs_span.push(built.needs_span);
        built.expression
    }

    /// A literal as the grammar has it.
    fn spelling(&self, terminal: TerminalId) -> TokenStream {
        let literal = self.terminals[terminal.index()].literal.as_ref();
        let Some(stand_in) = self.stand_ins.get(terminal.index()) else { return quote!(#literal) };
        let bytes = Literal::byte_string(literal.map_or(stand_in.as_slice(), String::as_bytes));
        quote!(#bytes.as_slice())
    }

    /// `__RelparseStacks`, `__relparse_run`, and `__RELPARSE_SHAPE`.
    pub(super) fn finish(self) -> TokenStream {
        let Emitter { private, lifetimes, token_type, error, .. } = self.emitter;
        let [machine, stacks, all, tokens, code] = ["machine", "stacks", "all", "tokens", "code"].map(local);
        let [driver, done] = ["driver", "done"].map(local);
        let context_parameter = self.emitter.context_parameter("'_");
        let fields: Vec<Ident> = ValueStackId::all(self.stacks.len()).map(field_name).collect();
        let types = self.stacks.iter().map(|stack| &stack.1);
        let generics = quote!(<#(#lifetimes),*>);
        let constants = &self.constants;
        let needs_span = &self.needs_span;
        let (functions, arms): (TokenStream, TokenStream) = self
            .steps
            .iter()
            .map(|Step { codes, body, .. }| {
                let name = step_name(codes[0]);
                let call = self.emitter.call_step(codes[0]);
                let codes = codes.iter().map(|&code| Literal::u32_unsuffixed(code));
                let function = quote! {
                    #[inline]
                    fn #name #generics(
                        #stacks: &mut __RelparseStacks #generics,
                        #machine: &#private::Machine<'_, 'input>,
                        #tokens: &[#token_type],
                        #context_parameter
                    ) -> ::core::result::Result<(), #error> {
                        #body
                        ::core::result::Result::Ok(())
                    }
                };
                (function, quote!(#(#codes)|* => #call,))
            })
            .unzip();
        quote! {
            #[allow(unused_imports)]
            use #private::{DisplayedCause as _, NoStandIn as _, NotDerived as _, UnknownCause as _, put as __relparse_put};
            #constants
            const __RELPARSE_SHAPE: #private::Shape = #private::Shape::new(&[#(#needs_span),*], __RELPARSE_SUMMINGS, __RELPARSE_MISSINGS);
            struct __RelparseStacks #generics {
                #(#fields: #private::Stack<#types>,)*
                lifetimes: ::core::marker::PhantomData<(#(&#lifetimes (),)*)>,
            }
            #functions
            fn __relparse_run #generics(
                #driver: &mut impl #private::Driver<'input>,
                #tokens: &[#token_type],
                #context_parameter
            ) -> ::core::result::Result<__RelparseStacks #generics, #error> {
                let mut #all = __RelparseStacks {
                    #(#fields: #private::Stack::new(),)*
                    lifetimes: ::core::marker::PhantomData,
                };
                let #stacks = &mut #all;
                while let ::core::option::Option::Some(#code) = #private::Driver::next_code(#driver) {
                    let #machine = #private::Driver::machine(#driver);
                    let #done = match #code { #arms _ => ::core::result::Result::Ok(()) };
                    #private::Driver::go_on(#driver, #done)?;
                }
                #private::Driver::finish(#driver)?;
                ::core::result::Result::Ok(#all)
            }
        }
    }
}

fn field_name(stack: ValueStackId) -> Ident {
    format_ident!("stack_{}", stack.0)
}

fn step_name(code: u32) -> Ident {
    format_ident!("__relparse_step_{code}")
}

impl Emitter<'_> {
    fn call_step(&self, code: u32) -> TokenStream {
        let name = step_name(code);
        let context = self.context_argument();
        let [stacks, machine, tokens] = ["stacks", "machine", "tokens"].map(local);
        quote!(#name(#stacks, #machine, #tokens, #context))
    }
}

//! A language server for Lua, on standard input and output. Only this file knows the language.

mod document;
mod features;
#[path = "../lua/parser.rs"]
mod parser;
mod server;
#[path = "../lua/syntax.rs"]
mod syntax;

use relparse::Node;

use features::{Language, Symbol, SymbolKind};
use parser::{Lua, LuaTerminal, views};

fn symbol<'tree, 'input>(node: Node<'tree, 'input, Lua>) -> Option<Symbol<'tree, 'input, Lua>> {
    if let Some(function) = views::StatFunction::cast(node) {
        Some((*function.funcname(), SymbolKind::Function))
    } else if let Some(function) = views::StatLocalFunction::cast(node) {
        Some((function.name_token(), SymbolKind::Function))
    } else {
        views::Attname::cast(node).map(|variable| (variable.name_token(), SymbolKind::Variable))
    }
}

fn main() -> server::Outcome {
    server::serve(&Language {
        errors: |text| Lua::new().parse_recovering(text).errors,
        tree: |text| Lua::new().tree_recovering(text).value,
        prefix: |text| Lua::new().text_prefix_recovering(text).ok(),
        literal: LuaTerminal::literal,
        name: LuaTerminal::Name,
        symbol,
    })
}

//! Guessing whether a block nests one value inside another, which only its text can tell.
//!
//! A wrong yes refuses a long list, and a wrong no lets a value grow too deep to drop. So yes needs a sign.

use proc_macro2::{Group, TokenStream, TokenTree};

use super::actions::is_word;
use relparse_syntax::mentions;

const POINTERS: [&str; 3] = ["Box", "Rc", "Arc"];
const COLLECTIONS: [&str; 7] =
    ["Vec", "VecDeque", "LinkedList", "HashMap", "HashSet", "BTreeMap", "BTreeSet"];

/// Whether `block`, whose value is a `result`, holds the variable `name` a level down. `is_enclosed` says that the
/// variable's symbol has input on both sides.
pub(super) fn nests(block: &Group, name: &str, is_enclosed: bool, result: &TokenStream) -> bool {
    let text = result.to_string();
    let head = text.split('<').next().and_then(|path| path.rsplit(':').next()).unwrap_or_default().trim();
    if head == "String" || ends_with(block, name) {
        return false;
    }
    let is_called =
        |trees: &[TokenTree], method: &str| trees.get(2).is_some_and(|tree| is_word(tree, method));
    let holds_name = |tree: &TokenTree| mentions(&tree.clone().into(), &|trees| is_word(&trees[0], name));
    let is_held = mentions(&block.stream(), &|trees| match &trees[0] {
        first if POINTERS.iter().any(|pointer| is_word(first, pointer)) => {
            trees.get(4).is_some_and(holds_name)
        }
        first if is_word(first, "vec") => {
            !COLLECTIONS.contains(&head) && trees.get(2).is_some_and(holds_name)
        }
        first => !COLLECTIONS.contains(&head) && is_word(first, name) && is_called(trees, "into"),
    });
    is_enclosed || is_held || POINTERS.contains(&head)
}

/// Whether the block's value is the variable itself.
fn ends_with(block: &Group, name: &str) -> bool {
    match &block.stream().into_iter().collect::<Vec<_>>()[..] {
        [last] => is_word(last, name),
        [.., before, last] => {
            is_word(last, name) && (before.to_string() == ";" || matches!(before, TokenTree::Group(_)))
        }
        [] => false,
    }
}

//! Attributes on the struct, on rules and on tokens.

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;
use relparse_core::compiler::grammar::{Attributes, Lint, LintLevel};
use relparse_core::compiler::{Diagnostic, nearest};

use crate::tokens::{Cursor, Token, stream};

/// The attributes of one item.
#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) attributes: Attributes,
    pub(crate) docs: TokenStream,
    /// The function in `#[scan]`.
    pub(crate) scan: Option<TokenStream>,
    /// Levels for the compiler's own lints.
    pub(crate) lints: Vec<TokenStream>,
}

/// What an item is called in messages, and which of the attributes that are not for all items it takes.
pub(crate) type Target = (&'static str, &'static [&'static str]);

pub(crate) const STRUCT: Target = ("the struct", &["prefer_first", "prefer_longest", "ignore_case"]);
pub(crate) const RULE: Target = ("a rule", &["prefer_first", "prefer_longest", "inline", "label"]);
pub(crate) const TOKEN: Target = ("a token", &["contextual", "ignore_case", "label", "priority", "scan"]);
pub(crate) const SKIP: Target = ("a skip", &["ignore_case", "priority", "scan"]);
pub(crate) const OTHER: Target = ("this item", &[]);

const KNOWN: [&str; 13] = [
    "prefer_first",
    "prefer_longest",
    "contextual",
    "ignore_case",
    "inline",
    "label",
    "priority",
    "scan",
    "allow",
    "warn",
    "deny",
    "expect",
    "cfg",
];

/// Takes the insides of the attributes at the cursor.
pub(crate) fn take<'a>(cursor: &mut Cursor<'a>) -> Vec<Cursor<'a>> {
    let mut groups = Vec::new();
    while cursor.sees(0, |token| token.is('#')) && cursor.sees(1, |token| token.is_group(Delimiter::Bracket))
    {
        groups.push(cursor.take(2)[1].cursor());
    }
    groups
}

pub(crate) fn read(groups: &[Cursor], target: Target, mistakes: &mut Vec<Diagnostic>) -> Marks {
    let mut marks = Marks::default();
    mistakes.extend(groups.iter().filter_map(|group| marks.read(*group, target).err()));
    marks
}

impl Marks {
    fn read(&mut self, mut cursor: Cursor, (item, taken): Target) -> Result<(), Diagnostic> {
        let tokens = cursor.rest;
        let name = cursor.name("the name of an attribute", "for example, `#[prefer_first]`")?;
        match name.text.as_str() {
            "doc" => {
                let doc = stream(tokens);
                self.docs.extend(quote!(#[#doc]));
                return Ok(());
            }
            "derive" if item == STRUCT.0 => {
                let help = "remove it: the struct is already `Clone`, `Copy`, `Debug`, `Default` and `Eq`";
                return Err(Diagnostic::error(name.place, "the parser struct takes no derives", help));
            }
            "allow" => self.read_lints(&tokens[0], &mut cursor, LintLevel::Allow)?,
            "warn" => self.read_lints(&tokens[0], &mut cursor, LintLevel::Warn)?,
            "deny" | "forbid" => self.read_lints(&tokens[0], &mut cursor, LintLevel::Deny)?,
            "expect" => self.read_lints(&tokens[0], &mut cursor, LintLevel::Expect(name.place))?,
            "cfg" | "cfg_attr" => {
                return Err(Diagnostic::error(
                    name.place,
                    "expected one condition",
                    "write `#[cfg(feature = \"name\")]`",
                ));
            }
            known if KNOWN.contains(&known) && !taken.contains(&known) => {
                let homes = [STRUCT, RULE, TOKEN, SKIP]
                    .into_iter()
                    .filter(|target| target.1.contains(&known))
                    .map(|target| target.0);
                let help = format!("put it on {}", homes.collect::<Vec<_>>().join(" or "));
                return Err(Diagnostic::error(
                    name.place,
                    format!("`#[{known}]` means nothing on {item}"),
                    help,
                ));
            }
            "prefer_first" => self.attributes.prefer_first = true,
            "prefer_longest" => self.attributes.prefer_longest = true,
            "ignore_case" => self.attributes.ignore_case = true,
            "inline" => self.attributes.inline = true,
            "contextual" => self.attributes.contextual = true,
            "label" => self.attributes.label = Some(label(&mut cursor)?),
            "priority" => self.attributes.priority = priority(&mut cursor)?,
            "scan" => {
                let function =
                    cursor.take_if(|token| token.is_group(Delimiter::Parenthesis) && !token.inner.is_empty());
                let help =
                    "write `#[scan(function)]`, for a `fn(opening: &str, rest: &str) -> Option<usize>`";
                self.scan = Some(stream(
                    &function.ok_or_else(|| cursor.expected("a function in parentheses", help))?.inner,
                ));
            }
            unknown => {
                let help = nearest(unknown, KNOWN)
                    .map_or(format!("the attributes are `{}`", KNOWN.join("`, `")), |near| {
                        format!("did you mean `{near}`?")
                    });
                return Err(Diagnostic::error(name.place, format!("unknown attribute `{unknown}`"), help));
            }
        }
        cursor.finish("the end of the attribute", "remove the rest")
    }

    fn read_lints(&mut self, word: &Token, cursor: &mut Cursor, level: LintLevel) -> Result<(), Diagnostic> {
        let list = cursor.take_if(|token| token.is_group(Delimiter::Parenthesis));
        let list = list
            .ok_or_else(|| cursor.expected("lints in parentheses", "for example, `#[allow(ambiguity)]`"))?;
        for lint in list
            .inner
            .split(|token| token.is(','))
            .filter(|lint| !lint.is_empty() && !lint[0].is_word("reason"))
        {
            let name = stream(lint).to_string();
            let level = if name == "warnings" && matches!(level, LintLevel::Expect(_)) {
                LintLevel::Allow
            } else {
                level
            };
            let ours = Lint::ALL.into_iter().filter(|lint| name == lint.name() || name == "warnings");
            if ours.map(|lint| self.attributes.lints[lint as usize] = Some(level)).count() == 1 {
                continue;
            }
            if let Some(near) = nearest(&name, Lint::ALL.map(Lint::name)) {
                return Err(Diagnostic::error(
                    lint[0].place,
                    format!("unknown lint `{name}`"),
                    format!("did you mean `{near}`?"),
                ));
            }
            let (word, lint) = (&word.tree, stream(lint));
            self.lints.push(quote!(#[#word(#lint)]));
        }
        Ok(())
    }
}

fn label(cursor: &mut Cursor) -> Result<String, Diagnostic> {
    let text = cursor.eat('=').then(|| cursor.take_if(|token| token.string().is_some())?.string()).flatten();
    Ok(text.ok_or_else(|| cursor.expected("`=` and a string", "write `#[label = \"an operator\"]`"))?.0)
}

fn priority(cursor: &mut Cursor) -> Result<i32, Diagnostic> {
    let (start, has_sign) = (*cursor, cursor.eat('='));
    let digits: String = cursor.take(cursor.rest.len()).iter().map(|token| token.tree.to_string()).collect();
    let number = digits.replace('_', "").parse().ok().filter(|_| has_sign);
    number.ok_or_else(|| start.expected("`=` and a whole number", "write `#[priority = -1]`"))
}

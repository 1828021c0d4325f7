//! Attributes on the struct, on rules and on tokens.

use std::num::NonZeroU32;
use std::str::FromStr;

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;
use relparse_core::grammar::{Attributes, Lint, LintLevel, Name};
use relparse_core::{Diagnostic, nearest};
use relparse_runtime::tables::ModeStep;

use crate::tokens::{Cursor, Token, stream};

/// The attributes of one item.
#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) attributes: Attributes,
    pub(crate) docs: TokenStream,
    pub(crate) is_override: bool,
    /// The function in `#[scan]`.
    pub(crate) scan: Option<TokenStream>,
    /// Levels for the compiler's own lints.
    pub(crate) lints: Vec<TokenStream>,
}

/// What an item is called in messages, and which of the attributes that are not for all items it takes.
pub(crate) type Target = (&'static str, &'static [&'static str]);

pub(crate) const STRUCT: Target =
    ("the struct", &["prefer_first", "prefer_longest", "like_antlr", "ignore_case"]);
pub(crate) const RULE: Target =
    ("a rule", &["prefer_first", "prefer_longest", "inline", "leaf", "label", "override"]);
pub(crate) const EXTENSION: Target = ("`|=`", &[]);
pub(crate) const TOKEN: Target = (
    "a token",
    &[
        "contextual",
        "ignore_case",
        "label",
        "priority",
        "scan",
        "depth",
        "depth_limit",
        "nested",
        "push",
        "switch",
        "pop",
        "yields",
        "more",
        "override",
    ],
);
pub(crate) const SKIP: Target = (
    "a skip",
    &[
        "ignore_case",
        "priority",
        "scan",
        "depth",
        "depth_limit",
        "nested",
        "push",
        "switch",
        "pop",
        "override",
    ],
);
pub(crate) const PATTERN: Target = ("a pattern", &["ignore_case", "depth", "depth_limit", "override"]);
pub(crate) const GAP: Target = ("a gap", &["ignore_case", "label"]);
pub(crate) const OTHER: Target = ("this item", &[]);

const KNOWN: [&str; 24] = [
    "prefer_first",
    "prefer_longest",
    "contextual",
    "ignore_case",
    "inline",
    "leaf",
    "label",
    "priority",
    "scan",
    "depth",
    "depth_limit",
    "nested",
    "push",
    "switch",
    "pop",
    "yields",
    "more",
    "like_antlr",
    "override",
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
                let homes = [STRUCT, RULE, TOKEN, SKIP, PATTERN, GAP]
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
            own if KNOWN.contains(&own) => self.read_own(own, &mut cursor)?,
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

    fn read_own(&mut self, name: &str, cursor: &mut Cursor) -> Result<(), Diagnostic> {
        let attributes = &mut self.attributes;
        match name {
            "prefer_first" => attributes.prefer_first = true,
            "prefer_longest" => attributes.prefer_longest = true,
            "like_antlr" => {
                attributes.like_antlr = true;
                attributes.prefer_first = true;
            }
            "ignore_case" => attributes.ignore_case = true,
            "inline" => attributes.inline = true,
            "override" => self.is_override = true,
            "leaf" => attributes.leaf = true,
            "contextual" => attributes.contextual = true,
            "label" => attributes.label = Some(label(cursor)?),
            "priority" => {
                attributes.priority = number(cursor, "a whole number", "write `#[priority = -1]`")?;
                attributes.has_priority = true;
            }
            "depth" | "depth_limit" => {
                let help = format!("write `#[{name} = 8]`");
                attributes.depth = Some(number::<NonZeroU32>(cursor, "a positive number", &help)?.get());
                attributes.is_depth_a_limit = name == "depth_limit";
            }
            "nested" => {
                attributes.nested =
                    Some(brackets(cursor, "write `#[nested(\"/*\", \"*/\")]`, with two literals")?)
            }
            "push" => attributes.steps.push(ModeStep::Push(argument(cursor, "write `#[push(MODE)]`")?)),
            "switch" => attributes.steps.push(ModeStep::Switch(argument(cursor, "write `#[switch(MODE)]`")?)),
            "pop" => attributes.steps.push(ModeStep::Pop),
            "yields" => attributes.yields = Some(argument(cursor, "write `#[yields(TOKEN)]`")?),
            "more" => attributes.more = true,
            _ => self.scan = Some(function(cursor)?),
        }
        Ok(())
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
            let word = &word.tree;
            let lint = stream(lint);
            self.lints.push(quote!(#[#word(#lint)]));
        }
        Ok(())
    }
}

fn label(cursor: &mut Cursor) -> Result<String, Diagnostic> {
    let text = cursor.eat('=').then(|| cursor.take_if(|token| token.string().is_some())?.string()).flatten();
    Ok(text.ok_or_else(|| cursor.expected("`=` and a string", "write `#[label = \"an operator\"]`"))?.0)
}

fn number<T: FromStr>(cursor: &mut Cursor, wanted: &str, help: &str) -> Result<T, Diagnostic> {
    let start = *cursor;
    let has_sign = cursor.eat('=');
    let digits: String = cursor.take(cursor.rest.len()).iter().map(|token| token.tree.to_string()).collect();
    let number = digits.replace('_', "").parse().ok().filter(|_| has_sign);
    number.ok_or_else(|| start.expected(&format!("`=` and {wanted}"), help))
}

fn argument(cursor: &mut Cursor, help: &str) -> Result<Name, Diagnostic> {
    let group = cursor.take_if(|token| token.is_group(Delimiter::Parenthesis));
    let mut inner = group.ok_or_else(|| cursor.expected("a name in parentheses", help))?.cursor();
    inner.name("a name", help).and_then(|name| inner.finish("`)`", help).map(|()| name))
}

/// `("/*", "*/")`.
pub(crate) fn brackets(cursor: &mut Cursor, help: &str) -> Result<[String; 2], Diagnostic> {
    let group = cursor
        .take_if(|token| token.is_group(Delimiter::Parenthesis))
        .ok_or_else(|| cursor.expected("`(`", help))?;
    let texts =
        group.inner.split(|token| token.is(',')).filter(|part| !part.is_empty()).map(|part| match part {
            [only] => only.string().map(|(text, _)| text),
            _ => None,
        });
    match texts.collect::<Option<Vec<String>>>().map(<[String; 2]>::try_from) {
        Some(Ok(pair)) => Ok(pair),
        _ => Err(Diagnostic::error(group.place, "expected an opening and a closing", help)),
    }
}

fn function(cursor: &mut Cursor) -> Result<TokenStream, Diagnostic> {
    let group = cursor.take_if(|token| token.is_group(Delimiter::Parenthesis) && !token.inner.is_empty());
    let help = "write `#[scan(function)]`, for a `fn(opening: &str, rest: &str) -> Option<usize>`";
    Ok(stream(&group.ok_or_else(|| cursor.expected("a function in parentheses", help))?.inner))
}

//! From ANTLR's names for Unicode properties to those of a pattern.

use std::ops::RangeInclusive;

use icu_properties::props::{self, EnumeratedProperty, ParseableEnumeratedProperty};
use icu_properties::{CodePointMapData, CodePointSetData, PropertyParser};
use unicode_blocks::UnicodeBlock;

use super::characters::{Member, NOTHING, Read, class};

const REGIONS_AND_KEYCAPS: &str = r"\p{Regional_Indicator}*#0-9\x{A9}\x{AE}\x{2122}\x{3030}\x{303D}";
const VISIBLE: &str = r"[^\p{White_Space}\p{Cc}\p{Cn}]";

/// Unicode's short names for blocks that do not follow from the long name's words.
const SHORT_BLOCK_NAMES: [(&str, &str); 19] = [
    ("ascii", "Basic Latin"),
    ("alphabeticpf", "Alphabetic Presentation Forms"),
    ("canadiansyllabics", "Unified Canadian Aboriginal Syllabics"),
    ("cjk", "CJK Unified Ideographs"),
    ("cyrillicsupplementary", "Cyrillic Supplement"),
    ("diacriticals", "Combining Diacritical Marks"),
    ("diacriticalsext", "Combining Diacritical Marks Extended"),
    ("diacriticalsforsymbols", "Combining Diacritical Marks for Symbols"),
    ("diacriticalssup", "Combining Diacritical Marks Supplement"),
    ("greek", "Greek and Coptic"),
    ("hangul", "Hangul Syllables"),
    ("modifierletters", "Spacing Modifier Letters"),
    ("punctuation", "General Punctuation"),
    ("music", "Musical Symbols"),
    ("idc", "Ideographic Description Characters"),
    ("ocr", "Optical Character Recognition"),
    ("pua", "Private Use Area"),
    ("ucas", "Unified Canadian Aboriginal Syllabics"),
    ("vs", "Variation Selectors"),
];

/// As a pattern has it. `open` is `p{name` or `P{name`.
pub fn property(open: &str) -> Read<String> {
    let written = format!("\\{open}}}");
    let name = open[1..].strip_prefix('{').ok_or(r"write a property as `\p{Letter}`")?;
    let members = match composed(&loose(name)) {
        Some(members) => members,
        None if regex_syntax::parse(&written).is_ok() => return Ok(written),
        None => listed(&loose(name))
            .ok_or_else(|| format!("the property `{written}` is unknown; list its characters"))?,
    };
    Ok(format!("[{}{members}]", if open.starts_with('P') { "^" } else { "" }))
}

fn loose(name: &str) -> String {
    name.replace(['_', '-', ' '], "").to_lowercase()
}

/// The inside of a class, for a property that is made of others.
fn composed(name: &str) -> Option<String> {
    Some(match name {
        "alnum" => r"\p{Alphabetic}\p{Nd}".to_string(),
        "blank" => r"\t\p{Zs}".to_string(),
        "graph" => VISIBLE.to_string(),
        "print" => format!(r"{VISIBLE}\p{{Zs}}"),
        "xdigit" => r"\p{Hex_Digit}\p{Nd}".to_string(),
        // To Unicode it is only `Cc`.
        "control" => r"\p{C}".to_string(),
        "cs" | "surrogate" | "gc=cs" | "generalcategory=cs" | "generalcategory=surrogate" => {
            NOTHING.to_string()
        }
        "emojipresentation=emojidefault" => r"\p{Emoji}&&\p{Emoji_Presentation}".to_string(),
        "emojipresentation=textdefault" => r"\p{Emoji}--\p{Emoji_Presentation}".to_string(),
        "emojipresentation=text" => r"\P{Emoji}".to_string(),
        "emojirk" => REGIONS_AND_KEYCAPS.to_string(),
        "emojinrk" => format!(r"\p{{Emoji}}--{REGIONS_AND_KEYCAPS}"),
        _ => return None,
    })
}

/// The same for one that patterns lack, by its ranges.
fn listed(name: &str) -> Option<String> {
    let ranges = match name.split_once('=') {
        Some(("blk" | "block", value)) => block(value)?,
        Some(("bc" | "bidiclass", value)) => valued::<props::BidiClass>(value)?,
        Some(("ccc" | "canonicalcombiningclass", value)) => valued::<props::CanonicalCombiningClass>(value)?,
        Some(("ea" | "eastasianwidth", value)) => valued::<props::EastAsianWidth>(value)?,
        Some(("hst" | "hangulsyllabletype", value)) => valued::<props::HangulSyllableType>(value)?,
        Some(("insc" | "indicsyllabiccategory", value)) => valued::<props::IndicSyllabicCategory>(value)?,
        Some(("jt" | "joiningtype", value)) => valued::<props::JoiningType>(value)?,
        Some(("lb" | "linebreak", value)) => valued::<props::LineBreak>(value)?,
        Some(("vo" | "verticalorientation", value)) => valued::<props::VerticalOrientation>(value)?,
        Some(_) => return None,
        None if ["cwkcf", "changeswhennfkccasefolded"].contains(&name) => {
            CodePointSetData::new::<props::ChangesWhenNfkcCasefolded>().iter_ranges().collect()
        }
        None => block(name.strip_prefix("in")?)?,
    };
    let members: Vec<Member> =
        ranges.into_iter().map(|range| Member::Range(*range.start(), *range.end())).collect();
    Some(class(&members, false))
}

fn valued<P: EnumeratedProperty + ParseableEnumeratedProperty + PartialEq>(
    value: &str,
) -> Option<Vec<RangeInclusive<u32>>> {
    let value = PropertyParser::<P>::new().get_loose(value)?;
    Some(CodePointMapData::<P>::new().iter_ranges_for_value(value).collect())
}

/// By its long name, or else by a short one, as `latinexta` is for Latin Extended-A. Each block begins at a multiple of 16.
fn block(name: &str) -> Option<Vec<RangeInclusive<u32>>> {
    let mut blocks: Vec<UnicodeBlock> =
        ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block).collect();
    blocks.dedup();
    let long = SHORT_BLOCK_NAMES
        .iter()
        .find(|short| short.0 == name)
        .map_or(name.to_string(), |short| loose(short.1));
    let words =
        |block: &UnicodeBlock| block.name().split([' ', '-']).map(str::to_lowercase).collect::<Vec<_>>();
    let shortened = blocks.iter().filter_map(|block| Some((dropped_words(name, &words(block))?, block)));
    let found = blocks.iter().find(|block| loose(block.name()) == long);
    let block = found.or_else(|| Some(shortened.min_by_key(|(dropped, _)| *dropped)?.1))?;
    Some(vec![block.start()..=block.end()])
}

/// How many of the `words` must be left out for `short` to be the others, each whole or cut to at least three letters.
fn dropped_words(short: &str, words: &[String]) -> Option<usize> {
    let Some((word, rest)) = words.split_first() else { return short.is_empty().then_some(0) };
    let cuts = (word.len().min(3)..=word.len()).filter_map(|length| short.strip_prefix(word.get(..length)?));
    let without = dropped_words(short, rest).map(|dropped| dropped + 1);
    cuts.filter_map(|after| dropped_words(after, rest)).chain(without).min()
}

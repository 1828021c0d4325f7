//! The body of a rule.

use relparse_core::nearest;

use super::book::Book;
use super::leaves::Leaves;
use super::syntax::{Count, Element, Repetition, Sequence, Unit, Word};
use super::values::Spelling;
use crate::import::layout::{Layout, flat};
use crate::stderr::Notice;

pub struct Terms<'a> {
    pub book: &'a Book<'a>,
    pub leaves: &'a Leaves<'a>,
    pub spelling: Spelling,
    /// By rule, its name in the result.
    pub names: &'a [String],
    /// That of the leaf which makes one node of any run of letters.
    pub run: &'a str,
    pub has_runs: bool,
    /// What has been left out of the present rule.
    pub notes: Vec<String>,
    pub warnings: Vec<Notice>,
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub unit: &'a Unit,
    pub is_in_leaf: bool,
}

impl Terms<'_> {
    pub fn sequence(&mut self, sequence: &Sequence, setting: Setting) -> Result<Vec<Layout>, Notice> {
        let mut terms = Vec::new();
        for part in sequence {
            terms.append(&mut self.repetition(part, setting)?);
        }
        Ok(terms)
    }

    fn repetition(&mut self, part: &Repetition, setting: Setting) -> Result<Vec<Layout>, Notice> {
        let is_run = !setting.is_in_leaf && self.leaves.is_run(part);
        let term = self.element(part, Setting { is_in_leaf: setting.is_in_leaf || is_run, ..setting })?;
        if part.count.most == Some(0) {
            return Ok(Vec::new());
        }
        let term = counted(term, part.count);
        self.has_runs |= is_run;
        Ok(vec![if is_run { term.between(&format!("{}<", self.run), ">") } else { term }])
    }

    fn element(&mut self, part: &Repetition, setting: Setting) -> Result<Layout, Notice> {
        let file = &setting.unit.file;
        let word = match (&part.element, self.book.target(&part.element)) {
            (_, Some(rule)) => self.names[rule.index()].clone(),
            (Element::Group(alternatives), _) => return self.group(alternatives, setting),
            (Element::Option(alternatives), _) => {
                return Ok(counted(self.group(alternatives, setting)?, Count::OPTION));
            }
            (Element::Value(value), _) => {
                self.spelling.write(value).map_err(|problem| file.error(part.span.clone(), problem))?
            }
            (Element::Name(Word(name, span)), None) => {
                let help = nearest(name, self.book.names())
                    .map_or("import the file that defines it too".to_string(), |near| {
                        format!("did you mean `{near}`?")
                    });
                self.stand_in(
                    name,
                    file.error(span.clone(), format!("no rule is named `{name}`")).help(help),
                    part,
                )
            }
            (Element::Prose(prose), None) => {
                let notice = file.error(part.span.clone(), "prose cannot be imported");
                self.stand_in(
                    prose,
                    notice.help("write out what it says, or import the file that it refers to too"),
                    part,
                )
            }
        };
        Ok(Layout::Word(word))
    }

    fn group(&mut self, alternatives: &[Sequence], setting: Setting) -> Result<Layout, Notice> {
        let mut alternatives: Vec<_> =
            alternatives.iter().map(|own| self.sequence(own, setting)).collect::<Result<_, _>>()?;
        if let [only] = &mut alternatives[..]
            && only.len() == 1
        {
            return Ok(only.remove(0));
        }
        Ok(Layout::Group(String::new(), alternatives, String::new()))
    }

    /// What is not known matches only its own name in brackets, so that the rest can be tried.
    fn stand_in(&mut self, what: &str, warning: Notice, part: &Repetition) -> String {
        let what = what.split_whitespace().collect::<Vec<_>>().join(" ");
        let literal = format!("\"<{}>\"", what.escape_default());
        self.warnings.push(warning.lenient());
        if part.count.most != Some(0) {
            self.notes.push(format!("NOTE: {literal} stands in for what is not defined."));
        }
        literal
    }
}

fn counted(term: Layout, Count { least, most }: Count) -> Layout {
    let suffix = match (least, most) {
        (1, Some(1)) => return term,
        (0, Some(1)) => "?".to_string(),
        (0, None) => "*".to_string(),
        (1, None) => "+".to_string(),
        (_, None) => format!("{{{least},}}"),
        (_, Some(most)) if most == least => format!("{{{least}}}"),
        (_, Some(most)) => format!("{{{least},{most}}}"),
    };
    // Two suffixes in a row would be one operator, such as `*?`.
    if flat(std::slice::from_ref(&term)).ends_with(['?', '*', '+', '}']) {
        return Layout::Group(String::new(), vec![vec![term]], suffix);
    }
    term.between("", &suffix)
}

//! Breaking the body of a rule into lines.

pub const WIDTH: usize = 100;

pub enum Layout {
    Word(String),
    /// Alternatives in parentheses, with what stands before and after those.
    Group(String, Vec<Vec<Self>>, String),
}

impl Layout {
    pub fn between(self, before: &str, after: &str) -> Self {
        match self {
            Self::Word(word) => Self::Word(format!("{before}{word}{after}")),
            Self::Group(opening, alternatives, closing) => {
                Self::Group(format!("{before}{opening}"), alternatives, closing + after)
            }
        }
    }

    fn flat(&self) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::Group(before, alternatives, after) => {
                format!(
                    "{before}({}){after}",
                    alternatives.iter().map(|terms| flat(terms)).collect::<Vec<_>>().join(" | ")
                )
            }
        }
    }
}

pub fn flat(terms: &[Layout]) -> String {
    if terms.is_empty() {
        "()".to_string()
    } else {
        terms.iter().map(Layout::flat).collect::<Vec<_>>().join(" ")
    }
}

/// `terms` from the column `margin` on, where each further line begins too. A group that does not fit a line is opened.
pub fn filled(terms: &[Layout], margin: usize) -> String {
    let mut text = String::new();
    let mut column = margin;
    let line_break = format!("\n{:margin$}", "");
    for term in terms {
        let word = term.flat();
        if !text.is_empty() {
            let fits = column + 1 + word.len() <= WIDTH;
            text += if fits { " " } else { &line_break };
            column = if fits { column + 1 } else { margin };
        }
        column += word.len();
        text += &match term {
            Layout::Group(before, alternatives, after) if column > WIDTH => {
                let inner = margin + before.chars().count();
                let lines: Vec<_> = alternatives.iter().map(|terms| filled(terms, inner + 2)).collect();
                format!("{before}( {} ){after}", lines.join(&format!("\n{:inner$}| ", "")))
            }
            _ => word,
        };
    }
    if terms.is_empty() { flat(terms) } else { text }
}

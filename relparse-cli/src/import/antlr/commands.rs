//! What the commands after `->` make of a lexer rule.

use super::syntax::{Command, Rule};
use super::vocabulary::{identifier, mode_name};

#[derive(Clone, Copy, PartialEq)]
pub enum Fate<'a> {
    Piece,
    Token,
    /// Skipped, or on a channel that the parser does not read.
    Skip,
    More,
    Yields(&'a str),
}

pub struct Commands<'a> {
    pub fate: Fate<'a>,
    /// The attributes that change the mode.
    pub steps: Vec<String>,
    /// Those that cannot be carried over.
    pub lost: Vec<&'a Command>,
}

impl<'a> Commands<'a> {
    /// ANTLR takes commands only in a rule of one alternative, and runs none in a fragment.
    pub fn of(rule: &'a Rule) -> Self {
        let all = rule.alternatives.iter().flat_map(|alternative| &alternative.commands);
        let mut commands = Self { fate: Fate::Token, steps: Vec::new(), lost: Vec::new() };
        let mut channel = None;
        if rule.is_fragment() {
            return Self { fate: Fate::Piece, ..commands };
        }
        for command in all {
            match (
                command.name.text.as_str(),
                command.argument.as_ref().map(|argument| argument.text.as_str()),
            ) {
                _ if rule.alternatives.len() > 1 => commands.lost.push(command),
                ("skip", None) => commands.fate = Fate::Skip,
                ("more", None) => commands.fate = Fate::More,
                ("popMode", None) => commands.steps.push("pop".to_string()),
                ("channel", Some(name)) => {
                    channel = (!["0", "DEFAULT_TOKEN_CHANNEL"].contains(&name)).then_some(command)
                }
                ("type", Some(name)) if name == rule.name.text => commands.fate = Fate::Token,
                ("type", Some(name)) if name != "EOF" && name.starts_with(char::is_uppercase) => {
                    commands.fate = Fate::Yields(name)
                }
                ("pushMode", Some(name)) => commands.steps.push(format!("push({})", mode_name(name))),
                ("mode", Some(name)) => commands.steps.push(format!("switch({})", mode_name(name))),
                _ => commands.lost.push(command),
            }
        }
        match commands.fate {
            Fate::More => commands.lost.extend(channel),
            _ if channel.is_some() => commands.fate = Fate::Skip,
            _ => {}
        }
        commands
    }

    /// The word that begins the item, and its attributes.
    pub fn item(self) -> (&'static str, Vec<String>) {
        let (word, own) = match self.fate {
            Fate::Piece => ("pattern", None),
            Fate::Token => ("token", None),
            Fate::Skip => ("skip", None),
            Fate::More => ("token", Some("more".to_string())),
            Fate::Yields(name) => ("token", Some(format!("yields({})", identifier(name)))),
        };
        (word, own.into_iter().chain(self.steps).collect())
    }
}

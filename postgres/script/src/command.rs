//! A psql backslash command.

pub struct Command<'a> {
    /// The command's name, without the backslash.
    pub name: &'a str,
    pub rest: &'a str,
}

impl<'a> Command<'a> {
    pub fn parse(line: &'a str) -> Self {
        let line = line.strip_prefix('\\').unwrap_or(line);
        let (name, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        Self { name, rest: rest.trim() }
    }

    pub fn runs_program(&self) -> bool {
        let has_backticks = self.rest.split('\'').step_by(2).any(|unquoted| unquoted.contains('`'));
        let pipes = matches!(self.name, "g" | "gx" | "o" | "out" | "w" | "write")
            && self.rest.contains('|');
        has_backticks
            || pipes
            || self.name.starts_with('!')
            || matches!(self.name, "e" | "edit" | "ef" | "ev")
    }

    /// The arguments, split at white space and with single quotes removed.
    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        let mut characters = self.rest.chars().peekable();
        while characters.peek().is_some() {
            let (mut argument, mut quoted) = (String::new(), false);
            while let Some(character) = characters.next().filter(|it| quoted || !it.is_whitespace())
            {
                match character {
                    '\'' if quoted && characters.next_if_eq(&'\'').is_some() => argument.push('\''),
                    '\'' => quoted = !quoted,
                    '\\' if quoted => argument.extend(characters.next().map(unescape)),
                    other => argument.push(other),
                }
            }
            arguments.push(argument);
            while characters.next_if(|it| it.is_whitespace()).is_some() {}
        }
        arguments
    }
}

fn unescape(character: char) -> char {
    match character {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

//! The names that a bracket expression may use.

use crate::translate::{Invalid, locale::Class};

pub(super) fn class(name: &str) -> Result<Class, Invalid> {
    Ok(match name {
        "alnum" => Class::Alnum,
        "alpha" => Class::Alpha,
        "ascii" => Class::Ascii,
        "blank" => Class::Blank,
        "cntrl" => Class::Cntrl,
        "digit" => Class::Digit,
        "graph" => Class::Graph,
        "lower" => Class::Lower,
        "print" => Class::Print,
        "punct" => Class::Punct,
        "space" => Class::Space,
        "upper" => Class::Upper,
        "word" => Class::Word,
        "xdigit" => Class::Xdigit,
        _ => return Err(Invalid::Class),
    })
}

/// The code of a collating element: one character, or its POSIX name.
pub(super) fn element(name: &str) -> Result<u32, Invalid> {
    if let Ok(character) = name.parse::<char>() {
        return Ok(character.into());
    }
    ELEMENTS
        .iter()
        .flat_map(|&(first, names)| (u32::from(first)..).zip(names.split(' ')))
        .find(|(_, aliases)| aliases.split('/').any(|alias| alias == name))
        .map(|(code, _)| code)
        .ok_or(Invalid::CollatingElement)
}

/// Each entry is a character and the names of the consecutive characters that start with it. A `/`
/// separates aliases.
const ELEMENTS: [(char, &str); 8] = [
    ('\0', "NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab"),
    ('\x0C', "FF/form-feed CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB"),
    ('\x1B', "ESC IS4/FS IS3/GS IS2/RS IS1/US space exclamation-mark quotation-mark number-sign"),
    (
        '$',
        "dollar-sign percent-sign ampersand apostrophe left-parenthesis right-parenthesis asterisk \
         plus-sign comma hyphen/hyphen-minus period/full-stop slash/solidus",
    ),
    ('0', "zero one two three four five six seven eight nine colon semicolon less-than-sign"),
    ('=', "equals-sign greater-than-sign question-mark commercial-at"),
    (
        '[',
        "left-square-bracket backslash/reverse-solidus right-square-bracket \
         circumflex/circumflex-accent underscore/low-line grave-accent",
    ),
    ('{', "left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL"),
];

//! Everything that reaches the terminal goes through a [`Reporter`].
//!
//! Results and JSON diagnostics go to standard output. Everything else goes to standard error.

mod human;
mod json;
mod progress;

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use anstream::{AutoStream, ColorChoice};
use checks_script::hide_passwords;
use checks_values::wording::printable;
use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use indicatif::{MultiProgress, ProgressDrawTarget};
use serde::Serialize;

pub(crate) use self::human::handler;
pub(crate) use self::json::line as json_line;
pub(crate) use self::progress::Progress;
use crate::diagnostic::{Diagnostic, Failure, Outcome, Severity};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Human,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Color {
    #[default]
    Auto,
    Always,
    Never,
}

pub(crate) struct Reporter {
    format: Format,
    quiet: bool,
    colors_output: bool,
    colors_errors: bool,
    bars: MultiProgress,
    /// The first failure to write to standard output, after which nothing more is written to it.
    stdout_error: OnceLock<io::Error>,
}

impl Reporter {
    pub fn new(format: Format, color: Color, quiet: bool) -> Self {
        let colors = |automatic: ColorChoice| match color {
            Color::Auto => automatic != ColorChoice::Never,
            Color::Always => true,
            Color::Never => false,
        };
        let is_interactive = !quiet && io::stderr().is_terminal();
        let target = if is_interactive {
            ProgressDrawTarget::stderr()
        } else {
            ProgressDrawTarget::hidden()
        };
        Self {
            format,
            quiet,
            colors_output: colors(AutoStream::choice(&io::stdout())),
            colors_errors: colors(AutoStream::choice(&io::stderr())),
            bars: MultiProgress::with_draw_target(target),
            stdout_error: OnceLock::new(),
        }
    }

    pub fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    pub fn colors_output(&self) -> bool {
        self.colors_output
    }

    /// Whether standard output is closed, as after `| head`, so that more work would be wasted.
    pub fn is_closed(&self) -> bool {
        self.stdout_error.get().is_some()
    }

    /// Writes `text` unchanged to standard output. The caller must make it [`printable`] and end
    /// its lines.
    pub fn print(&self, text: &str) {
        if self.is_closed() {
            return;
        }
        let written = self.bars.suspend(|| write_to(io::stdout().lock(), text, self.colors_output));
        if let Err(error) = written {
            let _ = self.stdout_error.set(error);
        }
    }

    /// Like [`Reporter::print`], to standard error.
    pub fn eprint(&self, text: &str) {
        // There is nowhere left to report a failure.
        let _ = self.bars.suspend(|| write_to(io::stderr().lock(), text, self.colors_errors));
    }

    /// Writes each item as one line of JSON on standard output.
    pub fn json<T: Serialize>(&self, items: impl IntoIterator<Item = T>) {
        self.print(&items.into_iter().map(|item| json::line(&item)).collect::<String>());
    }

    /// Writes a result that is JSON in either format: indented for people, else on one line.
    pub fn document(&self, document: &impl Serialize) {
        let write = if self.is_json() { json::line } else { json::indented };
        self.print(&write(document));
    }

    /// Makes `text` printable, and styles it if standard output is coloured.
    pub fn paint(&self, style: Style, text: &str) -> String {
        paint(self.colors_output, style, text)
    }

    /// A line like Cargo's "Compiling ...".
    pub fn status(&self, verb: &str, detail: &str) {
        self.status_line(AnsiColor::Green, verb, detail);
    }

    /// Like [`Reporter::status`], in red, for a failure or a caveat.
    pub fn red_status(&self, verb: &str, detail: &str) {
        self.status_line(AnsiColor::Red, verb, detail);
    }

    fn status_line(&self, color: AnsiColor, verb: &str, detail: &str) {
        if !self.quiet {
            let verb = paint(self.colors_errors, color.on_default().bold(), &format!("{verb:>12}"));
            self.eprint(&format!("{verb} {}\n", printable(&hide_passwords(detail))));
        }
    }

    /// Shows a progress indicator on a terminal until the result is dropped.
    pub fn progress(&self, verb: &str, detail: &str) -> Progress {
        Progress::new(&self.bars, verb, detail)
    }

    /// Reports the diagnostics in one write, so that those of parallel packages do not interleave.
    pub fn diagnostics(&self, package: Option<&str>, all: &[Diagnostic]) {
        let all = all.iter().filter(|one| !(self.quiet && one.severity == Severity::Note));
        match self.format {
            Format::Human => {
                self.eprint(&human::render(&all.collect::<Vec<_>>(), self.colors_errors))
            }
            Format::Json => self.json(all.map(|one| json::Record::new(package, one))),
        }
    }

    /// Prints diagnostics for people on standard error even in JSON mode, for commands whose
    /// standard output holds only their results.
    pub fn eprint_diagnostics(&self, all: &[Diagnostic]) {
        let all = all.iter().filter(|one| !(self.quiet && one.severity == Severity::Note));
        self.eprint(&human::render(&all.collect::<Vec<_>>(), self.colors_errors));
    }

    /// Like [`Reporter::eprint`], but `-q` hides it.
    pub fn eprint_unless_quiet(&self, text: &str) {
        if !self.quiet {
            self.eprint(text);
        }
    }

    pub fn failure(&self, failure: Failure) -> Outcome {
        self.diagnostics(None, &failure.0);
        Outcome::CouldNotRun
    }

    /// Fails if a write to standard output failed, unless the cause was a broken pipe.
    pub fn finish(&self) -> Result<(), Failure> {
        match self.stdout_error.get().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            Some(error) => Err(Failure::io("write to", "standard output".as_ref(), error)),
            None => Ok(()),
        }
    }
}

fn write_to<S>(mut stream: S, text: &str, colored: bool) -> io::Result<()>
where
    S: anstream::stream::RawStream + anstream::stream::AsLockedWrite,
{
    if colored {
        // This also prepares a Windows console.
        let mut stream = AutoStream::always(stream);
        return stream.write_all(text.as_bytes()).and_then(|()| stream.flush());
    }
    stream.write_all(text.as_bytes()).and_then(|()| stream.flush())
}

fn paint(colored: bool, style: Style, text: &str) -> String {
    if colored { format!("{style}{}{style:#}", printable(text)) } else { printable(text) }
}

/// [`printable`] for each line.
pub(crate) fn printable_lines(text: &str) -> String {
    text.lines().map(|line| printable(line) + "\n").collect()
}

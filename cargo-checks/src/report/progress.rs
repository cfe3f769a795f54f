//! The spinner or progress bar shown during slow work.

use std::time::Duration;

use checks_script::hide_passwords;
use checks_values::wording::printable;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

/// A spinner, which becomes a bar once the amount of work is known.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(super) fn new(bars: &MultiProgress, verb: &str, detail: &str) -> Self {
        let bar = bars.add(ProgressBar::no_length().with_finish(ProgressFinish::AndClear));
        if !bar.is_hidden() {
            bar.set_style(style("{prefix:>12} {spinner} {elapsed} {wide_msg}"));
            bar.set_prefix(verb.to_owned());
            bar.set_message(printable(&hide_passwords(detail)));
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    pub fn set(&self, done: u64, total: u64) {
        if self.0.length() != Some(total) {
            self.0.set_length(total);
            self.0.set_style(style("{prefix:>12} [{bar:25}] {percent:>3}% {wide_msg}"));
        }
        self.0.set_position(done);
    }
}

fn style(template: &str) -> ProgressStyle {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    style.progress_chars("=> ")
}

//! Reads environment variables, falling back to `.env` files.

use std::path::Path;

use checks_script::Encoding;

use crate::package::Package;

/// The process's own value, or else that of the nearest `.env` at or above the package.
pub(super) fn variable(name: &str, package: &Package) -> Option<String> {
    let in_files =
        || package.root.ancestors().find_map(|folder| in_file(name, &folder.join(".env")));
    std::env::var(name).ok().filter(|value| !value.is_empty()).or_else(in_files)
}

/// Looks a variable up in one file. A line that does not parse is skipped and never shown, since it
/// may hold a secret.
fn in_file(name: &str, path: &Path) -> Option<String> {
    let bytes = std::fs::read(path).ok()?;
    // PowerShell writes UTF-16 with a byte-order mark.
    let (encoding, mark) = Encoding::of_mark(&bytes).unwrap_or((Encoding::UTF_8, 0));
    let mut decoded = Vec::new();
    encoding.transcoder().push(&bytes[mark..], true, &mut decoded);
    let text = String::from_utf8_lossy(&decoded);
    let find = |text: &str| {
        dotenvy::from_read_iter(text.as_bytes()).flatten().find(|(key, _)| key == name)
    };
    // A stray quote swallows the lines after it, so fall back to parsing each line alone.
    let (_, value) = find(&text).or_else(|| text.lines().find_map(find))?;
    Some(value).filter(|value| !value.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], expected: Option<&str>) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(in_file("URL", file.path()).as_deref(), expected);
    }

    #[test]
    fn a_file_is_read_as_people_save_it() {
        check(b"\xef\xbb\xbfURL=a\r\n", Some("a"));
        check(b"\xff\xfeU\0R\0L\0=\0a\0\r\0\n\0", Some("a"));
        check(b"# caf\xe9\nHOST=db\nexport URL=\"a${HOST}\"", Some("adb"));
        check(b"NAME=it's\nURL=a\n", Some("a"));
        check(b"#URL=a\nURL=\n", None);
    }
}

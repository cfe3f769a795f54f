//! Checks the decoding of code pages against PostgreSQL's conversions.

use checks_script::Encoding;

/// The web reads these two as Windows code pages, which have letters from 0x80 to 0x9F.
#[test]
fn an_iso_code_page_is_read_as_postgresql_reads_it() {
    let bytes = b"a\x80\x9f\xa4\xfd";
    for (name, expected) in [("LATIN1", "a\u{80}\u{9f}¤ý"), ("LATIN5", "a\u{80}\u{9f}¤ı")] {
        let mut ours = Vec::new();
        Encoding::of_client(name).unwrap().transcoder().push(bytes, true, &mut ours);
        assert_eq!(ours, expected.as_bytes(), "{name}");

        // The embedded server has no conversions, so there the answers above are only a record.
        if !checks_tests::uses_embedded_database() {
            let sql = r"SELECT convert_from('\x61809fa4fd', $1)";
            let theirs = checks_tests::database().query(sql, &[Some(name)]).unwrap();
            assert_eq!(theirs[0][0].as_deref(), Some(expected), "{name}");
        }
    }
}

//! CSV as spreadsheets and editors save it: encodings, line ends, delimiters and headers.

use serde_json::json;

use super::{FILMS, check, validate};

const CLEAN: &str = "2 23514, 3 23514 ?released, 4 23505 23514";

#[track_caller]
fn check_same_as_clean(contents: impl AsRef<[u8]>, remark: &str) {
    check("film.csv", contents, &[], CLEAN).exits(1).says("Checked 5 records").says(remark);
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '–' => 0x96,
        '€' => 0x80,
        other => u8::try_from(other).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn delimited(delimiter: &str) -> String {
    FILMS.replace(',', delimiter).replace(&format!("Heat{delimiter}"), "Heat,")
}

#[test]
fn a_clean_file_needs_no_remark() {
    check("film.csv", FILMS, &[], CLEAN).omits("data_reading");
}

#[test]
fn encodings_give_the_same_result() {
    check_same_as_clean(format!("\u{feff}{FILMS}"), "byte-order mark");
    check_same_as_clean(utf16(&format!("\u{feff}{FILMS}"), u16::to_le_bytes), "UTF-16");
    check_same_as_clean(utf16(FILMS, u16::to_be_bytes), "UTF-16");
    check_same_as_clean(windows_1252(FILMS), "HEADER, ENCODING 'WIN1252')");
}

#[test]
fn a_code_page_may_show_late_or_be_named_and_damage_is_not_one() {
    let late = format!("body\n{}é\n", "a long line of ASCII\n".repeat(20_000));
    check("note.csv", windows_1252(&late), &[], "").says("Windows-1252");
    check("note.csv", b"n\n\xc4\xe0\n", &["--encoding", "WIN1251"], "1 22P02").says("Да");
    check("note.csv", b"n\n\x80\n", &["--encoding", "WIN1252"], "1 22P02").says("€");
    check("note.csv", b"n\n\x80\n", &["--encoding", "LATIN1"], "1 22P02").omits("€");
    check("note.csv", b"body\n\xc3\xa9\xc3\xa9\n\xff\nb\n", &[], "2 22021").omits("Windows-1252");
}

#[test]
fn line_ends_and_delimiters_give_the_same_result() {
    check_same_as_clean(FILMS.replace('\n', "\r\n"), "CRLF");
    check_same_as_clean(FILMS.replace('\n', "\r"), "CRLF or CR");
    check_same_as_clean(FILMS.replace('\n', "\r\r\n"), "blank rows");
    check_same_as_clean(FILMS.replacen('\n', "\r\n", 2), "some lines end in CRLF");
    check_same_as_clean(delimited(";"), "DELIMITER ';'");
    check_same_as_clean(delimited("\t"), "DELIMITER E'\\t'");
    check_same_as_clean(format!("sep=|\n{}", delimited("|")), "DELIMITER '|'");
    check("film.tsv", delimited("\t"), &[], CLEAN);
}

#[test]
fn titles_and_blank_rows_give_the_same_result() {
    check_same_as_clean(
        format!("Title,,,,\nFilms on 8\" reels\n\n{FILMS}"),
        "the header is on line 4",
    );
    check_same_as_clean(FILMS.replace('\n', "\n\n,,,,\n \n"), "blank rows were skipped");
    check_same_as_clean(format!("{FILMS}\\.\n"), "only \\.");
}

#[test]
fn headers_match_in_any_case_spacing_and_order() {
    check_same_as_clean(
        FILMS.replace("id,title,price,running_time", "ID, Title ,\"PRICE\",Running Time"),
        "\"Running Time\" as `running_time`",
    );
    check_same_as_clean(FILMS.replace('\n', ",\n"), "a column with no name");
    check("film.csv", "price,title,id\n-1,a,1\n", &[], "1 23514")
        .says("another order")
        .says(r#"("price", "title", "id")"#);
}

#[test]
fn all_of_it_at_once() {
    let text = format!("\u{feff}Export\n\n{}", delimited(";").replace("title", "TITLE"))
        .replace('\n', "\r\n");
    let run = check("film.csv", utf16(&text, u16::to_le_bytes), &[], CLEAN);
    assert_eq!(run.json()[0]["line"], 5);
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_header_that_does_not_fit_is_refused_with_its_remedy() {
    assert_eq!(
        validate("film.csv", "id,titel\n1,a\n", &[]).exits(2).json()[0]["candidates"],
        json!(["title"])
    );
    assert_eq!(
        validate("tag.csv", "nmae\na\n", &[]).exits(2).json()[0]["candidates"],
        json!(["name"])
    );
    check("film.csv", "id,extra,title\n1,x,\n", &["--ignore-unknown"], "1 23502")
        .says("no \"extra\"");
    validate("film.csv", "id,title,Title\n", &[]).exits(2).says("names `title` twice");
    validate("film.csv", "1;a;;0;\n", &[]).exits(2).says("--no-header");
    check("film.csv", "1;a;;0;\n", &["--no-header"], "1 23514");
    check("film.csv", "", &[], "").exits(0).says("no records");
}

#[test]
fn null_follows_copy() {
    check("film.csv", "id,title,price\n1,,\n2,\"\",\"\"\n", &[], "1 23502, 2 23514 22P02")
        .says("the empty string is not NULL");
    check("film.csv", "id,title,price\n1,a,NULL\n", &[], "1 22P02").says("--null");
    check(
        "film.csv",
        "id,title,price\n1,NULL,NULL\n2,\"NULL\",\n",
        &["--null", "NULL"],
        "1 23502, 2 22P02",
    );
    check("tag.csv", "name\na\n\nb\n", &[], "2 23502");
    check("note.csv", "body,n\n,\na,x\n", &[], "2 22P02").says("judged as a record");
    check("note.csv", "body,n\n,\na,x\n", &["--null", "-"], "1 22P02").says("blank rows");
}

#[test]
fn a_number_that_is_refused_names_its_cause() {
    let cases = [
        ("1,5", "a decimal comma, and"),
        ("1,500", "a decimal comma or a thousands separator"),
        ("1.234,5", "a thousands separator and a decimal comma"),
        ("1,234.5", "it has a thousands separator, which"),
        ("1 234", "it has a thousands separator, which"),
        ("$5", "currency"),
        ("−5", "plain hyphen"),
    ];
    let rows: String =
        (0..).zip(cases).map(|(id, (price, _))| format!("{id};a;{price}\n")).collect();
    let lines = validate("film.csv", format!("id;title;price\n{rows}"), &[]).json();
    assert_eq!(lines.len(), cases.len());
    for (line, (_, cause)) in lines.iter().zip(cases) {
        assert!(line["violations"][0]["message"].as_str().unwrap().contains(cause), "{line}");
    }
}

#[test]
fn a_malformed_row_is_one_violation_and_lines_count_within_quotes() {
    let run = check(
        "film.csv",
        "id,title\n1,\"a\nb\"\n2\n3,a,b\n4,a\rb\n5,\"a\n6,b\n",
        &[],
        "2 22P04, 3 22P04, 4 22P04, 5 22P04",
    );
    assert_eq!(run.says("title is missing").says("a quote must be closed").json()[0]["line"], 4);
}

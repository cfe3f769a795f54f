//! Tests of `Database`: queries, read-only access and connection failures.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::Duration;

use checks_catalog::{Database, DatabaseError, ServerError};
use checks_tests::database_with;

#[track_caller]
fn refusal<T: std::fmt::Debug>(outcome: Result<T, DatabaseError>) -> ServerError {
    match outcome {
        Err(DatabaseError::Server(error)) => *error,
        other => panic!("{other:?}"),
    }
}

fn value(database: &mut Database, sql: &str) -> String {
    database.query(sql, &[]).unwrap().remove(0).remove(0).unwrap()
}

#[test]
fn queries_copies_and_refusals() {
    let mut database = database_with("CREATE TABLE t (n int CONSTRAINT positive CHECK (n > 0))");
    let hostile = "'); \\' $2 --\n";
    let rows =
        database.query("SELECT $1, $2::int, '$1', $3::int + 1", &[Some(hostile), None, Some("4")]);
    let expected = [Some(hostile), None, Some("$1"), Some("5")].map(|it| it.map(str::to_owned));
    assert_eq!(rows.unwrap(), [expected]);
    assert_eq!(refusal(database.query("SELECT $1", &[Some("\0")])).sqlstate, "22021");
    assert_eq!(refusal(database.execute("SELECT nothing")).position, Some(8));

    assert_eq!(database.copy_in("COPY t FROM STDIN", b"1\n2\n"), Ok(2));
    let error = refusal(database.copy_in("COPY t FROM STDIN", b"3\n0\n"));
    assert_eq!(
        (error.constraint.as_deref(), error.table.as_deref()),
        (Some("positive"), Some("t"))
    );
    assert_eq!(refusal(database.copy_in("COPY absent FROM STDIN", b"1\n")).sqlstate, "42P01");
    assert_eq!(value(&mut database, "SELECT count(*) FROM t"), "2");

    // More errors than one connection to the embedded server survives.
    database.execute("SET TimeZone = 'Asia/Tokyo'").unwrap();
    for _ in 0..3000 {
        assert_eq!(refusal(database.execute("INSERT INTO t VALUES (0)")).sqlstate, "23514");
    }
    assert_eq!(value(&mut database, "SHOW TimeZone"), "Asia/Tokyo");
}

#[test]
fn a_live_database_is_only_read() {
    let mut scratch = database_with("CREATE TABLE t (n int)");
    let expected = scratch.snapshot().unwrap();
    let mut live = Database::live(&scratch.url()).unwrap();
    assert_eq!(live.snapshot().unwrap(), expected);
    assert_eq!(refusal(live.execute("INSERT INTO t VALUES (1)")).sqlstate, "25006");
    assert_eq!(refusal(live.execute("SET TRANSACTION READ WRITE; DROP TABLE t")).sqlstate, "25001");
    assert_eq!(live.execute("COMMIT; DROP TABLE t"), Err(DatabaseError::ReadOnly));
    assert_eq!(live.copy_in("COPY t FROM STDIN", b"1\n"), Err(DatabaseError::ReadOnly));
    assert_eq!(value(&mut live, "SELECT count(*) FROM t"), "0");

    live.set_timeout(Some(Duration::from_millis(50)));
    assert!(matches!(live.execute("SELECT pg_sleep(2)"), Err(DatabaseError::Timeout { .. })));
}

#[test]
fn a_temporary_database_is_gone_once_dropped() {
    let mut server = database_with("CREATE TABLE t (n int)");
    let mut temporary = Database::temporary(&server.url()).unwrap();
    assert_eq!(temporary.snapshot().unwrap().tables, []);
    let name = value(&mut temporary, "SELECT current_database()");
    drop(temporary);
    let left = server.query("SELECT FROM pg_database WHERE datname = $1", &[Some(&name)]);
    assert_eq!(left.unwrap().len(), 0);
}

#[tokio::test]
async fn the_embedded_database_has_its_extensions_and_works_inside_a_runtime() {
    let mut database = Database::embedded().unwrap();
    let sql = r#"CREATE EXTENSION vector; CREATE EXTENSION "uuid-ossp"; CREATE EXTENSION earthdistance CASCADE"#;
    database.execute(sql).unwrap();
    assert_eq!(value(&mut database, "SELECT '[3,0]'::vector <-> '[0,4]'"), "5");
    assert_eq!(value(&mut database, r#"SELECT upper('i' COLLATE "tr-x-icu")"#), "İ");
}

/// Connects to a server that gives one reply to the request for TLS, and then says no more.
#[track_caller]
fn check_failure(reply: &'static [u8], options: &str, expected: &str) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let server = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        stream.read_exact(&mut [0; 8]).unwrap();
        stream.write_all(reply).unwrap();
        let mut heard = Vec::new();
        let _ = stream.read_to_end(&mut heard);
        heard
    });
    let error =
        Database::live(&format!("postgres://me:hunter2@{address}/shop?{options}")).unwrap_err();
    let shown = format!("{error} {error:?}");
    assert!(shown.contains(&format!("{address}/shop")) && shown.contains(expected), "{shown}");
    assert!(!shown.contains("hunter2"), "{shown}");
    assert_eq!(server.join().unwrap(), b"");
}

#[test]
fn a_silent_server_times_out() {
    check_failure(b"", "sslmode=prefer&connect_timeout=1", "did not answer within 1s");
}

#[test]
fn required_tls_is_never_given_up() {
    check_failure(b"N", "sslmode=require", "does not support TLS");
}

#[test]
fn an_absent_server_is_named_without_the_password() {
    let folder = tempfile::tempdir().unwrap();
    let url = format!("postgres://me:hunter2@/shop?host={}", folder.path().display());
    let shown = Database::live(&url).unwrap_err().to_string();
    assert!(shown.starts_with("cannot connect to") && !shown.contains("hunter2"), "{shown}");
}

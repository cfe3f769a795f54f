//! Runs the example service on its own port, and counts the statements that reach its database.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use axum::Router;
use film_service::{Films, store};
use serde_json::{Value, json};
use sqlx::PgPool;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions, PgSslMode};
use tokio::runtime::Runtime;

use crate::shop::DatabaseLease;

pub struct Service {
    pub server: Server,
    pub pool: PgPool,
    statements: Arc<AtomicUsize>,
    _lease: DatabaseLease,
}

pub struct Server {
    pub runtime: Runtime,
    base: String,
}

#[derive(Debug)]
pub struct HttpResponse {
    pub status: u16,
    pub content_type: String,
    /// Null unless the body is JSON.
    pub body: Value,
}

impl Service {
    pub fn start() -> Self {
        let lease = DatabaseLease::acquire("");
        let options: PgConnectOptions = lease.url.parse().unwrap();
        let statements = Arc::default();
        let port = count_statements(
            (options.get_host().to_owned(), options.get_port()),
            Arc::clone(&statements),
        );
        let options = options.host("127.0.0.1").port(port).ssl_mode(PgSslMode::Disable);
        let runtime = Runtime::new().unwrap();
        let pool = runtime
            .block_on(PgPoolOptions::new().max_connections(1).connect_with(options))
            .unwrap();
        runtime.block_on(store::migrate(&pool)).unwrap();
        let server = Server::on(runtime, film_service::router(Films::new(pool.clone())));
        Self { server, pool, statements, _lease: lease }
    }

    pub fn statements(&self) -> usize {
        self.statements.load(Ordering::SeqCst)
    }

    /// Every stored film as PostgreSQL prints it, without its id.
    pub fn stored(&self) -> Vec<String> {
        let query =
            sqlx::query_scalar("SELECT (to_jsonb(film) - 'id')::text FROM film ORDER BY id");
        self.server.runtime.block_on(query.fetch_all(&self.pool)).unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.server.runtime.block_on(self.pool.close());
    }
}

impl Server {
    pub fn on(runtime: Runtime, router: Router) -> Self {
        let listener =
            runtime.block_on(tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
        let base = format!("http://{}", listener.local_addr().unwrap());
        runtime.spawn(axum::serve(listener, router).into_future());
        Self { runtime, base }
    }

    pub fn json(&self, method: &str, path: &str, body: &Value) -> HttpResponse {
        self.send(method, path, "application/json", &body.to_string())
    }

    pub fn graphql(&self, query: &str, variables: Value) -> Value {
        self.json("POST", "/graphql", &json!({ "query": query, "variables": variables })).body
    }

    pub fn send(&self, method: &str, path: &str, content_type: &str, body: &str) -> HttpResponse {
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.base))
            .header("content-type", content_type);
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .build()
            .new_agent();
        let mut response = agent.run(request.body(body).unwrap()).unwrap();
        let content_type =
            response.headers().get("content-type").map(|value| value.to_str().unwrap().to_owned());
        HttpResponse {
            status: response.status().as_u16(),
            content_type: content_type.unwrap_or_default(),
            body: response.body_mut().read_json().unwrap_or_default(),
        }
    }
}

/// Starts a proxy to the test's database that counts statements, and returns the proxy's port.
fn count_statements(database: (String, u16), statements: Arc<AtomicUsize>) -> u16 {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let server = TcpStream::connect(&database).unwrap();
            client.set_nodelay(true).and(server.set_nodelay(true)).unwrap();
            let (mut answers, mut back) =
                (server.try_clone().unwrap(), client.try_clone().unwrap());
            thread::spawn(move || io::copy(&mut answers, &mut back));
            _ = relay(&client, &server, &statements);
            _ = server.shutdown(Shutdown::Both);
        }
    });
    port
}

/// Forwards the client's messages. Each has a type byte and then a length, except that the startup
/// message has no type byte.
fn relay(
    mut client: &TcpStream,
    mut server: &TcpStream,
    statements: &AtomicUsize,
) -> io::Result<()> {
    let mut kind = Vec::new();
    loop {
        let mut length = [0; 4];
        client.read_exact(&mut kind)?;
        client.read_exact(&mut length)?;
        let mut body = vec![0; u32::from_be_bytes(length) as usize - length.len()];
        client.read_exact(&mut body)?;
        // A simple query, or the execution of a prepared one.
        if matches!(kind[..], [b'Q' | b'E']) {
            statements.fetch_add(1, Ordering::SeqCst);
        }
        server.write_all(&[&kind[..], &length, &body].concat())?;
        kind = vec![0];
    }
}

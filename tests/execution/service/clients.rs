//! The error responses for kinds of input that the example service does not have.

use async_graphql::{EmptyMutation, EmptySubscription, ID, InputObject, Object, ResultExt, Schema};
use axum::extract::Query;
use axum::routing::post;
use axum::{Form, Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::runtime::Runtime;
use validator_runtime::Validate;
use validator_runtime::axum::Valid;

use super::server::Server;
use crate::shop::{checks, summary};

#[derive(Deserialize, InputObject, Validate)]
#[checks(table = checks::purchase)]
struct Order {
    customer_id: ID,
    #[serde(rename = "a/b ~c")]
    #[checks(nested)]
    order_lines: Vec<Item>,
}

#[derive(Deserialize, InputObject, Validate)]
#[checks(table = checks::line)]
struct Item {
    #[graphql(name = "howMany")]
    quantity: i32,
}

fn server() -> Server {
    let router = Router::new()
        .route("/json", post(async |_: Valid<Json<Order>>| ()))
        .route("/form", post(async |_: Valid<Form<Item>>| ()))
        .route("/query", post(async |_: Valid<Query<Item>>| ()));
    Server::on(Runtime::new().unwrap(), router)
}

#[test]
fn each_extractor_answers_with_a_problem() {
    let server = server();
    let check = |path: &str, body: &str, status: u16, expected: &str| {
        let content_type =
            if path == "/json" { "application/json" } else { "application/x-www-form-urlencoded" };
        let answer = server.send("POST", path, content_type, body);
        let error = &answer.body["errors"][0];
        let said: Vec<&str> =
            ["code", "path", "pointer"].iter().filter_map(|key| error[key].as_str()).collect();
        assert_eq!((answer.status, &*said.join(" ")), (status, expected), "{answer:?}");
        if status != 200 {
            assert_eq!(
                (&*answer.content_type, &answer.body["status"]),
                ("application/problem+json", &json!(status))
            );
            assert!(!answer.body.to_string().contains("secret"), "{answer:?}");
        }
    };
    let order = |item: &str| {
        format!(r#"{{ "customer_id": "1", "a/b ~c": [{{ "quantity": 1 }}, {item}] }}"#)
    };
    let location = "a/b ~c[1].quantity #/a~1b%20~0c/1/quantity";
    check("/json", &order(r#"{ "quantity": 2 }"#), 200, "");
    check("/json", &order(r#"{ "quantity": 0 }"#), 422, &format!("Range {location}"));
    check("/json", &order(r#"{ "quantity": "secret" }"#), 422, &format!("Type {location}"));
    check("/json", &order(r#"{ "quantity": null }"#), 422, &format!("NotNull {location}"));
    check("/json", &order("{}"), 422, &format!("NotNull {location}"));
    check(
        "/json",
        r#"{ "customer_id": "secret", "a/b ~c": [] }"#,
        422,
        "Type customer_id #/customer_id",
    );
    check("/json", r#"{ "secret"#, 400, "");
    check("/form", "quantity=1", 200, "");
    check("/form", "quantity=0", 422, "Range quantity #/quantity");
    check("/form", "quantity=secret", 422, "Type quantity #/quantity");
    check("/query?quantity=1", "", 200, "");
    check("/query?quantity=0", "", 422, "Range quantity #/quantity");
    check("/query", "", 422, "NotNull quantity #/quantity");
    assert_eq!(server.send("POST", "/json", "text/plain", "{}").body["status"], 415);
}

#[test]
fn a_json_wrapper_is_judged_as_what_it_serializes_to() {
    #[derive(Validate)]
    #[checks(table = checks::product)]
    struct Product {
        details: Option<sqlx::types::Json<Value>>,
    }

    let check = |details: Option<Value>, expected: &str| {
        let found = Product { details: details.map(sqlx::types::Json) }.validate();
        assert_eq!(summary(found.err().into_iter().flatten()), expected);
    };
    check(None, "");
    check(Some(json!({ "weight": 1 })), "");
    check(Some(json!(null)), "Predicate details");
    check(Some(json!({ "weight": "\0" })), "Type details");
}

#[tokio::test]
async fn without_the_extension_one_error_lists_every_fault() {
    struct Root;

    #[Object]
    impl Root {
        async fn check(&self, order: Order) -> async_graphql::Result<bool> {
            order.validate().extend()?;
            Ok(true)
        }
    }

    let query = r#"{ check(order: { customerId: "x", orderLines: [{ howMany: -7 }] }) }"#;
    let response = Schema::new(Root, EmptyMutation, EmptySubscription).execute(query).await;
    let extensions = &json!(response)["errors"][0]["extensions"];
    assert_eq!([&extensions["constraint"], &extensions["path"]], ["Type", "customerId"]);
    assert_eq!(
        extensions["violations"][1],
        json!({
            "constraint": "Range",
            "path": "orderLines[0].howMany",
            "parameters": { "exclusive_min": 0 },
            "message": "quantity must be greater than 0",
        }),
    );
}

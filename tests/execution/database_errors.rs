//! Tests of `explain`, which turns PostgreSQL's errors into violations.

use validator_runtime::{DatabaseError, Table, Validate, Violations};

use crate::shop::{Customer, Event, LINE, Line, Product, Purchase, Shop, checks, summary};

const ROWS: &str = "
    INSERT INTO customer (id, email, password) VALUES (1, 'ann@example.com', 'hunter2');
    INSERT INTO customer (id, sponsor_id) VALUES (2, 1), (3, NULL), (4, NULL);
    INSERT INTO product (id, brand, name) VALUES (1, 'Acme', 'Anvil');
    INSERT INTO purchase VALUES (1, 3);
    INSERT INTO line VALUES (1, 1, 1);
    INSERT INTO booking VALUES ('[1,5)');
    INSERT INTO log.event VALUES (1, 'login', 4);
    INSERT INTO alert VALUES (1, 1);
    INSERT INTO old_tag VALUES (1);
";

impl Shop {
    /// Runs `sql`, which must fail, and checks how `value` explains the error. An empty `expected`
    /// means that the error is not explained.
    async fn explains(
        &mut self,
        sql: &str,
        value: impl Validate,
        expected: &str,
    ) -> Vec<validator_runtime::Violation> {
        let error = self.attempt(sql).await.unwrap_err();
        let violations: Vec<_> = value.explain(&error).into_iter().flatten().collect();
        assert_eq!(summary(violations.clone()), expected, "{sql}: {error:?}");
        let fields = error.as_database_error().unwrap();
        for violation in &violations {
            assert_eq!(Some(violation.sqlstate()), fields.code().as_deref());
        }
        // The result must be the same without the schema and the domain, which Diesel does not
        // expose.
        let sqlstate = fields.code().unwrap();
        let column = fields.downcast_ref::<sqlx::postgres::PgDatabaseError>().column();
        let fewer = DatabaseError::new(&sqlstate)
            .table(fields.table())
            .column(column)
            .constraint(fields.constraint());
        assert_eq!(
            summary(value.explain(fewer).into_iter().flatten()),
            expected,
            "{sql}: {fewer:?}"
        );
        violations
    }

    async fn table_explains(
        &mut self,
        sql: &str,
        table: &'static Table,
        expected: &str,
    ) -> Option<Violations> {
        let error = self.attempt(sql).await.unwrap_err();
        let violations = if sql.starts_with("DELETE") {
            table.explain_delete(&error)
        } else {
            table.explain(&error)
        };
        assert_eq!(summary(violations.clone().into_iter().flatten()), expected, "{sql}: {error:?}");
        violations
    }
}

fn customer() -> Customer {
    Customer { id: 9, ..Customer::default() }
}

fn insert_customer(column: &str, value: &str) -> String {
    format!("INSERT INTO customer (id, {column}) VALUES (9, {value})")
}

#[tokio::test]
async fn a_fault_reads_the_same_whoever_finds_it() {
    let mut shop = Shop::open(ROWS).await;
    for (column, value, input, expected) in [
        ("age", "200", Customer { age: Some(200), ..customer() }, "Range age"),
        ("age", "99999", Customer { age: Some(99999), ..customer() }, "Range age"),
        ("country", "'abc'", Customer { country: Some("abc"), ..customer() }, "Length country"),
        ("country", "'a'", Customer { country: Some("a"), ..customer() }, "Length country"),
        (
            "nickname",
            "'far too long'",
            Customer { nickname: Some("far too long"), ..customer() },
            "Length nickname",
        ),
    ] {
        let explained = shop.explains(&insert_customer(column, value), input, expected).await;
        assert_eq!(explained, input.validate().unwrap_err().to_vec());
    }
    let lines = vec![LINE, Line { quantity: None, ..LINE }];
    let sql = "INSERT INTO line (quantity) VALUES (1), (NULL)";
    shop.explains(sql, Purchase { lines, ..Purchase::default() }, "NotNull lines[1].quantity")
        .await;
}

#[tokio::test]
async fn what_only_the_database_knows_is_traced_to_a_field() {
    let mut shop = Shop::open(ROWS).await;
    for (column, value, input, expected) in [
        (
            "email",
            "'ANN@example.com'",
            Customer { address: Some("ANN@example.com"), ..customer() },
            "Unique address",
        ),
        (
            "sponsor_id",
            "77",
            Customer { sponsor_id: Some(77), ..customer() },
            "ForeignKey sponsor_id",
        ),
        // The other part of the CHECK holds.
        (
            "bio",
            "'banned'",
            Customer { bio: Some("banned"), country: Some("nz"), ..customer() },
            "Predicate bio",
        ),
        // The error names a domain that is derived from the one with the rule.
        (
            "nickname",
            "'banned'",
            Customer { nickname: Some("banned"), ..customer() },
            "Predicate nickname",
        ),
        ("motto", "'banned'", Customer { motto: Some("banned"), ..customer() }, "Predicate motto"),
        (
            "motto",
            "'banned'",
            Customer { motto: Some("banned"), nickname: Some("bo"), ..customer() },
            "Predicate",
        ),
    ] {
        shop.explains(&insert_customer(column, value), input, expected).await;
    }
    let product = Product { id: 2, name: Some("ANVIL"), ..Product::default() };
    shop.explains("INSERT INTO product (id, name) VALUES (2, 'ANVIL')", product, "Unique name")
        .await;
    shop.explains("INSERT INTO product (id) VALUES (1)", Product { id: 1, ..product }, "Unique id")
        .await;
    shop.table_explains(
        "INSERT INTO booking VALUES ('[2,3)')",
        checks::booking::TABLE,
        "Exclusion during",
    )
    .await;
    shop.table_explains(
        "INSERT INTO purchase VALUES (2)",
        checks::purchase::TABLE,
        "NotNull customer_id",
    )
    .await;
    shop.table_explains("INSERT INTO line DEFAULT VALUES", checks::line::TABLE, "NotNull quantity")
        .await;
    shop.table_explains("UPDATE tag SET id = NULL", checks::tag::TABLE, "NotNull id").await;
}

#[tokio::test]
async fn a_row_of_a_list_is_named_only_if_its_values_show_it() {
    let mut shop = Shop::open(ROWS).await;
    let purchase = |lines: &[Line]| Purchase {
        id: 1,
        customer_id: 1,
        lines: lines.to_vec(),
        ..Purchase::default()
    };
    let noted = |note| Line { note: Some(note), ..LINE };
    let sql = "INSERT INTO line (quantity, note) VALUES (1, 'banned')";
    shop.explains(sql, purchase(&[LINE, noted("banned")]), "Predicate lines[1].note").await;
    shop.explains(sql, purchase(&[noted("fine"), noted("banned")]), "Predicate lines[].note").await;
    shop.explains(
        sql,
        [purchase(&[]), purchase(&[noted("banned")])],
        "Predicate [1].lines[0].note",
    )
    .await;

    let sql = "INSERT INTO line (quantity, purchase_id) VALUES (1, 77)";
    shop.explains(
        sql,
        purchase(&[Line { purchase_id: Some(77), ..LINE }]),
        "ForeignKey lines[0].purchase_id",
    )
    .await;
}

#[tokio::test]
async fn an_error_that_names_too_little_says_no_more_than_is_known() {
    let mut shop = Shop::open(&format!("{ROWS} ALTER TABLE customer ADD CHECK (id <> 13);")).await;
    let table = checks::customer::TABLE;
    let either =
        shop.table_explains(&insert_customer("age", "3"), table, "Range age").await.unwrap();
    assert_eq!(either[0].message(), "age must be at least 18 and age must be at most 120");
    assert_eq!(
        serde_json::json!(either[0])["parameters"],
        serde_json::json!({ "min": 18, "max": 120 })
    );
    let parts = shop
        .table_explains(&insert_customer("bio", "'banned'"), table, "Predicate country")
        .await
        .unwrap();
    assert_eq!(parts[0].paths(), ["country", "bio"]);

    // Only one column has a length limit, while several hold numbers.
    shop.table_explains(&insert_customer("country", "'abc'"), table, "Length country").await;
    shop.table_explains(&insert_customer("age", "99999"), table, "Range").await;
    shop.explains(&insert_customer("country", "'abc'"), customer(), "Length").await;
    shop.explains("INSERT INTO customer (id) VALUES (13)", customer(), "Predicate").await;
}

#[tokio::test]
async fn a_row_that_is_still_referred_to_is_told_from_a_missing_target() {
    let mut shop = Shop::open(ROWS).await;
    for (sql, table, expected, constraint) in [
        (
            "DELETE FROM product",
            checks::product::TABLE,
            "ForeignKey id",
            Some("line_product_id_fkey"),
        ),
        (
            "DELETE FROM customer WHERE id = 1",
            checks::customer::TABLE,
            "ForeignKey id",
            Some("customer_sponsor_id_fkey"),
        ),
        (
            "DELETE FROM customer WHERE id = 4",
            checks::customer::TABLE,
            "ForeignKey id",
            Some("event_has_customer"),
        ),
        // The delete cascades to the purchase, which a line refers to.
        ("DELETE FROM customer WHERE id = 3", checks::customer::TABLE, "ForeignKey", None),
        (
            "DELETE FROM log.event",
            checks::log::event::TABLE,
            "ForeignKey id",
            Some("alert_has_event"),
        ),
        (
            "DELETE FROM log.early",
            checks::log::early::TABLE,
            "ForeignKey id",
            Some("alert_has_event"),
        ),
        (
            "UPDATE log.early SET id = 5",
            checks::log::early::TABLE,
            "ForeignKey id",
            Some("alert_has_event"),
        ),
        (
            "UPDATE product SET id = 5",
            checks::product::TABLE,
            "ForeignKey id",
            Some("line_product_id_fkey"),
        ),
    ] {
        let violations = shop.table_explains(sql, table, expected).await.unwrap();
        assert_eq!(violations[0].message(), "another record still refers to this one");
        assert_eq!(violations[0].constraint(), constraint, "{sql}");
    }
    let renumbered =
        shop.explains("UPDATE customer SET id = 9 WHERE id = 1", customer(), "ForeignKey id").await;
    assert_eq!(renumbered[0].message(), "another record still refers to this one");
    let dangling = shop
        .table_explains(
            "INSERT INTO alert VALUES (2, 7)",
            checks::alert::TABLE,
            "ForeignKey event_id",
        )
        .await;
    assert_eq!(dangling.unwrap()[0].message(), "event_id must refer to an existing record");
}

#[tokio::test]
async fn partitions_stand_for_their_table_even_if_they_came_later() {
    let long = "a_partition_whose_name_leaves_no_room_for_that_of_its_index";
    let mut shop = Shop::open(&format!(
        "{ROWS}
        CREATE TABLE log.p2 PARTITION OF log.event FOR VALUES FROM (100) TO (200);
        CREATE TABLE {long} PARTITION OF log.event FOR VALUES FROM (200) TO (300);
        CREATE TABLE log.monday PARTITION OF log.visit FOR VALUES FROM (0) TO (1);
        CREATE TABLE log.{long} PARTITION OF log.visit FOR VALUES FROM (1) TO (2);
        INSERT INTO log.event VALUES (101, 'login'), (201, 'login');
        INSERT INTO log.visit VALUES (0, 'home', 'a'), (1, 'home', 'a');"
    ))
    .await;
    for id in [1, 101, 201] {
        let event = Event { id, customer_id: Some(77) };
        for (values, expected) in [
            (format!("{id}, 'login'"), "Unique id"),
            (format!("{id} + 1, NULL"), "NotNull kind"),
            (format!("{id} + 1, 'banned'"), "Predicate kind"),
            (format!("{id} + 1, 'login', 77"), "ForeignKey customer_id"),
        ] {
            shop.explains(&format!("INSERT INTO log.event VALUES ({values})"), event, expected)
                .await;
        }
    }
    for day in [0, 1] {
        for (values, expected) in [("'home', 'b'", "Unique page"), ("'away', 'a'", "Unique token")]
        {
            let sql = format!("INSERT INTO log.visit VALUES ({day}, {values})");
            shop.table_explains(&sql, checks::log::visit::TABLE, expected).await;
        }
    }
    shop.explains("INSERT INTO log.event VALUES (999, 'login')", Event::default(), "Predicate")
        .await;
}

#[tokio::test]
async fn other_errors_pass_through() {
    let mut shop = Shop::open(ROWS).await;
    for sql in [
        "SELECT nothing",
        "SELECT 1 / 0",
        "SELECT 'x'::integer",
        "DO $$ BEGIN RAISE 'no'; END $$",
        // As when a trigger writes to another table.
        "INSERT INTO alert VALUES (1)",
        "INSERT INTO alert VALUES (NULL)",
    ] {
        shop.explains(sql, customer(), "").await;
        shop.explains(sql, Event::default(), "").await;
    }
    assert!(customer().explain(&sqlx::Error::RowNotFound).is_none());
    shop.table_explains("DELETE FROM nowhere", checks::customer::TABLE, "").await;
}

#[tokio::test]
async fn nothing_of_the_detail_is_kept() {
    let mut shop = Shop::open(ROWS).await;
    let input = Customer { password: Some("hunter2"), ..customer() };
    let duplicate =
        shop.explains(&insert_customer("password", "'hunter2'"), input, "Unique password").await;
    let sql = "UPDATE customer SET bio = 'banned' WHERE id = 1";
    let whole_row =
        shop.explains(sql, Customer { bio: Some("banned"), ..input }, "Predicate bio").await;
    for violation in duplicate.iter().chain(&whole_row) {
        let shown = format!("{violation} {violation:?} {}", serde_json::json!(violation));
        assert!(!shown.contains("hunter2") && !shown.contains("ann@"), "{shown}");
    }
}

//! Checks the preflight against PostgreSQL's verdict on the write itself.

use checks_script::quote;
use validator_runtime::Validate;

use crate::shop::{Customer, Event, LINE, Line, Product, Purchase, Shop, checks, summary};

const ROWS: &str = r#"
    INSERT INTO customer (id, email) VALUES (1, 'ann@example.com'), (2, 'bo@example.com');
    INSERT INTO product VALUES
        (1, 'Acme', 'Anvil', 1.50, '7', false, 'free', 1, 'a''b'),
        (2, 'Acme', 'Rocket', NULL, '', true, NULL, 2, NULL);
    INSERT INTO log.event VALUES (1, 'login');
    INSERT INTO tag VALUES (1, 'rust', 'Rust');
    INSERT INTO old_tag VALUES (2, 'perl', 'Perl');
"#;

impl Shop {
    /// Checks the preflight of inserting `value`. `sql` is the corresponding write, which must fail
    /// exactly when `expected` lists violations.
    async fn inserting(&mut self, value: impl Validate, sql: &str, expected: &str) {
        let found = assert_send(value.preflight_insert(&mut self.connection)).await.unwrap();
        self.agrees(summary(found.err().into_iter().flatten()), sql, expected).await;
    }

    async fn updating(&mut self, value: impl Validate, sql: &str, expected: &str) {
        let found = assert_send(value.preflight_update(&mut self.connection)).await.unwrap();
        self.agrees(summary(found.err().into_iter().flatten()), sql, expected).await;
    }

    async fn agrees(&mut self, found: String, sql: &str, expected: &str) {
        assert_eq!(found, expected, "{sql}");
        let verdict = self.attempt(sql).await;
        let sqlstate =
            verdict.as_ref().err().map(|error| error.as_database_error().unwrap().code().unwrap());
        let is_refused = sqlstate.as_ref().map(|sqlstate| sqlstate.starts_with('2'));
        assert_eq!(is_refused, (!expected.is_empty()).then_some(true), "{sql}: {verdict:?}");
    }
}

fn assert_send<F: Send>(future: F) -> F {
    future
}

fn customer(id: i32, address: &'static str) -> Customer {
    Customer { id, address: Some(address), ..Customer::default() }
}

#[derive(Clone, Copy, Default, Validate)]
#[checks(table = checks::product, patch)]
struct ProductPatch {
    id: Option<i32>,
    brand: Option<&'static str>,
    name: Option<&'static str>,
    is_retired: Option<bool>,
}

#[derive(Validate)]
#[checks(table = checks::tag)]
struct Tag {
    id: i32,
    slug: Option<&'static str>,
    label: Option<&'static str>,
}

#[tokio::test]
async fn keys_are_compared_as_their_indexes_compare_them() {
    let mut shop = Shop::open(ROWS).await;
    let new = Product { id: 9, ..Product::default() };
    for (product, columns, values, expected) in [
        (new, "brand", "NULL", ""),
        (Product { price: Some("1.499"), ..new }, "price", "1.499", "Unique price"),
        (Product { price: Some("1.49"), ..new }, "price", "1.49", ""),
        (Product { plan: Some("free"), ..new }, "plan", "'free'", "Unique plan"),
        (Product { odd: Some("a'b "), ..new }, r#""odd ""name""; --""#, "'a''b '", "Unique odd"),
        (Product { name: Some("ANVIL"), ..new }, "name", "'ANVIL'", "Unique name"),
        (
            Product { name: Some("ANVIL"), is_retired: Some(true), ..new },
            "name, is_retired",
            "'ANVIL', true",
            "",
        ),
        (Product { name: Some("Rocket"), ..new }, "name", "'Rocket'", ""),
        (
            Product { name: Some("Rocket"), brand: Some("Acme"), ..new },
            "name, brand",
            "'Rocket', 'Acme'",
            "Unique name",
        ),
        (Product { code: Some("007"), ..new }, "code", "'007'", "Unique code"),
        // The index's expression would raise on either.
        (Product { code: Some(""), ..new }, "code", "''", ""),
        (Product { code: Some("x"), ..new }, "code", "'x'", "Pattern code"),
    ] {
        let sql = format!("INSERT INTO product (id, {columns}) VALUES (9, {values})");
        shop.inserting(product, &sql, expected).await;
    }
    let sql = "INSERT INTO customer VALUES (9, 'ANN@example.com')";
    shop.inserting(customer(9, "ANN@example.com"), sql, "Unique address").await;
    shop.inserting(
        Event { id: 1, customer_id: Some(1) },
        "INSERT INTO log.event VALUES (1, 'a', 1)",
        "Unique id",
    )
    .await;
}

#[tokio::test]
async fn every_fault_of_a_batch_is_found_at_once() {
    let mut shop = Shop::open(ROWS).await;
    let batch = [
        Customer { age: Some(3), sponsor_id: Some(77), ..customer(7, "cy@example.com") },
        customer(8, "ann@example.com"),
        customer(2, "ann@example.com"),
    ];
    let expected = "Range [0].age, Unique [2].address, ForeignKey [0].sponsor_id, Unique [1].address, Unique [2].id";
    shop.inserting(batch, "INSERT INTO customer (id) VALUES (2)", expected).await;

    let numbered = |id| Customer { id, ..Customer::default() };
    let many: Vec<Customer> =
        (10..5_010).map(numbered).chain([customer(1, "bo@example.com")]).collect();
    let expected = "Unique [5000].address, Unique [5000].id";
    shop.inserting(&many, "INSERT INTO customer (id) VALUES (1)", expected).await;
    shop.run("INSERT INTO customer (id) SELECT generate_series(10, 5009)").await.unwrap();
    let sql = "UPDATE customer SET email = 'bo@example.com' WHERE id = 1";
    shop.updating(&many, sql, "Unique [5000].address").await;
}

#[tokio::test]
async fn a_target_may_be_stored_or_come_with_the_write() {
    let mut shop = Shop::open(ROWS).await;
    let sponsored = |id, sponsor| Customer { id, sponsor_id: Some(sponsor), ..Customer::default() };
    let insert = |values| format!("INSERT INTO customer (id, sponsor_id) VALUES {values}");
    shop.inserting(sponsored(9, 1), &insert("(9, 1)"), "").await;
    shop.inserting(sponsored(9, 9), &insert("(9, 9)"), "").await;
    shop.inserting([sponsored(8, 9), sponsored(9, 8)], &insert("(8, 9), (9, 8)"), "").await;
    shop.inserting(
        [sponsored(8, 9), sponsored(9, 7)],
        &insert("(8, 9), (9, 7)"),
        "ForeignKey [1].sponsor_id",
    )
    .await;

    for (product, expected) in [(1, ""), (77, "ForeignKey lines[0].product_id")] {
        let line = Line { purchase_id: Some(5), product_id: Some(product), ..LINE };
        let purchase = Purchase { id: 5, customer_id: 1, courier_id: None, lines: vec![line] };
        let sql = format!(
            "INSERT INTO purchase VALUES (5, 1); INSERT INTO line VALUES (5, {product}, 1)"
        );
        shop.inserting(purchase, &sql, expected).await;
    }

    #[derive(Validate)]
    #[checks(table = checks::customer)]
    struct Unnumbered {
        sponsor_id: i32,
    }
    shop.inserting(Unnumbered { sponsor_id: 9 }, &insert("(9, 9)"), "").await;
}

#[tokio::test]
async fn a_null_excuses_a_reference_unless_it_must_match_in_full() {
    #[derive(Validate)]
    #[checks(table = checks::review)]
    struct Review {
        brand: Option<&'static str>,
        name: Option<&'static str>,
        rival_brand: Option<&'static str>,
        rival_name: Option<&'static str>,
    }
    let mut shop = Shop::open(ROWS).await;
    for (values, expected) in [
        ([None; 4], ""),
        ([Some("Acme"), Some("Anvil"), Some("Nobody"), None], ""),
        ([Some("Acme"), None, None, None], "ForeignKey brand"),
        ([None, None, Some("Acme"), Some("anvil")], "ForeignKey rival_brand"),
    ] {
        let literals = values.map(|value| value.map_or("NULL".to_owned(), quote::standard_literal));
        let [brand, name, rival_brand, rival_name] = values;
        let sql = format!("INSERT INTO review VALUES ({})", literals.join(", "));
        shop.inserting(Review { brand, name, rival_brand, rival_name }, &sql, expected).await;
    }
}

#[tokio::test]
async fn an_update_does_not_conflict_with_the_rows_that_it_changes() {
    let mut shop = Shop::open(ROWS).await;
    let named = |id, name| ProductPatch { id, name: Some(name), ..ProductPatch::default() };
    let rename = |id, name| {
        format!("UPDATE product SET name = {} WHERE id = {id};", quote::standard_literal(name))
    };
    shop.updating(named(Some(1), "Anvil"), &rename(1, "Anvil"), "").await;
    shop.updating(named(None, "Anvil"), &rename(1, "Anvil"), "").await;
    // The patch omits `brand` and `is_retired`, so their stored values apply.
    shop.updating(named(Some(2), "Anvil"), &rename(2, "Anvil"), "Unique name").await;
    shop.updating(named(Some(2), "ANVIL"), &rename(2, "ANVIL"), "").await;
    let revived = ProductPatch { is_retired: Some(false), ..named(Some(2), "ANVIL") };
    shop.updating(
        revived,
        "UPDATE product SET name = 'ANVIL', is_retired = false WHERE id = 2",
        "Unique name",
    )
    .await;

    let handed_on = [named(Some(1), "Hammer"), named(Some(2), "Anvil")];
    shop.updating(handed_on, &(rename(1, "Hammer") + &rename(2, "Anvil")), "").await;
    let renumber = "UPDATE product SET id = 9, name = 'Hammer' WHERE id = 1;";
    shop.updating(
        [named(Some(9), "Hammer"), named(Some(2), "Anvil")],
        &format!("{renumber}{}", rename(2, "Anvil")),
        "",
    )
    .await;
    shop.updating(customer(9, "ann@example.com"), "UPDATE customer SET id = 9 WHERE id = 1", "")
        .await;
    shop.updating(
        customer(2, "ANN@example.com"),
        "UPDATE customer SET email = 'ANN@example.com'",
        "Unique address",
    )
    .await;
}

#[tokio::test]
async fn what_the_stored_rows_do_not_settle_is_left_to_the_write() {
    #[derive(Validate)]
    #[checks(table = checks::tagging)]
    struct Tagging {
        tag_id: i32,
    }
    let mut shop = Shop::open(ROWS).await;
    let sql = "INSERT INTO product (id, position) VALUES (9, 1)";
    let sql = format!(
        "SET CONSTRAINTS ALL DEFERRED; {sql}; UPDATE product SET position = 3 WHERE id = 1"
    );
    shop.inserting(Product { id: 9, position: Some(1), ..Product::default() }, &sql, "").await;
    let sql = "INSERT INTO purchase VALUES (1, 1, 9); INSERT INTO customer VALUES (9)";
    shop.inserting(
        Purchase { id: 1, customer_id: 1, courier_id: Some(9), lines: Vec::new() },
        sql,
        "",
    )
    .await;

    // One trigger changes the slug, and another creates the tag. The parent's keys do not cover the
    // rows of a child table.
    shop.inserting(
        Tag { id: 9, slug: Some("rust1"), label: None },
        "INSERT INTO tag VALUES (9, 'rust1')",
        "",
    )
    .await;
    shop.inserting(Tagging { tag_id: 9 }, "INSERT INTO tagging VALUES (9)", "").await;
    shop.run(
        "CREATE FUNCTION made(int) RETURNS int LANGUAGE sql AS 'INSERT INTO tag (id) VALUES ($1) RETURNING id';
         CREATE OR REPLACE FUNCTION create_tag() RETURNS trigger LANGUAGE plpgsql AS
         'DECLARE id int := made(NEW.tag_id); BEGIN RETURN NEW; END'",
    )
    .await
    .unwrap();
    shop.inserting(Tagging { tag_id: 8 }, "INSERT INTO tagging VALUES (8)", "").await;
    shop.inserting(
        Tag { id: 2, slug: None, label: Some("Perl") },
        "INSERT INTO tag VALUES (2, NULL, 'Perl')",
        "",
    )
    .await;
    shop.inserting(
        Tag { id: 2, slug: None, label: Some("Rust") },
        "INSERT INTO tag VALUES (2, NULL, 'Rust')",
        "Unique label",
    )
    .await;
    shop.updating(
        Tag { id: 2, slug: None, label: Some("Rust") },
        "UPDATE tag SET label = 'Rust' WHERE id = 2",
        "",
    )
    .await;

    shop.run("ALTER TABLE customer DROP CONSTRAINT customer_email_key").await.unwrap();
    shop.inserting(
        customer(9, "ann@example.com"),
        "INSERT INTO customer VALUES (9, 'ann@example.com')",
        "",
    )
    .await;
}

#[tokio::test]
async fn a_target_that_the_role_cannot_see_is_not_taken_to_be_missing() {
    // A built-in role, since a new one would outlive the test's database.
    let mut shop = Shop::open(&format!(
        "{ROWS} GRANT USAGE ON SCHEMA public TO pg_signal_backend;
        GRANT INSERT, SELECT ON purchase, customer TO pg_signal_backend;
        GRANT INSERT ON line TO pg_signal_backend;
        ALTER TABLE customer ENABLE ROW LEVEL SECURITY;"
    ))
    .await;
    shop.run("SET ROLE pg_signal_backend").await.unwrap();
    let line = Line { purchase_id: Some(5), product_id: Some(1), ..LINE };
    let purchase = Purchase { id: 5, customer_id: 1, courier_id: None, lines: vec![line] };
    shop.inserting(
        purchase,
        "INSERT INTO purchase VALUES (5, 1); INSERT INTO line VALUES (5, 1, 1)",
        "",
    )
    .await;
}

#[tokio::test]
async fn nulls_conflict_where_the_key_says_so() {
    let mut shop = Shop::open("").await;
    let version = sqlx::query_scalar("SELECT current_setting('server_version_num')::integer");
    let has_the_option =
        version.fetch_one(&mut shop.connection).await.is_ok_and(|version: i32| version >= 150_000);
    let option = if has_the_option { "NULLS NOT DISTINCT" } else { "" };
    shop.run(&format!(
        "ALTER TABLE tag DROP CONSTRAINT tag_label_key, ADD UNIQUE {option} (label); INSERT INTO tag VALUES (1)"
    ))
    .await
    .unwrap();
    let expected = if has_the_option { "Unique label" } else { "" };
    shop.inserting(Tag { id: 2, slug: None, label: None }, "INSERT INTO tag VALUES (2)", expected)
        .await;
}

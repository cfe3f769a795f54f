//! The example service, over HTTP and on a real PostgreSQL.

mod clients;
mod server;

use film_service::{Failure, FilmRecord, Films, NewFilm, store};
use serde_json::{Value, json};
use validator_runtime::Validate;

use self::server::Service;

const CREATE: &str = "mutation($film: NewFilm!) { createFilm(film: $film) { id } }";
const PATCH: &str =
    "mutation($patch: FilmPatch!) { patchFilm(id: 1, patch: $patch) { minutes rating } }";
const IMPORT: &str = "mutation($films: [NewFilm!]!) {
    importFilms(films: $films) { films { title } errors { code path message parameters } }
}";

/// A valid film, with these fields overridden.
fn film(fields: Value) -> Value {
    let mut film = json!({ "title": "Heat", "releaseYear": 1995, "languageId": 1 });
    film.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    film
}

fn record(film: &Value) -> FilmRecord {
    serde_json::from_value::<NewFilm>(film.clone()).unwrap().into()
}

/// `Code path` for each error, joined by commas.
fn summary(errors: &Value) -> String {
    let each = |error: &Value| {
        format!("{} {}", error["code"].as_str().unwrap(), error["path"].as_str().unwrap())
    };
    errors.as_array().unwrap().iter().map(each).collect::<Vec<_>>().join(", ")
}

/// Checks that HTTP and GraphQL give the same single error, and returns its HTTP form.
#[track_caller]
fn check_refused(service: &Service, film: &Value, status: u16, expected: &str) -> Value {
    let answer = service.server.json("POST", "/films", film);
    assert_eq!(
        (answer.status, &*answer.content_type),
        (status, "application/problem+json"),
        "{film}"
    );
    assert_eq!(summary(&answer.body["errors"]), expected);
    let mut error = answer.body["errors"][0].clone();
    let pointer = error.as_object_mut().unwrap().remove("pointer").unwrap();
    assert_eq!(pointer, format!("#/{}", error["path"].as_str().unwrap()));

    let response = service.server.graphql(CREATE, json!({ "film": film }));
    let [other] = &response["errors"].as_array().unwrap()[..] else { unreachable!("{response}") };
    let extensions = &other["extensions"];
    assert_eq!(
        [
            &other["message"],
            &extensions["constraint"],
            &extensions["path"],
            &extensions["parameters"]
        ],
        [&error["message"], &error["code"], &error["path"], &error["parameters"]],
    );

    // Nothing may leak a constraint's name, which starts with its table's, or a row's values.
    let said = format!("{} {} {extensions}", answer.body, other["message"]);
    for secret in ["film", "spoken_language", "Heat", "Stored", "tt0113277"] {
        assert!(!said.contains(secret), "{said}");
    }
    error
}

#[test]
fn a_broken_rule_is_refused_with_no_statement() {
    let service = Service::start();
    for (fields, expected, parameters) in [
        (
            json!({ "rating": "X" }),
            "OneOf rating",
            json!({ "values": ["G", "PG", "PG-13", "R", "NC-17"] }),
        ),
        (json!({ "frameRate": 23 }), "OneOf frameRate", json!({ "values": [24, 25, 30, 48, 60] })),
        (json!({ "minutes": 999 }), "Range minutes", json!({ "max": 240 })),
        (
            json!({ "title": "x".repeat(81) }),
            "Length title",
            json!({ "max": 80, "unit": "characters" }),
        ),
        (
            json!({ "imdbId": "tt123456789" }),
            "Length imdbId",
            json!({ "max": 10, "unit": "characters" }),
        ),
        (
            json!({ "imdbId": "nm0000199" }),
            "Pattern imdbId",
            json!({ "pattern": "^tt[0-9]{7,8}$" }),
        ),
        (json!({ "languageId": null }), "NotNull languageId", json!({})),
        (
            json!({ "rentalCents": 900, "purchaseCents": 500 }),
            "Predicate rentalCents",
            json!({ "rule": "rental_cents must be less than purchase_cents" }),
        ),
    ] {
        let (film, before) = (film(fields), service.statements());
        let error = check_refused(&service, &film, 422, expected);
        assert_eq!(error["parameters"], parameters);

        // With the input's validation bypassed, the record's validation gives the same error.
        let input = serde_json::from_value(film.clone()).unwrap();
        let created =
            service.server.runtime.block_on(Films::new(service.pool.clone()).create(input));
        assert!(
            matches!(&created, Err(Failure::Refused(found)) if json!(found) == json!([error])),
            "{created:?}"
        );
        assert_eq!(service.statements(), before, "{film}");

        // With both bypassed, so does the database.
        let refusal = service.server.runtime.block_on(store::insert(&service.pool, &record(&film)));
        assert_eq!(json!(record(&film).explain(&refusal.unwrap_err())), json!([error]));
        assert_eq!(service.statements(), before + 1);
    }
}

#[test]
fn a_record_is_refused_for_what_building_it_broke() {
    let service = Service::start();
    let before = service.statements();
    check_refused(&service, &film(json!({ "title": "   " })), 422, "Length title");
    assert_eq!(service.statements(), before);
}

#[test]
fn every_fault_is_an_error_of_its_own() {
    let service = Service::start();
    let film = film(json!({ "minutes": 0, "rentalCents": 5, "purchaseCents": 5 }));
    let errors = &service.server.json("POST", "/films", &film).body["errors"];
    assert_eq!(summary(errors), "Range minutes, Predicate rentalCents");
    assert_eq!(errors[1]["paths"], json!(["rentalCents", "purchaseCents"]));
    let response = service.server.graphql(CREATE, json!({ "film": film }));
    assert_eq!(response["errors"][1]["extensions"]["paths"], errors[1]["paths"]);
    assert_eq!(response["errors"][1]["path"], json!(["createFilm"]));
}

#[test]
fn a_valid_request_stores_what_it_would_with_no_validation() {
    let service = Service::start();
    for fields in [
        json!({}),
        json!({ "title": " Sátántangó 🎬 ", "minutes": 240, "rating": "NC-17", "frameRate": 24, "releaseYear": 1888 }),
        json!({ "title": "é".repeat(80), "synopsis": "'); DROP TABLE film; --\n", "rentalCents": 5 }),
        // The column drops the surplus spaces.
        json!({ "imdbId": "tt12345678   ", "rentalCents": -1, "purchaseCents": 0 }),
    ] {
        let film = film(fields);
        let stored_by = |write: &dyn Fn()| {
            write();
            let stored = service.stored();
            service
                .server
                .runtime
                .block_on(sqlx::query("DELETE FROM film").execute(&service.pool))
                .unwrap();
            stored
        };
        let unchecked = stored_by(&|| {
            drop(service.server.runtime.block_on(store::insert(&service.pool, &record(&film))))
        });
        assert_eq!(unchecked.len(), 1);
        assert_eq!(stored_by(&|| drop(service.server.json("POST", "/films", &film))), unchecked);
        assert_eq!(
            stored_by(&|| drop(service.server.json("POST", "/films/import", &json!([film])))),
            unchecked
        );
        assert_eq!(
            stored_by(&|| drop(service.server.graphql(CREATE, json!({ "film": film })))),
            unchecked
        );
    }
}

#[test]
fn the_databases_refusals_have_the_same_shape() {
    let service = Service::start();
    let stored = film(json!({ "title": "Stored", "imdbId": "tt0113277" }));
    assert_eq!(service.server.json("POST", "/films", &stored).status, 201);
    for (fields, status, expected, message) in [
        (
            json!({ "synopsis": "Spoilers!" }),
            422,
            "Predicate synopsis",
            "a synopsis must not give the ending away",
        ),
        (
            json!({ "title": "Stored" }),
            409,
            "Unique title",
            "title must be unique within release_year",
        ),
        (json!({ "imdbId": "tt0113277" }), 409, "Unique imdbId", "imdb_id must be unique"),
        (
            json!({ "languageId": 77 }),
            422,
            "ForeignKey languageId",
            "language_id must refer to an existing record",
        ),
    ] {
        let before = service.statements();
        assert_eq!(check_refused(&service, &film(fields), status, expected)["message"], message);
        assert_eq!(service.statements(), before + 2);
    }
    let answer = service.server.json("DELETE", "/languages/1", &Value::Null);
    assert_eq!((answer.status, summary(&answer.body["errors"])), (409, "ForeignKey id".to_owned()));
    assert_eq!(service.server.json("DELETE", "/languages/2", &Value::Null).status, 204);
    assert_eq!(service.stored().len(), 1);
}

#[test]
fn a_patch_tells_unchanged_from_null() {
    let service = Service::start();
    let stored = film(json!({ "minutes": 170, "rating": "R", "purchaseCents": 500 }));
    service.server.json("POST", "/films", &stored);
    let before = service.stored();
    for (patch, expected) in [
        (json!({ "title": null }), "NotNull title"),
        (json!({ "minutes": 999 }), "Range minutes"),
        (json!({ "rentalCents": 900 }), "Predicate rentalCents"),
        (json!({ "languageId": 77 }), "ForeignKey languageId"),
    ] {
        assert_eq!(
            summary(&service.server.json("PATCH", "/films/1", &patch).body["errors"]),
            expected
        );
        let response = service.server.graphql(PATCH, json!({ "patch": patch }));
        assert!(
            expected
                .starts_with(response["errors"][0]["extensions"]["constraint"].as_str().unwrap())
        );
    }
    assert_eq!(service.stored(), before);
    let response = service.server.graphql(PATCH, json!({ "patch": { "rating": null } }));
    assert_eq!(response["data"]["patchFilm"], json!({ "minutes": 170, "rating": null }));
    assert_eq!(service.server.json("PATCH", "/films/7", &json!({})).status, 404);
}

#[test]
fn one_bad_row_in_an_import_stores_nothing() {
    let service = Service::start();
    service.server.json("POST", "/films", &film(json!({ "title": "Stored" })));
    let before = service.stored();
    let batch = |last: Value| {
        json!([film(json!({ "title": "Ran" })), film(json!({ "title": "Ikiru" })), film(last)])
    };
    for (last, status, expected) in [
        (json!({ "minutes": 999 }), 422, "Range [2].minutes"),
        (json!({ "title": "Ran" }), 409, "Unique [2].title"),
        (json!({ "title": " Ran " }), 409, "Unique [2].title"),
        (
            json!({ "title": "Stored", "languageId": 77 }),
            422,
            "Unique [2].title, ForeignKey [2].languageId",
        ),
        (json!({ "synopsis": "a spoiler" }), 422, "Predicate [2].synopsis"),
    ] {
        let answer = service.server.json("POST", "/films/import", &batch(last.clone()));
        assert_eq!((answer.status, &*summary(&answer.body["errors"])), (status, expected));
        assert!(answer.body["errors"][0]["pointer"].as_str().unwrap().starts_with("#/2/"));
        let response = service.server.graphql(IMPORT, json!({ "films": batch(last) }));
        assert_eq!(summary(&response["data"]["importFilms"]["errors"]), expected);
        assert_eq!(service.stored(), before);
    }
    assert_eq!(service.server.json("POST", "/films/import", &batch(json!({}))).status, 201);
    assert_eq!(service.stored().len(), 4);
}

#[test]
fn a_preflight_sends_one_query_for_each_constraint() {
    let service = Service::start();
    let numbered =
        |number| film(json!({ "title": format!("{number}"), "imdbId": format!("tt{number:07}") }));
    let records: Vec<FilmRecord> = (0..500).map(|number| record(&numbered(number))).collect();
    let preflight =
        || service.server.runtime.block_on(async { records.preflight_insert(&service.pool).await });
    let before = service.statements();
    assert_eq!(preflight().unwrap(), Ok(()));
    // The catalog, two unique keys and a foreign key.
    assert_eq!(service.statements(), before + 4);
}

#[test]
fn the_rules_are_published() {
    let service = Service::start();
    let rules = service.server.json("GET", "/films/rules", &Value::Null).body;
    assert!(
        rules.as_array().unwrap().contains(&json!("language_id must refer to an existing record")),
        "{rules}"
    );
    let response = service
        .server
        .graphql(r#"{ __type(name: "NewFilm") { inputFields { name description } } }"#, json!({}));
    assert_eq!(
        response["data"]["__type"]["inputFields"][2],
        json!({ "name": "minutes", "description": "- length must be at least 1\n- length must be at most 240" }),
    );
}

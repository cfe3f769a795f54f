// The module that the examples in this crate's documentation use, in the form that
// `cargo checks build` gives to:
//
//     CREATE TABLE film (
//         title varchar(255) NOT NULL UNIQUE,
//         length smallint CHECK (length <= 240),
//         id bigserial PRIMARY KEY
//     );
pub mod film {
    use validator_runtime::generated::*;

    #[repr(C)]
    pub struct Columns {
        pub title: Place<kind::Text>,
        pub length: Place<kind::Integer>,
        pub id: Place<kind::Integer>,
    }

    pub const TABLE: &Table = &Table::new("public", "film", COLUMNS, RULES);

    const COLUMNS: &[Column] = &[
        Column::new("title", Type::Scalar(Scalar::Varchar(255))).not_null(),
        Column::new("length", Type::Scalar(Scalar::Int2)),
        Column::new("id", Type::Scalar(Scalar::Int8)).not_null().filled(Filling::Present),
    ];

    const RULES: &[Rule] = &[
        Rule::new("film_length_check", &[1], Demand::AtMost("240"), "length must be at most 240"),
        Rule::new("film_pkey", &[2], Demand::Unique(Key::Columns), "id must be unique").primary(),
        Rule::new("film_title_key", &[0], Demand::Unique(Key::Columns), "title must be unique"),
    ];

    pub fn check(row: &mut Row<'_, '_>) {
        let length = row.get(1);
        row.rule(0, sql::le(length, sql::int4(240)));
    }
}

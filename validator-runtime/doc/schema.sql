CREATE TABLE film (
    title varchar(255) NOT NULL UNIQUE,
    length smallint CHECK (length <= 240),
    id bigserial PRIMARY KEY
);

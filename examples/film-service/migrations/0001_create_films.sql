CREATE TABLE spoken_language (
    id integer PRIMARY KEY,
    name text NOT NULL UNIQUE
);

INSERT INTO spoken_language VALUES (1, 'English'), (2, 'Japanese'), (3, 'Hungarian');

CREATE TABLE film (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    title text NOT NULL CHECK (char_length(title) BETWEEN 1 AND 80),
    release_year integer NOT NULL CHECK (release_year >= 1888),
    length integer CHECK (length BETWEEN 1 AND 240),
    rating text CHECK (rating IN ('G', 'PG', 'PG-13', 'R', 'NC-17')),
    frame_rate integer CHECK (frame_rate IN (24, 25, 30, 48, 60)),
    imdb_id varchar(10) UNIQUE CHECK (imdb_id ~ '^tt[0-9]{7,8}$'),
    language_id integer REFERENCES spoken_language,
    rental_cents integer,
    purchase_cents integer,
    UNIQUE (release_year, title),
    CONSTRAINT film_rental_is_cheaper CHECK (rental_cents < purchase_cents)
);

-- The reference row.
CREATE TABLE film (
    title varchar(255) NOT NULL CHECK (title <> ''),
    description text NOT NULL CHECK (char_length(description) <= 2000),
    slug text NOT NULL CHECK (slug ~ '^[a-z0-9-]+$'),
    language text NOT NULL CHECK (language ~ '^[a-z]{2}(_[A-Z]{2})?$'),
    rating text NOT NULL CHECK (rating IN ('G', 'PG', 'PG-13', 'R', 'NC-17')),
    length smallint NOT NULL CHECK (length BETWEEN 1 AND 240),
    year integer NOT NULL CHECK (year BETWEEN 1888 AND 2100)
);

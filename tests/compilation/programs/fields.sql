CREATE TYPE rating AS ENUM ('G', 'R');
CREATE TABLE t (
    flag boolean CHECK (flag),
    whole bigint CHECK (whole > 1),
    price numeric(4, 2) CHECK (price > 1),
    ratio float8 CHECK (ratio > 1),
    name text CHECK (length(name) > 1),
    rating rating CHECK (rating <> 'R'),
    digest bytea CHECK (length(digest) = 2),
    tags varchar(2)[] CHECK (array_position(tags, NULL) IS NULL),
    id uuid CHECK (id <> '00000000-0000-0000-0000-000000000000'),
    day date CHECK (day > '2000-01-01'),
    at timestamptz CHECK (at > '2000-01-01 00:00Z'),
    wait interval CHECK (wait > '1 minute'),
    net inet CHECK (family(net) = 6),
    doc jsonb CHECK (jsonb_typeof(doc) = 'object'),
    span int4range CHECK (NOT isempty(span)),
    place point NOT NULL
);

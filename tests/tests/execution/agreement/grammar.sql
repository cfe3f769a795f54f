-- The types that grammar.txt names.
CREATE SCHEMA random;
CREATE TYPE random.mood AS ENUM ('sad', 'ok', 'Happy', '');
CREATE TYPE random.pair AS (n int, t varchar(4));
CREATE DOMAIN random.modest AS int CHECK (VALUE > -1000);
CREATE DOMAIN random.required AS random.modest NOT NULL DEFAULT 3;
CREATE DOMAIN random.amount AS numeric(12, 2);
CREATE DOMAIN random.word AS varchar(9) CHECK (VALUE <> 'b');
CREATE DOMAIN random.handle AS citext;

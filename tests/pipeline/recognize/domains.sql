CREATE DOMAIN positive AS integer NOT NULL DEFAULT 1 CHECK (VALUE > 0);
CREATE DOMAIN percent AS positive CHECK (VALUE <= 100);
CREATE DOMAIN digest AS varchar(8) COLLATE "C" CHECK (VALUE >= 'a' AND md5(VALUE) <> '');
CREATE DOMAIN few AS positive[] CHECK (cardinality(VALUE) < 3);
CREATE TYPE share AS (part positive, note text);
CREATE TABLE t (
    score percent CHECK (score <> 50),
    required positive NOT NULL DEFAULT 2,
    digest digest,
    few few,
    share share,
    shares share[]
);
COMMENT ON CONSTRAINT percent_check ON DOMAIN percent IS '@message it is more than all';

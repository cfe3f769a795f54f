ALTER TABLE film ADD COLUMN synopsis text;

-- Only PostgreSQL can stem words, so Cargo.toml allows this rule to be left to it.
ALTER TABLE film ADD CONSTRAINT film_has_no_spoilers
    CHECK (NOT to_tsvector('english', synopsis) @@ to_tsquery('english', 'spoiler'));

COMMENT ON CONSTRAINT film_has_no_spoilers ON film IS '@message a synopsis must not give the ending away';

-- Older rows may lack a language; new ones may not.
ALTER TABLE film ADD CONSTRAINT film_has_language CHECK (language_id IS NOT NULL) NOT VALID;

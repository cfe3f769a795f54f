CREATE DOMAIN email AS text CHECK (VALUE LIKE '%@%');
CREATE TABLE film (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    title varchar(20) NOT NULL CHECK (title <> ''),
    slug text NOT NULL CHECK (slug ~ '^[a-z0-9-]+$' AND slug = lower(slug)),
    length smallint CHECK (length BETWEEN 1 AND 240),
    state text NOT NULL DEFAULT 'draft' CHECK (state IN ('draft', 'live')),
    reviews int,
    contact email CHECK (length(contact) <= 10),
    seconds int GENERATED ALWAYS AS (length * 60) STORED CHECK (seconds <> 600),
    CONSTRAINT reviewed CHECK (state <> 'draft' OR reviews IS NULL)
);
CREATE UNIQUE INDEX live_slug ON film (upper(slug)) WHERE state = 'live';
CREATE FUNCTION shorten() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN NEW.contact := left(NEW.contact, 10); RETURN NEW; END $$;
CREATE TRIGGER shorten BEFORE INSERT ON film FOR EACH ROW EXECUTE FUNCTION shorten();

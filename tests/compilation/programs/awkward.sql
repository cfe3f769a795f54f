CREATE TYPE "mood */" AS ENUM ('"}', E'a\nb', U&'\202Eevil', '\');
CREATE TABLE "Self" (
    type int CHECK (type > 0),
    self int CHECK (self > 0),
    "2xl" int CHECK ("2xl" > 0),
    "userId" int CHECK ("userId" > 0),
    user_id int CHECK (user_id < 0),
    "createdAt" int CHECK ("createdAt" > 0),
    "a ""b"" */ {c}" int CHECK ("a ""b"" */ {c}" > 0),
    größe int CHECK (größe > 0),
    "row" int, cx int, item int[], _ int, foo int, a__b int,
    CONSTRAINT locals CHECK ("row" + cx + _ + foo + a__b = ANY (item)),
    mood "mood */",
    U&"new\000Aline\001B[31m\202E" text
        CONSTRAINT U&"*/ \000A fn main() {} // \202E" CHECK (U&"new\000Aline\001B[31m\202E" IN (E'"\\', E'\n///', U&'\2066')),
    pattern text CHECK (pattern ~ U&'^[`"\202E]\000A#*/$'),
    words text CHECK (words ~ '^(\w+) \1$')
);
COMMENT ON CONSTRAINT "Self_type_check" ON "Self" IS E'@message {type} "must" \x1b[2J be\npositive';
CREATE TABLE mod (fn int CHECK (fn > 0));
CREATE TABLE type (v int CHECK (v > 0));
CREATE TABLE café (v int CHECK (v > 0));
CREATE TABLE "../../escape" ();
CREATE TABLE "```" (v int);
CREATE TABLE "Order" (v int);
CREATE TABLE "order" (v int);
CREATE TABLE checks (v int);
CREATE TABLE sql (kind int);
CREATE SCHEMA shop;
CREATE TABLE shop.shop (v int CHECK (v > 0));
CREATE TABLE shop (v int);
CREATE SCHEMA "async";
CREATE TABLE "async".super (v int CHECK (v > 0));

-- Processes that start together take turns here, as IF NOT EXISTS alone is a race.
BEGIN;
SELECT pg_advisory_xact_lock(hashtext('petclinic schema'));

CREATE TABLE IF NOT EXISTS owner (
  id    serial PRIMARY KEY,
  name  text NOT NULL,
  city  text NOT NULL,
  phone text NOT NULL,
  email text NOT NULL
);

CREATE TABLE IF NOT EXISTS pet (
  id       serial PRIMARY KEY,
  owner_id integer NOT NULL REFERENCES owner,
  name     text NOT NULL,
  species  text NOT NULL,
  born     date NOT NULL
);

CREATE TABLE IF NOT EXISTS vet (
  id        serial PRIMARY KEY,
  name      text NOT NULL,
  specialty text NOT NULL,
  room      integer NOT NULL UNIQUE
);

CREATE TABLE IF NOT EXISTS visit (
  id        serial PRIMARY KEY,
  pet_id    integer NOT NULL REFERENCES pet,
  vet_id    integer NOT NULL REFERENCES vet,
  treatment text NOT NULL,
  day       date NOT NULL,
  starts    text NOT NULL,
  ends      text NOT NULL,
  note      text NOT NULL
);

COMMIT;

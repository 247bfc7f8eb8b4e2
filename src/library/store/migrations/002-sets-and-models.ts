/** A set refers to no study, patient or edit by key, since it must outlast them. */
export const setsAndModels = `
CREATE TABLE sets (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  hash TEXT NOT NULL,
  summary TEXT NOT NULL CHECK (json_valid(summary)),
  UNIQUE (name, version)
) STRICT;
CREATE INDEX sets_by_hash ON sets (hash);

-- One night's members, or a run of imported clips. The files are named by their content.
CREATE TABLE set_parts (
  set_id TEXT NOT NULL REFERENCES sets ON DELETE CASCADE,
  position INTEGER NOT NULL,
  sound_file TEXT NOT NULL,
  study_id TEXT,
  patient TEXT,
  loudness_file TEXT,
  -- All the night's episodes, gaps and apneas, from which the members' context is measured.
  outline TEXT CHECK (outline IS NULL OR json_valid(outline)),
  PRIMARY KEY (set_id, position)
) STRICT;

CREATE TABLE set_members (
  set_id TEXT NOT NULL REFERENCES sets ON DELETE CASCADE,
  id INTEGER NOT NULL,
  part INTEGER NOT NULL,
  -- In its part's sound file.
  first_sample INTEGER NOT NULL,
  member TEXT NOT NULL CHECK (json_valid(member)),
  PRIMARY KEY (set_id, id)
) STRICT;

CREATE TRIGGER sets_never_change BEFORE UPDATE ON sets
BEGIN SELECT RAISE(ABORT, 'a set is frozen'); END;
CREATE TRIGGER set_parts_never_change BEFORE UPDATE ON set_parts
BEGIN SELECT RAISE(ABORT, 'a set is frozen'); END;
CREATE TRIGGER set_members_never_change BEFORE UPDATE ON set_members
BEGIN SELECT RAISE(ABORT, 'a set is frozen'); END;

CREATE TABLE models (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  added_ms INTEGER NOT NULL,
  set_hash TEXT NOT NULL,
  summary TEXT NOT NULL CHECK (json_valid(summary)),
  -- The nights and patients of its set. Null for a model from a file.
  trained_on TEXT CHECK (trained_on IS NULL OR json_valid(trained_on)),
  not_evaluated TEXT,
  -- Last, so that listing the models reads none of it.
  model TEXT NOT NULL
) STRICT;

CREATE TABLE evaluations (
  model_id TEXT NOT NULL REFERENCES models ON DELETE CASCADE,
  scheme TEXT NOT NULL,
  summary TEXT NOT NULL CHECK (json_valid(summary)),
  evaluation TEXT NOT NULL,
  PRIMARY KEY (model_id, scheme)
) STRICT;

CREATE TABLE model_proposals (
  study_id TEXT PRIMARY KEY REFERENCES studies ON DELETE CASCADE,
  model_id TEXT NOT NULL REFERENCES models ON DELETE CASCADE,
  episodes TEXT NOT NULL CHECK (json_valid(episodes))
) STRICT;

-- A cache for counting sets. Whatever can change a night's labels or proposals clears it.
CREATE TABLE study_tallies (
  study_id TEXT PRIMARY KEY REFERENCES studies ON DELETE CASCADE,
  release TEXT NOT NULL,
  tally TEXT NOT NULL CHECK (json_valid(tally))
) STRICT;

CREATE TRIGGER edits_clear_the_tally AFTER INSERT ON edits
BEGIN DELETE FROM study_tallies WHERE study_id = NEW.study_id; END;
CREATE TRIGGER episodes_clear_the_tally AFTER INSERT ON episodes
BEGIN DELETE FROM study_tallies WHERE study_id = NEW.study_id; END;
CREATE TRIGGER contents_clear_the_tally AFTER UPDATE ON study_contents
BEGIN DELETE FROM study_tallies WHERE study_id = NEW.study_id; END;
`

/** Columns that hold JSON are always read and written whole, with their study. */
export const studiesAndLabels = `
CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL CHECK (json_valid(value))
) STRICT;

CREATE TABLE patients (
  pseudonym TEXT PRIMARY KEY,
  age REAL,
  sex TEXT CHECK (sex IN ('female', 'male', 'other')),
  bmi REAL
) STRICT;

CREATE TABLE studies (
  id TEXT PRIMARY KEY,
  patient TEXT NOT NULL REFERENCES patients,
  imported_ms INTEGER NOT NULL,
  -- The study's row in the list. Any write clears it, and the next listing makes it again.
  summary TEXT CHECK (summary IS NULL OR json_valid(summary))
) STRICT;
CREATE INDEX studies_by_patient ON studies (patient);

-- Apart from the studies, so that listing them reads none of this.
CREATE TABLE study_contents (
  study_id TEXT PRIMARY KEY REFERENCES studies ON DELETE CASCADE,
  sound TEXT NOT NULL CHECK (json_valid(sound)),
  sources TEXT NOT NULL CHECK (json_valid(sources)),
  psg TEXT NOT NULL CHECK (json_valid(psg)),
  automatic_sync TEXT NOT NULL CHECK (json_valid(automatic_sync)),
  manual_sync TEXT NOT NULL CHECK (json_valid(manual_sync))
) STRICT;

-- What the detector found. Raters' changes to it are edits.
CREATE TABLE episodes (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  start_sample INTEGER NOT NULL,
  end_sample INTEGER NOT NULL CHECK (end_sample > start_sample),
  character TEXT NOT NULL,
  acoustic_class TEXT NOT NULL,
  features TEXT NOT NULL,
  PRIMARY KEY (study_id, start_sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE edits (
  id TEXT PRIMARY KEY,
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  rater TEXT NOT NULL CHECK (rater <> ''),
  at_ms INTEGER NOT NULL,
  action TEXT NOT NULL,
  reverts TEXT
) STRICT;
CREATE INDEX edits_by_study ON edits (study_id);
CREATE INDEX edits_by_rater ON edits (rater);

CREATE TABLE labels (
  edit_id TEXT NOT NULL REFERENCES edits ON DELETE CASCADE,
  position INTEGER NOT NULL,
  episode_id TEXT NOT NULL,
  class TEXT,
  unsure INTEGER NOT NULL,
  note TEXT NOT NULL,
  origin TEXT NOT NULL,
  bulk INTEGER NOT NULL,
  blind INTEGER NOT NULL,
  adjudication INTEGER NOT NULL,
  PRIMARY KEY (edit_id, position)
) STRICT, WITHOUT ROWID;

-- No bounds mean that the episode was deleted.
CREATE TABLE bounds (
  edit_id TEXT NOT NULL REFERENCES edits ON DELETE CASCADE,
  position INTEGER NOT NULL,
  episode_id TEXT NOT NULL,
  start_sample INTEGER CHECK (start_sample >= 0),
  end_sample INTEGER CHECK (end_sample > start_sample),
  -- Of a deletion: the other raters whose labels were in sight.
  despite TEXT CHECK (despite IS NULL OR json_valid(despite)),
  PRIMARY KEY (edit_id, position)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER edits_never_change BEFORE UPDATE ON edits
BEGIN SELECT RAISE(ABORT, 'edits are append-only'); END;
CREATE TRIGGER labels_never_change BEFORE UPDATE ON labels
BEGIN SELECT RAISE(ABORT, 'labels are append-only'); END;
CREATE TRIGGER bounds_never_change BEFORE UPDATE ON bounds
BEGIN SELECT RAISE(ABORT, 'bounds are append-only'); END;
CREATE TRIGGER edits_go_only_with_their_study BEFORE DELETE ON edits
WHEN EXISTS (SELECT 1 FROM studies WHERE id = OLD.study_id)
BEGIN SELECT RAISE(ABORT, 'edits are append-only'); END;
CREATE TRIGGER labels_go_only_with_their_edit BEFORE DELETE ON labels
WHEN EXISTS (SELECT 1 FROM edits WHERE id = OLD.edit_id)
BEGIN SELECT RAISE(ABORT, 'labels are append-only'); END;
CREATE TRIGGER bounds_go_only_with_their_edit BEFORE DELETE ON bounds
WHEN EXISTS (SELECT 1 FROM edits WHERE id = OLD.edit_id)
BEGIN SELECT RAISE(ABORT, 'bounds are append-only'); END;
`

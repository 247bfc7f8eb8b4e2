export const largeLibraries = `
-- By study, so that a night's labels lie together on disk. By edit alone they lay all over the file.
DROP INDEX edits_by_study;
CREATE UNIQUE INDEX edits_by_study ON edits (study_id, id);
ALTER TABLE labels RENAME TO scattered_labels;
CREATE TABLE labels (
  study_id TEXT NOT NULL,
  edit_id TEXT NOT NULL,
  position INTEGER NOT NULL,
  episode_id TEXT NOT NULL,
  class TEXT,
  unsure INTEGER NOT NULL,
  note TEXT NOT NULL,
  origin TEXT NOT NULL,
  bulk INTEGER NOT NULL,
  blind INTEGER NOT NULL,
  adjudication INTEGER NOT NULL,
  PRIMARY KEY (study_id, edit_id, position),
  FOREIGN KEY (study_id, edit_id) REFERENCES edits (study_id, id) ON DELETE CASCADE
) STRICT, WITHOUT ROWID;
INSERT INTO labels
SELECT (SELECT study_id FROM edits WHERE id = edit_id), * FROM scattered_labels ORDER BY 1, 2, 3;
DROP TABLE scattered_labels;

CREATE TRIGGER labels_never_change BEFORE UPDATE ON labels
BEGIN SELECT RAISE(ABORT, 'labels are append-only'); END;
CREATE TRIGGER labels_go_only_with_their_edit BEFORE DELETE ON labels
WHEN EXISTS (SELECT 1 FROM edits WHERE id = OLD.edit_id)
BEGIN SELECT RAISE(ABORT, 'labels are append-only'); END;

-- A set that is being written or removed. Its maker's folder in "scratch" shows that it still runs.
CREATE TABLE unfinished_sets (
  set_id TEXT PRIMARY KEY REFERENCES sets ON DELETE CASCADE,
  scratch TEXT
) STRICT;
CREATE VIEW frozen_sets AS SELECT * FROM sets WHERE id NOT IN (SELECT set_id FROM unfinished_sets);

-- A row stays from the erasing of a patient until the database has been written anew.
CREATE TABLE unfinished_erasures (id INTEGER PRIMARY KEY AUTOINCREMENT) STRICT;

DROP TRIGGER edits_clear_the_tally;
DROP TRIGGER episodes_clear_the_tally;
DROP TRIGGER contents_clear_the_tally;
DROP TABLE study_tallies;

-- What the screens of the whole library need of each night. Whatever changes the night clears it.
CREATE TABLE study_caches (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  kind TEXT NOT NULL,
  release TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (study_id, kind)
) STRICT;

CREATE TRIGGER edits_clear_the_caches AFTER INSERT ON edits
BEGIN DELETE FROM study_caches WHERE study_id = NEW.study_id; END;
CREATE TRIGGER episodes_clear_the_caches AFTER INSERT ON episodes
BEGIN DELETE FROM study_caches WHERE study_id = NEW.study_id; END;
CREATE TRIGGER contents_clear_the_caches AFTER UPDATE ON study_contents
BEGIN DELETE FROM study_caches WHERE study_id = NEW.study_id; END;
CREATE TRIGGER patients_clear_the_caches AFTER UPDATE OF patient ON studies
BEGIN DELETE FROM study_caches WHERE study_id = NEW.id; END;
CREATE TRIGGER new_proposals_clear_the_caches AFTER INSERT ON model_proposals
BEGIN DELETE FROM study_caches WHERE study_id = NEW.study_id; END;
CREATE TRIGGER removed_proposals_clear_the_caches AFTER DELETE ON model_proposals
BEGIN DELETE FROM study_caches WHERE study_id = OLD.study_id; END;
`

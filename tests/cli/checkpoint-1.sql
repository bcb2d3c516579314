-- A batch's checkpoint in format 1, as SQLite dumps it. Every later release must open it.
PRAGMA application_id = 1179209303;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE batch (size INTEGER NOT NULL, inputs TEXT NOT NULL);
INSERT INTO "batch" VALUES(4,'{"the table": "1f", "finwright''s version": "0.1.0"}');
CREATE TABLE blocks (id INTEGER PRIMARY KEY, rows TEXT, columns TEXT, numbers BLOB);
INSERT INTO "blocks" VALUES(1,'[3]','{"heat_W": null, "mass_g": null, "feasible": [true], "warnings": ["unvalidated"], "error": [null]}',X'00000000000020400000000000000040');
INSERT INTO "blocks" VALUES(2,'[0, 1]','{"heat_W": null, "mass_g": null, "feasible": [true, false], "warnings": ["", ""], "error": [null, "too many fins"]}',X'0000000000001440000000000000F87F000000000000F83F000000000000F87F');
COMMIT;

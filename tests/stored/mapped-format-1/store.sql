BEGIN TRANSACTION;
CREATE TABLE meta (
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	PRIMARY KEY ("key")
);
INSERT INTO "meta" VALUES('owner','');
INSERT INTO "meta" VALUES('schema_version','2');
INSERT INTO "meta" VALUES('imports','4ff7ff86e46a4d36');
INSERT INTO "meta" VALUES('drift','0');
INSERT INTO "meta" VALUES('basis','d125b4d76de8b4307aae54810b6702da236f13ab706ac8800b829857fa1763f0');
INSERT INTO "meta" VALUES('fingerprint','5:0.1.0|0.1.0:6eb86434048bae0fe3e42c37db817425bcb25d4138c8634a5d90aa91bce311e0+9d9d2d971bb893a6fa98ab1cd38b9d75:6e340b9cffb37a98');
INSERT INTO "meta" VALUES('generation','bd4b50aa782711d7');
INSERT INTO "meta" VALUES('consistent','yes');
INSERT INTO "meta" VALUES('breaches','{}');
CREATE TABLE model_anchor (
	witness INTEGER NOT NULL, 
	individual INTEGER NOT NULL, 
	PRIMARY KEY (witness, individual)
)
 WITHOUT ROWID

;
CREATE TABLE model_anonymous (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	object INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, object)
)
 WITHOUT ROWID

;
CREATE TABLE model_class (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject)
)
 WITHOUT ROWID

;
INSERT INTO "model_class" VALUES(4,8);
INSERT INTO "model_class" VALUES(6,8);
INSERT INTO "model_class" VALUES(10,8);
INSERT INTO "model_class" VALUES(12,8);
CREATE TABLE model_individual (
	id INTEGER NOT NULL, 
	type INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "model_individual" VALUES(8,0);
CREATE TABLE model_predicate (
	id INTEGER NOT NULL, 
	arity INTEGER NOT NULL, 
	told INTEGER NOT NULL, 
	size INTEGER NOT NULL, 
	subjects INTEGER NOT NULL, 
	objects INTEGER NOT NULL, 
	has_own_table BOOLEAN NOT NULL, 
	strays INTEGER NOT NULL, 
	drift INTEGER NOT NULL, 
	PRIMARY KEY (id, arity)
);
INSERT INTO "model_predicate" VALUES(4,1,0,1,1,1,0,0,0);
INSERT INTO "model_predicate" VALUES(6,1,1,1,1,1,0,0,0);
INSERT INTO "model_predicate" VALUES(10,1,0,1,1,1,0,0,0);
INSERT INTO "model_predicate" VALUES(12,1,0,1,1,1,0,0,0);
CREATE TABLE model_property (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	object INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, object)
)
 WITHOUT ROWID

;
CREATE TABLE model_root (
	id INTEGER NOT NULL, 
	role TEXT NOT NULL, 
	inverted BOOLEAN NOT NULL, 
	individuals INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE model_rule_class (
	target INTEGER NOT NULL, 
	type INTEGER NOT NULL, 
	PRIMARY KEY (target, type)
)
 WITHOUT ROWID

;
INSERT INTO "model_rule_class" VALUES(4,0);
INSERT INTO "model_rule_class" VALUES(6,0);
INSERT INTO "model_rule_class" VALUES(10,0);
INSERT INTO "model_rule_class" VALUES(12,0);
CREATE TABLE model_rule_edge (
	target INTEGER NOT NULL, 
	inverted INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	PRIMARY KEY (target, inverted, source)
)
 WITHOUT ROWID

;
CREATE TABLE model_rule_need (
	type INTEGER NOT NULL, 
	witness INTEGER NOT NULL, 
	PRIMARY KEY (type, witness)
)
 WITHOUT ROWID

;
CREATE TABLE model_rule_satisfier (
	inverted INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	witness INTEGER NOT NULL, 
	filler INTEGER NOT NULL, 
	PRIMARY KEY (inverted, source, witness, filler)
)
 WITHOUT ROWID

;
CREATE TABLE model_type (
	id INTEGER NOT NULL, 
	concepts TEXT NOT NULL, 
	individuals INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "model_type" VALUES(0,'24',1);
CREATE TABLE model_value_passed (
	predicate INTEGER NOT NULL, 
	literal INTEGER NOT NULL, 
	test INTEGER NOT NULL, 
	PRIMARY KEY (predicate, literal, test)
)
 WITHOUT ROWID

;
CREATE TABLE model_value_synonym (
	literal INTEGER NOT NULL, 
	first INTEGER NOT NULL, 
	PRIMARY KEY (literal)
);
CREATE TABLE model_value_undecided (
	test INTEGER NOT NULL, 
	predicate INTEGER NOT NULL, 
	literal INTEGER NOT NULL, 
	PRIMARY KEY (test, predicate, literal)
)
 WITHOUT ROWID

;
CREATE TABLE source (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	facts INTEGER NOT NULL, 
	stamp TEXT NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "source" VALUES(1,'','',0,'4f53cda18c2baa0c0354bb5f9a3ecbe5ed12ab4d8e11ba873c2f11161202b945');
INSERT INTO "source" VALUES(2,'facts/added.ttl','',0,'4f53cda18c2baa0c0354bb5f9a3ecbe5ed12ab4d8e11ba873c2f11161202b945');
INSERT INTO "source" VALUES(3,'cars.obda','mapping',1,'{"db": "sqlite:cars.sqlite", "file_digest": "2f2c4dfd8c9e32dc30c74b9d999ab1b24ee744ae9334dbdf60e26356a972fc87", "source_stamp": [8192, 1798127962088320151], "time": 1798127962.1439214, "problems": [{"severity": "warning", "cause": "There is no subject, and so no fact, in 1 row: \"id\" is NULL.", "file": "cars.obda", "line": 5, "assertion": "m1"}], "vocabulary": {"statements": [["http://ex.org/Bus", "http://www.w3.org/2000/01/rdf-schema#subClassOf", "http://ex.org/Car"], ["http://ex.org/Van", "http://www.w3.org/2000/01/rdf-schema#subClassOf", "http://ex.org/Car"]], "predicates": [["http://ex.org/Bus", "http://www.w3.org/2002/07/owl#Class"], ["http://ex.org/Van", "http://www.w3.org/2002/07/owl#Class"]], "prefixes": {"": "http://ex.org/"}, "lines": [9, 9]}}');
ANALYZE "sqlite_master";
INSERT INTO "sqlite_stat1" VALUES('model_type',NULL,'1');
INSERT INTO "sqlite_stat1" VALUES('model_individual','model_individual_index','1 1 1');
INSERT INTO "sqlite_stat1" VALUES('told_class','told_class','1 1 1 1 1');
INSERT INTO "sqlite_stat1" VALUES('model_rule_class','model_rule_class','4 1 1');
INSERT INTO "sqlite_stat1" VALUES('model_class','model_class','4 1 1');
CREATE TABLE term (
	id INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	tag TEXT NOT NULL, 
	family INTEGER, 
	sort_key TEXT, 
	as_float BIGINT, 
	as_double BIGINT, 
	PRIMARY KEY (id)
);
INSERT INTO "term" VALUES(2,'http://www.w3.org/1999/02/22-rdf-syntax-ns#type','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(4,'http://www.w3.org/2002/07/owl#Thing','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(6,'http://ex.org/Van','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(8,'http://ex.org/a','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(10,'http://ex.org/Car','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(12,'http://ex.org/Vehicle','<',12,NULL,NULL,NULL);
CREATE TABLE told_class (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, source, position)
)
 WITHOUT ROWID

;
INSERT INTO "told_class" VALUES(6,8,3,5497558138880);
CREATE TABLE told_deleted (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	object INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, object, source, position)
)
 WITHOUT ROWID

;
CREATE TABLE told_property (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	object INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, object, source, position)
)
 WITHOUT ROWID

;
CREATE INDEX term_text ON term (text);
CREATE INDEX model_individual_index ON model_individual (type, id);
CREATE INDEX model_anchor_index ON model_anchor (individual, witness);
CREATE INDEX model_property_index ON model_property (predicate, object, subject);
COMMIT;

BEGIN TRANSACTION;
CREATE TABLE meta (
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	PRIMARY KEY ("key")
);
INSERT INTO "meta" VALUES('owner','');
INSERT INTO "meta" VALUES('schema_version','2');
INSERT INTO "meta" VALUES('fingerprint','3:0.1.0:00435b54901570cc7327c352a09feb9a48638ff6e2856b35d9b97e7390eed138:c6de6eb0a7213598');
INSERT INTO "meta" VALUES('generation','00f4c92905558ecd');
INSERT INTO "meta" VALUES('consistent','yes');
INSERT INTO "meta" VALUES('breaches','{}');
CREATE TABLE model_anchor (
	witness INTEGER NOT NULL, 
	individual INTEGER NOT NULL, 
	PRIMARY KEY (witness, individual)
)
 WITHOUT ROWID

;
INSERT INTO "model_anchor" VALUES(-1,8);
INSERT INTO "model_anchor" VALUES(-1,10);
INSERT INTO "model_anchor" VALUES(-1,12);
INSERT INTO "model_anchor" VALUES(-1,34);
CREATE TABLE model_class (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject)
)
 WITHOUT ROWID

;
INSERT INTO "model_class" VALUES(2,4);
INSERT INTO "model_class" VALUES(2,6);
INSERT INTO "model_class" VALUES(2,8);
INSERT INTO "model_class" VALUES(2,10);
INSERT INTO "model_class" VALUES(2,12);
INSERT INTO "model_class" VALUES(2,34);
INSERT INTO "model_class" VALUES(26,-1);
INSERT INTO "model_class" VALUES(26,16);
INSERT INTO "model_class" VALUES(26,18);
INSERT INTO "model_class" VALUES(28,4);
INSERT INTO "model_class" VALUES(28,6);
INSERT INTO "model_class" VALUES(28,8);
INSERT INTO "model_class" VALUES(28,10);
INSERT INTO "model_class" VALUES(28,12);
INSERT INTO "model_class" VALUES(28,34);
INSERT INTO "model_class" VALUES(30,-1);
INSERT INTO "model_class" VALUES(30,4);
INSERT INTO "model_class" VALUES(30,6);
INSERT INTO "model_class" VALUES(30,8);
INSERT INTO "model_class" VALUES(30,10);
INSERT INTO "model_class" VALUES(30,12);
INSERT INTO "model_class" VALUES(30,16);
INSERT INTO "model_class" VALUES(30,18);
INSERT INTO "model_class" VALUES(30,34);
CREATE TABLE model_individual (
	id INTEGER NOT NULL, 
	type INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "model_individual" VALUES(4,4);
INSERT INTO "model_individual" VALUES(6,3);
INSERT INTO "model_individual" VALUES(8,5);
INSERT INTO "model_individual" VALUES(10,1);
INSERT INTO "model_individual" VALUES(12,5);
INSERT INTO "model_individual" VALUES(16,0);
INSERT INTO "model_individual" VALUES(18,0);
INSERT INTO "model_individual" VALUES(34,2);
CREATE TABLE model_predicate (
	id INTEGER NOT NULL, 
	arity INTEGER NOT NULL, 
	told INTEGER NOT NULL, 
	size INTEGER NOT NULL, 
	subjects INTEGER NOT NULL, 
	objects INTEGER NOT NULL, 
	has_own_table BOOLEAN NOT NULL, 
	PRIMARY KEY (id, arity)
);
INSERT INTO "model_predicate" VALUES(28,1,0,6,6,6,0);
INSERT INTO "model_predicate" VALUES(26,1,0,3,3,3,0);
INSERT INTO "model_predicate" VALUES(2,1,6,6,6,6,0);
INSERT INTO "model_predicate" VALUES(30,1,0,9,9,9,0);
INSERT INTO "model_predicate" VALUES(14,2,3,7,7,7,0);
INSERT INTO "model_predicate" VALUES(20,2,3,3,3,3,0);
INSERT INTO "model_predicate" VALUES(32,2,2,2,2,2,0);
CREATE TABLE model_property (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	object INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, object)
)
 WITHOUT ROWID

;
INSERT INTO "model_property" VALUES(14,8,-1);
INSERT INTO "model_property" VALUES(14,10,-1);
INSERT INTO "model_property" VALUES(14,12,-1);
INSERT INTO "model_property" VALUES(14,34,-1);
INSERT INTO "model_property" VALUES(14,4,16);
INSERT INTO "model_property" VALUES(14,6,16);
INSERT INTO "model_property" VALUES(14,6,18);
INSERT INTO "model_property" VALUES(20,4,23);
INSERT INTO "model_property" VALUES(20,8,25);
INSERT INTO "model_property" VALUES(20,12,43);
INSERT INTO "model_property" VALUES(32,34,39);
INSERT INTO "model_property" VALUES(32,34,41);
CREATE TABLE model_root (
	id INTEGER NOT NULL, 
	role TEXT NOT NULL, 
	inverted BOOLEAN NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "model_root" VALUES(-1,'http://example.org/students#takesCourse',0);
CREATE TABLE model_type (
	id INTEGER NOT NULL, 
	concepts TEXT NOT NULL, 
	individuals INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "model_type" VALUES(0,'59',2);
INSERT INTO "model_type" VALUES(1,'8',1);
INSERT INTO "model_type" VALUES(2,'8,130',1);
INSERT INTO "model_type" VALUES(3,'8,57',1);
INSERT INTO "model_type" VALUES(4,'8,57,82',1);
INSERT INTO "model_type" VALUES(5,'8,82',2);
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
INSERT INTO "source" VALUES(1,'','',0,'');
INSERT INTO "source" VALUES(2,'facts/added.ttl','',1,'');
INSERT INTO "source" VALUES(3,'data/classes.csv','line',5,'1797872321417750499 265a806be707ff45db58e978fca7ba6eb6a4ffb2acecc5e97273232a0bad5fe7');
INSERT INTO "source" VALUES(4,'data/takesCourse.csv','line',3,'1797872321417952178 ddeb814e39794d36d43b02ade2a546f810f1960c7fadd1e1bfc18ea15226f7d6');
INSERT INTO "source" VALUES(5,'data/age.csv','line',2,'1797872321417528540 a9c3f5b755a0b3756dbe373c1280f152634ebf3820cb7cf0d2dcbe52deea8f16');
INSERT INTO "source" VALUES(6,'data/extra.ttl','statement',4,'1797872321676830227 f78c46433d741fbe9dfc98e2a7d29ef850cb3451df5dc7a23f6bcdc792e61b3f');
CREATE TABLE term (
	id INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	tag TEXT NOT NULL, family INTEGER, sort_key TEXT, as_float BIGINT, as_double BIGINT, 
	PRIMARY KEY (id)
);
INSERT INTO "term" VALUES(2,'http://example.org/students#Student','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(4,'http://example.org/students#ann','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(6,'http://example.org/students#ben','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(8,'http://example.org/students#cho','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(10,'http://example.org/students#dev','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(12,'http://example.org/students#eva','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(14,'http://example.org/students#takesCourse','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(16,'http://example.org/students#logic','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(18,'http://example.org/students#databases','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(20,'http://example.org/students#age','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(23,'21','http://www.w3.org/2001/XMLSchema#integer',21,'213500000000121',4626604192193052672,4626604192193052672);
INSERT INTO "term" VALUES(25,'23','http://www.w3.org/2001/XMLSchema#integer',21,'213500000000123',4627167142146473984,4627167142146473984);
INSERT INTO "term" VALUES(26,'http://example.org/students#Course','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(28,'http://example.org/students#Person','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(30,'http://www.w3.org/2002/07/owl#Thing','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(32,'http://example.org/students#nickname','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(34,'f697b7abbda-n','_',11,NULL,NULL,NULL);
INSERT INTO "term" VALUES(36,'http://example.org/students#gone','<',12,NULL,NULL,NULL);
INSERT INTO "term" VALUES(39,'le nouveau','@fr',43,NULL,NULL,NULL);
INSERT INTO "term" VALUES(41,'new','',42,NULL,NULL,NULL);
INSERT INTO "term" VALUES(43,'30','http://www.w3.org/2001/XMLSchema#integer',21,'21350000000013',4629137466983448576,4629137466983448576);
INSERT INTO "term" VALUES(44,'http://www.w3.org/1999/02/22-rdf-syntax-ns#type','<',12,NULL,NULL,NULL);
CREATE TABLE told_class (
	predicate INTEGER NOT NULL, 
	subject INTEGER NOT NULL, 
	source INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	PRIMARY KEY (predicate, subject, source, position)
)
 WITHOUT ROWID

;
INSERT INTO "told_class" VALUES(2,4,3,2);
INSERT INTO "told_class" VALUES(2,6,3,3);
INSERT INTO "told_class" VALUES(2,8,3,4);
INSERT INTO "told_class" VALUES(2,10,3,5);
INSERT INTO "told_class" VALUES(2,12,3,6);
INSERT INTO "told_class" VALUES(2,34,6,1);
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
INSERT INTO "told_deleted" VALUES(2,36,0,6,4);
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
INSERT INTO "told_property" VALUES(14,4,16,4,2);
INSERT INTO "told_property" VALUES(14,6,16,4,3);
INSERT INTO "told_property" VALUES(14,6,18,4,4);
INSERT INTO "told_property" VALUES(20,4,23,5,2);
INSERT INTO "told_property" VALUES(20,8,25,5,3);
INSERT INTO "told_property" VALUES(20,12,43,2,0);
INSERT INTO "told_property" VALUES(32,34,39,6,2);
INSERT INTO "told_property" VALUES(32,34,41,6,3);
CREATE INDEX term_text ON term (text);
CREATE INDEX model_individual_index ON model_individual (type, id);
CREATE INDEX model_anchor_index ON model_anchor (individual, witness);
CREATE INDEX model_property_index ON model_property (predicate, object, subject);
COMMIT;

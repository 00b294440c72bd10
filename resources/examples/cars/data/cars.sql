CREATE TABLE car_types (code TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE);
INSERT INTO car_types VALUES ('T1', 'Coupé'), ('T2', 'SUV'), ('T3', 'Sedan'), ('T4', 'Estate');

CREATE TABLE cars (
    code TEXT PRIMARY KEY,
    car_type TEXT NOT NULL REFERENCES car_types (code),
    engine_size INTEGER,
    brake_power INTEGER,
    colour TEXT,
    top_speed INTEGER
);
INSERT INTO cars VALUES
    ('AB111', 'T1', 2000, 200, 'Silver', 260),
    ('AF333', 'T2', 3000, 300, 'Black', 200),
    ('BR444', 'T2', 4000, 400, 'Grey', 220),
    ('AC222', 'T4', 2000, 125, 'Dark Blue', 180),
    ('BN555', 'T3', 1000, 75, 'Light Blue', 180),
    ('BP666', 'T1', 3000, 600, 'Red', 240);

-- +goose Up

-- The notification's shape, where a deployer has replaced the built-in one.
CREATE TABLE message_templates (
    region text COLLATE "C" PRIMARY KEY, -- Empty for every region that has no row of its own.
    source text NOT NULL
);

-- +goose Up

-- How people find a counter. Each is free text, as a region's file gave it.
ALTER TABLE offices
    ADD address text NOT NULL DEFAULT '',
    ADD hours   text NOT NULL DEFAULT '',
    ADD phone   text NOT NULL DEFAULT '',
    ADD url     text NOT NULL DEFAULT '';

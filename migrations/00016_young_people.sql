-- +goose Up

-- The only people whose dates can give them a personal window from now on: about one in six.
-- The gate asks this index about each document's patient, and so never reads the table.
CREATE INDEX people_with_windows ON people (id) INCLUDE (birth_date, reactivated_on)
WHERE birth_date >= '2008-01-01' OR reactivated_on IS NOT NULL;

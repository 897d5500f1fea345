-- +goose Up

-- Every public key that may have signed a receipt. Receipts are kept for longer than secrets are.
CREATE TABLE receipt_keys (
    public_key bytea PRIMARY KEY CHECK (length(public_key) = 32),
    added_at   timestamptz NOT NULL DEFAULT now()
);

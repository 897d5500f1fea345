package consent

import "context"

// confirm comes between reading decisions and showing them. A row can be read before a synchronous
// standby has it, and a receipt must not be lost in a failover.
func (r *Register) confirm(ctx context.Context, read ...Decision) error {
	if len(read) == 0 {
		return nil
	}
	return r.db.Confirm(ctx)
}

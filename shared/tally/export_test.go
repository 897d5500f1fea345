package tally

// ForgetAnswer leaves the counter as if its last batch, one count of key, had got no answer.
func (c *Counter) ForgetAnswer(key Key) { c.unsent = batch{transactions: map[Key]int64{key: 1}} }

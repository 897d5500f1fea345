// Package consent is the register of decisions, the windows in which they are made, and the seal
// that fixes them. A file's name begins with its subject:
//
//   - register: recording a decision, its receipt, which decision stands, and looking them up.
//   - file: one person's decisions and windows, read for a page.
//   - calendar: periods, holds and granted windows.
//   - rules: who may decide, and when.
//   - seal: seal.go finds what is due and seal_run.go takes it in batches, each through seal_read.go,
//     seal_rules.go and seal_write.go. From the result, seal_standings.go answers the gate.
//
// The rules do no I/O: rules.go, register_history.go and seal_rules.go.
package consent

import (
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// Register reads and writes the consent register.
type Register struct {
	db       *postgres.DB
	registry people.Registry
}

// NewRegister makes a register. Only seals, Verify and Standings use the registry.
func NewRegister(db *postgres.DB, registry people.Registry) *Register {
	return &Register{db: db, registry: registry}
}

// Value is what a person decided.
type Value string

// None is never stored: it is the absence of any decision.
const (
	None    Value = "none"
	Opposed Value = "opposed"
	Revoked Value = "revoked"
)

// Via is the access path by which a decision came.
type Via string

// The access paths.
const (
	ViaCard    Via = "card"
	ViaSTP     Via = "stp"
	ViaSPID    Via = "spid"
	ViaCIE     Via = "cie"
	ViaCNS     Via = "cns"
	ViaCounter Via = "counter"
)

// Role is the capacity in which someone acted, in the national codes.
type Role string

// The roles.
const (
	RoleSelf     Role = "ASS"
	RoleOperator Role = "OAM"
	RoleParent   Role = "GEN"
	RoleGuardian Role = "TUT"
)

// Decision is one row of the register. The tags name its columns.
type Decision struct {
	Seq           int64        `json:"seq"`
	PersonID      ident.ID     `json:"person_id"`  // The code that the person gave.
	Supersedes    string       `json:"supersedes"` // Their other codes at the time, less any unlinked since. Only a [File] has it.
	Value         Value        `json:"value"`
	DecidedAt     time.Time    `json:"decided_at"`
	ActorID       ident.ID     `json:"actor_id"`
	Role          Role         `json:"actor_role"`
	Via           Via          `json:"via"`
	Office        string       `json:"office_code"`
	Operator      ident.ID     `json:"operator_id"`
	Delegated     bool         `json:"delegated"`
	Region        ident.Region `json:"region"`
	NoticeVersion string       `json:"notice_version"`
	Receipt       string       `json:"receipt"`
}

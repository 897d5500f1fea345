package main

import (
	"fmt"

	"pregresso/shared/roles"
)

type rolesCommand struct{}

func (rolesCommand) Help() string {
	return "A superuser, or an owner with CREATEROLE, runs the SQL once in the service's database, as in `portal roles | psql pregresso`. " +
		"From then on, `portal migrate` keeps the roles' privileges up to date."
}

func (rolesCommand) Run() error {
	_, err := fmt.Print(roles.Script)
	return err
}

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/proof"
	"pregresso/shared/rome"
)

type receiptCommand struct {
	Check receiptCheckCommand `cmd:"" help:"Check a receipt's signature, and print what it proves. Exits 1 if it proves nothing."`
	Keys  receiptKeysCommand  `cmd:"" help:"Print the public keys of the current and earlier secrets."`
}

type receiptCheckCommand struct {
	Link    string `arg:"" help:"The link in the receipt's QR code, or the letters printed beside it."`
	Person  string `required:"" placeholder:"CODE" help:"The fiscal or STP code on the receipt."`
	Receipt string `required:"" placeholder:"CODE" help:"The verification code on the receipt."`
	Keys    string `placeholder:"FILE" help:"A copy of the portal's /receipt-keys.json. Without it, the keys come from the secrets."`
}

func (c *receiptCheckCommand) Run(core *cli.Core) error {
	signed, err := proof.Parse(c.Link)
	if err != nil {
		return err
	}
	person, err := ident.ParseID(c.Person)
	if err != nil {
		return cli.BadSetting("--person", err)
	}
	receipt, ok := consent.ParseReceipt(c.Receipt)
	if !ok {
		return cli.BadSetting("--receipt", errors.New("a verification code has 16 letters and digits"))
	}
	keys, err := c.keys(core)
	if err != nil {
		return err
	}
	claim, err := keys.Check(signed, person, receipt)
	if err != nil {
		return err
	}
	_, err = fmt.Printf("The signature is true: this person %s at %s. Signed with key %x.\n",
		claim.Value, claim.DecidedAt.In(rome.Zone).Format(time.RFC3339), signed.Key)
	return err
}

func (c *receiptCheckCommand) keys(core *cli.Core) (keys proof.Keys, err error) {
	if c.Keys == "" {
		ring, err := core.Ring()
		if err != nil {
			return nil, fmt.Errorf("give the public keys with --keys, or the secret: %w", err)
		}
		return proof.KeysOf(ring), nil
	}
	text, err := cli.ReadFile("--keys", c.Keys)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &keys); err != nil {
		return nil, cli.BadSetting("--keys", fmt.Errorf("not a copy of /receipt-keys.json: %w", err))
	}
	return keys, nil
}

type receiptKeysCommand struct{}

func (*receiptKeysCommand) Run(core *cli.Core) error {
	ring, err := core.Ring()
	if err != nil {
		return err
	}
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "    ")
	return out.Encode(proof.KeysOf(ring))
}

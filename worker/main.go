// Worker ends the windows whose time is up, tells the regions who opposed, and publishes the block list.
package main

import (
	"os"
	"runtime/debug"

	"github.com/alecthomas/kong"

	"pregresso/shared/cli"
)

type commands struct {
	cli.Core

	Import struct {
		Regions importRegionsCommand `cmd:"" help:"Load the regions' addresses and limits."`
	} `cmd:"" help:"Load a file."`
	Run       runCommand       `cmd:"" audit:"-" help:"Seal, notify and publish on a schedule, until stopped."`
	Once      onceCommand      `cmd:"" help:"Seal, notify and publish what is due now. Exits with 1 if work remains."`
	Rehearse  rehearseCommand  `cmd:"" audit:"try" help:"Show what a seal now would send to each region, and how long that would take. Seals and sends nothing."`
	Status    statusCommand    `cmd:"" audit:"try" help:"Show how far each region's notifications and the block list have come."`
	Retry     retryCommand     `cmd:"" help:"Make every unacknowledged message due now, parked ones included."`
	Resend    resendCommand    `cmd:"" help:"Send a region all its standing oppositions again, as new messages."`
	Check     checkCommand     `cmd:"" help:"Test each region's TLS connection, sending no personal data. Exits with 1 if one fails."`
	Message   messageCommands  `cmd:"" help:"The shape of the notification."`
	Reconcile reconcileCommand `cmd:"" audit:"try" help:"Compare the register, the acknowledgements and the block list. Exits with 1 if they differ."`
	Retention retentionCommand `cmd:"" help:"Delete what may no longer be kept."`
	Gate      gateCommand      `cmd:"" audit:"-" help:"Judge documents for the regions, and keep blocked ones out of a document registry."`
	Blocklist struct {
		Export    exportCommand    `cmd:"" help:"Write the block list's files, its manifest and the signature."`
		Publish   publishCommand   `cmd:"" help:"Publish now, with --force even if a region has not answered."`
		Verify    verifyCommand    `cmd:"" audit:"-" help:"Check a folder of block list files against the public key."`
		PublicKey publicKeyCommand `cmd:"" audit:"try" help:"Print the public key that the regions verify with."`
		AdoptKey  adoptKeyCommand  `cmd:"" help:"Make the key now configured the one that every worker must sign with."`
	} `cmd:"" help:"The signed list of people whose old documents are blocked."`
}

func (c *commands) parser() *kong.Kong {
	return cli.Parser("worker", "Notifies the regions of people's opposition, and publishes the block list.", c)
}

func main() {
	// The live heap is a few megabytes, which Go's default would collect many times a second.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
	var grammar commands
	cli.Run(grammar.parser(), &grammar.Core)
}

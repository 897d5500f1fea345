package locale

import (
	"errors"
	"io/fs"
	"maps"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"

	"pregresso/locales"
)

// texts is one language's messages by key.
type texts map[string]*i18n.Message

// folder is some locale files, and what they are checked against.
type folder struct {
	files  []file
	hashes hashes
	// source is the Italian that the files are translated from.
	source texts
}

// builtIn is shared: nothing may change it.
var builtIn = sync.OnceValues(func() (folder, error) {
	f := folder{hashes: hashes{}, source: texts{}}
	err := f.read(locales.Files)
	for _, one := range f.files {
		if one.tag.String() == Source {
			for _, message := range one.messages {
				f.source[message.ID] = message
			}
		}
	}
	return f, errors.Join(err, allBroken(f.files))
})

func (f *folder) read(from fs.FS) (err error) {
	if f.files, err = readFiles(from); err != nil {
		return err
	}
	err = f.hashes.read(from)
	f.hashes.exchange(f.files)
	return err
}

// readFolder reads a translator's or a deployer's files. For one that is broken, it takes the
// messages of the same file among earlier.
func readFolder(from fs.FS, earlier []file) (folder, error) {
	shipped, err := builtIn()
	if err != nil {
		return folder{}, err
	}
	f := folder{hashes: maps.Clone(shipped.hashes), source: maps.Clone(shipped.source)}
	if err := f.read(from); err != nil {
		return folder{}, err
	}
	for i := range f.files {
		one := &f.files[i]
		for _, old := range earlier {
			if one.broken != nil && old.name == one.name {
				one.messages = old.messages
			}
		}
		// The built-in Italian says which keys and placeholders exist, and the folder's may reword them.
		if one.tag.String() == Source {
			reworded, _ := one.check(shipped.source)
			maps.Copy(f.source, reworded)
		}
	}
	return f, nil
}

// readWhole is like readFolder, for the commands, which have no use for an empty folder.
func readWhole(from fs.FS) (folder, error) {
	f, err := readFolder(from, nil)
	if err == nil && len(f.files) == 0 {
		err = errors.New("the folder has no .json file")
	}
	return f, err
}

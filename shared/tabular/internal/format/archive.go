package format

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

var errLocked = errors.New("the archive has a password, or is packed in an unusual way: unpack it first")

// archive is a zip file: a workbook, or packed text.
type archive struct {
	file    *meteredFile
	entries []*zip.File
}

func tablesInArchive(file *meteredFile, judge Judge) tables {
	info, err := file.file.Stat()
	if err != nil {
		return only(table{}, err)
	}
	if !info.Mode().IsRegular() {
		return only(table{}, errors.New("a workbook or a zip archive cannot be read from a pipe"))
	}
	file.stop = maxElement
	packed, err := zip.NewReader(file, info.Size())
	if err != nil {
		return only(table{}, damaged(err))
	}
	file.stop = 0
	a := archive{file, slices.DeleteFunc(packed.File, isClutter)}

	index, document := a.find("workbook.xml"), a.find("content.xml")
	switch {
	case index == "" && document == "":
		return a.texts(judge)
	case info.Size() > maxWorkbook:
		return only(table{}, errTooBig)
	case index != "":
		return workbookTables(a, index)
	}
	content, err := a.open(document)
	if err != nil {
		return only(table{}, damaged(err))
	}
	return openDocumentTables(newPart(content))
}

// entryName undoes what archivers do to a name: backslashes, a leading slash, another case.
func entryName(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// isClutter knows folders, and what macOS adds to an archive.
func isClutter(entry *zip.File) bool {
	name := entryName(entry.Name)
	return entry.FileInfo().IsDir() || strings.HasPrefix(name, "/__macosx/") || path.Base(name) == ".ds_store"
}

// find gives the shortest path with that last part: an embedded chart has a longer one.
func (a archive) find(base string) (found string) {
	for _, entry := range a.entries {
		if name := entryName(entry.Name); path.Base(name) == base && (found == "" || len(name) < len(found)) {
			found = name
		}
	}
	return found
}

func (a archive) open(name string) (io.Reader, error) {
	i := slices.IndexFunc(a.entries, func(entry *zip.File) bool { return entryName(entry.Name) == entryName(name) })
	if i < 0 {
		return nil, fs.ErrNotExist
	}
	return a.unpack(a.entries[i])
}

func (a archive) unpack(entry *zip.File) (io.Reader, error) {
	const encrypted = 1
	content, err := entry.Open()
	if entry.Flags&encrypted != 0 || errors.Is(err, zip.ErrAlgorithm) {
		return nil, errLocked
	}
	return expansion{content, a.file}, err
}

// texts passes over the files that hold no text, such as a PDF that explains the columns.
func (a archive) texts(judge Judge) tables {
	if len(a.entries) > maxTables {
		return only(table{}, errManyTables)
	}
	return func(yield func(table, error) bool) {
		found := false
		for _, entry := range a.entries {
			content, err := a.unpack(entry)
			if err != nil {
				yield(table{}, damaged(err))
				return
			}
			for t, err := range tablesInText(content, judge) {
				if errors.Is(err, errEmpty) || errors.Is(err, errUnknown) || errors.Is(err, errXML) {
					continue
				}
				if t.kind, found = t.kind+" in a zip archive", true; !yield(t, err) {
					return
				}
			}
		}
		if !found {
			yield(table{}, errors.New("this zip archive is not an .xlsx workbook and holds no CSV file: unpack it, or save it as .xlsx or CSV"))
		}
	}
}

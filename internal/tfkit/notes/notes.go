// Package notes is a small key-value store that provider processes share through the temporary directory. A note is one entry.
// Terraform starts one process for each provider block, and new ones for the apply, and passes nothing between them.
package notes

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// retention is how long a Store's directory is kept after its last change.
const retention = 24 * time.Hour

// Store has one file for each key, named by the key's hash. The zero Store, and one
// whose files cannot be written, keeps its notes in memory. It is safe for concurrent use.
type Store struct {
	dir            string
	createDirOnce  sync.Once
	valuesInMemory sync.Map
	// setsInMemory has the lines that could not be appended to a set's file.
	setsMu       sync.Mutex
	setsInMemory map[string][]byte
}

// Open returns the store that every process of this user gets for the same name. An empty name gives one that is not shared.
func Open(name string) *Store {
	root := filepath.Join(os.TempDir(), fmt.Sprintf("terraform-provider-notes-%d", os.Getuid()))
	if name == "" {
		return &Store{}
	}
	_ = os.Mkdir(root, 0o700) // It may exist. The check below covers every other failure.
	// Share nothing through a directory that another user can access: they could forge notes.
	if info, err := os.Lstat(root); err != nil || !info.IsDir() || !isPrivate(info) {
		return &Store{}
	}
	return &Store{dir: filepath.Join(root, hash(name))}
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

// Set stores a value, which must not be empty.
func (s *Store) Set(key, value string) {
	if s.dir == "" || s.write(key, value) != nil {
		s.valuesInMemory.Store(key, value)
	}
}

// path returns a key's file. The first call creates the store's directory, and removes expired ones.
func (s *Store) path(key string) string {
	s.createDirOnce.Do(func() {
		removeExpiredStores(filepath.Dir(s.dir))
		_ = os.Mkdir(s.dir, 0o700) // It may exist. Any other failure shows when the caller opens the file.
	})
	return filepath.Join(s.dir, hash(key))
}

// write renames a finished file into place, so that no reader sees half a value.
func (s *Store) write(key, value string) error {
	path := s.path(key)
	file, err := os.CreateTemp(s.dir, "new")
	if err != nil {
		return err
	}
	_, err = file.WriteString(value)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// Add puts entries into a set, which takes one file however large it grows.
func (s *Store) Add(set string, entries ...string) {
	var lines strings.Builder
	for _, entry := range entries {
		lines.WriteString(hash(entry) + "\n")
	}
	if s.dir != "" && s.appendToFile(set, lines.String()) == nil {
		return
	}
	s.setsMu.Lock()
	defer s.setsMu.Unlock()
	if s.setsInMemory == nil {
		s.setsInMemory = map[string][]byte{}
	}
	s.setsInMemory[set] = append(s.setsInMemory[set], lines.String()...)
}

func (s *Store) appendToFile(key, text string) error {
	file, err := os.OpenFile(s.path(key), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}

func (s *Store) entryHashes(set string) string {
	s.setsMu.Lock()
	defer s.setsMu.Unlock()
	return s.Get(set) + string(s.setsInMemory[set])
}

// Count returns how often Add has put an entry into a set.
func (s *Store) Count(set, entry string) int { return strings.Count(s.entryHashes(set), hash(entry)) }

// Has reports whether Add has put an entry into a set.
func (s *Store) Has(set, entry string) bool { return s.Count(set, entry) > 0 }

// EntriesInSet returns the entries that are in a set. It reads the set once.
func (s *Store) EntriesInSet(set string, entries []string) []string {
	isInSet := map[string]bool{}
	for line := range strings.FieldsSeq(s.entryHashes(set)) {
		isInSet[line] = true
	}
	if len(isInSet) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return !isInSet[hash(entry)] })
}

// Get returns "" for a key that has no value.
func (s *Store) Get(key string) string {
	stored, inMemory := s.valuesInMemory.Load(key)
	if value, _ := stored.(string); inMemory || s.dir == "" {
		return value
	}
	content, _ := os.ReadFile(filepath.Join(s.dir, hash(key)))
	return string(content)
}

// removeExpiredStores is needed because no process can delete its own store: it cannot know that it is the last to use it.
func removeExpiredStores(root string) {
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > retention {
			_ = os.RemoveAll(filepath.Join(root, entry.Name())) // Another process may be removing it too.
		}
	}
}

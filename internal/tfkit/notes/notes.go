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
	"strings"
	"sync"
	"time"
)

// retention is how long a Store's directory is kept after its last change.
const retention = 24 * time.Hour

// Store has one file for each key, named by the key's hash. The zero Store, and one
// whose files cannot be written, keeps its notes in memory. It is safe for concurrent use.
type Store struct {
	dir     string
	prepare sync.Once
	memory  sync.Map
}

// Open returns the store that every process of this user gets for the same name. An empty name gives one that is not shared.
func Open(name string) *Store {
	root := filepath.Join(os.TempDir(), fmt.Sprintf("terraform-provider-notes-%d", os.Getuid()))
	if name == "" {
		return &Store{}
	}
	_ = os.Mkdir(root, 0o700) // It may exist. The check below covers every other failure.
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
		s.memory.Store(key, value)
	}
}

// path returns a key's file. The first call creates the store's directory, and removes expired ones.
func (s *Store) path(key string) string {
	s.prepare.Do(func() {
		removeOld(filepath.Dir(s.dir))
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

// Add puts an entry into a set, which takes one file however large it grows.
func (s *Store) Add(set, entry string) {
	s.memory.Store(set+"\n"+entry, entry)
	if s.dir == "" {
		return
	}
	if file, err := os.OpenFile(s.path(set), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = file.WriteString(hash(entry) + "\n") // After a failure this process at least has it.
		_ = file.Close()
	}
}

// Has reports whether Add has put an entry into a set.
func (s *Store) Has(set, entry string) bool {
	_, inMemory := s.memory.Load(set + "\n" + entry)
	return inMemory || strings.Contains(s.Get(set), hash(entry))
}

// Get returns "" for a key that has no value.
func (s *Store) Get(key string) string {
	stored, inMemory := s.memory.Load(key)
	if value, _ := stored.(string); inMemory || s.dir == "" {
		return value
	}
	content, _ := os.ReadFile(filepath.Join(s.dir, hash(key)))
	return string(content)
}

// removeOld deletes the directories of expired stores. No process can delete its own store, since it cannot know that it is the last to use it.
func removeOld(root string) {
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > retention {
			_ = os.RemoveAll(filepath.Join(root, entry.Name())) // Another process may be removing it too.
		}
	}
}

package notes

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestStoresOfOneNameShareTheirNotes(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	first, second, other := Open("run"), Open("run"), Open("other")
	first.Set("key", "value")
	first.Add("set", "entry")
	if second.Get("key") != "value" || !second.Has("set", "entry") || second.Has("set", "other") {
		t.Error("the second store does not see what the first has")
	}
	if other.Get("key") != "" || other.Has("set", "entry") {
		t.Error("a store of another name sees it")
	}
}

func TestNotesStayInMemoryWhereOthersCouldReachTheFiles(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	root := filepath.Dir(Open("run").dir)
	if err := os.Chmod(root, 0o777); err != nil {
		t.Fatal(err)
	}
	store := Open("run")
	store.Set("key", "value")
	store.Add("set", "entry")
	if files, _ := os.ReadDir(root); store.Get("key") != "value" || !store.Has("set", "entry") || len(files) > 0 {
		t.Errorf("the store has %q, and wrote %v", store.Get("key"), files)
	}
}

func TestOldNotesAreRemoved(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	old, recent := Open("old"), Open("recent")
	old.Set("key", "value")
	recent.Set("key", "value")
	if err := os.Chtimes(old.dir, time.Time{}, time.Now().Add(-retention-time.Minute)); err != nil {
		t.Fatal(err)
	}
	if Open("new").Set("key", "value"); old.Get("key") != "" || recent.Get("key") == "" {
		t.Errorf("the old store has %q, and the recent one %q", old.Get("key"), recent.Get("key"))
	}
}

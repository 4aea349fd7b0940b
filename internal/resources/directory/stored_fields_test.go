package directory

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terraform-provider-lineworks/internal/engine/snapshot"
	"terraform-provider-lineworks/internal/reconcile"
)

// Private state holds the snapshot (the tenant as last read) as gob, and the memory (what earlier applies recorded) as JSON.
// The gob and JSON decoders skip a field whose name they do not know, so renaming one would lose its stored value without an error.
// testdata therefore lists the stored fields: in a file for each key of private state, and in one for the review attribute.

func TestTheSnapshotsFieldsChangeOnlyWithItsKey(t *testing.T) {
	goName := func(f reflect.StructField) string { return f.Name }
	fields := describeFields("snapshot", reflect.TypeFor[snapshot.Snapshot](), goName)
	if !slices.Equal(fields, recordedFields(snapshotPrivateKey)) {
		t.Errorf("A snapshot stored earlier would be misread. Give snapshotPrivateKey a new number, and replace its file in testdata with:\n%s", strings.Join(fields, "\n"))
	}
}

func TestTheMemoryAndTheReviewKeepEveryJSONKey(t *testing.T) {
	jsonName := func(f reflect.StructField) string {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		return cmp.Or(name, f.Name)
	}
	for key, fields := range map[string][]string{
		memoryPrivateKey: describeFields("memory", reflect.TypeFor[reconcile.Memory](), jsonName),
		"review":         describeFields("review", reflect.TypeFor[reconcile.Review](), jsonName),
	} {
		recorded := recordedFields(key)
		for _, field := range recorded {
			if !slices.Contains(fields, field) {
				t.Errorf("Users' state holds %q, which would no longer be read. Keep its key and its type.", field)
			}
		}
		for _, field := range fields {
			if !slices.Contains(recorded, field) {
				t.Errorf("Add the line %q to testdata/%s.txt.", field, key)
			}
		}
	}
}

// recordedFields returns the lines of the file in testdata for a key, or nil if there is no such file.
func recordedFields(key string) []string {
	text, err := os.ReadFile(filepath.Join("testdata", key+".txt"))
	if err != nil {
		return nil
	}
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(text), "\r", "")), "\n")
}

// describeFields returns a sorted line, such as "memory.members[string].key string", for each plain value that a type can hold.
func describeFields(path string, t reflect.Type, nameOf func(reflect.StructField) string) []string {
	switch t.Kind() {
	case reflect.Pointer:
		return describeFields(path, t.Elem(), nameOf)
	case reflect.Slice:
		return describeFields(path+"[]", t.Elem(), nameOf)
	case reflect.Map:
		return describeFields(fmt.Sprintf("%s[%s]", path, t.Key().Kind()), t.Elem(), nameOf)
	case reflect.Struct:
		var lines []string
		for field := range t.Fields() {
			if field.IsExported() {
				lines = append(lines, describeFields(path+"."+nameOf(field), field.Type, nameOf)...)
			}
		}
		// A struct without exported fields, such as time.Time, encodes itself.
		if lines == nil {
			return []string{path + " " + t.String()}
		}
		slices.Sort(lines)
		return lines
	default:
		return []string{path + " " + t.Kind().String()}
	}
}

package listcache

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
)

type item struct {
	id, alias  string
	properties uint64
	doubtful   bool
}

// fakeAPI serves size things, a hundred to a page.
type fakeAPI struct {
	size         int
	pages, reads atomic.Int64
	// listed and read, if set, alter what a page and a direct read give.
	listed func(n int64, entries []item, next string) ([]item, string, error)
	read   func(item) (item, bool)
}

func numbered(i int) item {
	return item{id: strconv.Itoa(i), alias: "key" + strconv.Itoa(i), properties: 1}
}

func (s *fakeAPI) page(_ context.Context, cursor string) (entries []item, next string, err error) {
	from, _ := strconv.Atoi(cmp.Or(cursor, "0"))
	for i := from; i < min(from+100, s.size); i++ {
		entries = append(entries, numbered(i))
	}
	if from+100 < s.size {
		next = strconv.Itoa(from + 100)
	}
	if n := s.pages.Add(1); s.listed != nil {
		return s.listed(n, entries, next)
	}
	return entries, next, nil
}

func (s *fakeAPI) cache() *Cache[string, item] {
	return NewCache(Source[string, item]{
		Pages: func(int32) Pages[item] { return s.page },
		Read: func(_ context.Context, id string) (item, bool, error) {
			s.reads.Add(1)
			i, err := strconv.Atoi(id)
			if s.read != nil {
				object, found := s.read(numbered(i))
				return object, found, nil
			}
			return numbered(i), err == nil && i < s.size, nil
		},
		Describe: func(o item) Description[string] {
			return Description[string]{ID: o.id, Aliases: []string{o.alias}, Domain: 1, Properties: o.properties, NeedsGet: o.doubtful}
		},
	})
}

func (s *fakeAPI) requests() int64 { return s.pages.Load() + s.reads.Load() }

// findLast finds the last count things, last first, which is the worst order.
func findLast(t *testing.T, s *fakeAPI, c *Cache[string, item], count, workers int) {
	t.Helper()
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for i := s.size - 1 - worker; i >= s.size-count; i -= workers {
				if got, found, err := c.Find(t.Context(), 1, strconv.Itoa(i)); !found || err != nil || got.id != strconv.Itoa(i) {
					t.Errorf("thing %d: %v, %v, %v", i, got, found, err)
				}
			}
		})
	}
	wg.Wait()
}

func TestRequestsFollowWhatIsAskedFor(t *testing.T) {
	for _, test := range []struct{ size, count, workers, most int }{
		{5000, 5000, 1, 68}, {5000, 5000, 10, 75}, {20000, 3, 10, 3}, {20000, 10, 10, 30}, {50, 50, 10, 6},
	} {
		s := &fakeAPI{size: test.size}
		if findLast(t, s, s.cache(), test.count, test.workers); s.requests() > int64(test.most) {
			t.Errorf("%+v took %d requests", test, s.requests())
		}
	}
}

func TestOnlyADirectReadSaysThatThereIsNone(t *testing.T) {
	for name, listed := range map[string]func(int64, []item, string) ([]item, string, error){
		"entries skipped": func(_ int64, entries []item, next string) ([]item, string, error) { return entries[3:], next, nil },
		"failing":         func(int64, []item, string) ([]item, string, error) { return nil, "", errors.New("down") },
		"endless":         func(int64, []item, string) ([]item, string, error) { return nil, "0", nil },
		"doubtful": func(_ int64, entries []item, next string) ([]item, string, error) {
			entries[0] = item{id: entries[0].id, doubtful: true}
			return entries, next, nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := &fakeAPI{size: 300, listed: listed}
			c := s.cache()
			findLast(t, s, c, 300, 10)
			if got, _, _ := c.Find(t.Context(), 1, "100"); got != numbered(100) {
				t.Errorf("got %v", got)
			}
			if _, found, err := c.Find(t.Context(), 1, "300"); found || err != nil || s.pages.Load() > maxStalePages*maxPasses {
				t.Errorf("a missing thing: %v, %v, after %d pages", found, err, s.pages.Load())
			}
		})
	}
}

func TestAListingThatLacksAPropertyIsNotUsed(t *testing.T) {
	s := &fakeAPI{size: 50, read: func(o item) (item, bool) { o.properties = 3; return o, true }}
	if findLast(t, s, s.cache(), 50, 1); s.reads.Load() != 50 {
		t.Errorf("%d direct reads, want one each", s.reads.Load())
	}

	// Here the property is only left out where it is empty.
	s = &fakeAPI{size: 300, read: func(o item) (item, bool) {
		if o.id == "299" {
			o.properties = 3
		}
		return o, true
	}}
	if findLast(t, s, s.cache(), 300, 1); s.requests() != sampleReads+3+1 {
		t.Errorf("%d requests", s.requests())
	}
}

func TestWritesUpdateTheListing(t *testing.T) {
	s := &fakeAPI{size: 3}
	c := s.cache()
	renamed, added := item{id: "1", alias: "new"}, item{id: "9"}
	c.RecordWrite(renamed)
	c.RecordWrite(added)
	c.RecordDelete("2")
	all, err := c.All(t.Context(), 1)
	if got, want := c.AddRecentWrites(all, 1), []item{numbered(0), renamed, added}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	for alias, want := range map[string]bool{"new": true, "key1": false, "key2": false} {
		if _, found, _ := c.Find(t.Context(), 1, alias); found != want {
			t.Errorf("%s: found is %v", alias, found)
		}
	}
}

func TestAListingIsBegunAgainWhereThatHelps(t *testing.T) {
	id := func(o item) string { return o.id }
	endlessOnce := &fakeAPI{size: 300, listed: func(n int64, entries []item, next string) ([]item, string, error) {
		if n <= 1+maxStalePages {
			next = "0"
		}
		return entries, next, nil
	}}
	if all, err := ReadAll(t.Context(), endlessOnce.page, id); len(all) != 300 || err != nil {
		t.Errorf("endless once: %d things, %v", len(all), err)
	}

	shiftsOnce := &fakeAPI{size: 300, listed: func(n int64, entries []item, next string) ([]item, string, error) {
		if n == 2 {
			entries = entries[1:]
		}
		return entries, next, nil
	}}
	if all, err := ReadAll(t.Context(), shiftsOnce.page, id); len(all) != 300 || err != nil {
		t.Errorf("shifting: %d things, %v", len(all), err)
	}

	everNew := &fakeAPI{listed: func(n int64, _ []item, _ string) ([]item, string, error) {
		return []item{numbered(int(n))}, "0", nil
	}}
	if _, err := ReadAll(t.Context(), everNew.page, id); !errors.Is(err, ErrEndless) || everNew.pages.Load() != maxPages {
		t.Errorf("ever new entries: %v after %d pages", err, everNew.pages.Load())
	}
}

func TestAReaderWhoGivesUpLeavesTheListingToOthers(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := &fakeAPI{size: 300, listed: func(n int64, entries []item, next string) ([]item, string, error) {
		if n == 2 {
			cancel()
			return nil, "", ctx.Err()
		}
		return entries, next, nil
	}}
	c := s.cache()
	if _, err := c.All(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if all, err := c.All(t.Context(), 1); len(all) != 300 || err != nil || s.pages.Load() != 4 {
		t.Errorf("%d things in %d pages, %v", len(all), s.pages.Load(), err)
	}
}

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

const (
	domainID = 1

	oneWorker, tenWorkers = 1, 10

	// These are bit sets, with one bit per JSON property.
	oneProperty, twoProperties = 0b01, 0b11
)

type item struct {
	id, alias  string
	properties uint64
	needsGet   bool // Find must read the item singly, and not answer from the listing.
}

// fakeAPI serves size items, a hundred to a page.
type fakeAPI struct {
	size                      int
	pageRequests, singleReads atomic.Int64
	// alterPage and alterRead, if set, change the reply to a page request and to a single read.
	alterPage func(requestNumber int64, entries []item, next string) ([]item, string, error)
	alterRead func(item) (item, bool)
}

func numberedItem(i int) item {
	return item{id: strconv.Itoa(i), alias: "key" + strconv.Itoa(i), properties: oneProperty}
}

func (api *fakeAPI) readPage(_ context.Context, cursor string) (entries []item, next string, err error) {
	from, _ := strconv.Atoi(cmp.Or(cursor, "0"))
	for i := from; i < min(from+100, api.size); i++ {
		entries = append(entries, numberedItem(i))
	}
	if from+100 < api.size {
		next = strconv.Itoa(from + 100)
	}
	if requestNumber := api.pageRequests.Add(1); api.alterPage != nil {
		return api.alterPage(requestNumber, entries, next)
	}
	return entries, next, nil
}

func (api *fakeAPI) newCache() *Cache[string, item] {
	return NewCache(Source[string, item]{
		NewPageReader: func(int32) PageReader[item] { return api.readPage },
		Read: func(_ context.Context, id string) (item, bool, error) {
			api.singleReads.Add(1)
			i, err := strconv.Atoi(id)
			if api.alterRead != nil {
				object, found := api.alterRead(numberedItem(i))
				return object, found, nil
			}
			return numberedItem(i), err == nil && i < api.size, nil
		},
		Describe: func(o item) Description[string] {
			return Description[string]{ID: o.id, AlternateReferences: []string{o.alias}, Domain: domainID, PresentPropertyBits: o.properties, NeedsGet: o.needsGet}
		},
	})
}

func (api *fakeAPI) requests() int64 { return api.pageRequests.Load() + api.singleReads.Load() }

// assertFindsLastItems looks up the last count items, last first, which is the order that costs the most pages.
func assertFindsLastItems(t *testing.T, api *fakeAPI, c *Cache[string, item], count, workers int) {
	t.Helper()
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for i := api.size - 1 - worker; i >= api.size-count; i -= workers {
				if got, found, err := c.Find(t.Context(), domainID, strconv.Itoa(i)); !found || err != nil || got.id != strconv.Itoa(i) {
					t.Errorf("thing %d: %v, %v, %v", i, got, found, err)
				}
			}
		})
	}
	wg.Wait()
}

func TestRequestsFollowWhatIsAskedFor(t *testing.T) {
	for _, test := range []struct{ size, count, workers, maxRequests int }{
		{size: 5000, count: 5000, workers: 1, maxRequests: 68},
		{size: 5000, count: 5000, workers: 10, maxRequests: 75},
		{size: 20000, count: 3, workers: 10, maxRequests: 3},
		{size: 20000, count: 10, workers: 10, maxRequests: 30},
		{size: 50, count: 50, workers: 10, maxRequests: 6},
	} {
		api := &fakeAPI{size: test.size}
		if assertFindsLastItems(t, api, api.newCache(), test.count, test.workers); api.requests() > int64(test.maxRequests) {
			t.Errorf("%+v took %d requests", test, api.requests())
		}
	}
}

func TestOnlyADirectReadSaysThatThereIsNone(t *testing.T) {
	for name, alterPage := range map[string]func(int64, []item, string) ([]item, string, error){
		"entries skipped": func(_ int64, entries []item, next string) ([]item, string, error) { return entries[3:], next, nil },
		"failing":         func(int64, []item, string) ([]item, string, error) { return nil, "", errors.New("down") },
		"endless":         func(int64, []item, string) ([]item, string, error) { return nil, "0", nil },
		"doubtful": func(_ int64, entries []item, next string) ([]item, string, error) {
			entries[0] = item{id: entries[0].id, needsGet: true}
			return entries, next, nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			api := &fakeAPI{size: 300, alterPage: alterPage}
			c := api.newCache()
			assertFindsLastItems(t, api, c, api.size, tenWorkers)
			if got, _, _ := c.Find(t.Context(), domainID, "100"); got != numberedItem(100) {
				t.Errorf("got %v", got)
			}
			// A listing is restarted after maxStalePages pages with no new entry, and read at most maxPasses times.
			if _, found, err := c.Find(t.Context(), domainID, "300"); found || err != nil || api.pageRequests.Load() > maxStalePages*maxPasses {
				t.Errorf("a missing thing: %v, %v, after %d pages", found, err, api.pageRequests.Load())
			}
		})
	}
}

func TestAListingThatLacksAPropertyIsNotUsed(t *testing.T) {
	api := &fakeAPI{size: 50, alterRead: func(o item) (item, bool) { o.properties = twoProperties; return o, true }}
	if assertFindsLastItems(t, api, api.newCache(), api.size, oneWorker); api.singleReads.Load() != 50 {
		t.Errorf("%d direct reads, want one each", api.singleReads.Load())
	}

	// Here listings omit the second property only where it is empty. The cache should need its first few single reads (sampleReads),
	// the 3 pages, and 1 more read, which shows that a GET omits the empty property too.
	api = &fakeAPI{size: 300, alterRead: func(o item) (item, bool) {
		if o.id == "299" {
			o.properties = twoProperties
		}
		return o, true
	}}
	if assertFindsLastItems(t, api, api.newCache(), api.size, oneWorker); api.requests() != sampleReads+3+1 {
		t.Errorf("%d requests", api.requests())
	}
}

func TestWritesUpdateTheListing(t *testing.T) {
	api := &fakeAPI{size: 3}
	c := api.newCache()
	renamed, added := item{id: "1", alias: "new"}, item{id: "9"}
	c.RecordWrite(renamed)
	c.RecordWrite(added)
	c.RecordDelete("2")
	all, err := c.All(t.Context(), domainID)
	if got, want := c.AddRecentWrites(all, domainID), []item{numberedItem(0), renamed, added}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	for alias, want := range map[string]bool{"new": true, "key1": false, "key2": false} {
		if _, found, _ := c.Find(t.Context(), domainID, alias); found != want {
			t.Errorf("%s: found is %v", alias, found)
		}
	}
}

func TestAListingIsBegunAgainWhereThatHelps(t *testing.T) {
	id := func(o item) string { return o.id }
	endlessOnce := &fakeAPI{size: 300, alterPage: func(requestNumber int64, entries []item, next string) ([]item, string, error) {
		if requestNumber <= 1+maxStalePages {
			next = "0"
		}
		return entries, next, nil
	}}
	if all, err := ReadAll(t.Context(), endlessOnce.readPage, id); len(all) != 300 || err != nil {
		t.Errorf("endless once: %d things, %v", len(all), err)
	}

	shiftsOnce := &fakeAPI{size: 300, alterPage: func(requestNumber int64, entries []item, next string) ([]item, string, error) {
		if requestNumber == 2 {
			entries = entries[1:]
		}
		return entries, next, nil
	}}
	if all, err := ReadAll(t.Context(), shiftsOnce.readPage, id); len(all) != 300 || err != nil {
		t.Errorf("shifting: %d things, %v", len(all), err)
	}

	everNew := &fakeAPI{alterPage: func(requestNumber int64, _ []item, _ string) ([]item, string, error) {
		return []item{numberedItem(int(requestNumber))}, "0", nil
	}}
	if _, err := ReadAll(t.Context(), everNew.readPage, id); !errors.Is(err, ErrEndless) || everNew.pageRequests.Load() != maxPages {
		t.Errorf("ever new entries: %v after %d pages", err, everNew.pageRequests.Load())
	}
}

func TestAReaderWhoGivesUpLeavesTheListingToOthers(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	api := &fakeAPI{size: 300, alterPage: func(requestNumber int64, entries []item, next string) ([]item, string, error) {
		if requestNumber == 2 {
			cancel()
			return nil, "", ctx.Err()
		}
		return entries, next, nil
	}}
	c := api.newCache()
	if _, err := c.All(ctx, domainID); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if all, err := c.All(t.Context(), domainID); len(all) != 300 || err != nil || api.pageRequests.Load() != 4 {
		t.Errorf("%d things in %d pages, %v", len(all), api.pageRequests.Load(), err)
	}
}

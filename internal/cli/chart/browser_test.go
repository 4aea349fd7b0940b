package chart

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var pictures = flag.String("pictures", "", "save the pages that the browser tests open in this `folder`, as HTML, PNG and PDF")

// tab is a page in a real browser.
type tab struct {
	*testing.T
	ctx context.Context
}

// startBrowser starts the program in CHROMIUM, or else Chrome or Chromium from PATH. The test fails if a page logs anything,
// which it does for a script error and for whatever its Content Security Policy blocks.
func startBrowser(t *testing.T) tab {
	t.Helper()
	program := os.Getenv("CHROMIUM")
	for _, name := range []string{"google-chrome", "chromium"} {
		if path, err := exec.LookPath(name); err == nil && program == "" {
			program = path
		}
	}
	if program == "" {
		t.Skip("needs a browser: install chromium, or name one in CHROMIUM")
	}
	// Not t.Context, which ends before the console is read.
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WindowSize(1200, 900), chromedp.StartTimeout(time.Minute),
		// The pages are files, and the browser's own services are to reach no host.
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b, messages := tab{t, ctx}, chromedp.Console(ctx)
	t.Cleanup(func() {
		const last = "the test has ended"
		b.do(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("console.log(%q)", last)))
		for message, err := range messages {
			if err != nil {
				t.Fatal(err)
			}
			if message.Text == last {
				return
			}
			t.Errorf("the page logged: %s", message)
		}
	})
	return b
}

func result[T any](b tab, action chromedp.Action[T]) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return value
}

// do runs an action, and waits for the events that it causes.
func (b tab) do(action chromedp.Action[chromedp.Void]) {
	b.Helper()
	result(b, action)
	result(b, chromedp.Evaluate[bool](`new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true)))`, chromedp.EvalAwaitPromise))
}

func (b tab) open(c *Chart) {
	b.Helper()
	page, path := []byte(everyFormat(b, c, "")["html"]), filepath.Join(b.TempDir(), "chart.html")
	b.save(path, page)
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	if *pictures != "" {
		name := filepath.Join(*pictures, b.Name()+"-"+string(c.lang))
		b.save(name+".html", page)
		b.save(name+".png", result(b, chromedp.FullScreenshot(100)))
		b.save(name+".pdf", result(b, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	}
}

func (b tab) save(path string, content []byte) {
	b.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		b.Fatal(err)
	}
}

func (b tab) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// search types over what is in the search box.
func (b tab) search(text string) {
	b.Helper()
	b.do(chromedp.Evaluate[chromedp.Void](`document.getElementById("search").select()`))
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), kb.Backspace+text))
}

// shown returns the text of the visible elements that match.
func (b tab) shown(selector string) []string {
	b.Helper()
	return result(b, chromedp.Evaluate[[]string](fmt.Sprintf(`[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)))
}

func (b tab) shows(selector string, want ...string) {
	b.Helper()
	equal(b, selector, b.shown(selector), append([]string{}, want...))
}

const (
	teamNames   = "#tree summary .name"
	memberNames = "#tree li .name"
	rowNames    = "tbody .name"
)

func TestBrowserShowsTheTableAboveTheChart(t *testing.T) {
	b := startBrowser(t)
	for l, want := range map[Language]struct{ joins, transfer []string }{
		English:  {[]string{"joins 1"}, []string{"transfer", "馬場 文 E2", "研究室", "primary team", "営業部", "研究室"}},
		Japanese: {[]string{"入社 1"}, []string{"異動", "馬場 文 E2", "研究室", "主務", "営業部", "研究室"}},
		Korean:   {[]string{"입사 1"}, []string{"부서 이동", "馬場 文 E2", "研究室", "주 소속", "営業部", "研究室"}},
	} {
		b.open(readIn(t, l, directoryJSON(t, "company", "update", april())))
		b.shows("#counts .mark:first-child", want.joins...)
		b.shows("tbody tr:nth-child(6) td", want.transfer...)
		equal(t, "rows", len(b.shown("tbody tr")), len(april().Changes))
		equal(t, "the table is above the chart", result(b, chromedp.Evaluate[bool](
			`document.querySelector("table").getBoundingClientRect().bottom <= document.getElementById("tree").getBoundingClientRect().top`)), true)
		if l != English {
			b.search("E")
			equal(t, "English words", result(b, chromedp.Evaluate[[]string](
				`(document.title + document.body.innerText + document.getElementById("search").placeholder).match(/[a-z]{2,}/g).filter((word) => !["example", "com", "all"].includes(word))`)), []string{})
		}
	}
}

func TestBrowserSearchesAndFolds(t *testing.T) {
	b := startBrowser(t)
	b.open(readIn(t, English, directoryJSON(t, "company", "update", april())))
	everyone := []string{"後藤 剛", "土井 大", "馬場 文", "青木 葵", "藤井 史", "馬場 文", "千葉 力", "馬場 文", "江藤 恵"}
	b.shows(memberNames, everyone...)

	for _, text := range []string{"ちば", "ﾁﾊﾞ", "千葉力", "庶務 suspended"} {
		b.search(text)
		b.shows(memberNames, "千葉 力")
		b.shows(rowNames, "千葉 力")
		b.shows("#status", "Found 1 member and 0 teams")
		b.shows("#rows-found", "The search shows 1 of 15.")
	}
	b.search("nobody")
	b.shows("#tree", "Nothing matches.")
	b.search("")
	b.shows("#rows-found")

	b.click("#changes")
	b.shows(memberNames, everyone[1:]...)
	b.click("#collapse")
	b.shows(teamNames, "本社")
	b.shows(memberNames)
	b.click("#tree summary")
	b.shows(teamNames, "本社", "営業本部", "庶務課", "研究室")
	b.do(chromedp.KeyEvent(kb.ArrowDown + kb.ArrowDown + kb.ArrowRight))
	b.shows(memberNames, "土井 大", "馬場 文", "千葉 力")
	b.click("#expand")
	b.shows(memberNames, everyone[1:]...)
	b.click("#review summary")
	b.shows(rowNames)
}

func TestBrowserPrintsWhatIsFolded(t *testing.T) {
	b := startBrowser(t)
	b.open(readIn(t, Japanese, directoryJSON(t, "company", "update", largeReview(450))))
	b.click("#review summary")
	equal(t, "members at first", len(b.shown(memberNames)), 200)
	b.click("#tree button")
	equal(t, "members after asking for more", len(b.shown(memberNames)), 400)

	// This listener runs after the page's own, and so sees what goes on paper.
	b.do(chromedp.Evaluate[chromedp.Void](`addEventListener("beforeprint", () => {
		window.printed = ["#tree li", "tbody tr"].map((selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility()).length);
	})`))
	result(b, chromedp.PrintToPDF())
	equal(t, "members and rows on paper", result(b, chromedp.Evaluate[[]int](`window.printed`)), []int{450, 450})
	equal(t, "members afterwards", len(b.shown(memberNames)), 400)
	b.shows(rowNames)
}

func TestBrowserShowsHostileNamesAsText(t *testing.T) {
	b := startBrowser(t)
	// All in one page, so that a text which opened a tag or a comment would swallow the next.
	var directories, want []string
	for i, text := range hostile {
		directories, want = append(directories, directoryJSON(t, fmt.Sprintf("d%02d", i), "update", hostileReview(text))), append(want, oneLine(text))
	}
	c := readIn(t, English, directories...)
	c.Title = strings.Join(want, "")
	b.open(c)
	b.shows("h1", c.Title)
	for _, selector := range []string{"#tree details details summary .name", memberNames, rowNames, "td:nth-child(3)", "td:nth-child(4)", "td:nth-child(5)", "td:nth-child(6)"} {
		b.shows(selector, want...)
	}
	equal(t, "elements that the page does not have of its own", result(b, chromedp.Evaluate[int](`document.querySelectorAll("img, br, a, script:not(body > script), [onerror]").length`)), 0)
	b.search("<img")
	b.shows(rowNames, want[slices.IndexFunc(want, func(text string) bool { return strings.HasPrefix(text, "<img") })])
}

func TestBrowserShowsPagesWithoutATable(t *testing.T) {
	b := startBrowser(t)
	b.open(organisation(2, 2, 0, ""))
	b.search("社員1")
	b.shows(memberNames, "社員1")
	b.shows("#review")
	b.open(readIn(t, Japanese, directoryJSON(t, "company", "no-op", april())))
	b.shows(".notice", "lineworks_directory.company に確認が必要な変更はありません。")
	b.shows("#tools, #review, #chart")
}
